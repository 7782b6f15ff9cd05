// `run --in-place` loads this into every Node process and thread of the tool. It is built as one
// CommonJS file with no compiler in it, so it loads anywhere and adds little to a start.
import { isMainThread } from 'node:worker_threads';
import { adaptCompilers } from './adapters.js';
import { followChildren } from './children.js';
import { describeNativeScript } from './native-readers.js';
import { expandReads } from './reads.js';
import { Session } from './session.js';
import { Sources } from './sources.js';
import { guardWrites } from './writes.js';

function install(session: Session): void {
  session.recordNodeStart();
  const [, script = '', ...args] = isMainThread ? process.argv : [];
  const reason = describeNativeScript(script, args);
  if (reason !== undefined) {
    session.fail(`fn-macro: ${reason}`);
    process.exit(2);
  }

  const sources = new Sources(session);
  guardWrites(sources);
  expandReads(sources);
  adaptCompilers(sources);
  followChildren(session);
}

const session = Session.inherit();
// Bun and Deno may heed NODE_OPTIONS, but their loaders do not read through `fs`.
if (session && !process.versions.bun && !process.versions.deno) install(session);
