// Reading files so that no change to them goes unnoticed.
import { hash } from 'node:crypto';
import {
  closeSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  type Dirent,
  type Stats,
} from 'node:fs';
import { hasCode } from '../support/errors.js';

/** A file, folder or link as it was when we looked. */
export interface Version {
  kind: 'file' | 'folder' | 'link' | 'special';
  /** Changes whenever the content does. */
  fingerprint: string;
  size: number;
  mode: number;
  mtimeMs: number;
  ctimeMs: number;
  /** The number of hard links. */
  links: number;
}

/** A larger file is copied by the system, and not through our memory. */
export const LARGE_FILE = 4 * 2 ** 20;
const CHUNK = 2 ** 20;

/** Only "it is not there" is an answer. Any other error is thrown, or it would pass for a deletion. */
function unlessMissing<Result>(read: (path: string) => Result, path: string): Result | undefined {
  try {
    return read(path);
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw error;
  }
}

export function listFolder(folder: string): Dirent[] {
  return unlessMissing(path => readdirSync(path, { withFileTypes: true }), folder) ?? [];
}

/** Quicker than `listFolder`, where the kinds of the entries are not needed. */
export function listNames(folder: string): string[] {
  return unlessMissing(path => readdirSync(path), folder) ?? [];
}

export function readVersion(path: string): Version | undefined {
  return unlessMissing(lstatVersion, path);
}

function lstatVersion(path: string): Version | undefined {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return undefined;
  const version = toVersion(stats);
  const isLink = version.kind === 'special' && stats.isSymbolicLink();
  return isLink ? linkVersion(readlinkSync(path)) : version;
}

export function toVersion(stats: Stats): Version {
  const { size, mtimeMs, ctimeMs } = stats;
  const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'special';
  // We must be able to write into every folder of the mirror.
  const mode = kind === 'folder' ? (stats.mode & 0o777) | 0o700 : stats.mode & 0o7777;
  const fingerprint = kind === 'file' ? fingerprintFile(stats, mode) : `${kind} ${mode}`;
  return { kind, fingerprint, size, mode, mtimeMs, ctimeMs, links: stats.nlink };
}

/** A program can set `mtime` back, but not `ctime`. */
function fingerprintFile({ ino, size, mtimeMs, ctimeMs }: Stats, mode: number): string {
  return ['file', ino, size, mode, mtimeMs, ctimeMs].join(' ');
}

export function linkVersion(target: string): Version {
  return {
    kind: 'link',
    fingerprint: `link ${target}`,
    size: 0,
    mode: 0,
    mtimeMs: 0,
    ctimeMs: 0,
    links: 1,
  };
}

export function linkTarget({ fingerprint }: Version): string {
  return fingerprint.slice('link '.length);
}

/** The part of a file's fingerprint that survives a rename: all but `ctime`. */
export function identity(fingerprint: string | undefined): string | undefined {
  const isFile = fingerprint?.startsWith('file ');
  return isFile ? fingerprint?.slice(0, fingerprint.lastIndexOf(' ')) : fingerprint;
}

/**
 * Two writes in one tick of the disk's clock can leave the same fingerprint. So wait for the tick
 * to end before reading: whatever is written after that changes the fingerprint.
 */
export function waitForClockTick({ ctimeMs }: Version): void {
  const tick = ctimeMs % 1000 === 0 ? 2000 : 20;
  const wait = ctimeMs + tick - Date.now();
  // A network disk's clock may be far ahead of ours.
  if (wait > 0 && wait <= 2 * tick)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
}

/** Seconds for `utimes`, which rounds down to whole microseconds. */
export function toSeconds(ms: number): number {
  const seconds = Math.max(0, ms) / 1000;
  const wouldRoundDown = (seconds % 1) * 1000 < ms % 1000;
  return wouldRoundDown ? seconds + 5e-7 : seconds;
}

export function hashContents(contents: Buffer | string): string {
  return hash('sha256', contents, 'base64').slice(0, 16);
}

/** The bytes of a file that is small enough to compare in memory. */
export function readIfSettled(path: string, version: Version | undefined): Buffer | undefined {
  if (version?.kind !== 'file' || version.size > 16 * LARGE_FILE) return undefined;
  waitForClockTick(version);
  try {
    return readFileSync(path);
  } catch {
    // It has changed again, which the next pass will see, or delivering it will fail and say why.
    return undefined;
  }
}

export function hashFile(path: string, version: Version | undefined): string | undefined {
  const bytes = readIfSettled(path, version);
  return bytes && hashContents(bytes);
}

export function* readChunks(path: string, size = CHUNK): Generator<Buffer, undefined> {
  const handle = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(size);
      const length = readSync(handle, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(handle);
  }
}

export function readHead(path: string): Buffer {
  const [head = Buffer.alloc(0)] = readChunks(path, 4000);
  return head;
}

export function haveSameBytes(a: string, b: string): boolean {
  const others = readChunks(b);
  try {
    for (const chunk of readChunks(a)) if (!others.next().value?.equals(chunk)) return false;
    return others.next().done === true;
  } finally {
    others.return(undefined);
  }
}

export function fileIncludes(path: string, text: string): boolean {
  let tail: Buffer = Buffer.alloc(0);
  for (const chunk of readChunks(path)) {
    if (Buffer.concat([tail, chunk]).includes(text)) return true;
    tail = chunk.subarray(-text.length);
  }
  return false;
}
