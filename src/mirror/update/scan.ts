// Lists what the mirror should hold: the workspace, what it names outside itself, and the
// configuration and packages in the folders above those. It changes nothing.
import { existsSync, readlinkSync, type Dirent } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { hasCode } from '../../support/errors.js';
import { enterFolder, inheritedRules, isIgnored, type Rules } from '../../support/gitignore.js';
import {
  ancestorPaths,
  isInside,
  joinName,
  resolveRealPath,
  spellAsOnDisk,
  tryLstat,
  tryReadDir,
} from '../../support/paths.js';
import {
  ANY_PLAIN_SCRIPT,
  IN_NODE_MODULES,
  isSupportedFile,
} from '../../transform/read/language.js';
import { sideFiles } from '../database-files.js';
import { mirrorsHome } from '../directory.js';
import {
  LARGE_FILE,
  linkTarget,
  linkVersion,
  listFolder,
  readVersion,
  toVersion,
  type Version,
} from '../files.js';
import type { Agreement, Facts } from '../manifest.js';
import { trashFolder } from '../deliver/trash.js';
import { isStagedFile } from '../deliver/writer.js';
import { isOutputFolderName, isToolCache } from '../output.js';
import { isSecret } from '../secrets.js';
import type { Mirror, ProjectEntry, ProjectScan } from '../types.js';
import { declaredPackages, isAffectedByOtherFiles, prepareFile } from './contents.js';
import { candidatePaths } from './external-paths.js';

/** What tools look for in the folders above a project. */
const INHERITED_NAMES = [
  String.raw`package\.json`,
  String.raw`.*config\.(?:[\w.]*json|${ANY_PLAIN_SCRIPT})`,
  String.raw`\.editorconfig`,
  String.raw`\.\w+ignore`,
  String.raw`\.(?:eslint|prettier|babel|oxlint|swc|browserslist)rc.*`,
  String.raw`biome\.jsonc?`,
  String.raw`\.pnp\..*`,
];
const INHERITED = new RegExp(`^(?:${INHERITED_NAMES.join('|')})$`);
const MAX_ENTRIES = 2000;
const MAX_BYTES = 50 * 2 ** 20;
/** Stands for `node_modules` and the folders in it, which may be links in the project. */
const PACKAGES_FOLDER: Version = {
  ...linkVersion(''),
  kind: 'folder',
  fingerprint: 'packages',
  mode: 0o755,
};

/** What a folder hands down to its files. */
type Inherited = Pick<ProjectEntry, 'ignoredFolder' | 'installed'>;

/** Called for each file that is new or has changed. */
type OnRead = (path: string) => void;

interface Scan extends ProjectScan {
  mirror: Mirror;
  /** The tool has not started, so a folder may still change between copied and linked. */
  isStart: boolean;
  onRead: OnRead;
  /** Paths outside the workspace that are still to be added. */
  pending: string[];
  /** Ignored folders wait until every tsconfig file has told which folders hold output. */
  ignored: { path: string; isHuge?: boolean; copy(): void }[];
  /** For each folder above a mirrored path, the packages that it can import. */
  ancestors: Map<string, string[]>;
  ownFolders: string[];
}

export function scanProject(mirror: Mirror, isStart: boolean, onRead: OnRead): ProjectScan {
  const scan: Scan = {
    mirror,
    isStart,
    onRead,
    entries: new Map(),
    folders: new Set(),
    outputFolders: [],
    skipped: [],
    pending: [...mirror.namedPaths],
    ignored: [],
    ancestors: new Map(),
    ownFolders: [mirrorsHome(), `${mirrorsHome()}-trash`, trashFolder()],
  };
  const { root, manifest } = mirror;
  addTree(root, scan);
  // The tool starts there, which `check -p` allows to be anywhere.
  if (!scan.entries.has(process.cwd()) && !IN_NODE_MODULES.test(process.cwd()))
    addAncestors(process.cwd(), scan);

  const done = new Set<string>();
  addPending(done, scan);
  // A tool may write to a path that it computes. From then on, it finds its files there.
  manifest.forEach(({ isWritten, isToolOutput }, path) => {
    if (isWritten && !isInside(root, path) && !scan.entries.has(path))
      addExternal(path, scan, !isToolOutput && sampleIfHuge(path) !== undefined);
  });
  addPending(done, scan);
  for (const { path } of scan.ignored) addStandIn(path, path, scan);
  return scan;
}

