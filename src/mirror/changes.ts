// Compares the two scans with the manifest, and gathers what the decision needs to know about each path.
import { dirname, relative, sep } from 'node:path';
import { ancestorPaths } from '../support/paths.js';
import { byPath, isMirrorChanged, isProjectChanged } from './decide.js';
import { inspectWrite } from './deliver/inspect.js';
import { hashContents, hashFile, haveSameBytes, readVersion } from './files.js';
import { findMoves } from './moves.js';
import { findOrigin } from './origin.js';
import { isOutputFolderName } from './output.js';
import type { Change, Mismatch, Mirror, MirrorScan, Phase, Sides } from './types.js';

export function hasMirrorChanged({ versions }: MirrorScan, { manifest }: Mirror): boolean {
  const differs = (path: string): boolean =>
    versions.get(path)?.fingerprint !== manifest.get(path)?.mirror;
  return [...versions.keys(), ...manifest.keys()].some(differs);
}

/** Sorted by path, so a folder comes before what it holds. */
export function findChanges(sides: Sides, phase: Phase): Change[] {
  const { mirror, project, scan } = sides;
  const paths = new Set([
    ...mirror.manifest.keys(),
    ...project.entries.keys(),
    ...scan.versions.keys(),
  ]);
  const changes: Change[] = [];
  for (const path of paths) {
    const each = lineUp(path, sides);
    if (isMirrorChanged(each) || isProjectChanged(each) || each.project?.isStale)
      changes.push(toChange(each, sides));
  }
  const inMirror = changes.sort(byPath).filter(isMirrorChanged);
  if (phase !== 'start') inspectToolChanges(inMirror, sides);
  else if (mirror.purpose !== 'check')
    for (const change of inMirror) change.found = { isSame: isOurCopy(change, mirror) };
  return changes;
}

export function lineUp(path: string, { mirror, project, scan }: Sides): Mismatch {
  return {
    path,
    lastSynced: mirror.manifest.get(path),
    project: project.entries.get(path),
    mirror: scan.versions.get(path),
  };
}

export function toChange(mismatch: Mismatch, sides: Sides): Change {
  const { path, lastSynced, project, mirror } = mismatch;
  return {
    path,
    lastSynced,
    project,
    mirror,
    origin: findOrigin(mismatch, false, sides),
    found: {},
  };
}

function inspectToolChanges(changes: Change[], sides: Sides): void {
  for (const change of changes) {
    findUnseenFile(change, sides);
    dismissTouch(change, sides.mirror);
    change.origin = findOrigin(change, change.mirror?.kind === 'file', sides);
  }
  findMoves(changes, sides);
  for (const change of changes)
    if (change.mirror) change.found = inspectWrite(change, change.mirror, sides);
}

/** A temp folder that is restored from an archive has the same bytes under new fingerprints. */
function isOurCopy(
  { path, lastSynced, project, mirror: copy }: Change,
  { directory }: Mirror,
): boolean {
  const mirrorPath = directory.toMirror(path);
  if (lastSynced?.hash && hashFile(mirrorPath, copy) === lastSynced.hash) return true;
  const areFiles = copy?.kind === 'file' && project?.version.kind === 'file';
  return areFiles && copy.size === project.version.size && haveSameBytes(path, mirrorPath);
}

/** Outside the mirrored paths, the tool may have written where the user has a file. */
function findUnseenFile(change: Change, { mirror: { root }, project }: Sides): void {
  const { path, mirror: written } = change;
  if (change.project || !written || ancestorPaths(path).some(each => project.folders.has(each)))
    return;
  const version = readVersion(path);
  if (!version || version.kind === 'folder') return;
  change.project = {
    version,
    facts: { kind: version.kind === 'link' ? 'link' : 'file' },
    isUnseen: true,
  };
  project.entries.set(path, change.project);
  // A build overwrites its old output, and does not read it.
  const isInBuildFolder = relative(root, dirname(path)).split(sep).some(isOutputFolderName);
  if (isInBuildFolder && version.kind === 'file' && written.kind === 'file')
    change.lastSynced = { kind: 'file', project: version.fingerprint, mirror: undefined };
}

/** A side that has written the same bytes again is not in conflict with the other. */
function dismissTouch(
  { path, lastSynced, project, mirror: written }: Change,
  { directory, manifest }: Mirror,
): void {
  if (!lastSynced?.hash || lastSynced.project === project?.version.fingerprint) return;
  if (project && written && project.version.mode !== written.mode) return;
  const projectHash =
    project?.contents === undefined
      ? hashFile(path, project?.version)
      : hashContents(project.contents);
  if (projectHash === lastSynced.hash)
    manifest.amend(path, { project: project?.version.fingerprint });
  else if (hashFile(directory.toMirror(path), written) === lastSynced.hash)
    manifest.amend(path, { mirror: written?.fingerprint });
}
