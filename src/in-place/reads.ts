// Makes each way to read a source give its expansion. Node's own loaders read through these too.
import fs from 'node:fs';
import { patchFs, patchReads, toPath, unpatched, type Patch } from '../support/patch-fs.js';
import { mayBeSource, mentionsPackage, statIfFile, type Sources } from './sources.js';

type Stats = fs.Stats | fs.BigIntStats | undefined;

const READ_ONLY: unknown[] = [undefined, null, 'r', 'rs', 'sr'];
const WRITE_BITS = fs.constants.O_WRONLY | fs.constants.O_RDWR | fs.constants.O_TRUNC;

export function isReadOnly(flags: unknown): boolean {
  return typeof flags === 'number' ? (flags & WRITE_BITS) === 0 : READ_ONLY.includes(flags);
}

export function expandReads(sources: Sources): void {
  patchReads(mayBeSource, (content, path, encoding) => {
    const isSearchable = !encoding || /^utf-?8$/i.test(encoding);
    const expansion = isSearchable && !mentionsPackage(content) ? undefined : sources.serve(path);
    if (!expansion) return content;
    return encoding ? expansion.toString(encoding) : expansion;
  });

  /** Streams and file handles read from a descriptor, so they get one for a file that holds the expansion. */
  const open: Patch = ([file, ...rest]) => {
    const path = toPath(file);
    const expansion = path !== undefined && mayBeSource(path) && sources.serve(path);
    if (!expansion) return undefined;
    const stored = sources.session.storeExpansion(path, expansion);
    const { mode, atime, mtime } = fs.statSync(path);
    fs.chmodSync(stored, mode);
    fs.utimesSync(stored, atime, mtime);
    return { args: [stored, ...rest] };
  };

  /** A file server or an archiver announces a file's size, and then reads it. */
  const stat: Patch = ([file]) => {
    const path = toPath(file);
    if (path === undefined || !mayBeSource(path)) return undefined;
    return {
      mapResult: stats =>
        withLazySize(stats as Stats, () => unpatched(() => measure(path, stats as Stats, sources))),
    };
  };

  patchFs({
    open: args => (isReadOnly(args[1]) ? open(args) : undefined),
    openAsBlob: open,
    stat,
    lstat: stat,
  });
}

/** The size of the expansion, unless the file has changed since `stats` was taken. */
function measure(path: string, stats: Stats, sources: Sources): number | undefined {
  // Only the plain kind of stats has a fraction of a millisecond.
  const isCurrent =
    Math.trunc(statIfFile(path)?.ctimeMs ?? NaN) === Math.trunc(Number(stats?.ctimeMs));
  return isCurrent ? sources.peek(path)?.length : undefined;
}

/** Most callers never look at the size, and they should not pay for an expansion. */
function withLazySize(stats: Stats, getSize: () => number | undefined): Stats {
  if (!stats?.isFile()) return stats;
  const { size } = stats;
  const settle = (value: unknown): unknown => {
    Object.defineProperty(stats, 'size', { value, writable: true });
    return value;
  };
  return Object.defineProperty(stats, 'size', {
    get: () => settle((typeof size === 'bigint' ? BigInt : Number)(getSize() ?? size)),
    set: settle,
  });
}