/** Adds external paths and ignored folders, each of which may name more. What is left is to be linked. */
function addPending(done: Set<string>, scan: Scan): void {
  for (let size = -1; size < scan.entries.size;) {
    size = scan.entries.size;
    for (let target; (target = scan.pending.pop()) !== undefined; done.add(target)) {
      if (done.has(target) || isInside(scan.mirror.root, target)) continue;
      for (const path of candidatePaths(spellAsOnDisk(target))) addExternal(path, scan);
    }
    for (const folder of scan.ignored.splice(0)) {
      const isTooLarge = (): boolean => (folder.isHuge ??= sampleIfHuge(folder.path) !== undefined);
      if (shouldLink(folder.path, scan, isTooLarge)) scan.ignored.push(folder);
      else folder.copy();
    }
  }
}

function addTree(folder: string, scan: Scan): void {
  const installed = addAncestors(dirname(folder), scan);
  addFolder(folder, { installed }, inheritedRules(folder), scan);
}

function addFolder(folder: string, outer: Inherited, outerRules: Rules[], scan: Scan): void {
  if (scan.folders.has(folder)) return;
  const children = unlessDenied(() => listFolder(folder)) ?? [];
  const names = new Set(children.map(({ name }) => name));
  const isPackage = holdsInstalledPackages(folder, names, outer, scan);
  if (!addFolderEntry(folder, isPackage, scan)) return;
  scan.folders.add(folder);

  const rules = outer.ignoredFolder === undefined ? enterFolder(folder, outerRules) : [];
  const installed = isPackage ? addPackages(folder, outer.installed, scan) : outer.installed;
  const inner = { ignoredFolder: outer.ignoredFolder, installed };
  const own = isPackage ? children.filter(({ name }) => name !== 'node_modules') : children;

  // Files come first, since a tsconfig file tells which folders hold output.
  const subfolders: string[] = [];
  for (const child of own) {
    const path = joinName(folder, child.name);
    if (isStagedFile(child.name)) scan.skipped.push(path);
    else if (child.isDirectory()) subfolders.push(path);
    else addNonFolder(path, child, inner, scan);
  }
  for (const path of subfolders) addSubfolder(path, inner, rules, scan);
}

function addNonFolder(path: string, kind: Dirent, inherited: Inherited, scan: Scan): void {
  if (kind.isFile()) addFile(path, inherited, scan);
  else if (kind.isSymbolicLink()) addLink(path, scan);
  // Password managers serve `.env` through a pipe.
  else if (kind.isFIFO() || kind.isSocket()) addStandIn(path, path, scan);
}

/** An ignored folder is put off, since it may get a link in place of a copy. */
function addSubfolder(path: string, inherited: Inherited, rules: Rules[], scan: Scan): void {
  if (scan.ownFolders.includes(path)) return;
  if (basename(path) === '.git' && shouldLink(path, scan, () => true)) addStandIn(path, path, scan);
  else if (inherited.ignoredFolder === undefined && isIgnored(path, true, rules))
    scan.ignored.push({
      path,
      copy: () => addFolder(path, { ...inherited, ignoredFolder: path }, rules, scan),
    });
  else addFolder(path, inherited, rules, scan);
}

/** Whether the folder's `node_modules` is a package manager's. In build output, it is more output. */
function holdsInstalledPackages(
  folder: string,
  names: Set<string>,
  outer: Inherited,
  scan: Scan,
): boolean {
  const { root, manifest } = scan.mirror;
  if (isInside(folder, root)) return true;
  if (!names.has('package.json') && !names.has('node_modules')) return false;
  if (scan.outputFolders.some(output => isInside(output, folder))) return false;
  const isInBuildFolder = relative(root, folder).split(sep).some(isOutputFolderName);
  if (outer.ignoredFolder !== undefined || isInBuildFolder) return false;
  const evidence = join(folder, names.has('node_modules') ? 'node_modules' : 'package.json');
  if (manifest.get(evidence)?.isToolOutput) return false;
  return names.has('package.json') || !isInside(root, folder);
}

/** A tool would write straight through a link, so output is always copied. */
function shouldLink(folder: string, scan: Scan, isTooLarge: () => boolean): boolean {
  const { manifest, namedPaths, purpose } = scan.mirror;
  if (scan.entries.has(folder)) return false;
  const lastSynced = manifest.get(folder);
  if (lastSynced && !scan.isStart && (lastSynced.kind === 'folder' || lastSynced.isStandIn))
    return lastSynced.kind === 'link';
  if (basename(folder) === '.git') return true;
  const needed = [...scan.outputFolders, ...namedPaths, process.cwd()];
  if (lastSynced?.isWritten || needed.some(path => isInside(folder, path))) return false;
  const mayBeBuilt = purpose === 'run' && isOutputFolderName(basename(folder));
  if (mayBeBuilt && scan.entries.has(join(folder, '../package.json'))) return false;
  return lastSynced?.isStandIn === true || isTooLarge();
}

