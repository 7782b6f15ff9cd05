// Where a copy lies. Each file keeps its whole absolute path below the copy's folder, so a relative
// path means the same on both sides, however far up it reaches.
import { createHash } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  rmSync,
  statSync,
  writeFileSync,
  readFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { entriesOf, isInside, realPathOf } from '../support/paths.js';
import { UsageError } from '../support/usage-error.js';

const MOST_COPIES = 16;
const MOST_IDLE_MS = 7 * 24 * 60 * 60 * 1000;
const LOCK = 'lock-';

/**
 * Not in the workspace, where other tools would find it, and not below a hidden folder or
 * `node_modules`, which tools skip.
 */
export function homeOfCopies(): string {
  return join(realPathOf(tmpdir()), `fn-macro-${process.getuid?.() ?? 'copies'}`);
}

export class Place {
  readonly folder: string;
  /** Stands for the root of the file system. On Windows, it holds a folder for each drive. */
  readonly base: string;

  constructor(folder: string) {
    this.folder = folder;
    this.base = join(folder, 'copy');
  }

  isCopy(path: string): boolean {
    return isInside(this.base, path);
  }

  toCopy(path: string): string {
    if (sep !== '/') return join(this.base, path.replace(/^\\\\/, 'UNC\\').replace(':', ''));
    return path === '/' ? this.base : this.base + path;
  }

  toReal(copy: string): string {
    const path = copy.slice(this.base.length);
    if (sep === '/') return path || '/';
    return path.replace(/^\\UNC\\/, '\\\\').replace(/^\\(\w)(?:\\|$)/, '$1:\\');
  }

  /** Keeps other runs out for as long as the process lives. A tool may outlive a run that was killed. */
  lock(pid: number): void {
    writeFileSync(join(this.folder, LOCK + pid), '');
  }

  /** False once someone has deleted the copy from under us. */
  get isIntact(): boolean {
    return existsSync(join(this.folder, LOCK + process.pid)) && existsSync(this.base);
  }
}

/** The first copy of `root` for this `purpose` that no other run is using. */
export function claimPlace(root: string, purpose: string): Place {
  const home = privateHome();
  const name = createHash('sha256').update(`${purpose} ${root}`).digest('hex').slice(0, 10);
  for (let index = 0; ; index++) {
    const place = new Place(join(home, `${name}-${index}`));
    if (!claim(place)) continue;
    makeFolder(place.base);
    const note = join(place.folder, 'workspace');
    rmSync(note, { recursive: true, force: true });
    writeFileSync(note, root);
    return place;
  }
}

/** Each run signs before it looks, so two can both give way, but never both stay. */
function claim(place: Place): boolean {
  makeFolder(place.folder);
  place.lock(process.pid);
  const others = entriesOf(place.folder)
    .filter(({ name }) => name.startsWith(LOCK) && name !== LOCK + process.pid)
    .map(({ name }) => name);
  const isFree = !others.some(name => isAlive(Number(name.slice(LOCK.length))));
  for (const name of isFree ? others : [LOCK + process.pid])
    rmSync(join(place.folder, name), { recursive: true, force: true });
  return isFree;
}

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch {
    return false;
  }
}

function makeFolder(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false) rmSync(path);
  mkdirSync(path, { recursive: true, mode: 0o700 });
}

function privateHome(): string {
  const home = homeOfCopies();
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const stats = lstatSync(home);
  const isShared = process.getuid && (stats.uid !== process.getuid() || (stats.mode & 0o077) !== 0);
  if (isShared || !stats.isDirectory()) {
    throw new UsageError(
      `Others can read ${home}, and the copy would hold your secrets. Delete it, or set TMPDIR to another folder.`,
    );
  }
  return home;
}

/** Removes the copies whose workspace is gone, those long unused, and the oldest of too many. */
export function removeOldCopies(own: Place): void {
  const home = homeOfCopies();
  const copies = entriesOf(home)
    .map(({ name }) => ({ place: new Place(join(home, name)), ...lastUse(join(home, name)) }))
    .sort((a, b) => b.time - a.time);
  for (const [rank, { place, time, root }] of copies.entries()) {
    const isOld = rank >= MOST_COPIES || Date.now() - time > MOST_IDLE_MS || !existsSync(root);
    try {
      if (!isOld || place.folder === own.folder || !claim(place)) continue;
      // The lock goes last, or another run could move in meanwhile.
      rmSync(place.base, { recursive: true, force: true });
      rmSync(place.folder, { recursive: true, force: true });
    } catch {
      // Another run is at it too.
    }
  }
}

function lastUse(folder: string): { time: number; root: string } {
  const note = join(folder, 'workspace');
  try {
    return { time: statSync(note).mtimeMs, root: readFileSync(note, 'utf8') };
  } catch {
    return { time: 0, root: '' };
  }
}
