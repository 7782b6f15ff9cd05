// What we know of the files of SQLite and LMDB. It changes nothing.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { hasCode } from '../support/errors.js';
import { readChunks, readHead, readVersion } from './files.js';

const NAME = /\.(?:db3?|sqlite3?|mdb)$/;
const SIDE_SUFFIX = /-(?:wal|journal|shm|lock)$/;
/** Both keep a database in whole pages, of this size or a multiple. */
export const MIN_PAGE_SIZE = 512;
const LMDB_MAGIC = Buffer.from('dec0efbe', 'hex');
const WAL_HEADER_SIZE = 32;
const FRAME_HEADER_SIZE = 24;

/** The files that hold a database's rows. The main one comes first. */
export function dataFiles(main: string): string[] {
  return [main, `${main}-wal`, `${main}-journal`];
}

/** The logs, and the lock files, which even a reader writes. */
export function sideFiles(main: string): string[] {
  const lock = basename(main) === 'data.mdb' ? [join(dirname(main), 'lock.mdb')] : [];
  return [...dataFiles(main).slice(1), `${main}-shm`, `${main}-lock`, ...lock];
}

/** The main file, if `path` is named like a side file. */
export function mainFile(path: string): string | undefined {
  if (basename(path) === 'lock.mdb') return join(dirname(path), 'data.mdb');
  return SIDE_SUFFIX.test(path) ? path.replace(SIDE_SUFFIX, '') : undefined;
}

export function isDatabase(path: string): boolean {
  const head = unlessGoneOrLocked(() => readHead(path));
  if (!head) return false;
  if (head.toString('latin1', 0, 16) === 'SQLite format 3\0') return true;
  // It follows a page header, whose size depends on the build.
  if (head.subarray(12, 28).includes(LMDB_MAGIC)) return true;
  // A new or an encrypted database has no header.
  const isText = head.length > 0 && !head.includes(0);
  return !isText && (NAME.test(path) || sideFiles(path).some(readVersion));
}

/**
 * Hashes a database as a reader sees it. The bytes would not do: a reader, too, moves the pages of
 * the write-ahead log into the main file. Returns nothing if the database cannot be read.
 */
export function hashDatabase(main: string): string | undefined {
  return unlessGoneOrLocked(() => {
    // A new mode is a change too, and no reader makes it.
    const hash = createHash('sha256').update(`${readVersion(main)?.mode} `);
    const log = readVersion(`${main}-wal`) && readCommits(readFileSync(`${main}-wal`));
    if (log) {
      const stored = readChunks(main, log.pageSize);
      try {
        for (let number = 1; number <= log.pageCount; number++) {
          const page = stored.next().value;
          hash.update(log.pages.get(number) ?? page ?? Buffer.alloc(log.pageSize));
        }
      } finally {
        stored.return(undefined);
      }
    } else for (const chunk of readChunks(main)) hash.update(chunk);
    // A journal that starts with a zero has nothing to roll back.
    const journal = `${main}-journal`;
    if (readVersion(journal) && readHead(journal)[0])
      for (const chunk of readChunks(journal)) hash.update(chunk);
    return hash.digest('base64');
  });
}

interface Commits {
  pageSize: number;
  /** The size of the database after the last commit. */
  pageCount: number;
  pages: Map<number, Buffer>;
}

/** The committed pages of a write-ahead log: https://www.sqlite.org/fileformat2.html#walformat */
function readCommits(log: Buffer): Commits | undefined {
  if (log.length < WAL_HEADER_SIZE) return undefined;
  const commits: Commits = { pageSize: log.readUInt32BE(8), pageCount: 0, pages: new Map() };
  const isBigEndian = log.readUInt32BE(0) % 2 === 1;
  const word = (at: number): number => (isBigEndian ? log.readUInt32BE(at) : log.readUInt32LE(at));
  let [sum1, sum2] = [0, 0];
  function addToChecksum(start: number, end: number): void {
    for (let at = start; at + 8 <= end; at += 8) {
      sum1 = (sum1 + word(at) + sum2) >>> 0;
      sum2 = (sum2 + word(at + 4) + sum1) >>> 0;
    }
  }

  addToChecksum(0, WAL_HEADER_SIZE - 8);
  const frameSize = FRAME_HEADER_SIZE + commits.pageSize;
  const uncommitted: [number, Buffer][] = [];
  for (let at = WAL_HEADER_SIZE; at + frameSize <= log.length; at += frameSize) {
    addToChecksum(at, at + 8);
    addToChecksum(at + FRAME_HEADER_SIZE, at + frameSize);
    // The rest is torn, or left over from before the log was last restarted.
    if (sum1 !== log.readUInt32BE(at + 16) || sum2 !== log.readUInt32BE(at + 20)) break;
    uncommitted.push([log.readUInt32BE(at), log.subarray(at + FRAME_HEADER_SIZE, at + frameSize)]);
    // Only the last frame of a transaction gives the size.
    const pageCount = log.readUInt32BE(at + 4);
    if (pageCount === 0) continue;
    commits.pageCount = pageCount;
    for (const [number, page] of uncommitted.splice(0)) commits.pages.set(number, page);
  }
  return commits.pageCount > 0 ? commits : undefined;
}

/** The files come and go while a database is in use, and Windows locks parts of them. */
function unlessGoneOrLocked<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    const codes = ['ENOENT', 'ENOTDIR', 'EISDIR', 'EACCES', 'EPERM', 'EBUSY'];
    if (hasCode(error, ...codes, 'ERR_FS_FILE_TOO_LARGE')) return undefined;
    throw error;
  }
}
