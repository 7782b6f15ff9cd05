// Brings the copy up to date with the user's files.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isIgnored, rulesAbove, rulesWithin, type Rules } from '../../support/gitignore.js';
import { childOf, entriesOf, isInside, realPathOf, statsOf, upFrom } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { holdsPrograms } from '../../transform/read/pages.js';
import { isBuildInfo } from '../build-info.js';
import { homeOfCopies } from '../place.js';
import type { State } from '../state.js';
import { CopyTree } from './copy-tree.js';
import { copyFile } from './files.js';
import { isToolCache, linkPackages } from './packages.js';
import { addFolder, addLink, type Pass, type Surroundings } from './pass.js';
import { pathsMeantBy } from './reaches.js';
import { sampleIfHuge } from './size.js';

/** What tools look for in the folders above a project. */
const INHERITED =
  /^(?:package\.json|.*\.?config\.(?:[\w.]*json|[cm]?[jt]s)|\.editorconfig|\.\w+ignore|\.(?:eslint|prettier|babel|oxlint|swc|browserslist)rc.*|biome\.jsonc?|\.pnp\..*)$/;

interface Walk extends Pass {
  /** The folders that are copied whole, and the packages that each folder above them can import. */
  whole: Set<string>;
  above: Map<string, string[]>;
  home: string;
}

/** Gives the paths that changed. */
export function copyIn(state: State, isLive: boolean, onProgress = (): void => {}): string[] {
  const walk: Walk = {
    state,
    isLive,
    onProgress,
    tree: new CopyTree(state.place),
    seen: new Set(),
    reached: [],
    outputFolders: [],
    changed: [],
    hasStaleOutput: state.purpose === 'check' || state.manifest.size === 0,
    whole: new Set(),
    above: new Map(),
    home: homeOfCopies(),
  };
  copyFolder(state.root, surroundingsOf(state.root, walk), rulesAbove(state.root), walk);
  // The tool starts there, which `check -p` allows to be anywhere.
  if (!walk.seen.has(process.cwd()) && !IN_NODE_MODULES.test(process.cwd()))
    copyAbove(process.cwd(), walk);

  const done = new Set<string>();
  for (walk.reached.push(...state.named); walk.reached.length > 0;) {
    const target = walk.reached.pop()!;
    if (done.has(target) || isInside(state.root, target)) continue;
    done.add(target);
    for (const path of pathsMeantBy(target)) copyOutside(path, walk);
  }
  for (const [path, { isOutside }] of state.manifest)
    if (isOutside && !isLive && !walk.seen.has(path)) copyOutside(path, walk);
  state.folders = walk.whole;
  sweep(walk);
  return walk.changed;
}

function copyFolder(folder: string, outer: Surroundings, inherited: Rules[], walk: Walk): void {
  if (walk.whole.has(folder)) return;
  walk.whole.add(folder);
  addFolder(folder, walk);
  const entries = entriesOf(folder);
  const hasPackages = entries.some(({ name }) => name === 'node_modules');
  const rules = outer.ignored === undefined ? rulesWithin(folder, inherited) : [];
  const installed = hasPackages ? installedIn(folder, outer.installed, walk) : outer.installed;
  const around = { ...outer, installed };

  // Files come first, since a tsconfig file tells which folders hold output.
  for (const entry of entries) {
    const path = childOf(folder, entry.name);
    if (entry.isFile()) copyFile(path, around, walk);
    else if (entry.isSymbolicLink() && entry.name !== 'node_modules') copyLink(path, walk);
    // Password managers serve `.env` through a pipe.
    else if (entry.isFIFO() || entry.isSocket()) addLink(path, path, false, walk);
  }
  for (const entry of entries) {
    const path = childOf(folder, entry.name);
    if (!entry.isDirectory() || entry.name === 'node_modules' || path === walk.home) continue;
    const startsIgnored = outer.ignored === undefined && isIgnored(path, true, rules);
    if (entry.name === '.git' || (startsIgnored && isBetterLinked(path, walk)))
      addLink(path, path, true, walk);
    else copyFolder(path, startsIgnored ? { ...around, ignored: path } : around, rules, walk);
  }
}

function installedIn(folder: string, outer: string[], walk: Walk): string[] {
  return [...new Set([...outer, ...linkPackages(join(folder, 'node_modules'), walk)])];
}

