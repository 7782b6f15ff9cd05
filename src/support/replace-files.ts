import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

/** Replaces each file whole. None is touched until the new contents of all are safely on disk. */
export function replaceFiles(contents: Map<string, Buffer>): void {
  const staged = new Map<string, string>();
  try {
    for (const [path, bytes] of contents) {
      // A rename onto a link would replace the link.
      const target = realpathSync(path);
      const { mode, uid, gid } = statSync(target);
      const temporary = join(dirname(target), `.fn-macro-${randomUUID()}`);
      staged.set(temporary, target);
      writeFileSync(temporary, bytes, { mode, flush: true });
      // Only root may give a file away, and only root would otherwise take it from its owner.
      if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
      chmodSync(temporary, mode);
    }
    for (const [temporary, target] of staged) renameSync(temporary, target);
  } finally {
    for (const temporary of staged.keys()) rmSync(temporary, { force: true });
  }
}
