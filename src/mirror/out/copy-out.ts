// Brings what a tool has written back to the user's folders.
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { childOf, entriesOf, upFrom } from '../../support/paths.js';
import { replaceFiles } from '../../support/replace-files.js';
import { isBuildInfo } from '../build-info.js';
import { stampOf, statsOf, type Entry } from '../manifest.js';
import type { State } from '../state.js';
import { COMPILED, isBuilt } from '../output.js';
import { withToolsChanges, expansionOn } from './changed-expansion.js';
import { deleteFile, deleteMissing } from './deletions.js';
import { leave, wasSaved, type Pass } from './pass.js';
import { createUnmirror, withoutCopysName } from './paths-in-text.js';

/** `isFinal` once the tool has ended. Until then only what it made itself is deleted after it. */
export function copyOut(state: State, isFinal: boolean): string[] {
  const pass: Pass = {
    state,
    isFinal,
    unmirror: createUnmirror(state),
    present: new Set(),
    notes: [],
  };
  copyFolderOut(state.place.base, pass);
  deleteMissing(pass);
  return pass.notes;
}

function copyFolderOut(folder: string, pass: Pass): void {
  const { place, manifest } = pass.state;
  for (const found of entriesOf(folder)) {
    const copy = childOf(folder, found.name);
    const path = place.toReal(copy);
    if (found.name === 'node_modules') {
      if (pass.isFinal && holdsNewPackages(copy, pass.state))
        leave(
          path,
          'packages that a tool writes stay in the copy. Run it without `fn-macro run`.',
          pass,
        );
      continue;
    }
    const entry = manifest.get(path);
    pass.present.add(path);
    // On Windows a plain copy may stand in for a link.
    if (entry?.kind === 'link' && process.platform === 'win32') continue;
    try {
      if (found.isDirectory()) {
        if (entry?.kind !== 'folder') makeFolder(path, entry, pass);
        copyFolderOut(copy, pass);
      } else if (found.isSymbolicLink()) {
        const target = readlinkSync(copy);
        if (entry?.kind !== 'link' || entry.source !== resolve(folder, target))
          makeLink(path, target, pass);
      } else if (found.isFile()) {
        const stats = statsOf(copy);
        if (stats && stampOf(stats) !== entry?.copy) copyFileOut(path, stats, entry, pass);
      }
    } catch (error) {
      // A tool that is still running may have removed it again.
      if (statsOf(copy)) throw error;
    }
  }
}

function holdsNewPackages(folder: string, state: State): boolean {
  return entriesOf(folder).some(found => {
    const copy = childOf(folder, found.name);
    if (found.name.startsWith('@')) return holdsNewPackages(copy, state);
    const isOurs = state.manifest.has(state.place.toReal(copy));
    // On Windows a plain copy may stand in for a link.
    const isReplaced = found.isDirectory() && process.platform !== 'win32';
    return !found.name.startsWith('.') && !found.isFile() && (!isOurs || isReplaced);
  });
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
  manifest.set(path, { kind: 'link', source: resolve(place.toCopy(dirname(path)), target) });
  // A tool that copies a large file finds our link in its place, and copies that.
  const isLargeFile = manifest.get(target)?.source === target && statsOf(target)?.isFile();
  const current = statsOf(path);
  if (entry?.kind === 'link' && current?.isSymbolicLink()) unlinkSync(path);
  else if (current && !(isLargeFile && entry?.kind === 'link' && current.isFile()))
    return leave(path, 'the tool put a link in its place.', pass);
  if (isLargeFile) copyFileSync(target, path);
  else symlinkSync(place.isCopy(target) ? place.toReal(target) : target, path, 'junction');
}

function copyFileOut(path: string, stats: Stats, entry: Entry | undefined, pass: Pass): void {
  const { state } = pass;
  const written = readFileSync(state.place.toCopy(path));
  if (isBuildInfo(path, written)) return;

  const current = statsOf(path);
  const old = current?.isFile() ? readFileSync(path) : undefined;
  let bytes: Buffer | undefined = withoutCopysName(written, path, pass.state, pass.unmirror);
  const calls = old && !entry?.isFromTool ? expansionOn(old, path) : undefined;
  const file = calls && !isBuilt(path, entry, state) ? calls : undefined;
  // It may be the output of a plain run, where keeping the calls in silence would be as wrong.
  const mayBeBuilt = file !== undefined && entry?.isIgnored === true && COMPILED.test(path);
  if (file) bytes = mayBeBuilt ? undefined : withToolsChanges(file, old!, bytes);

  const isSame = bytes !== undefined && old?.equals(bytes) === true;
  const isLeft =
    !isSame && (wasSaved(path, current, entry, state) || !bytes || current?.isDirectory());
  if (isLeft) {
    const reason = wasSaved(path, current, entry, state)
      ? 'you changed it while the tool ran.'
      : mayBeBuilt
        ? 'it has calls. If it is the output of an earlier build, delete it and build again.'
        : 'the tool changed its expansion in a way that does not carry over to its calls. Make that change by hand.';
    leave(path, reason, pass);
    // The tool is to see the user's file again.
    state.manifest.set(path, { ...entry, kind: 'file', source: undefined, copy: stampOf(stats) });
    return;
  }

  const isFromTool =
    !file && (entry?.kind !== 'file' || entry.isOutput || entry.isFromTool || calls !== undefined);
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
