// Brings what a tool has written back to the user's folders.
import {
  chmodSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { entriesOf, upFrom } from '../../support/paths.js';
import { replaceFiles } from '../../support/replace-files.js';
import { decode } from '../../transform/read/encoding.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { nameToReadBy } from '../../transform/read/pages.js';
import { createRunnableFile } from '../../virtual/create.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';
import { isBuildInfo } from '../build-info.js';
import { withoutDeclared } from '../in/configs.js';
import { stampOf, statsOf, type Entry } from '../manifest.js';
import type { State } from '../state.js';
import { carryOver } from './carry-over.js';
import { createUnmirror, type Unmirror } from './paths-in-text.js';

interface Pass {
  state: State;
  unmirror: Unmirror;
  present: Set<string>;
  /** A line for each of the user's files that was left as it is. */
  notes: string[];
}

/** `isFinal` once the tool has ended. Until then only what it made itself is deleted after it. */
export function copyOut(state: State, isFinal: boolean): string[] {
  const pass: Pass = {
    state,
    unmirror: createUnmirror(state.place, state.root),
    present: new Set(),
    notes: [],
  };
  copyFolderOut(state.place.base, pass);
  deleteMissing(isFinal, pass);
  return pass.notes;
}

function copyFolderOut(folder: string, pass: Pass): void {
  const { place, manifest } = pass.state;
  for (const found of entriesOf(folder)) {
    if (found.name === 'node_modules') continue;
    const copy = join(folder, found.name);
    const path = place.toReal(copy);
    const entry = manifest.get(path);
    pass.present.add(path);
    try {
      if (found.isDirectory()) {
        if (entry?.kind !== 'folder') makeFolder(path, entry, pass);
        copyFolderOut(copy, pass);
      } else if (found.isSymbolicLink()) {
        if (entry?.kind !== 'link') makeLink(path, readlinkSync(copy), pass);
      } else if (found.isFile()) {
        const stats = statsOf(copy);
        // Windows has copies for links to files.
        const isStandIn = entry?.kind === 'link' && process.platform === 'win32';
        if (stats && !isStandIn && stampOf(stats) !== entry?.copy)
          copyFileOut(path, stats, entry, pass);
      }
    } catch (error) {
      // A tool that is still running may have removed it again.
      if (statsOf(copy)) throw error;
    }
  }
}

function leave(path: string, reason: string, { notes }: Pass): void {
  notes.push(`${relative('.', path)} was left as it is: ${reason}`);
}

function makeFolder(path: string, entry: Entry | undefined, pass: Pass): void {
  if (entry?.kind === 'file' && !deleteFile(path, entry, pass)) return;
  mkdirSync(path, { recursive: true });
  pass.state.manifest.set(path, { kind: 'folder', isFromTool: true });
  pass.state.writtenByTool.add(path);
}

function makeLink(path: string, target: string, pass: Pass): void {
  const { place, manifest } = pass.state;
  const entry = manifest.get(path);
  if (entry?.kind === 'file') deleteFile(path, entry, pass);
  manifest.set(path, { kind: 'link' });
  if (statsOf(path)) return leave(path, 'the tool put a link in its place.', pass);
  symlinkSync(place.isCopy(target) ? place.toReal(target) : target, path, 'junction');
}

function copyFileOut(path: string, stats: Stats, entry: Entry | undefined, pass: Pass): void {
  const { state } = pass;
  const written = readFileSync(state.place.toCopy(path));
  if (isBuildInfo(path, written)) return;

  const current = statsOf(path);
  const old = current?.isFile() ? readFileSync(path) : undefined;
  let bytes: Buffer | undefined = withoutCopysName(written, path, pass.state, pass.unmirror);
  const file = old && !entry?.isOutput && !entry?.isFromTool ? expansionOn(old, path) : undefined;
  if (file) bytes = carryOverBytes(file, old!, bytes);

  const isSame = bytes !== undefined && old?.equals(bytes) === true;
  const isLeft =
    !isSame && (wasSaved(path, current, entry, state) || !bytes || current?.isDirectory());
  if (isLeft) {
    const reason = wasSaved(path, current, entry, state)
      ? 'you changed it while the tool ran.'
      : 'the tool changed its expansion in a way that does not carry over to its calls. Make that change by hand.';
    leave(path, reason, pass);
    // The tool is to see the user's file again.
    state.manifest.set(path, { ...entry, kind: 'file', source: undefined, copy: stampOf(stats) });
    return;
  }

  const isFromTool = entry?.kind !== 'file' || entry.isOutput || entry.isFromTool;
  mkdirSync(dirname(path), { recursive: true });
  if (!isSame && old && !isFromTool) replaceFiles(new Map([[path, bytes!]]));
  else if (!isSame) writeFileSync(path, bytes!, { mode: stats.mode });
  if (current?.isFile() && current.mode !== stats.mode) chmodSync(path, stats.mode);

  state.writtenByTool.add(path);
  state.manifest.set(path, {
    ...entry,
    kind: 'file',
    source: stampOf(statsOf(path)),
    copy: stampOf(stats),
    // What a tool writes may hold calls of its own, or name other files.
    ...(isFromTool && !bytes!.includes(PACKAGE_NAME)
      ? { isFromTool }
      : { isFromTool: false, isUnsure: true }),
  });
  for (const folder of isFromTool ? upFrom(dirname(path)) : []) {
    const above = state.manifest.get(folder);
    if (above?.kind === 'folder') above.isFromTool = true;
  }
}

/** The tool may have read the file before the save, unless it has been writing it all along. */
function wasSaved(
  path: string,
  current: Stats | undefined,
  entry: Entry | undefined,
  state: State,
): boolean {
  if (state.savedByUser.has(path) && !state.writtenByTool.has(path)) return true;
  if (entry?.kind === 'file')
    return entry.source !== stampOf(current) && !(entry.isFromTool && !current);
  return current !== undefined && current.ctimeMs >= state.startedAt;
}

export function withoutCopysName(
  bytes: Buffer,
  path: string,
  { place, root }: State,
  unmirror: Unmirror,
): Buffer {
  if (bytes.subarray(0, 8000).includes(0)) return bytes;
  const bases = [dirname(path), process.cwd(), root].map(each => place.toCopy(each));
  return Buffer.from(withoutDeclared(unmirror(bytes.toString('latin1'), bases)), 'latin1');
}

/** Nothing, if the file does not use the macro. */
function expansionOn(bytes: Buffer, path: string): VirtualFile | undefined {
  const readBy = nameToReadBy(path, bytes);
  return readBy === undefined ? undefined : createRunnableFile(decode(bytes).text, readBy);
}

function carryOverBytes(file: VirtualFile, old: Buffer, written: Buffer): Buffer | undefined {
  const { text } = decode(written);
  if (text === file.text) return old;
  const { encode, problem } = decode(old);
  const carried = problem ? undefined : carryOver(file, text);
  return carried === undefined ? undefined : encode(carried);
}

function deleteMissing(isFinal: boolean, pass: Pass): void {
  const { manifest, writtenByTool, place } = pass.state;
  const missing = [...manifest].filter(
    ([path]) => !pass.present.has(path) && dirname(path) !== path && !IN_NODE_MODULES.test(path),
  );
  // No build deletes the user's calls or package.json. If they are gone, the copy was damaged.
  const isDamaged =
    isFinal &&
    missing.some(
      ([path, entry]) => path === join(pass.state.root, 'package.json') || holdsCalls(path, entry),
    );
  if (!place.isIntact) return;

  for (const [path, entry] of missing.sort(([a], [b]) => b.length - a.length)) {
    const isMade = entry.isOutput || (entry.isFromTool && writtenByTool.has(path));
    if (!isFinal && !isMade) continue;
    manifest.delete(path);
    if (entry.kind === 'folder') {
      if (statsOf(path)?.isDirectory() && entriesOf(path).length === 0 && (isMade || !isDamaged))
        rmdirSync(path);
    } else if (entry.kind === 'link' || (isDamaged && !isMade)) {
      if (statsOf(path))
        leave(path, 'it was deleted in the copy. Delete it by hand if that was meant.', pass);
    } else deleteFile(path, entry, pass);
  }
}

function holdsCalls(path: string, { kind, isOutput, isFromTool }: Entry): boolean {
  const isSource = kind === 'file' && !isOutput && !isFromTool && statsOf(path)?.isFile();
  return isSource === true && expansionOn(readFileSync(path), path) !== undefined;
}

function deleteFile(path: string, entry: Entry, pass: Pass): boolean {
  const current = statsOf(path);
  if (!current) return true;
  const isKept = wasSaved(path, current, entry, pass.state) || holdsCalls(path, entry);
  if (isKept) leave(path, 'the tool deleted it, but it has calls or changes of yours.', pass);
  else rmSync(path);
  return !isKept;
}
