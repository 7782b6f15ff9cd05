// Brings what a tool has written back to the user's folders.
import {
  chmodSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { childOf, entriesOf, upFrom } from '../../support/paths.js';
import { replaceFiles } from '../../support/replace-files.js';
import { isBuildInfo } from '../build-info.js';
import { stampOf, statsOf, type Entry } from '../manifest.js';
import type { State } from '../state.js';
import { withToolsChanges, expansionOn } from './changed-expansion.js';
import { deleteFile, deleteMissing } from './deletions.js';
import { leave, wasSaved, type Pass } from './pass.js';
import { createUnmirror, withoutCopysName } from './paths-in-text.js';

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
    const copy = childOf(folder, found.name);
    const path = place.toReal(copy);
    const entry = manifest.get(path);
    pass.present.add(path);
    // On Windows a plain copy may stand in for a link.
    if (entry?.kind === 'link' && process.platform === 'win32') continue;
    try {
      if (found.isDirectory()) {
        if (entry?.kind !== 'folder') makeFolder(path, entry, pass);
        copyFolderOut(copy, pass);
      } else if (found.isSymbolicLink()) {
        if (entry?.kind !== 'link') makeLink(path, readlinkSync(copy), pass);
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
  if (file) bytes = withToolsChanges(file, old!, bytes);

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
