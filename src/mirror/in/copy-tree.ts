import {
  chmodSync,
  cpSync,
  mkdirSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
  type Dirent,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { entriesOf } from '../../support/paths.js';
import { statsOf } from '../manifest.js';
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
    const found = isTop ? statsOf(copy) : this.claim(path);
    if (!found?.isDirectory()) {
      if (found) rmSync(copy, { force: true });
      mkdirSync(copy, { recursive: true });
    }
    this.#unclaimed.set(path, new Map(entriesOf(copy).map(entry => [entry.name, entry])));
  }

  /** Keeps whatever is there. */
  claim(path: string): Dirent | undefined {
    const entries = this.#unclaimed.get(dirname(path))!;
    const found = entries.get(basename(path));
    entries.delete(basename(path));
    return found;
  }

  file(
    path: string,
    bytes: Buffer | string,
    mode: number,
    found: Stats | undefined,
    isOld: boolean,
  ): Stats {
    const copy = this.#place.toCopy(path);
    const isReusable = found?.isFile() && found.nlink === 1 && found.mode === mode && mode & 0o200;
    if (found && !isReusable) rmSync(copy, { recursive: true, force: true });
    writeFileSync(copy, bytes, { mode });
    if (isOld) utimesSync(copy, 1, 1);
    const stats = statsOf(copy)!;
    if (stats.mode === mode) return stats;
    chmodSync(copy, mode);
    return statsOf(copy)!;
  }

  /** Tells whether the link is new. */
  link(path: string, target: string, isFolder: boolean): boolean {
    const copy = this.#place.toCopy(path);
    const found = this.claim(path);
    if (found?.isSymbolicLink() && resolve(dirname(copy), readlinkSync(copy)) === target)
      return false;
    if (found) rmSync(copy, { recursive: true, force: true });
    // Windows lets anyone make a junction, but not a link to a file.
    if (process.platform === 'win32' && !isFolder)
      cpSync(this.#place.isCopy(target) ? path : target, copy, { dereference: true });
    else symlinkSync(target, copy, 'junction');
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
