// Keeps a tool that was given a source's expansion from writing it over the source. An edit that
// arrives whole is mapped back to the calls. Every other way fails before the file is touched.
import fs from 'node:fs';
import { join, relative } from 'node:path';
import { patchFs, toBuffer, toOptions, toPath, type Change } from '../support/patch-fs.js';
import { resolveRealPath, tryLstat, tryReadDir } from '../support/paths.js';
import { isReadOnly } from './reads.js';
import { print } from './session.js';
import { mayBeSource, mentionsPackage, type GuardedSource, type Sources } from './sources.js';

const BY_HAND = 'Make that change by hand, or run this step without `fn-macro run`.';
const UNMAPPED = `the tool changed its expansion in a way that does not map back to its calls. ${BY_HAND}`;
const PIECEMEAL = `it has calls, and a write in pieces cannot be mapped back to them. ${BY_HAND}`;
const REPLACED = `it has calls, which the file that was to replace it lacks. ${BY_HAND}`;
const DELETED =
  'the tool read its expansion and then deleted it, but it has calls. Delete it by hand if that was meant.';

export function guardWrites(sources: Sources): void {
  patchFs({
    writeFile: args => writeFile(args, 'w', sources),
    appendFile: args => writeFile(args, 'a', sources),
    open: ([file, flags]) => open(file, flags, sources),
    truncate: ([file]) => open(file, 'w', sources),
    rename: ([from, to]) => rename(from, to, sources),
    copyFile: ([from, to]) => copy(from, to, sources),
    cp: ([from, to]) => copy(from, to, sources),
    link: ([from, to]) => copy(from, to, sources),
    unlink: ([file]) => remove(file, false, sources),
    rm: ([file, options]) => remove(file, toOptions(options).recursive, sources),
    rmdir: ([file, options]) => remove(file, toOptions(options).recursive, sources),
  });
}

function writeFile(args: unknown[], defaultFlag: string, sources: Sources): Change | undefined {
  const [file, data, ...rest] = args;
  const path = toPath(file);
  const { encoding } = toOptions(rest[0]);
  const flag = toOptions(rest[0]).flag || defaultFlag;
  if (path === undefined || (isAppend(flag) && fs.existsSync(path))) return undefined;

  const source = sources.findGuarded(path);
  if (!source && !mayBeSource(path)) return undefined;
  const written = toBytes(data, encoding);
  if (!source) {
    if (written && mentionsPackage(written))
      sources.session.recordGenerated(resolveRealPath(path), written);
    return undefined;
  }
  if (!written || !truncates(flag)) refuse(path, PIECEMEAL);
  return { args: [file, sources.keepCalls(source, written) ?? refuse(path, UNMAPPED), ...rest] };
}

/** An iterable or a stream has no bytes yet. */
function toBytes(data: unknown, encoding: BufferEncoding | undefined): Buffer | undefined {
  if (typeof data === 'string') return Buffer.from(data, encoding ?? 'utf8');
  return ArrayBuffer.isView(data) ? toBuffer(data) : undefined;
}

function isAppend(flags: unknown): boolean {
  if (truncates(flags)) return false;
  return typeof flags === 'number' ? (flags & fs.constants.O_APPEND) > 0 : /a/.test(String(flags));
}

function truncates(flags: unknown): boolean {
  return typeof flags === 'number' ? (flags & fs.constants.O_TRUNC) > 0 : /w/.test(String(flags));
}

function open(file: unknown, flags: unknown, sources: Sources): undefined {
  const path = toPath(file);
  if (path === undefined || isReadOnly(flags)) return;
  // The tool could read the expansion later, and then write it through this descriptor.
  const keepsCalls = !truncates(flags) && sources.measure(path) !== undefined;
  if (keepsCalls || findSourceWithCalls(path, sources)) refuse(path, PIECEMEAL);
}

/** A file may name the package and yet have no calls. Then it can take any text, even none. */
function findSourceWithCalls(path: string, sources: Sources): GuardedSource | undefined {
  const source = sources.findGuarded(path);
  return source && !sources.keepCalls(source, Buffer.alloc(0)) ? source : undefined;
}

/** An atomic write goes to a temporary file first, so the calls are put back into that. */
function rename(from: unknown, to: unknown, sources: Sources): undefined {
  const rewrites = findReplacements(from, to, sources).map(({ origin, target, kept }) => {
    const stats = fs.lstatSync(origin);
    const isTemporary = stats.isFile() && stats.nlink === 1 && !sources.findGuarded(origin);
    return isTemporary && kept ? { origin, kept } : refuse(target, kept ? REPLACED : UNMAPPED);
  });
  for (const { origin, kept } of rewrites) fs.writeFileSync(origin, kept);
}

function copy(from: unknown, to: unknown, sources: Sources): undefined {
  const [replacement] = findReplacements(from, to, sources);
  if (replacement) refuse(replacement.target, REPLACED);
  for (const { origin, target } of pairFiles(from, to))
    if (mayBeSource(target) && sources.measure(origin) !== undefined)
      print(
        `fn-macro: ${relative('.', origin)} was copied with its calls. If the copy is to run, write them as arrows.`,
      );
}

interface Pair {
  origin: string;
  target: string;
}

/** The files that would take a source's calls away. `kept` is their text with the calls back in. */
function findReplacements(
  from: unknown,
  to: unknown,
  sources: Sources,
): (Pair & { kept: Buffer | undefined })[] {
  return pairFiles(from, to).flatMap(({ origin, target }) => {
    const source = sources.findGuarded(target);
    if (!source) return [];
    const written = fs.readFileSync(origin);
    const kept = sources.keepCalls(source, written);
    return kept?.equals(written) ? [] : { origin, target, kept };
  });
}

function pairFiles(from: unknown, to: unknown): Pair[] {
  const [origin, target] = [toPath(from), toPath(to)];
  if (origin === undefined || target === undefined) return [];
  return listFiles(origin).map(file => ({
    origin: file,
    target: join(target, relative(origin, file)),
  }));
}

/** A tool that moves a file may write its expansion elsewhere, and then delete it. */
function remove(file: unknown, isRecursive: boolean | undefined, sources: Sources): undefined {
  const path = toPath(file);
  if (path === undefined) return;
  for (const each of (isRecursive ? listFiles(path) : [path]).filter(mayBeSource)) {
    // A link or a backup can go, since the source itself stays.
    const source = tryLstat(each)?.isFile() ? findSourceWithCalls(each, sources) : undefined;
    if (source?.path !== resolveRealPath(each)) continue;
    if (!sources.session.isGenerated(source.path, source.text)) refuse(each, DELETED);
  }
}

/** `path` itself, or the files below it. Links are not followed. */
function listFiles(path: string): string[] {
  const stats = tryLstat(path);
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return tryReadDir(path).flatMap(entry => {
    const child = join(path, entry.name);
    if (!entry.isDirectory()) return child;
    return entry.name === 'node_modules' ? [] : listFiles(child);
  });
}

/** It is printed too, since the tool may swallow the error. */
function refuse(path: string, reason: string): never {
  const message = `fn-macro: ${relative('.', path)} was left as it is: ${reason}`;
  print(message);
  throw new Error(message);
}
