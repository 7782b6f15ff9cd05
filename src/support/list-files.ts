import { join } from 'node:path';
import { tryReadDir } from './paths.js';

/**
 * Everything below `folder` that is not a folder. It follows no link, and passes over the folders
 * that it cannot read and those whose name `enters` rejects.
 */
export function listFiles(
  folder: string,
  enters: (name: string) => boolean = () => true,
): string[] {
  return tryReadDir(folder).flatMap(entry => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return path;
    return enters(entry.name) ? listFiles(path, enters) : [];
  });
}
