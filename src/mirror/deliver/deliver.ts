// Carries out the decision for the changes that a tool made: hands each one to the writer,
// and records what both sides now agree on.
import { readFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { ancestorPaths, isInside, resolveRealPath } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { hasCode, haveSameBytes, linkTarget, readVersion, type Version } from '../files.js';
import type { Agreement } from '../manifest.js';
import { BACKDATED_MS } from '../output.js';
import type { Change, Mirror, MirrorScan, ProjectScan } from '../types.js';
import {
  assertDeliverable,
  resolveFile,
  resolveLink,
  RUN_AGAIN,
  Undeliverable,
  type Contents,
} from './contents.js';
import { unmirrorFile } from './paths-in-text.js';
import { TargetChanged, Writer, type Target } from './writer.js';

export interface Delivery {
  mirror: Mirror;
  project: ProjectScan;
  scan: MirrorScan;
  writer: Writer;
}

export interface Failure {
  change: Change;
  reason: string;
  /** Another process was changing the file, so a later try may succeed. */
  isRace?: boolean;
  /** For each file of a database, the path of its main file. */
  database?: string;
}

/** `changes` are sorted by path. Returns those that were not delivered. */
export function deliver(changes: Change[], delivery: Delivery): Failure[] {
  const { mirror, project, scan } = delivery;
  const failures = new Map<string, Failure>();
  const attempt = (change: Change, step: () => void): void => {
    if (failures.has(change.path)) return;
    try {
      step();
    } catch (error) {
      failures.set(change.path, toFailure(change, error));
    }
  };

  // Everything is read before anything is changed: a moved file's text comes from its old path.
  const sources = new Map<string, Contents>();
  for (const change of changes) {
    attempt(change, () => {
      assertDeliverable(change, scan.installed.has(change.path), mirror);
      if (change.movedFrom !== undefined && change.mirror)
        sources.set(change.path, resolveFile(change, change.mirror, project, mirror));
    });
  }
  // Removals come first: a disk that ignores case has one file for the old name and the new one.
  for (const change of changes.toReversed()) attempt(change, () => removeOld(change, delivery));
  for (const change of changes) {
    const failed =
      failures.size > 0 && ancestorPaths(dirname(change.path)).find(each => failures.has(each));
    const parent = failed ? failures.get(failed) : undefined;
    if (parent && change.mirror) failures.set(change.path, { ...parent, change });
    attempt(change, () => writeNew(change, sources.get(change.path), delivery));
  }
  return changes.flatMap(({ path }) => failures.get(path) ?? []);
}

export function toFailure(change: Change, error: unknown): Failure {
  if (error instanceof Undeliverable) return { change, reason: error.message };
  if (error instanceof TargetChanged || hasCode(error, 'ENOENT', 'ENOTEMPTY', 'EEXIST')) {
    const reason = `something else is in its place, or it changed while it was being delivered. ${RUN_AGAIN}`;
    return { change, reason, isRace: true };
  }
  if (error instanceof Error && 'syscall' in error) return { change, reason: `${error.message}.` };
  throw error;
}

function toTarget({ path, agreed }: Change, { mirror, project }: Delivery): Target {
  const expected = project.entries.get(path)?.version.fingerprint;
  const isOwnOutput =
    expected !== undefined &&
    (mirror.delivered.has(`${path} ${expected}`) ||
      (agreed?.isToolOutput === true && agreed.project === expected));
  return { path, expected, isOwnOutput };
}

function removeOld(change: Change, delivery: Delivery): void {
  const { path, project: entry, mirror: version } = change;
  const { mirror, project, writer } = delivery;
  const wasFolder = entry?.version.kind === 'folder';
  // A file or a link is replaced in one step.
  if (!entry || (version && wasFolder === (version.kind === 'folder'))) return;

  if (wasFolder) {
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

function writeNew(change: Change, moved: Contents | undefined, delivery: Delivery): void {
  const { path, agreed, mirror: version } = change;
  const { mirror, project, writer } = delivery;
  if (!version) return;
  ensureFolder(dirname(path), delivery);
  const target = toTarget(change, delivery);

  if (version.kind === 'file') {
    const { contents, ...facts } = moved ?? resolveFile(change, version, project, mirror);
    const mtimeMs =
      version.mtimeMs === BACKDATED_MS
        ? (change.project?.version.mtimeMs ?? Date.now())
        : version.mtimeMs;
    const file = { contents, mode: version.mode, mtimeMs };
    const confirm = (): void => {
      const current = readVersion(mirror.directory.toMirror(path));
      // A moved file's contents come from the project, so they cannot be torn.
      if (!moved && current?.fingerprint !== version.fingerprint) throw new TargetChanged();
    };
    let written: Version;
    if (hasContents(path, contents, version, project)) {
      confirm();
      written = writer.setAttributes(target, file);
      // These are still the user's bytes, unless they were ours before.
      facts.isToolOutput &&= target.isOwnOutput || agreed?.isOutput === true;
      if (target.isOwnOutput) mirror.delivered.add(`${path} ${written.fingerprint}`);
    } else {
      written = writer.writeFile(target, file, confirm);
      mirror.delivered.add(`${path} ${written.fingerprint}`);
    }
    const { externalPaths, outputFolders, declared } = agreed ?? {};
    agree(
      path,
      written,
      version,
      { kind: 'file', externalPaths, outputFolders, declared, ...facts },
      delivery,
    );
  } else if (version.kind === 'link') {
    const written = writer.writeLink(target, resolveLink(path, version, mirror));
    agree(
      path,
      written,
      version,
      { kind: 'link', target: linkTarget(version), isToolOutput: !change.project },
      delivery,
    );
  } else if (target.expected === undefined) {
    const isNew = readVersion(path) === undefined;
    agree(
      path,
      writer.makeFolder(path, version.mode),
      version,
      { kind: 'folder', isToolOutput: isNew },
      delivery,
    );
  } else if (agreed) {
    // The folders above the workspace only stand for the real ones.
    const isOurs = isInside(mirror.root, path) && !agreed.project?.startsWith('packages');
    agree(
      path,
      isOurs ? writer.setAttributes(target, version) : (change.project?.version ?? version),
      version,
      agreed,
      delivery,
    );
  }
}

/** The user may have deleted the folder, or put a file or a link in its place. */
export function ensureFolder(path: string, delivery: Delivery): void {
  const { project, scan, writer } = delivery;
  const entry = project.entries.get(path);
  if (entry?.facts.kind === 'folder') return;
  const version = scan.versions.get(path);
  if (entry || !version)
    throw new Undeliverable(
      `${relative('.', path)} is not a folder in the project. Move that file away, and run the command again.`,
    );
  if (dirname(path) !== path) ensureFolder(dirname(path), delivery);
  agree(path, writer.makeFolder(path, version.mode), version, { kind: 'folder' }, delivery);
}

function hasContents(
  path: string,
  contents: Buffer | string,
  written: Version,
  project: ProjectScan,
): boolean {
  const current = project.entries.get(path)?.version;
  const size = typeof contents === 'string' ? written.size : contents.length;
  if (current?.kind !== 'file' || current.size !== size) return false;
  return typeof contents === 'string'
    ? haveSameBytes(path, contents)
    : readFileSync(path).equals(contents);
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

/** Both sides changed a file, and it would be delivered as it already is. */
export function isSameOnBothSides(change: Change, { mirror, project }: Delivery): boolean {
  const { path, mirror: version, project: entry } = change;
  if (version?.kind !== 'file' || entry?.version.kind !== 'file' || entry.isUnseen) return false;
  if (version.mode !== entry.version.mode) return false;
  try {
    return hasContents(
      path,
      resolveFile(change, version, project, mirror).contents,
      version,
      project,
    );
  } catch (error) {
    toFailure(change, error);
    return false;
  }
}

/** Delivers single files, as `check` does with declarations. One that has not changed is left alone. */
export function deliverFiles(paths: string[], mirror: Mirror): void {
  const writer = new Writer();
  for (const written of paths) {
    const mirrorPath = mirror.directory.toMirror(written);
    const path = resolveRealPath(written);
    const [version, current, agreed] = [
      readVersion(mirrorPath),
      readVersion(path),
      mirror.manifest.get(path),
    ];
    const contents = unmirrorFile(readFileSync(mirrorPath), written, mirror);
    // Otherwise a watcher would never rest.
    if (!version || (current?.kind === 'file' && readFileSync(path).equals(contents))) continue;

    const missing = ancestorPaths(dirname(path)).filter(folder => !readVersion(folder));
    const isOwnOutput = agreed?.isToolOutput === true && agreed.project === current?.fingerprint;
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
      const { reason } = toFailure({ path, agreed, project: undefined, mirror: version }, error);
      throw new UsageError(
        `${relative('.', path)} was left as it is: ${reason} The new version is ${mirrorPath}`,
      );
    }
  }
  writer.trash.limitSize();
}
