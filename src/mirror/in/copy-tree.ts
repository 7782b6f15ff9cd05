import {
  closeSync,
  cpSync,
  fchmodSync,
  fstatSync,
  ftruncateSync,
  futimesSync,
  openSync,
  mkdirSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
  type Dirent,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { entriesOf, statsOf } from '../../support/paths.js';
import { Place } from '../place.js';

/**
 * Makes things in the copy, by the paths of the user's own. It never writes through a link, since
 * that could lead to one of the user's files.
 */
export class CopyTree {
  readonly #place: Place;
  /** For each folder that was asked for, what it held that nobody has asked for yet. */
  readonly #unclaimed = new Map<string, Map<string, Dirent>>();

  constructor(place: Place) {
    this.#place = place;
  }

  has(folder: string): boolean {
    return this.#unclaimed.has(folder);
  }

  /** The folder above must have been asked for, as for a file or a link. */
  folder(path: string): void {
    if (this.has(path)) return;
    const copy = this.#place.toCopy(path);
    const isTop = dirname(path) === path;
    const found = isTop ? statsOf(copy) : this.#take(path);
    if (!found?.isDirectory()) {
      if (found) rmSync(copy, { force: true });
      mkdirSync(copy, { recursive: true });
    }
    this.#unclaimed.set(path, new Map(entriesOf(copy).map(entry => [entry.name, entry])));
  }

  /** Keeps whatever is there. */
  claim(path: string): Dirent | undefined {
    const entries = this.#unclaimed.get(dirname(path))!;
    const name = basename(path);
    const found = entries.get(name);
    entries.delete(name);
    return found;
  }

  /** A folder is walked twice if it lies above one place and is then copied whole. */
  #take(path: string): Dirent | Stats | undefined {
    return this.claim(path) ?? statsOf(this.#place.toCopy(path));
  }

  file(
    path: string,
    bytes: Buffer | string,
    mode: number,
    found: Stats | undefined,
    isOld: boolean,
  ): Stats {
    const copy = this.#place.toCopy(path);
    const isReusable =
      found !== undefined && found.nlink === 1 && found.mode === mode && (mode & 0o200) > 0;
    if (found && !isReusable) rmSync(copy, { recursive: true, force: true });
    // Emptying a file first would make ext4 flush it on closing, which is most of the cost.
    const handle = openSync(copy, isReusable ? 'r+' : 'wx', mode);
    try {
      writeFileSync(handle, bytes);
      const size = Buffer.byteLength(bytes);
      if (!isReusable) fchmodSync(handle, mode);
      else if (size < found.size) ftruncateSync(handle, size);
      if (isOld) futimesSync(handle, 1, 1);
      return fstatSync(handle);
    } finally {
      closeSync(handle);
    }
  }

  /** Tells whether the link is new. */
  link(path: string, target: string, isFolder: boolean): boolean {
    const copy = this.#place.toCopy(path);
    const found = this.#take(path);
    if (found?.isSymbolicLink() && resolve(dirname(copy), readlinkSync(copy)) === target)
      return false;
    if (found) rmSync(copy, { recursive: true, force: true });
    // Windows lets anyone make a junction, but not a link to a file, and some file systems have neither.
    const copyInstead = (): void => cpSync(target, copy, { recursive: true, dereference: true });
    const mayCopy = process.platform === 'win32' && !this.#place.isCopy(target);
    try {
      if (mayCopy && !isFolder) copyInstead();
      else symlinkSync(target, copy, isFolder ? 'junction' : 'file');
    } catch (error) {
      if (!mayCopy || !isFolder) throw error;
      copyInstead();
    }
    return true;
  }

  /** What the copy holds that nobody asked for. */
  *leftovers(): Generator<string> {
    for (const [folder, entries] of this.#unclaimed)
      for (const name of entries.keys()) yield join(folder, name);
  }

  remove(path: string): void {
    rmSync(this.#place.toCopy(path), { recursive: true, force: true });
  }
}
