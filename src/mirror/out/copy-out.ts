// Brings what a tool has written back to the user's folders.
import { copyFileSync, mkdirSync, readlinkSync, symlinkSync, unlinkSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { childOf, entriesOf, isInside, statsOf } from '../../support/paths.js';
import { stampOf, type Entry } from '../manifest.js';
import type { State } from '../state.js';
import { deleteFile, deleteMissing } from './deletions.js';
import { copyFileOut } from './files.js';
import { leave, type Pass } from './pass.js';
import { createUnmirror } from './paths-in-text.js';

/** `isFinal` once the tool has ended. Until then only what it made itself is deleted after it. */
export function copyOut(state: State, isFinal: boolean): string[] {
  const pass: Pass = {
    state,
    isFinal,
    unmirror: createUnmirror(state),
    present: new Set(),
    replacements: [],
    notes: [],
  };
  copyFolderOut(state.place.base, pass);
  deleteMissing(pass);
  for (const path of pass.replacements) {
    const stats = statsOf(state.place.toCopy(path));
    if (stats?.isFile()) copyFileOut(path, stats, pass);
  }
  return pass.notes;
}

function copyFolderOut(folder: string, pass: Pass): void {
  const { place, manifest, root } = pass.state;
  for (const found of entriesOf(folder)) {
    const copy = childOf(folder, found.name);
    const path = place.toReal(copy);
    if (found.name === 'node_modules') {
      if (isInside(path, root)) copyFolderOut(place.toCopy(root), pass);
      else if (pass.isFinal && holdsNewPackages(copy, pass.state))
        leave(
          path,
          'packages that a tool writes stay in the copy. Run it without `fn-macro run`.',
          pass,
        );
      continue;
    }
    const entry = manifest.get(path);
    if (entry?.kind === 'folder' && found.isFile()) {
      pass.replacements.push(path);
      continue;
    }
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
        if (stats && stampOf(stats) !== entry?.copy) copyFileOut(path, stats, pass);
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
  if (entry?.kind === 'link' && statsOf(path)?.isSymbolicLink()) unlinkSync(path);
  else if (entry?.kind === 'link' && statsOf(path))
    leave(
      path,
      'it was too large to copy, so its old files are still there. Run the command again.',
      pass,
    );
  mkdirSync(path, { recursive: true });
  pass.state.hasToolWritten = true;
  pass.state.manifest.set(path, { kind: 'folder', isFromTool: true });
  pass.state.madeByTool.add(path);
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
