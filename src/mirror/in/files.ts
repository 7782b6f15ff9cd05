import { readFileSync, type Stats } from 'node:fs';
import { basename, relative } from 'node:path';
import { isInside, statsOf } from '../../support/paths.js';
import { decode } from '../../transform/read/encoding.js';
import { describeImports, holdsPrograms, nameToReadBy } from '../../transform/read/pages.js';
import { isBuildInfo } from '../build-info.js';
import { describeProblem, expansionOf } from '../expansion.js';
import { stampOf, type Entry } from '../manifest.js';
import { BUILD_FOLDER, COMPILED } from '../output.js';
import type { State } from '../state.js';
import { adaptConfig, PNP_MAP } from './configs.js';
import { addLink, type Pass, type Surroundings } from './pass.js';
import { CONFIG, outside, placesIn, placesInScripts } from './reaches.js';
import { isTsConfig, placesInTsConfig, withPathsInCopy } from './tsconfigs.js';

/** A larger file that is not code is linked, which on Windows takes a privilege. */
const LARGEST_COPY = process.platform === 'win32' ? 2 ** 30 : 4 * 2 ** 20;
const UNREADABLE = /\.(?:mdx|marko|svx|civet|coffee)$/;

/** `followsReaches` is off for the configuration of a folder that is only above the workspace. */
export function copyFile(
  path: string,
  around: Surroundings,
  pass: Pass,
  followsReaches = true,
): void {
  const { state, tree } = pass;
  const stats = statsOf(path);
  if (!stats || isBuildInfo(path)) return;
  if (stats.size > LARGEST_COPY && !holdsPrograms(path)) return addLink(path, path, false, pass);

  const old = state.manifest.get(path);
  const installed =
    state.purpose !== 'run' && basename(path) === 'package.json' ? around.installed : [];
  const declared = installed.join() || undefined;
  const found = statsOf(state.place.toCopy(path));
  const isSame = old?.kind === 'file' && old.source === stampOf(stats) && old.declared === declared;
  const isKept = isSame && (pass.isLive || (old.copy === stampOf(found) && !old.isUnsure));

  const entry = isKept ? old : write(path, stats, found, { ...around, installed }, pass);
  if (!entry) return;
  if (!isKept) {
    state.manifest.set(path, Object.assign(entry, { declared }));
    pass.changed.push(path);
    // A run that was killed leaves output in the copy that never arrived.
    const isUndelivered = old?.kind === 'file' && old.copy !== stampOf(found);
    pass.hasStaleOutput ||= isUndelivered || (!isSame && old?.isFromTool === true);
    if (pass.isLive) state.savedByUser.add(path);
    pass.onProgress();
  }
  pass.seen.add(path);
  tree.claim(path);
  if (entry.reaches && followsReaches) pass.reached.push(...entry.reaches);
  if (entry.outputFolders) pass.outputFolders.push(...entry.outputFolders);
}

function write(
  path: string,
  stats: Stats,
  found: Stats | undefined,
  around: Surroundings,
  pass: Pass,
): Entry | undefined {
  const { state } = pass;
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch {
    // The tool could not read it either, and will say so if it needs to.
    addLink(path, path, false, pass);
    return undefined;
  }
  if (isBuildInfo(path, bytes)) return undefined;

  const entry: Entry = { kind: 'file', source: stampOf(stats) };
  if (isOutput(path, around, pass)) entry.isOutput = true;
  if (around.ignored !== undefined) entry.isIgnored = true;
  // Another save in the same tick of the file system's clock would leave the stamp as it is.
  if (Date.now() - stats.ctimeMs < (stats.ctimeMs % 1000 === 0 ? 2000 : 20)) entry.isUnsure = true;
  state.mistakes.delete(path);
  state.unreadable.delete(path);

  const contents = contentsFor(path, bytes, entry, around, state);
  // Output that came from elsewhere must not look up to date.
  entry.copy = stampOf(pass.tree.file(path, contents, stats.mode, found, entry.isOutput === true));
  return entry;
}

function contentsFor(
  path: string,
  bytes: Buffer,
  entry: Entry,
  { ignored, installed }: Surroundings,
  state: State,
): Buffer | string {
  const readBy = PNP_MAP.test(path) ? undefined : nameToReadBy(path, bytes);
  const isForTsc = isTsConfig(path, bytes);
  if (state.purpose === 'run' && basename(path) === 'package.json' && bytes.includes('../'))
    entry.reaches = outside(state.root, placesInScripts(bytes.toString(), path, state.root));
  if (
    !readBy &&
    !isForTsc &&
    !UNREADABLE.test(path) &&
    !CONFIG.test(path) &&
    !PNP_MAP.test(path) &&
    installed.length === 0
  )
    return bytes;

  const { text: marked, encode } = decode(bytes);
  const code = marked.replace(/^\uFEFF/, '');
  const withMark = (text: string): Buffer | string => {
    if (text === code) return bytes;
    return code === marked ? text : encode(`\uFEFF${text}`);
  };
  const named = isForTsc ? placesInTsConfig(code, path, state.root) : undefined;
  const isFollowed = !(ignored && entry.isOutput) && !PNP_MAP.test(path);
  const places = isFollowed ? (named?.all ?? placesIn(code, path, state.root)) : [];
  const reaches = outside(state.root, places);
  if (reaches.length > 0) entry.reaches = reaches;
  if (named) {
    entry.outputFolders = named.output;
    return withMark(withPathsInCopy(code, state.place));
  }

  if (UNREADABLE.test(path)) {
    const imports = describeImports(relative('.', path), code);
    if (imports.length > 0) state.unreadable.set(path, imports);
    entry.isUnsure ||= imports.length > 0;
    return bytes;
  }
  if (!readBy) return withMark(adaptConfig(code, path, installed, state));

  const { text, problems } = expansionOf(code, readBy, state.purpose);
  if (problems.length === 0) return withMark(text);
  // What other builds and their caches hold is not for the user to mend.
  const isGenerated =
    entry.isOutput || (ignored !== undefined && basename(ignored).startsWith('.'));
  if (isGenerated && state.purpose !== 'check') return bytes;
  state.mistakes.set(
    path,
    problems.map(each => describeProblem(each, relative('.', path), code)),
  );
  entry.isUnsure = true;
  return withMark(text);
}

function isOutput(path: string, { ignored }: Surroundings, { outputFolders }: Pass): boolean {
  if (ignored !== undefined && BUILD_FOLDER.test(basename(ignored)))
    return !/(?<!\.d)\.(?:[cm]?ts|tsx)$/.test(path);
  if (!COMPILED.test(path)) return false;
  if (outputFolders.some(folder => isInside(folder, path))) return true;
  const stem = path.replace(/\.map$/, '').replace(/\.(?:d\.)?([cm]?)[jt]sx?$/, '.$1ts');
  return statsOf(stem) !== undefined || statsOf(`${stem}x`) !== undefined;
}
