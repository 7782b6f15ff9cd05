// The temporary directory that holds one mirror. Each file keeps its whole absolute path below
// `base`, so a relative path means the same on both sides, however far up it goes.
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, sep } from 'node:path';
import { hasCode, isSystemError, unlessUnreadable } from '../support/errors.js';
import { isInside, resolveRealPath, tryReadDir } from '../support/paths.js';
import { UsageError } from '../support/usage-error.js';

const MAX_MIRRORS = 16;
const MAX_IDLE_MS = 7 * 24 * 60 * 60 * 1000;
const LOCK = 'lock-';
/** Holds the workspace's path. Its modification time is that of the last use. */
const WORKSPACE = 'workspace';
/** Older than every file in the mirror and never read, so a temp cleaner removes it first. */
const CANARY = 'canary';
/** Exists while the saved manifest is current and a tool may write to the mirror. */
const RUNNING = 'running';

/**
 * The folder that holds all mirrors. It is not in the workspace, where other tools would find it,
 * and not below a hidden folder or `node_modules`, which tools skip.
 */
export function mirrorsHome(): string {
  return join(resolveRealPath(tmpdir()), `fn-macro-${process.getuid?.() ?? 'copies'}`);
}

export class MirrorDirectory {
  readonly folder: string;
  readonly name: string;
  /** Stands for the root of the file system. On Windows, it holds a folder for each drive. */
  readonly base: string;

  constructor(folder: string) {
    this.folder = folder;
    this.name = basename(folder);
    this.base = join(folder, 'copy');
  }

  /** The path of one of our own files, beside the mirror. */
  file(name: string): string {
    return join(this.folder, name);
  }

  contains(path: string): boolean {
    return isInside(this.base, path);
  }

  toMirror(path: string): string {
    if (sep !== '/') return join(this.base, path.replace(/^\\\\/, 'UNC\\').replace(':', ''));
    return path === '/' ? this.base : this.base + path;
  }

  toProject(mirrorPath: string): string {
    const path = mirrorPath.slice(this.base.length);
    if (sep === '/') return path || '/';
    return path.replace(/^\\UNC\\/, '\\\\').replace(/^\\(\w)(?:\\|$)/, '$1:\\');
  }

  /** Keeps other runs out for as long as the process lives. A tool may outlive a killed run. */
  lock(pid: number): void {
    writeFileSync(this.file(LOCK + pid), '');
  }

  unlock(): void {
    rmSync(this.file(LOCK + process.pid), { force: true });
  }

  /** False once someone has deleted the directory under us. */
  get exists(): boolean {
    return existsSync(this.file(LOCK + process.pid)) && existsSync(this.base);
  }

  /** False once a temp cleaner may have removed files. */
  get isIntact(): boolean {
    return existsSync(this.file(CANARY));
  }

  /** The next run will rebuild the mirror. */
  markDamaged(): void {
    rmSync(this.file(CANARY), { force: true });
  }

  /** Still true at the start of a run if the last one was killed. */
  get isRunning(): boolean {
    return existsSync(this.file(RUNNING));
  }

  set isRunning(isRunning: boolean) {
    if (isRunning) writeFileSync(this.file(RUNNING), '');
    else rmSync(this.file(RUNNING), { force: true });
  }

  /** The mirror's disk has no room, so what a tool wrote may be cut off. */
  get isFull(): boolean {
    const probe = this.file('probe');
    try {
      writeFileSync(probe, Buffer.alloc(2 ** 16, 1));
      return false;
    } catch (error) {
      // A quota, or a limit on a file's size, has another code than a full disk.
      if (isSystemError(error)) return true;
      throw error;
    } finally {
      rmSync(probe, { force: true });
    }
  }

  get lastUse(): { time: number; root: string } {
    const path = this.file(WORKSPACE);
    const use = unlessUnreadable(() => ({
      time: statSync(path).mtimeMs,
      root: readFileSync(path, 'utf8'),
    }));
    return use ?? { time: 0, root: '' };
  }

  recordUse(root: string): void {
    rmSync(this.file(WORKSPACE), { recursive: true, force: true });
    writeFileSync(this.file(WORKSPACE), root);
  }

  /** Starts again with an empty mirror. */
  reset(): void {
    // This goes first, in case we are killed halfway.
    this.markDamaged();
    removeTree(this.file('manifest.json'));
    for (const { name } of tryReadDir(this.folder))
      if (!name.startsWith(LOCK)) removeTree(this.file(name));
    writeFileSync(this.file(CANARY), '');
    utimesSync(this.file(CANARY), 0, 0);
    makeFolder(this.base);
  }
}

