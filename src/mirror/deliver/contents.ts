// What a file or link that a tool wrote in the mirror becomes in the project. It changes nothing.
import { readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { ancestorPaths, isInside, resolveRealPath } from '../../support/paths.js';
import { mapChangeToSource } from '../../virtual/edits.js';
import { expandBytes, writeBack } from '../../virtual/write-back.js';
import {
  fileIncludes,
  hashContents,
  LARGE_FILE,
  linkTarget,
  readHead,
  readVersion,
  waitForClockTick,
  type Version,
} from '../files.js';
import { classifyFileWithCalls, isOutputPath } from '../output.js';
import type { Change, Mirror, ProjectScan } from '../types.js';
import { unmirrorFile } from './paths-in-text.js';
import { TargetChanged } from './writer.js';

/** A change that must not be delivered. The message says why, and what to do. */
export class Undeliverable extends Error {}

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
const MAX_TEXT_SIZE = 2 ** 28;

export const RUN_AGAIN = 'Run the command again.';
const RUN_DIRECTLY = 'Run this step without `fn-macro run`.';

/** Throws if the path cannot be changed in the project, whatever the tool put there. */
export function assertDeliverable(change: Change, isInstalled: boolean, mirror: Mirror): void {
  const { path, agreed, mirror: version } = change;
  if (isInstalled || (agreed?.isStandIn && agreed.target?.includes('node_modules')))
    throw new Undeliverable(`the tool changed an installed package. ${RUN_DIRECTLY}`);
  if (agreed?.isStandIn)
    throw new Undeliverable(
      `the mirror has only a link to it, which the tool removed. ${adviseOnLink(path)}`,
    );
  const isSource = agreed?.isExpanded && !agreed.isToolOutput && !agreed.isOutput;
  if (isSource && version?.kind !== 'file' && !change.isMoved)
    throw new Undeliverable(
      'the tool deleted it, but it has calls. Delete it by hand if that was meant.',
    );
  if (version && !change.project && showsMirrorLayout(path, mirror)) {
    throw new Undeliverable(
      'its path shows that the tool laid out its output by where packages are installed, which is outside the mirror. Keep dependencies external, or build with the plugin for this bundler and without `fn-macro run`.',
    );
  }
}

function adviseOnLink(path: string): string {
  const isAlwaysLinked = /node_modules|\.git$/.test(path) || readVersion(path)?.kind !== 'folder';
  return isAlwaysLinked ? RUN_DIRECTLY : 'It will be copied if you run the command again.';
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

export function resolveLink(path: string, version: Version, mirror: Mirror): string {
  const { directory, manifest } = mirror;
  const written = linkTarget(version);
  const target = resolve(dirname(directory.toMirror(path)), written);
  if (directory.contains(target))
    return isAbsolute(written) ? directory.toProject(target) : written;
  if (!isAbsolute(written))
    return isInside(directory.folder, target) ? written : relative(dirname(path), target);

  // The tool meant to copy or move a folder, and found our link in its place.
  const standIn = [...manifest].find(([, each]) => each.isStandIn && each.target === written);
  if (!standIn) return written;
  const [original] = standIn;
  manifest.amend(original, { isWritten: true });
  throw new Undeliverable(
    `the tool copied or moved ${relative('.', original)}, which is only a link in the mirror. ${adviseOnLink(original)}`,
  );
}

export function resolveFile(
  change: Change,
  version: Version,
  project: ProjectScan,
  mirror: Mirror,
): Contents {
  const { path, agreed, project: entry, movedFrom } = change;
  const mirrorPath = mirror.directory.toMirror(path);
  waitForClockTick(version);
  const isToolOutput =
    // A file that is older than the run has only been moved or copied here.
    (entry?.version.kind !== 'file' && version.mtimeMs >= mirror.startedAt) ||
    (agreed?.isToolOutput && agreed.project === entry?.version.fingerprint) ||
    isOutputPath(path, entry ?? {}, project.outputFolders);

  const needsReading = version.size <= LARGE_FILE || agreed?.isExpanded || movedFrom !== undefined;
  if (!needsReading) {
    const isBinary = readHead(mirrorPath).includes(0);
    if (
      isBinary ||
      (version.size > MAX_TEXT_SIZE && !fileIncludes(mirrorPath, mirror.directory.name))
    )
      return { contents: mirrorPath, isToolOutput };
    if (version.size > MAX_TEXT_SIZE)
      throw new Undeliverable(
        `it holds the mirror's paths, and is too large to rewrite. ${RUN_DIRECTLY}`,
      );
  }
  const written = readFileSync(mirrorPath);
  const hash = hashContents(written);
  if (movedFrom !== undefined)
    return {
      contents: readSource(movedFrom, project, mirror),
      hash,
      isExpanded: true,
      isToolOutput: false,
      isStale: true,
    };

  const contents = unmirrorFile(written, path, mirror);
  const plain = {
    contents,
    hash,
    isToolOutput,
    isStale: !isToolOutput || contents.includes(PACKAGE_NAME),
  };
  if (entry?.version.kind === 'link' && mirror.manifest.get(resolveRealPath(path))?.isExpanded)
    throw new Undeliverable(
      'the tool put an expansion in place of this link. Make that change by hand.',
    );
  if (!entry?.facts.isExpanded) return plain;

  const origin = classifyFileWithCalls(path, project, mirror.purpose === 'tsc');
  const source = readFileSync(path);
  // A generator may write a file with calls again.
  const isRegenerated =
    contents.equals(source) || (agreed?.isToolOutput && expandBytes(contents, path));
  if (origin === 'output' || isRegenerated)
    return { ...plain, isToolOutput: origin === 'output' || agreed?.isToolOutput === true };
  if (origin === 'unknown')
    throw new Undeliverable(
      'it has calls. If it is the output of an earlier build, delete it and build again.',
    );
  const edited =
    hash === agreed?.hash ? source : writeBack(source, contents, path, mapChangeToSource);
  if (!edited)
    throw new Undeliverable(
      'the tool changed its expansion in a way that does not map back to its calls. Make that change by hand.',
    );
  return { contents: edited, hash, isExpanded: true, isToolOutput: false, isStale: true };
}

/** The user's text of a file whose expansion was moved, if it is still the one that was expanded. */
function readSource(path: string, project: ProjectScan, { manifest }: Mirror): Buffer {
  const expected = manifest.get(path)?.project;
  if (project.entries.get(path)?.version.fingerprint !== expected)
    throw new Undeliverable(
      `the tool moved ${relative('.', path)} here, which you changed meanwhile. Move it by hand, or run the command again.`,
    );
  const source = readFileSync(path);
  if (readVersion(path)?.fingerprint !== expected) throw new TargetChanged();
  return source;
}
