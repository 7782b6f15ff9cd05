import { join } from 'node:path';
import { tryReadDir } from '../support/paths.js';

/** `root` and the folders below it, with their files, but for dependencies and hidden folders. */
export function* projectFolders(root: string): Generator<{ folder: string; files: string[] }> {
  // TypeScript passes over what it cannot list, too.
  const entries = tryReadDir(root);
  const files = entries.filter(entry => !entry.isDirectory()).map(({ name }) => join(root, name));
  yield { folder: root, files };
  for (const entry of entries) {
    const isOwn = entry.name !== 'node_modules' && !entry.name.startsWith('.');
    if (isOwn && entry.isDirectory()) yield* projectFolders(join(root, entry.name));
  }
}