/** Looks at a folder only until it has proved too large to copy. If so, returns the files seen. */
function sampleIfHuge(root: string): string[] | undefined {
  const folders = [root];
  const files: string[] = [];
  let bytes = 0;
  for (const folder of folders) {
    for (const child of tryReadDir(folder)) {
      if (child.name === '.git') continue;
      const path = joinName(folder, child.name);
      (child.isDirectory() ? folders : files).push(path);
      if (child.isFile()) bytes += tryLstat(path)?.size ?? 0;
      if (files.length + folders.length > MAX_ENTRIES || bytes > MAX_BYTES) return files;
    }
  }
  return undefined;
}

function addFolderEntry(folder: string, isPackage: boolean, scan: Scan): boolean {
  const version = unlessDenied(() => readVersion(folder));
  if (version?.kind !== 'folder') return false;
  addEntry(folder, version, { kind: 'folder', isPackage: isPackage || undefined }, scan);
  return true;
}

function addEntry(path: string, version: Version, facts: Facts, scan: Scan): void {
  const lastSynced = scan.mirror.manifest.get(path);
  const isStale = lastSynced?.target !== facts.target || lastSynced?.isPackage !== facts.isPackage;
  scan.entries.set(path, { version, facts, isStale });
}

/** `followsPaths` is off for the configuration of a folder that is only above the workspace. */
function addFile(path: string, inherited: Inherited, scan: Scan, followsPaths = true): void {
  const { mirror } = scan;
  const version = unlessDenied(() => readVersion(path));
  if (version?.kind !== 'file') return;
  if (mirror.purpose === 'check' && !mayMatterToTsc(path, version)) return;

  const lastSynced = mirror.manifest.get(path);
  const entry: ProjectEntry = { version, facts: lastSynced ?? { kind: 'file' }, ...inherited };
  try {
    if (!lastSynced || !isCurrent(path, lastSynced, entry, scan)) {
      const prepared = prepareFile(path, entry, scan.outputFolders, mirror);
      if (!prepared) return void scan.skipped.push(path);
      entry.facts = prepared.facts;
      entry.contents = prepared.contents;
      entry.isStale = true;
      scan.onRead(path);
    }
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR')) return;
    if (!hasCode(error, 'EACCES', 'EPERM', 'EBUSY')) throw error;
    // The tool cannot read it either, and will say so if it needs to.
    return addStandIn(path, path, scan);
  }
  scan.entries.set(path, entry);
  const { externalPaths, outputFolders } = entry.facts;
  if (externalPaths && followsPaths) scan.pending.push(...externalPaths);
  if (outputFolders) scan.outputFolders.push(...outputFolders);
}

/** tsc reads only code and JSON. */
function mayMatterToTsc(path: string, { size }: Version): boolean {
  const isAsset = size > LARGE_FILE && !isSupportedFile(path) && !path.endsWith('.json');
  return !isAsset && !isSecret(path);
}

function isCurrent(path: string, lastSynced: Agreement, entry: ProjectEntry, scan: Scan): boolean {
  const { mirror, outputFolders } = scan;
  if (entry.version.fingerprint !== lastSynced.project || lastSynced.mirror === undefined)
    return false;
  if (lastSynced.declared !== declaredPackages(path, entry.installed, mirror)) return false;
  // A tool that adds or removes files must not turn a source into output while it runs.
  if (!scan.isStart) return true;
  return (
    !lastSynced.isStale && !isAffectedByOtherFiles(path, lastSynced, entry, outputFolders, mirror)
  );
}

function unlessDenied<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, 'EACCES', 'EPERM')) return undefined;
    throw error;
  }
}

/** One of the user's own links. It leads to the mirror of its target. */
function addLink(path: string, scan: Scan): void {
  const { directory, root } = scan.mirror;
  const version = unlessDenied(() => readVersion(path));
  if (version?.kind !== 'link') return;
  const written = linkTarget(version);
  const next = resolve(dirname(path), written);
  const real = existsSync(path) ? resolveRealPath(path) : next;
  const isInstalled =
    IN_NODE_MODULES.test(real) && !scan.entries.has(real) && !isInside(root, real);
  const isMirrored = !isInstalled && !isInside(real, dirname(root));
  if (isMirrored) scan.pending.push(next, real);
  const inMirror = isAbsolute(written) ? directory.toMirror(next) : written;
  addEntry(path, version, { kind: 'link', target: isMirrored ? inMirror : real }, scan);
}

function addStandIn(path: string, target: string, scan: Scan): void {
  // Writes into the mirrored folder would go through the link.
  if (scan.entries.get(path)?.facts.kind === 'folder') return;
  addEntry(
    path,
    linkVersion(`stand-in ${target}${describeCopied(path)}`),
    { kind: 'link', target, isStandIn: true },
    scan,
  );
}

