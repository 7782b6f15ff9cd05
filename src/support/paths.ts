// Path helpers, and file system reads that do not throw for a missing or unreadable path.
import { lstatSync, readdirSync, realpathSync, type Dirent, type Stats } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, sep } from 'node:path';
import { hasCode, unlessUnreadable } from './errors.js';

/** Uses forward slashes, as TypeScript and git do on every system. */
export function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}

/** Both paths must be absolute and normalized. A folder counts as inside itself. */
export function isInside(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) &&
    (path.length === folder.length || path[folder.length] === sep || folder.endsWith(sep))
  );
}

/** `path` and the folders above it, nearest first. */
export function ancestorPaths(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...ancestorPaths(dirname(path))];
}

/** Resolves symbolic links. The path need not exist. */
export function resolveRealPath(path: string): string {
  const real = unlessUnreadable(() => realpathSync.native(path));
  if (real !== undefined) return real;
  return dirname(path) === path ? path : join(resolveRealPath(dirname(path)), basename(path));
}

/**
 * Gives an absolute path the drive letter, case and long names that it has on the disk, so that
 * paths can be compared as strings. Links stay in it. The path need not exist.
 */
export function spellAsOnDisk(path: string): string {
  const real = resolveRealPath(path);
  if (real === path || !ancestorPaths(path).some(isLink)) return real;
  const folder = spellAsOnDisk(dirname(path));
  return join(folder, isLink(path) ? findName(folder, basename(path)) : basename(real));
}

function isLink(path: string): boolean {
  return tryLstat(path)?.isSymbolicLink() === true;
}

function findName(folder: string, name: string): string {
  const names = tryReadDir(folder).map(entry => entry.name);
  if (names.includes(name)) return name;
  return names.find(each => each.toLowerCase() === name.toLowerCase()) ?? name;
}

/** Windows keeps the working directory as the caller spelled it: `c:\app`, or through a junction. */
export function enterRealFolder(): void {
  const real = resolveRealPath(process.cwd());
  if (real === process.cwd()) return;
  // Windows may ignore a change of case alone, so change to another folder first.
  process.chdir(dirname(process.execPath));
  process.chdir(real);
}

/** A container may have neither HOME nor an entry for its user in passwd. */
export function findHome(): string | undefined {
  try {
    return homedir() || undefined;
  } catch (error) {
    if (hasCode(error, 'ERR_SYSTEM_ERROR')) return undefined;
    throw error;
  }
}

export function tryLstat(path: string): Stats | undefined {
  return unlessUnreadable(() => lstatSync(path, { throwIfNoEntry: false }));
}

/** Returns an empty list if the folder cannot be read. */
export function tryReadDir(folder: string): Dirent[] {
  return unlessUnreadable(() => readdirSync(folder, { withFileTypes: true })) ?? [];
}

/** Like `join`, for a normalized folder and a plain name, but several times faster. */
export function joinName(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}
