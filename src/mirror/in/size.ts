import { childOf, entriesOf, statsOf } from '../../support/paths.js';

const MOST_ENTRIES = 2000;
const MOST_BYTES = 50 * 2 ** 20;

/** Looks at a folder only until it has proved too much to copy. Gives the files that it saw if so. */
export function sampleIfHuge(root: string): string[] | undefined {
  const folders = [root];
  const files: string[] = [];
  let bytes = 0;
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (entry.name === 'node_modules' || entry.name === '.git') continue;
      const path = childOf(folder, entry.name);
      (entry.isDirectory() ? folders : files).push(path);
      if (entry.isFile()) bytes += statsOf(path)?.size ?? 0;
      if (files.length + folders.length > MOST_ENTRIES || bytes > MOST_BYTES) return files;
    }
  }
  return undefined;
}
