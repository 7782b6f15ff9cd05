// Carries out the decision for the changes that a tool made: hands each one to the writer,
// and records what both sides now agree on.
import { readFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { hasCode } from '../../support/errors.js';
import { ancestorPaths, isInside, resolveRealPath } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { blocksRemovals, needsRemoval, removesUsersFile } from '../decide.js';
import { linkTarget, readVersion, type Version } from '../files.js';
import type { Agreement } from '../manifest.js';
import { BACKDATED_MS } from '../output.js';
import { explain } from '../reasons.js';
import type { Change, Mirror, Sides } from '../types.js';
import { hasContents, readContents, resolveLink } from './contents.js';
import { failureOfError, type Failure } from './failure.js';
import { unmirrorFile } from './paths-in-text.js';
import { TargetChanged, Writer, type Target } from './writer.js';

export interface Delivery extends Sides {
  writer: Writer;
}

/**
 * `changes` are sorted by path. A database brings one of the `ownSteps`, which delivers all of its
 * files. Returns the changes that were not delivered.
 *
 * Writes come before removals, so that a moved file is in the project at every moment.
 */
export function deliver(
  changes: Change[],
  ownSteps: Map<Change, () => void>,
  delivery: Delivery,
): Failure[] {
  const failures = new Map<string, Failure>();
  let isBlocked = false;
  const attempt = (change: Change, step: () => void): void => {
    if (failures.has(change.path)) return;
    const failure =
      findFailedFolder(change, failures) ??
      (isBlocked && removesUsersFile(change)
        ? { change, reason: explain('withheld', change) }
        : tryStep(change, step));
    if (!failure) return;
    failures.set(change.path, failure);
    isBlocked ||= blocksRemovals(change, failure.isRace === true);
  };
  const apply = (change: Change): void => {
    const ownStep = ownSteps.get(change);
    if (ownStep) return ownStep();
    removeOld(change, delivery);
    writeNew(change, delivery);
  };
  const writes = changes.filter(change => change.mirror);
  // A folder comes after what it holds.
  const deletions = new Set(changes.filter(change => !change.mirror).reverse());
  const deleteEach = (paths: Change[]): void => {
    for (const change of paths) {
      deletions.delete(change);
      attempt(change, () => apply(change));
    }
  };

  for (const [old, change] of findRespellings(writes, [...deletions])) {
    deletions.delete(old);
    // The files of a database cannot be renamed in one step.
    if (ownSteps.has(old)) deleteEach([old]);
    else attempt(change, () => respell(old, change, delivery));
  }
  for (const change of orderWrites(writes)) {
    if (needsRemoval(change))
      deleteEach([...deletions].filter(({ path }) => isInside(fold(change.path), fold(path))));
    attempt(change, () => apply(change));
  }
  deleteEach([...deletions]);
  return changes.flatMap(({ path }) => failures.get(path) ?? []);
}

function tryStep(change: Change, step: () => void): Failure | undefined {
  try {
    step();
    return undefined;
  } catch (error) {
    return failureOfError(change, error);
  }
}

function findFailedFolder(change: Change, failures: Map<string, Failure>): Failure | undefined {
  if (failures.size === 0 || !change.mirror) return undefined;
  const [failure] = ancestorPaths(dirname(change.path)).flatMap(path => failures.get(path) ?? []);
  return failure && { ...failure, change };
}

/** A write that takes the place of what may have been moved comes last, with all that is below it. */
function orderWrites(writes: Change[]): Change[] {
  const replacing = new Set(
    writes.filter(change => change.isMoved || needsRemoval(change)).map(({ path }) => path),
  );
  const isLate = ({ path }: Change): boolean =>
    ancestorPaths(path).some(each => replacing.has(each));
  return [...writes.filter(change => !isLate(change)), ...writes.filter(isLate)];
}

/** A path as a disk that ignores case compares it. */
function fold(path: string): string {
  return path.normalize().toLowerCase();
}

/** The deletions and writes for whose two names the project's disk has one file. */
function findRespellings(writes: Change[], deletions: Change[]): [old: Change, renamed: Change][] {
  const deleted = new Map(deletions.map(change => [fold(change.path), change]));
  return writes.flatMap(change => {
    const old = deleted.get(fold(change.path));
    if (change.project || !old?.project) return [];
    const isOneFile = readVersion(change.path)?.fingerprint === old.project.version.fingerprint;
    return isOneFile ? [[old, change]] : [];
  });
}

/** Renames the file in one step. What is left to do is a write over it. */
function respell(old: Change, change: Change, delivery: Delivery): void {
  const { mirror, project, writer } = delivery;
  if (!old.project) return;
  // The folder's own rename may have been put off, and the file cannot go ahead of it.
  ensureFolder(dirname(change.path), delivery);
  change.project = {
    ...old.project,
    version: writer.respell(toTarget(old, delivery), change.path),
  };
  project.entries.set(change.path, change.project);
  project.entries.delete(old.path);
  mirror.manifest.delete(old.path);
}

function toTarget({ path, lastSynced }: Change, { mirror, project }: Delivery): Target {
  const expected = project.entries.get(path)?.version.fingerprint;
  const isOwnOutput =
    expected !== undefined &&
    (mirror.delivered.has(`${path} ${expected}`) ||
      (lastSynced?.isToolOutput === true && lastSynced.project === expected));
  return { path, expected, isOwnOutput };
}

function removeOld(change: Change, delivery: Delivery): void {
  const { path, project: entry, mirror: version } = change;
  const { mirror, project, writer } = delivery;
  if (!needsRemoval(change)) return;

  if (entry?.version.kind === 'folder') {
    // The folder's build info was never mirrored, so the tool could not delete it.
    for (const skipped of project.skipped.filter(each => dirname(each) === path)) {
      const expected = readVersion(skipped)?.fingerprint;
      if (expected) writer.remove({ path: skipped, expected, isOwnOutput: false });
    }
  }
  try {
    writer.remove(toTarget(change, delivery));
  } catch (error) {
    // The folder holds a new file of the user's, or one whose deletion is refused or put off.
    if (!version && hasCode(error, 'ENOTEMPTY', 'EEXIST')) return;
    throw error;
  }
  project.entries.delete(path);
  mirror.manifest.delete(path);
}

function writeNew(change: Change, delivery: Delivery): void {
  const { path, mirror: version } = change;
  if (!version) return;
  ensureFolder(dirname(path), delivery);
  if (version.kind === 'file') writeFile(change, version, delivery);
  else if (version.kind === 'link') writeLink(change, version, delivery);
  else writeFolder(change, version, delivery);
}

function writeFile(change: Change, version: Version, delivery: Delivery): void {
  const { path, lastSynced, movedFrom } = change;
  const { mirror, project, writer } = delivery;
  const target = toTarget(change, delivery);
  const { contents, ...facts } = readContents(change, version, delivery);
  const isBackdated = version.mtimeMs === BACKDATED_MS;
  const mtimeMs = isBackdated ? (change.project?.version.mtimeMs ?? Date.now()) : version.mtimeMs;
  const file = { contents, mode: version.mode, mtimeMs };
  const confirm = (): void => {
    const current = readVersion(mirror.directory.toMirror(path));
    // A moved file's contents were checked against its source, so they cannot be torn.
    if (movedFrom === undefined && current?.fingerprint !== version.fingerprint)
      throw new TargetChanged();
  };

  let written: Version;
  if (hasContents(path, contents, version, project)) {
    confirm();
    written = writer.setAttributes(target, file);
    // These are still the user's bytes, unless they were ours before.
    facts.isToolOutput &&= target.isOwnOutput || lastSynced?.isOutput === true;
    if (target.isOwnOutput) mirror.delivered.add(`${path} ${written.fingerprint}`);
  } else {
    written = writer.writeFile(target, file, confirm);
    mirror.delivered.add(`${path} ${written.fingerprint}`);
  }
  const { externalPaths, outputFolders, declared } = lastSynced ?? {};
  const known = { externalPaths, outputFolders, declared };
  agree(path, written, version, { kind: 'file', ...known, ...facts }, delivery);
}

function writeLink(change: Change, version: Version, delivery: Delivery): void {
  const { path, project: entry } = change;
  const { mirror, writer } = delivery;
  const written = writer.writeLink(toTarget(change, delivery), resolveLink(path, version, mirror));
  const facts = { kind: 'link', target: linkTarget(version), isToolOutput: !entry } as const;
  agree(path, written, version, facts, delivery);
}

function writeFolder(change: Change, version: Version, delivery: Delivery): void {
  const { path, lastSynced, project: entry } = change;
  const { mirror, writer } = delivery;
  const target = toTarget(change, delivery);
  if (target.expected === undefined) {
    const facts = { kind: 'folder', isToolOutput: readVersion(path) === undefined } as const;
    return agree(path, writer.makeFolder(path, version.mode), version, facts, delivery);
  }
  // The folders above the workspace only stand for the real ones.
  const isOurs = isInside(mirror.root, path) && !lastSynced?.project?.startsWith('packages');
  const written = isOurs ? writer.setAttributes(target, version) : (entry?.version ?? version);
  agree(path, written, version, lastSynced ?? { kind: 'folder' }, delivery);
}

/** The user may have deleted the folder, or put a file or a link in its place. */
export function ensureFolder(path: string, delivery: Delivery): void {
  const { project, scan, writer } = delivery;
  const entry = project.entries.get(path);
  if (entry?.facts.kind === 'folder') return;
  const version = scan.versions.get(path);
  if (entry || !version) throw new TargetChanged();
  if (dirname(path) !== path) ensureFolder(dirname(path), delivery);
  agree(path, writer.makeFolder(path, version.mode), version, { kind: 'folder' }, delivery);
}

export function agree(
  path: string,
  written: Version,
  version: Version,
  facts: Omit<Agreement, 'project' | 'mirror'>,
  { mirror, project }: Delivery,
): void {
  const agreement = { ...facts, project: written.fingerprint, mirror: version.fingerprint };
  mirror.manifest.set(path, agreement);
  project.entries.set(path, { ...project.entries.get(path), version: written, facts: agreement });
  markWritten(path, mirror);
}

function markWritten(path: string, { manifest }: Mirror): void {
  for (const each of ancestorPaths(path)) {
    if (manifest.get(each)?.isWritten && each !== path) return;
    manifest.amend(each, { isWritten: true });
  }
}

/** Delivers single files, as `check` does with declarations. One that has not changed is left alone. */
export function deliverFiles(paths: string[], mirror: Mirror): void {
  const writer = new Writer();
  for (const written of paths) {
    const mirrorPath = mirror.directory.toMirror(written);
    const path = resolveRealPath(written);
    const [version, current, lastSynced] = [
      readVersion(mirrorPath),
      readVersion(path),
      mirror.manifest.get(path),
    ];
    const contents = unmirrorFile(readFileSync(mirrorPath), written, mirror);
    // Writing it again would trigger a watcher, in an endless loop.
    if (!version || (current?.kind === 'file' && readFileSync(path).equals(contents))) continue;

    const missing = ancestorPaths(dirname(path)).filter(folder => !readVersion(folder));
    const isOwnOutput =
      lastSynced?.isToolOutput === true && lastSynced.project === current?.fingerprint;
    try {
      for (const folder of missing.reverse()) writer.makeFolder(folder);
      const target = { path, expected: current?.fingerprint, isOwnOutput };
      const { fingerprint } = writer.writeFile(target, { ...version, contents });
      mirror.manifest.set(path, {
        kind: 'file',
        project: fingerprint,
        mirror: version.fingerprint,
        isToolOutput: true,
        isStale: true,
      });
    } catch (error) {
      const change: Change = {
        path,
        lastSynced,
        project: undefined,
        mirror: version,
        origin: 'output',
        found: {},
      };
      const { reason } = failureOfError(change, error);
      throw new UsageError(
        `${relative('.', path)} was left as it is: ${reason} The new version is ${mirrorPath}`,
      );
    }
  }
  writer.trash.limitSize();
}
