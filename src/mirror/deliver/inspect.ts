// Looks into what a tool wrote, for the decision. It changes nothing.
import { readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { isSystemError } from '../../support/errors.js';
import { ancestorPaths, isInside, resolveRealPath } from '../../support/paths.js';
import { mapChangeToSource } from '../../virtual/edits.js';
import { expandBytes, writeBack } from '../../virtual/write-back.js';
import { isProjectChanged } from '../decide.js';
import {
  fileIncludes,
  hashContents,
  linkTarget,
  readVersion,
  waitForClockTick,
  type Version,
} from '../files.js';
import type { Change, Findings, Mirror, Sides } from '../types.js';
import { hasContents, isBinary, MAX_TEXT_SIZE, readContents } from './contents.js';
import { unmirrorFile } from './paths-in-text.js';
import { isRace } from './failure.js';

export function inspectWrite(change: Change, written: Version, sides: Sides): Findings {
  try {
    const found = inspect(change, written, sides);
    return { ...found, isSame: isSameOnBothSides({ ...change, found }, written, sides) };
  } catch (error) {
    if (isRace(error)) return { flaw: 'busy' };
    if (isSystemError(error)) return { flaw: 'unreadable', error };
    throw error;
  }
}

function inspect(change: Change, written: Version, sides: Sides): Findings {
  const { path, origin, project: entry, movedFrom } = change;
  const { mirror } = sides;
  if (!entry && showsMirrorLayout(path, mirror)) return { flaw: 'bundledPackage' };
  if (written.kind === 'link') return inspectLink(written, mirror);
  if (written.kind !== 'file') return {};
  if (movedFrom !== undefined) return inspectMove(path, written, movedFrom, sides);
  if (origin === 'source' || origin === 'unknown') return inspectEdit(change, written, mirror);
  if (entry?.version.kind === 'link' && mirror.manifest.get(resolveRealPath(path))?.isExpanded)
    return { flaw: 'expansionOverLink' };
  return isTooLarge(path, written, mirror) ? { flaw: 'tooLarge' } : {};
}

/** The tool may have meant to copy or move a folder, and found our link in its place. */
function inspectLink(written: Version, { directory, manifest }: Mirror): Findings {
  const target = linkTarget(written);
  if (directory.contains(target)) return {};
  const standIn = [...manifest].find(([, each]) => each.isStandIn && each.target === target);
  return standIn ? { flaw: 'copiedLink', standsFor: standIn[0] } : {};
}

function inspectMove(path: string, written: Version, from: string, { mirror }: Sides): Findings {
  const isExpandedVersion = (): boolean =>
    readVersion(from)?.fingerprint === mirror.manifest.get(from)?.project;
  const source = isExpandedVersion() ? readFileSync(from) : undefined;
  // The user may have saved while we read.
  if (!source || !isExpandedVersion()) return { flaw: 'movedAndSaved' };
  return mapBack(readWritten(path, written, mirror), source, from, mirror);
}

function inspectEdit({ path, lastSynced }: Change, written: Version, mirror: Mirror): Findings {
  const edited = readWritten(path, written, mirror);
  const source = readFileSync(path);
  // A generator may write a file with calls again.
  if (edited.bytes.equals(source) || (lastSynced?.isToolOutput && expandBytes(edited.bytes, path)))
    return { isRegenerated: true };
  return mapBack(edited, source, path, mirror);
}

interface Written {
  /** With the project's paths in place of the mirror's. */
  bytes: Buffer;
  /** Of the file as it is in the mirror. */
  hash: string;
}

function readWritten(path: string, written: Version, mirror: Mirror): Written {
  waitForClockTick(written);
  const bytes = readFileSync(mirror.directory.toMirror(path));
  return { bytes: unmirrorFile(bytes, path, mirror), hash: hashContents(bytes) };
}

/** Applies the tool's edits, if it made any, to the `source` that lies at `path`. */
function mapBack({ bytes, hash }: Written, source: Buffer, path: string, mirror: Mirror): Findings {
  const isEdited = hash !== mirror.manifest.get(path)?.hash;
  const contents = isEdited ? writeBack(source, bytes, path, mapChangeToSource) : source;
  return contents ? { source: { contents, hash } } : { flaw: 'unmappable' };
}

function isTooLarge(path: string, written: Version, { directory }: Mirror): boolean {
  const copy = directory.toMirror(path);
  return written.size > MAX_TEXT_SIZE && !isBinary(copy) && fileIncludes(copy, directory.name);
}

/** A bundler that keeps the modules' layout starts it at the folder that holds them all. */
function showsMirrorLayout(path: string, { directory, manifest }: Mirror): boolean {
  if (basename(path) === directory.name) return true;
  if (basename(path) !== 'node_modules') return false;
  if (readVersion(directory.toMirror(resolve(path, '../package.json')))) return false;
  return [...manifest].some(([installed, { kind }]) => {
    if (kind !== 'folder' || basename(installed) !== 'node_modules' || installed === path)
      return false;
    const common =
      ancestorPaths(installed).find(folder => isInside(folder, directory.folder)) ?? '';
    return dirname(installed) !== common && path.endsWith(sep + relative(common, installed));
  });
}

/** Both sides changed a file, and it would be delivered as it already is. */
function isSameOnBothSides(change: Change, written: Version, sides: Sides): boolean {
  const { path, origin, project: entry, found } = change;
  if (!isProjectChanged(change) || found.flaw || origin === 'unseen') return false;
  if (written.kind !== 'file' || written.mode !== entry?.version.mode) return false;
  return hasContents(path, readContents(change, written, sides).contents, written, sides.project);
}
