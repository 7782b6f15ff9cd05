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
import { resolveRealPath } from './paths.js';

/** Writes each file atomically. No file changes until the new contents of all are on disk. */
export function replaceFiles(contents: Map<string, Buffer>): void {
  const staged = new Map<string, string>();
  try {
    for (const [path, bytes] of contents) {
      // Write to the link's target, because renaming onto a link would replace the link itself.
      const target = resolveRealPath(path);
      const old = statSync(target, { throwIfNoEntry: false });
      mkdirSync(dirname(target), { recursive: true });
      const temporary = join(dirname(target), `.fn-macro-${randomUUID()}`);
      staged.set(temporary, target);
      writeFileSync(temporary, bytes, { mode: old?.mode, flush: true });
      if (!old) continue;
      // Keep the file's owner when running as root. Other users cannot change ownership.
      if (process.getuid?.() === 0) chownSync(temporary, old.uid, old.gid);
      chmodSync(temporary, old.mode);
    }
    for (const [temporary, target] of staged) renameSync(temporary, target);
  } finally {
    for (const temporary of staged.keys()) rmSync(temporary, { force: true });
  }
}
