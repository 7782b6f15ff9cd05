// One file that a tool has written, on its way to the user's folder.
import { chmodSync, mkdirSync, readFileSync, unlinkSync, writeFileSync, type Stats } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { isInside, realPathOf, statsOf, upFrom } from '../../support/paths.js';
import { replaceFiles } from '../../support/replace-files.js';
import { isBuildInfo } from '../build-info.js';
import { stampOf, type Entry } from '../manifest.js';
import { BUILD_FOLDER, COMPILED, isBuilt } from '../output.js';
import type { State } from '../state.js';
import { expansionOn, withToolsChanges } from './changed-expansion.js';
import { leave, wasSaved, type Pass } from './pass.js';
import { withoutCopysName } from './paths-in-text.js';

export function copyFileOut(path: string, stats: Stats, pass: Pass): void {
  const { state } = pass;
  const written = readFileSync(state.place.toCopy(path));
  if (isBuildInfo(path, written)) return;
  state.hasToolWritten = true;

  const entry = state.manifest.get(path);
  const current = statsOf(path);
  const old = current?.isFile() ? readFileSync(path) : undefined;
  let bytes: Buffer | undefined = withoutCopysName(written, path, state, pass.unmirror);
  const calls = old && !entry?.isFromTool ? expansionOn(old, path) : undefined;
  const file = calls && !isBuilt(path, entry, state) ? calls : undefined;
  // It may be the output of a plain run, where keeping the calls in silence would be as wrong.
  const mayBeBuilt = file !== undefined && entry?.isIgnored === true && COMPILED.test(path);
  if (file) bytes = mayBeBuilt ? undefined : withToolsChanges(file, old!, bytes);

  const isOutside = !isInside(state.root, path);
  const known = { ...entry, kind: 'file', copy: stampOf(stats), isOutside } as const;
  const isSame = bytes !== undefined && old?.equals(bytes) === true;
  const obstacle = isSame ? undefined : obstacleAt(path, current, entry, state);
  if (obstacle || !bytes) {
    const ofCalls = mayBeBuilt
      ? 'it has calls. If it is the output of an earlier build, delete it and build again.'
      : 'the tool changed its expansion in a way that does not carry over to its calls. Make that change by hand.';
    leave(path, obstacle ?? ofCalls, pass);
    // The tool is to see the user's file again.
    state.manifest.set(path, { ...known, source: undefined });
    return;
  }

  const isFromTool =
    !file && (entry?.kind !== 'file' || entry.isOutput || entry.isFromTool || calls !== undefined);
  mkdirSync(dirname(path), { recursive: true });
  if (current?.isSymbolicLink()) unlinkSync(path);
  if (!isSame && old && !isFromTool) replaceFiles(new Map([[path, bytes]]));
  else if (!isSame) writeFileSync(path, bytes, { mode: stats.mode });
  if (current?.isFile() && current.mode !== stats.mode) chmodSync(path, stats.mode);

  state.manifest.set(path, {
    ...known,
    source: stampOf(statsOf(path)),
    // What a tool writes may hold calls of its own, or name other files.
    ...(isFromTool && !bytes.includes(PACKAGE_NAME)
      ? { isFromTool }
      : { isFromTool: false, isUnsure: true }),
  });
  if (!isFromTool) return;
  state.madeByTool.add(path);
  for (const folder of upFrom(dirname(path))) {
    const above = state.manifest.get(folder);
    if (above?.kind === 'folder') above.isFromTool = true;
  }
}

/** Why what stands at `path` must not be replaced, whatever the tool wrote. */
function obstacleAt(
  path: string,
  current: Stats | undefined,
  entry: Entry | undefined,
  state: State,
): string | undefined {
  if (current?.isDirectory()) return 'the tool put a file in its place.';
  // The tool may have meant to add to it, or to write it only if there was none.
  const isUnseen = current && !entry?.source && !isInside(state.root, path);
  if (isUnseen && !looksBuilt(path, state))
    return 'it was not in the copy, so the tool could not read it. It will be if you run the command again.';
  if (wasSaved(path, current, entry, state)) return 'you changed it while the tool ran.';
  const isLinkToCalls = current?.isSymbolicLink() && leadsToCalls(path);
  return isLinkToCalls ? 'the tool put an expansion in place of this link.' : undefined;
}

function looksBuilt(path: string, { root }: State): boolean {
  const folders = relative(root, dirname(path)).split(sep);
  return (
    COMPILED.test(path) ||
    /\.(?:css|html)$/.test(path) ||
    folders.some(name => BUILD_FOLDER.test(name))
  );
}

function leadsToCalls(link: string): boolean {
  const target = realPathOf(link);
  return statsOf(target)?.isFile() === true && !!expansionOn(readFileSync(target), target);
}