/** On Windows a stand-in may be a copy, as of a command's `.cmd` file, and must follow its original. */
function describeCopied(path: string): string {
  const stats = process.platform === 'win32' ? tryLstat(path) : undefined;
  if (!stats) return '';
  // A package manager replaces a package's whole folder.
  return stats.isFile() ? ` ${toVersion(stats).fingerprint}` : ` ${stats.ino}`;
}

/** With `onlyItself`, a folder is added without what it holds. */
function addExternal(path: string, scan: Scan, onlyItself = false): void {
  const stats = tryLstat(path);
  const nearest = ancestorPaths(dirname(path)).find(each => scan.entries.has(each)) ?? '';
  const isBehindLink = scan.entries.get(nearest)?.facts.kind === 'link';
  if (!stats || isBehindLink || scan.folders.has(path) || scan.folders.has(nearest)) return;

  const link = ancestorPaths(path).findLast(each => tryLstat(each)?.isSymbolicLink());
  const installed = addAncestors(dirname(link ?? path), scan);
  if (link) addLink(link, scan);
  // A database is not whole without its logs.
  else if (stats.isFile())
    for (const file of [path, ...sideFiles(path)]) addFile(file, { installed }, scan);
  else if (!stats.isDirectory()) addStandIn(path, path, scan);
  else if (onlyItself) addAncestors(path, scan);
  else if (shouldLink(path, scan, () => sampleIfHuge(path)?.some(isSupportedFile) === false))
    addStandIn(path, path, scan);
  else addTree(path, scan);
}

/** Adds a folder and those above it, with only their packages and configuration. Returns the packages. */
function addAncestors(folder: string, scan: Scan): string[] {
  const known = scan.ancestors.get(folder);
  if (known) return known;
  const outer = dirname(folder) === folder ? [] : addAncestors(dirname(folder), scan);
  const isPackage = !scan.mirror.manifest.get(join(folder, 'node_modules'))?.isToolOutput;
  if (!scan.entries.has(folder)) addFolderEntry(folder, isPackage, scan);
  const installed = isPackage ? addPackages(folder, outer, scan) : outer;
  scan.ancestors.set(folder, installed);
  if (scan.folders.has(folder)) return installed;

  for (const child of tryReadDir(folder)) {
    const path = joinName(folder, child.name);
    // A git worktree may lie inside the repository's own folder.
    if (child.name === '.git' && !isInside(path, scan.mirror.root)) addStandIn(path, path, scan);
    else if (child.isFile() && INHERITED.test(child.name))
      addFile(path, { installed }, scan, !path.endsWith('.json'));
  }
  return installed;
}

/** Returns the names of the packages that `folder` can import. */
function addPackages(folder: string, outer: string[] = [], scan: Scan): string[] {
  const modules = join(folder, 'node_modules');
  return existsSync(modules) ? [...new Set([...outer, ...linkPackages(modules, scan)])] : outer;
}

/**
 * Packages are linked one by one, so that a workspace's own can lead to their mirrors, and so that
 * what tools keep in node_modules/.cache is not shared with plain runs.
 */
function linkPackages(folder: string, scan: Scan): string[] {
  const { directory, root } = scan.mirror;
  addEntry(folder, PACKAGES_FOLDER, { kind: 'folder' }, scan);
  return tryReadDir(folder).flatMap(child => {
    const { name } = child;
    const path = joinName(folder, name);
    if (name.endsWith('.tsbuildinfo') || (isToolCache(path) && !child.isFile())) return [];
    if (name.startsWith('@')) return linkPackages(path, scan).map(inner => `${name}/${inner}`);
    // The workspace may itself be installed, as for a `postinstall` script.
    if (isInside(path, root)) return [];
    if (name === '.bin') return linkCommands(path, scan);

    const target = child.isSymbolicLink() ? resolveRealPath(path) : path;
    const isOwn = !IN_NODE_MODULES.test(target) && name !== PACKAGE_NAME;
    if (isOwn) scan.pending.push(target);
    addStandIn(path, isOwn ? directory.toMirror(target) : target, scan);
    return name.startsWith('.') ? [] : name;
  });
}

/** A command must start from the mirror's link to its package. */
function linkCommands(folder: string, scan: Scan): [] {
  addEntry(folder, PACKAGES_FOLDER, { kind: 'folder' }, scan);
  for (const child of tryReadDir(folder)) {
    const path = joinName(folder, child.name);
    const target = child.isSymbolicLink() ? resolve(folder, readlinkSync(path)) : path;
    const isInPackage = target !== path && isInside(dirname(folder), target);
    addStandIn(path, isInPackage ? scan.mirror.directory.toMirror(target) : path, scan);
  }
  return [];
}
