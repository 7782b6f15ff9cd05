import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { realPathOf } from './paths.js';

/** Replaces or creates each file whole. None is touched until the new contents of all are safely on disk. */
export function replaceFiles(contents: Map<string, Buffer>): void {
  const staged = new Map<string, string>();
  try {
    for (const [path, bytes] of contents) {
      // A rename onto a link would replace the link.
      const target = realPathOf(path);
      const old = statSync(target, { throwIfNoEntry: false });
      mkdirSync(dirname(target), { recursive: true });
      const temporary = join(dirname(target), `.fn-macro-${randomUUID()}`);
      staged.set(temporary, target);
      writeFileSync(temporary, bytes, { mode: old?.mode, flush: true });
      if (!old) continue;
      // Only root may give a file away, and only root would otherwise take it from its owner.
      if (process.getuid?.() === 0) chownSync(temporary, old.uid, old.gid);
      chmodSync(temporary, old.mode);
    }
    for (const [temporary, target] of staged) renameSync(temporary, target);
  } finally {
    for (const temporary of staged.keys()) rmSync(temporary, { force: true });
  }
}