/** The first directory for this workspace and purpose that no other run is using. */
export function claimDirectory(root: string, purpose: string): MirrorDirectory {
  const home = makePrivateFolder(mirrorsHome());
  const name = directoryName(root, purpose);
  for (let index = 0; ; index++) {
    const directory = new MirrorDirectory(join(home, `${name}-${index}`));
    if (!tryLock(directory)) continue;
    makeFolder(directory.base);
    return directory;
  }
}

/** Locks and returns the directories in which a run was killed. */
export function claimKilledDirectories(root: string, purpose: string): MirrorDirectory[] {
  const home = makePrivateFolder(mirrorsHome());
  const prefix = directoryName(root, purpose);
  return tryReadDir(home)
    .filter(({ name }) => name.startsWith(prefix))
    .map(({ name }) => new MirrorDirectory(join(home, name)))
    .filter(directory => directory.isRunning && tryLock(directory));
}

function directoryName(root: string, purpose: string): string {
  return createHash('sha256').update(`${purpose} ${root}`).digest('hex').slice(0, 10);
}

/** Writes our lock file before checking for others, so two processes never share a directory. */
function tryLock(directory: MirrorDirectory): boolean {
  makeFolder(directory.folder);
  directory.lock(process.pid);
  const others = tryReadDir(directory.folder)
    .map(({ name }) => name)
    .filter(name => name.startsWith(LOCK) && name !== LOCK + process.pid);
  const isFree = !others.some(name => isAlive(Number(name.slice(LOCK.length))));
  for (const name of isFree ? others : [LOCK + process.pid])
    rmSync(directory.file(name), { recursive: true, force: true });
  return isFree;
}

export function isAlive(pid: number): boolean {
  try {
    if (!(pid > 0 && process.kill(pid, 0))) return false;
    // A container may never reap a process that has ended.
    const status = `/proc/${pid}/status`;
    return !existsSync(status) || !readFileSync(status, 'utf8').includes('State:\tZ');
  } catch (error) {
    // It has ended, or another user's process has its id, or no process can have that id.
    if (hasCode(error, 'ESRCH', 'ENOENT', 'EPERM', 'EACCES', 'ERR_INVALID_ARG_TYPE')) return false;
    throw error;
  }
}

function removeTree(path: string): void {
  const unprotect = (folder: string): void => {
    chmodSync(folder, 0o700);
    for (const entry of tryReadDir(folder))
      if (entry.isDirectory()) unprotect(join(folder, entry.name));
  };
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // A tool may have made folders read-only. Any other cause stops the second try too.
    unprotect(path);
    rmSync(path, { recursive: true, force: true });
  }
}

function makeFolder(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false) rmSync(path);
  mkdirSync(path, { recursive: true, mode: 0o700 });
}

/** Makes a folder in the temporary directory, where another user could have made it first. */
export function makePrivateFolder(folder: string): string {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  const isShared = process.getuid && (stats.uid !== process.getuid() || (stats.mode & 0o077) !== 0);
  if (isShared || !stats.isDirectory()) {
    throw new UsageError(
      `Other users can read ${folder}, which would hold your secrets. Delete it, or set TMPDIR to another folder.`,
    );
  }
  return folder;
}

/** Removes the mirrors whose workspace is gone, those long unused, and the oldest of too many. */
export function removeOldMirrors(own: MirrorDirectory): void {
  const home = mirrorsHome();
  const mirrors = tryReadDir(home)
    .map(({ name }) => new MirrorDirectory(join(home, name)))
    .map(directory => ({ directory, ...directory.lastUse }))
    .sort((a, b) => b.time - a.time);
  for (const [rank, { directory, time, root }] of mirrors.entries()) {
    // The mirror of a killed run still holds the tool's writes.
    const isSurplus = rank >= MAX_MIRRORS && !directory.isRunning;
    const isOld = isSurplus || Date.now() - time > MAX_IDLE_MS || !existsSync(root);
    try {
      if (!isOld || directory.folder === own.folder || !tryLock(directory)) continue;
      directory.isRunning = false;
      // The lock goes last, or another run could move in meanwhile.
      removeTree(directory.base);
      rmSync(directory.folder, { recursive: true, force: true });
    } catch (error) {
      // Another run may be removing it too. Otherwise the next run tries again.
      if (!isSystemError(error)) throw error;
    }
  }
}
