import { lstatSync, readdirSync, realpathSync, type Dirent, type Stats } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';

/** A path as TypeScript and git spell it on every system. */
export function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}

/** Both paths must be absolute and normal. A folder counts as inside itself. */
export function isInside(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) &&
    (path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep))
  );
}

/** `path` and the folders above it, nearest first. */
export function upFrom(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...upFrom(dirname(path))];
}

/** The path need not exist. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
  }
}

export function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    // A folder on the way has become a file.
    return undefined;
  }
}

/** Nothing, if the folder cannot be listed. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** `join`, for a normal path and a plain name. It is several times as fast, which tells in a walk. */
export function childOf(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}
