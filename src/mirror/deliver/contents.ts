// What a file or link that a tool wrote in the mirror becomes in the project. It changes nothing.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { isInside } from '../../support/paths.js';
import {
  hashContents,
  haveSameBytes,
  LARGE_FILE,
  linkTarget,
  readHead,
  waitForClockTick,
  type Version,
} from '../files.js';
import { isOutputPath } from '../output.js';
import type { Change, Mirror, ProjectScan, Sides } from '../types.js';
import { unmirrorFile } from './paths-in-text.js';

export interface Contents {
  /** The bytes, or the path of a file to copy. */
  contents: Buffer | string;
  /** The hash of the mirror's file. */
  hash?: string;
  /** The mirror's file is the expansion of these contents. */
  isExpanded?: boolean;
  /** The contents are all the tool's. Otherwise it has edited or moved a file of the user's. */
  isToolOutput: boolean;
  /** The contents may import the macro, so the next run must read them. */
  isStale?: boolean;
}

/** A larger text cannot be rewritten in memory. */
export const MAX_TEXT_SIZE = 2 ** 28;

export function readContents(change: Change, written: Version, sides: Sides): Contents {
  const { source } = change.found;
  if (source) return { ...source, isExpanded: true, isToolOutput: false, isStale: true };

  const mirrorPath = sides.mirror.directory.toMirror(change.path);
  const isToolOutput = isMadeByTool(change, written, sides);
  waitForClockTick(written);
  if (written.size > MAX_TEXT_SIZE || (written.size > LARGE_FILE && isBinary(mirrorPath)))
    return { contents: mirrorPath, isToolOutput };

  const bytes = readFileSync(mirrorPath);
  const contents = unmirrorFile(bytes, change.path, sides.mirror);
  const isStale = !isToolOutput || contents.includes(PACKAGE_NAME);
  return { contents, hash: hashContents(bytes), isToolOutput, isStale };
}

function isMadeByTool(change: Change, written: Version, { mirror, project }: Sides): boolean {
  const { path, origin, lastSynced, project: entry, found } = change;
  if (found.isRegenerated) return lastSynced?.isToolOutput === true;
  // A file that is older than the run has only been moved or copied here.
  const isNew = entry?.version.kind !== 'file' && written.mtimeMs >= mirror.startedAt;
  return isNew || origin === 'output' || isOutputPath(path, entry ?? {}, project.outputFolders);
}

export function isBinary(path: string): boolean {
  return readHead(path).includes(0);
}

/** Whether the project's file holds these contents already. */
export function hasContents(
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

/** The target that a link of the mirror gets in the project. */
export function resolveLink(path: string, version: Version, { directory }: Mirror): string {
  const written = linkTarget(version);
  const target = resolve(dirname(directory.toMirror(path)), written);
  if (isAbsolute(written))
    return directory.contains(target) ? directory.toProject(target) : written;
  return isInside(directory.folder, target) ? written : relative(dirname(path), target);
}