/** A tool would write straight through the link, so output is always copied. */
function isBetterLinked(folder: string, { state, isLive, outputFolders, tree }: Walk): boolean {
  if (tree.has(folder)) return false;
  const old = state.manifest.get(folder);
  if (isLive && old) return old.kind === 'link';
  const isNeeded = [...outputFolders, ...state.named, process.cwd()].some(each =>
    isInside(folder, each),
  );
  if (old?.isFromTool || isNeeded) return false;
  return old?.kind === 'link' || sampleIfHuge(folder) !== undefined;
}

function copyLink(path: string, walk: Walk): void {
  const target = realPathOf(path);
  // One that is broken has itself for its real path.
  const isCopied =
    target !== path && !IN_NODE_MODULES.test(target) && !isInside(target, dirname(walk.state.root));
  if (isCopied) walk.reached.push(target);
  const isFolder = target !== path && statSync(target).isDirectory();
  addLink(path, isCopied ? walk.state.place.toCopy(target) : target, isFolder, walk);
}

function copyOutside(path: string, walk: Walk): void {
  const stats = statsOf(path);
  const nearest = upFrom(dirname(path)).find(each => walk.seen.has(each));
  const isBehindLink = nearest !== undefined && walk.state.manifest.get(nearest)?.kind === 'link';
  if (!stats || isBehindLink || walk.whole.has(path) || walk.whole.has(nearest!)) return;

  const link = upFrom(path).findLast(each => statsOf(each)?.isSymbolicLink());
  const around = surroundingsOf(link ?? path, walk);
  if (link) copyLink(link, walk);
  else if (stats.isFile()) copyFile(path, around, walk);
  else if (!stats.isDirectory()) addLink(path, path, false, walk);
  else if (!walk.tree.has(path) && sampleIfHuge(path)?.some(holdsPrograms) === false)
    addLink(path, path, true, walk);
  else copyFolder(path, around, rulesAbove(path), walk);
}

function surroundingsOf(path: string, walk: Walk): Surroundings {
  return { ignored: undefined, installed: copyAbove(dirname(path), walk) };
}

/** Makes a folder and those above it, with only their packages and configuration. Gives the packages. */
function copyAbove(folder: string, walk: Walk): string[] {
  let installed = walk.above.get(folder);
  if (installed) return installed;
  installed = dirname(folder) === folder ? [] : copyAbove(dirname(folder), walk);
  addFolder(folder, walk);
  if (existsSync(join(folder, 'node_modules'))) installed = installedIn(folder, installed, walk);
  walk.above.set(folder, installed);

  for (const entry of entriesOf(folder)) {
    const path = childOf(folder, entry.name);
    if (entry.name === '.git') addLink(path, path, entry.isDirectory(), walk);
    else if (entry.isFile() && INHERITED.test(entry.name))
      copyFile(path, { ignored: undefined, installed }, walk, !path.endsWith('.json'));
  }
  return installed;
}

/** Removes what is no longer the user's. */
function sweep(walk: Walk): void {
  const { state, tree, seen, isLive } = walk;
  const memories: string[] = [];
  for (const path of tree.leftovers()) {
    const isKnown = state.manifest.has(path);
    // While the tool runs, what it has made is not ours to remove.
    if (seen.has(path) || (isLive && (!isKnown || statsOf(path)))) continue;
    if (!isKnown && isMemory(path, state)) memories.push(path);
    else {
      walk.hasStaleOutput ||= !isKnown || state.manifest.get(path)!.isFromTool === true;
      if (isKnown) walk.changed.push(path);
      tree.remove(path);
    }
  }
  if (walk.hasStaleOutput) for (const path of memories) tree.remove(path);

  for (const path of state.manifest.keys()) {
    if (seen.has(path) || (isLive && statsOf(path))) continue;
    for (const each of [state.manifest, state.mistakes, state.unreadable]) each.delete(path);
  }
}

/** What a tool keeps to spare itself work at its next run. */
function isMemory(path: string, { place }: State): boolean {
  const copy = place.toCopy(path);
  return (
    isToolCache(path) || (statsOf(copy)?.isFile() === true && isBuildInfo(path, readFileSync(copy)))
  );
}
