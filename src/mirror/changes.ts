// Lines the two scans up with the manifest, to give the decision its three states for each path.
import { readFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { ancestorPaths } from '../support/paths.js';
import {
  hashContents,
  identity,
  LARGE_FILE,
  readVersion,
  waitForClockTick,
  type Version,
} from './files.js';
import { BUILD_FOLDER, classifyFileWithCalls } from './output.js';
import type { Change, Mirror, MirrorScan, ProjectScan } from './types.js';

export function hasMirrorChanged({ versions }: MirrorScan, { manifest }: Mirror): boolean {
  const differs = (path: string): boolean =>
    versions.get(path)?.fingerprint !== manifest.get(path)?.mirror;
  return [...versions.keys(), ...manifest.keys()].some(differs);
}

/** Sorted by path, so a folder comes before what it holds. */
export function findChanges(
  project: ProjectScan,
  scan: MirrorScan,
  { manifest }: Mirror,
): Change[] {
  const changes: Change[] = [];
  for (const path of new Set([
    ...manifest.keys(),
    ...project.entries.keys(),
    ...scan.versions.keys(),
  ])) {
    const agreed = manifest.get(path);
    const entry = project.entries.get(path);
    const mirror = scan.versions.get(path);
    const isSame =
      entry?.version.fingerprint === agreed?.project && mirror?.fingerprint === agreed?.mirror;
    if (!isSame || entry?.isStale) changes.push({ path, agreed, project: entry, mirror });
  }
  return changes.sort(byPath);
}

export function byPath(a: Change, b: Change): number {
  return a.path < b.path ? -1 : 1;
}

/** Adds what only the files' contents can tell about the changes that a tool made. */
export function inspectChanges(changes: Change[], project: ProjectScan, mirror: Mirror): void {
  const byTool = changes.filter(
    ({ agreed, mirror: version }) => version?.fingerprint !== agreed?.mirror,
  );
  for (const change of byTool) {
    findUnseenFile(change, project, mirror);
    dismissTouch(change, mirror);
  }
  if (byTool.some(({ agreed }) => agreed?.isExpanded)) findMoves(byTool, project, mirror);
}

/** Outside the mirrored paths, the tool may have written where the user has a file. */
function findUnseenFile(change: Change, project: ProjectScan, { root }: Mirror): void {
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
  const isInBuildFolder = relative(root, dirname(path))
    .split(sep)
    .some(name => BUILD_FOLDER.test(name));
  if (isInBuildFolder && version.kind === 'file' && written.kind === 'file')
    change.agreed = { kind: 'file', project: version.fingerprint, mirror: undefined };
}

/** A side that has written the same bytes again is not in conflict with the other. */
function dismissTouch(
  { path, agreed, project, mirror: written }: Change,
  { directory, manifest }: Mirror,
): void {
  if (!agreed?.hash || agreed.project === project?.version.fingerprint) return;
  if (project && written && project.version.mode !== written.mode) return;
  const projectHash =
    project?.contents === undefined
      ? hashFile(path, project?.version)
      : hashContents(project.contents);
  if (projectHash === agreed.hash) manifest.amend(path, { project: project?.version.fingerprint });
  else if (hashFile(directory.toMirror(path), written) === agreed.hash)
    manifest.amend(path, { mirror: written?.fingerprint });
}

/** Finds the expansions that the tool has moved, which must arrive as their sources. */
function findMoves(changes: Change[], project: ProjectScan, { directory, manifest }: Mirror): void {
  const changed = new Map(changes.map(change => [change.path, change]));
  const expanded = [...manifest].filter(([, { isExpanded }]) => isExpanded);
  const isSource = (path: string): boolean =>
    !manifest.get(path)?.isOutput || classifyFileWithCalls(path, project, false) === 'source';
  const isMissing = (path: string): boolean => changed.has(path) && !changed.get(path)?.mirror;

  for (const change of changes) {
    const { path, agreed, mirror: written } = change;
    const hash = hashFile(directory.toMirror(path), written);
    const matches = expanded.filter(
      ([other, each]) => hash && each.hash === hash && other !== path && isSource(other),
    );
    const renamed = matches.find(
      ([, each]) => identity(each.mirror) === identity(written?.fingerprint),
    );
    if (!renamed && hash === agreed?.hash) continue;
    const moved =
      renamed ?? matches.find(([other]) => isMissing(other) && !changed.get(other)?.isMoved);
    // A copy is an expansion, as in a build, unless it would replace a file with calls.
    const copied = matches[0] && agreed?.isExpanded && isSource(path) ? matches[0] : undefined;
    change.movedFrom = (moved ?? copied)?.[0];
    const origin = moved && changed.get(moved[0]);
    if (!origin) continue;
    origin.isMoved = true;
    change.isRename = origin.mirror === undefined;
  }
}

function hashFile(path: string, version: Version | undefined): string | undefined {
  if (version?.kind !== 'file' || version.size > 16 * LARGE_FILE) return undefined;
  waitForClockTick(version);
  try {
    return hashContents(readFileSync(path));
  } catch {
    // It has changed again, which the next pass will see.
    return undefined;
  }
}
