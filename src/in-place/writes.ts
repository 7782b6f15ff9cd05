// Keeps a tool that was given a source's expansion from writing it over the source. An edit that
// arrives whole is mapped back to the calls. Node's other ways fail before the file is touched.
import fs from 'node:fs';
import { join, relative } from 'node:path';
import { listFiles } from '../support/list-files.js';
import { patchFs, toBuffer, toOptions, toPath, type CallChange } from '../support/patch-fs.js';
import { resolveRealPath, tryLstat } from '../support/paths.js';
import { isReadOnly } from './reads.js';
import { print } from './session.js';
import { mayBeSource, mentionsPackage, type Sources } from './sources.js';

const { COPYFILE_EXCL, O_APPEND, O_EXCL, O_TRUNC } = fs.constants;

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
    copyFile: ([from, to, mode]) => copy(from, to, !(Number(mode) & COPYFILE_EXCL), sources),
    cp: ([from, to, options]) => copy(from, to, toOptions(options).force !== false, sources),
    link: ([from, to]) => copy(from, to, false, sources),
    unlink: ([file]) => remove(file, false, sources),
    rm: ([file, options]) => remove(file, toOptions(options).recursive, sources),
    rmdir: ([file, options]) => remove(file, toOptions(options).recursive, sources),
  });
}

function writeFile(args: unknown[], defaultFlag: string, sources: Sources): CallChange | undefined {
  const [file, data, ...rest] = args;
  const path = toPath(file);
  const { encoding } = toOptions(rest[0]);
  const flag = toOptions(rest[0]).flag || defaultFlag;
  const keepsOldText = isExclusive(flag) || (isAppend(flag) && !truncates(flag));
  if (path === undefined || (keepsOldText && fs.existsSync(path))) return undefined;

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

const hasFlag =
  (letter: string, bit: number) =>
  (flags: unknown): boolean =>
    typeof flags === 'number' ? (flags & bit) > 0 : String(flags).includes(letter);

const isAppend = hasFlag('a', O_APPEND);
const isExclusive = hasFlag('x', O_EXCL);
const truncates = hasFlag('w', O_TRUNC);

function open(file: unknown, flags: unknown, sources: Sources): undefined {
  const path = toPath(file);
  if (path === undefined || isReadOnly(flags) || (isExclusive(flags) && fs.existsSync(path)))
    return;
  // The tool could read the expansion later, and then write it through this descriptor.
  const mayBeServedLater = !truncates(flags) && sources.peek(path) !== undefined;
  if (mayBeServedLater || sources.findGuarded(path)) refuse(path, PIECEMEAL);
}

/** An atomic write goes to a temporary file first, so the calls are put back into that. */
function rename(from: unknown, to: unknown, sources: Sources): undefined {
  const rewrites = findReplacements(pairFiles(from, to), sources).map(
    ({ origin, target, kept }) => {
      const stats = fs.lstatSync(origin);
      const isTemporary = stats.isFile() && stats.nlink === 1 && !sources.findGuarded(origin);
      return isTemporary && kept ? { origin, kept } : refuse(target, kept ? REPLACED : UNMAPPED);
    },
  );
  for (const { origin, kept } of rewrites) fs.writeFileSync(origin, kept);
}

function copy(from: unknown, to: unknown, overwrites: boolean, sources: Sources): undefined {
  const pairs = pairFiles(from, to).filter(({ target }) => overwrites || !fs.existsSync(target));
  const [replacement] = findReplacements(pairs, sources);
  if (replacement) refuse(replacement.target, REPLACED);
  for (const { origin, target } of pairs) {
    if (!mayBeSource(target) || !sources.peek(origin) || sources.findGuarded(target)) continue;
    sources.session.recordGenerated(resolveRealPath(target), fs.readFileSync(origin));
    print(
      `fn-macro: ${relative('.', origin)} was copied with its calls. If the copy is to run, write them as arrows.`,
    );
  }
}

interface Pair {
  origin: string;
  target: string;
}

interface Replacement extends Pair {
  /** The origin's text with the calls back in, or `undefined` if its edits cannot be mapped. */
  kept: Buffer | undefined;
}

/** The files that would take a source's calls away. */
function findReplacements(pairs: Pair[], sources: Sources): Replacement[] {
  return pairs.flatMap(({ origin, target }) => {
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
  return listAffectedFiles(origin).map(file => ({
    origin: file,
    target: join(target, relative(origin, file)),
  }));
}

/** A tool that moves a file may write its expansion elsewhere, and then delete it. */
function remove(file: unknown, isRecursive: boolean | undefined, sources: Sources): undefined {
  const path = toPath(file);
  if (path === undefined) return;
  for (const each of isRecursive ? listAffectedFiles(path) : [path]) {
    const source = tryLstat(each)?.isFile() ? sources.findGuarded(each) : undefined;
    if (!source || sources.session.isGenerated(source.path, source.text)) continue;
    const isBackup = source.path !== resolveRealPath(each) && sources.peek(source.path);
    if (!isBackup) refuse(each, DELETED);
  }
}

/** `path` itself, or the files below it. Links are not followed. */
function listAffectedFiles(path: string): string[] {
  const stats = tryLstat(path);
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return listFiles(path, name => name !== 'node_modules');
}

/** It is printed too, since the tool may swallow the error. */
function refuse(path: string, reason: string): never {
  const message = `fn-macro: ${relative('.', path)} was left as it is: ${reason}`;
  print(message);
  throw new Error(message);
}
