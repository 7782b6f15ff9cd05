// For our own files. A user's files need the further care of replace-file.ts, which is too heavy to
// load into every process of a tool.
import { renameSync, writeFileSync } from 'node:fs';
import { retryWhileLocked } from './retry.js';

/** Writes `temporary` and renames it to `path`, so that no process ever reads half of the contents. */
export function writeAtomically(path: string, contents: Buffer | string, temporary: string): void {
  writeFileSync(temporary, contents);
  retryWhileLocked(() => renameSync(temporary, path));
}
