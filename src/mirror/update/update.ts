// Makes the mirror match the project. It never writes through a link, which could lead to one of
// the user's files, and never over something that the tool has written since the scan.
import {
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  fchmodSync,
  fstatSync,
  ftruncateSync,
  futimesSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { hasCode } from '../../support/errors.js';
import { retryWhileLocked } from '../../support/retry.js';
import { copyTree } from '../../support/copy-tree.js';
import { isInside } from '../../support/paths.js';
import { DECLARATION_FILE } from '../../transform/read/language.js';
import {
  hashContents,
  LARGE_FILE,
  readVersion,
  toSeconds,
  toVersion,
  type Version,
} from '../files.js';
import type { Agreement, Facts } from '../manifest.js';
import { BACKDATED_MS } from '../output.js';
import type { Change, Mirror, MirrorScan, ProjectEntry, ProjectScan } from '../types.js';
import { prepareFile } from './contents.js';

interface Update {
  mirror: Mirror;
  project: ProjectScan;
  scan: MirrorScan;
  isToolRunning: boolean;
  onProgress(path: string): void;
}

interface Written extends Pick<Agreement, 'hash' | 'isStale'> {
  facts: Facts;
  version: Version | undefined;
}

/** Another process changed the file during the update. The next pass will see that. */
const RACE = ['ENOTDIR', 'EISDIR', 'EEXIST', 'ENOTEMPTY', 'ELOOP'];

/** `changes` are sorted by path. Returns the paths that now agree. */
export function updateMirror(changes: Change[], update: Update): string[] {
  const attempt = (step: (change: Change, update: Update) => boolean, change: Change): boolean => {
    try {
      return step(change, update);
    } catch (error) {
      if (hasCode(error, 'ENOENT') || (update.isToolRunning && hasCode(error, ...RACE)))
        return false;
      throw error;
    }
  };
  // Removals come first: a disk that ignores case has one file for the old name and the new one.
  return changes
    .toReversed()
    .filter(change => attempt(removeOld, change))
    .reverse()
    .filter(change => attempt(writeNew, change))
    .map(({ path }) => path);
}

function removeOld(change: Change, update: Update): boolean {
  const { path, project, mirror: old } = change;
  const { mirror, scan, isToolRunning } = update;
  if (old && (old.kind !== project?.facts.kind || old.kind === 'link')) {
    const mirrorPath = mirror.directory.toMirror(path);
    if (isToolRunning && readVersion(mirrorPath)?.fingerprint !== old.fingerprint) return false;
    removeFromMirror(path, old, update);
    forgetRemoved(change, update);
  }
  if (!old && project && project.facts.kind !== 'folder' && scan.toolCaches.includes(path))
    removeToolCaches([path], mirror);
  if (!project) mirror.manifest.delete(path);
  return true;
}

function removeFromMirror(
  path: string,
  old: Version,
  { mirror, scan, isToolRunning }: Update,
): void {
  const mirrorPath = mirror.directory.toMirror(path);
  if (isToolRunning && old.kind === 'folder' && !scan.installed.has(path)) {
    const caches = scan.toolCaches.filter(cache => isInside(path, cache));
    removeToolCaches(caches, mirror);
    // This fails if the tool has put something new in it.
    retryWhileLocked(() => rmdirSync(mirrorPath));
  } else retryWhileLocked(() => rmSync(mirrorPath, { recursive: true, force: true }));
}

function forgetRemoved({ path, project, mirror: old }: Change, { mirror, scan }: Update): void {
  // The project may still list files below a folder that becomes a link. If we remembered them,
  // we would write them through the link, or take their absence for the tool's deletion.
  const isFolderReplaced = old?.kind === 'folder' && project !== undefined;
  const removed = isFolderReplaced
    ? [...scan.versions.keys()].filter(each => isInside(path, each))
    : [path];
  for (const each of removed) {
    scan.versions.delete(each);
    mirror.manifest.delete(each);
  }
}

export function removeToolCaches(paths: string[], { directory }: Mirror): void {
  for (const path of paths)
    retryWhileLocked(() => rmSync(directory.toMirror(path), { recursive: true, force: true }));
}

function writeNew({ path, lastSynced, project }: Change, update: Update): boolean {
  if (!project) return true;
  const { mirror, scan } = update;
  if (!ensureParent(path, update)) return false;
  const { facts, version } = project;
  // It stays a tool's output until the user changes it. A folder stays one.
  const isToolOutput =
    lastSynced?.isToolOutput &&
    (lastSynced.project === version.fingerprint || facts.kind === 'folder');

  const written: Written | undefined =
    facts.kind === 'file'
      ? writeFile(path, project, isToolOutput === true, update)
      : {
          facts,
          version: (facts.kind === 'link' ? writeLink : writeFolder)(path, project, update),
        };
  if (!written?.version) return false;
  scan.versions.set(path, written.version);
  // Avoid a spread, to save memory: V8 would give each of these objects its own hidden class.
  const agreement = Object.assign({}, written.facts, {
    project: version.fingerprint,
    mirror: written.version.fingerprint,
    hash: written.hash,
    isStale: written.isStale,
    isToolOutput,
    isWritten: lastSynced?.isWritten,
  });
  mirror.manifest.set(path, agreement);
  return true;
}

/** The tool may have deleted the folder, or put a file or a link in its place. */
function ensureParent(path: string, update: Update): boolean {
  const { mirror, scan, isToolRunning } = update;
  const parent = dirname(path);
  if (parent === path) return true;
  const mirrorPath = mirror.directory.toMirror(parent);
  const known = scan.versions.get(parent);
  if (known)
    return (
      known.kind === 'folder' && (!isToolRunning || readVersion(mirrorPath)?.kind === 'folder')
    );
  if (!ensureParent(parent, update)) return false;
  mkdirSync(mirrorPath, { recursive: true });
  const made = readVersion(mirrorPath);
  if (made) scan.versions.set(parent, made);
  // Its mode may differ from the project's, which is no change of the tool's.
  mirror.manifest.amend(parent, { mirror: made?.fingerprint });
  return made !== undefined;
}

function writeFolder(
  path: string,
  { version }: ProjectEntry,
  { mirror, scan }: Update,
): Version | undefined {
  const mirrorPath = mirror.directory.toMirror(path);
  const old = scan.versions.get(path);
  if (old?.mode === version.mode) return old;
  if (!old) mkdirSync(mirrorPath, { recursive: true });
  chmodSync(mirrorPath, version.mode);
  return readVersion(mirrorPath);
}

function writeLink(path: string, { facts }: ProjectEntry, { mirror }: Update): Version | undefined {
  const mirrorPath = mirror.directory.toMirror(path);
  const { target = path } = facts;
  if (process.platform === 'win32') linkOnWindows(target, mirrorPath, path, mirror);
  else symlinkSync(target, mirrorPath);
  return readVersion(mirrorPath);
}

/** Windows lets anyone make a junction, but not a link to a file, and some disks have neither. */
function linkOnWindows(target: string, link: string, path: string, { directory }: Mirror): void {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const mayCopy = isFolder !== undefined && !directory.contains(resolve(dirname(link), target));
  try {
    if (isFolder || !mayCopy) return symlinkSync(target, link, isFolder ? 'junction' : 'file');
  } catch (error) {
    // The copy below takes the link's place.
    if (!mayCopy) throw error;
  }
  copyTree(target, link, { dereference: true });
}

function writeFile(
  path: string,
  entry: ProjectEntry,
  isToolOutput: boolean,
  update: Update,
): Written | undefined {
  const { mirror, project, scan, isToolRunning } = update;
  const prepared = entry.isStale ? entry : prepareFile(path, entry, project.outputFolders, mirror);
  if (!prepared) return undefined;
  const { facts } = prepared;
  const { mode, size } = entry.version;
  const contents = prepared.contents ?? (size > LARGE_FILE ? undefined : readFileSync(path));
  const mtimeMs = chooseTime(path, { ...entry, facts }, isToolOutput, update);

  const mirrorPath = mirror.directory.toMirror(path);
  const old = scan.versions.get(path);
  const isUntouched = (): boolean =>
    !isToolRunning || readVersion(mirrorPath)?.fingerprint === old?.fingerprint;
  let version: Version | undefined;
  if (contents === undefined) {
    const staged = stageCopy(path, mode, mtimeMs, mirror);
    if (!isUntouched()) return undefined;
    retryWhileLocked(() => renameSync(staged, mirrorPath));
    version = readVersion(mirrorPath);
  } else {
    if (!isUntouched()) return undefined;
    version = writeInPlace(mirrorPath, contents, mode, mtimeMs, old);
    // If the tool wrote at the same moment, the next pass must see a change on both sides.
    if (isToolRunning && !readFileSync(mirrorPath).equals(contents)) return undefined;
  }
  update.onProgress(path);
  return {
    facts,
    version,
    hash: contents !== undefined && mirror.purpose !== 'check' ? hashContents(contents) : undefined,
    // Errors are printed in each run, and the next run restores the user's modification time.
    isStale: isToolRunning || facts.errors || facts.warnings ? true : undefined,
  };
}

/** The modification time that a file gets in the mirror. */
function chooseTime(
  path: string,
  { facts, version }: ProjectEntry,
  isToolOutput: boolean,
  { mirror, isToolRunning }: Update,
): number {
  // Output of a build without the macro must not look up to date.
  const mayBeWrong = facts.isExpanded || mirror.purpose !== 'run' || DECLARATION_FILE.test(path);
  if (facts.isOutput && !isToolOutput && mayBeWrong) return BACKDATED_MS;
  // A watcher may have built since the user saved, and would take the file for older than that.
  return isToolRunning ? Date.now() : version.mtimeMs;
}

/** Has the system copy a large file to a path beside the mirror, and returns that path. */
function stageCopy(path: string, mode: number, mtimeMs: number, { directory }: Mirror): string {
  const staged = directory.file('large.tmp');
  rmSync(staged, { force: true });
  copyFileSync(path, staged, constants.COPYFILE_FICLONE);
  chmodSync(staged, mode);
  utimesSync(staged, new Date(), toSeconds(mtimeMs));
  return staged;
}

/** In place, so that a tool which has the file open goes on writing to the right one. */
function writeInPlace(
  path: string,
  contents: Buffer,
  mode: number,
  mtimeMs: number,
  old: Version | undefined,
): Version {
  const isReusable = old?.links === 1 && old.mode === mode && (mode & 0o200) > 0;
  if (old && !isReusable) retryWhileLocked(() => rmSync(path));
  // Emptying a file first would make ext4 flush it on closing, which is most of the cost.
  const handle = openSync(
    path,
    isReusable ? constants.O_WRONLY | constants.O_NOFOLLOW : 'wx',
    mode,
  );
  try {
    writeFileSync(handle, contents);
    if (isReusable && contents.length < old.size) ftruncateSync(handle, contents.length);
    futimesSync(handle, Date.now() / 1000, toSeconds(mtimeMs));
    const version = toVersion(fstatSync(handle));
    if (version.mode === mode) return version;
    // The umask has taken some of its permissions.
    fchmodSync(handle, mode);
    return toVersion(fstatSync(handle));
  } finally {
    closeSync(handle);
  }
}
