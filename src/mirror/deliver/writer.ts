// Makes the mirror's changes to the user's folders. Every change takes the same steps: stage the new
// content, check that the target is what the scan saw, keep the old content in the trash, rename.
// So a failure at any step leaves the old content in the project, in the trash, or in both.
import { chmodSync, mkdirSync, renameSync, utimesSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import {
  discard,
  findStagingProcess,
  moveIntoPlace,
  removeEmptyFolder,
  removeFile,
  stageFile,
  stageLink,
  TargetChanged,
} from '../../support/replace-file.js';
import { retryWhileLocked } from '../../support/retry.js';
import { isAlive } from '../directory.js';
import { identity, listNames, readVersion, toSeconds, type Version } from '../files.js';
import { TrashBatch } from './trash.js';

export interface Target {
  path: string;
  /** The fingerprint that the scan saw, if there was anything. */
  expected: string | undefined;
  /** It is a tool's output that we delivered, so it need not go to the trash. */
  isOwnOutput: boolean;
}

export interface NewFile {
  /** The bytes, or the path of a file to copy. */
  contents: Buffer | string;
  mode: number;
  mtimeMs: number;
}

export { TargetChanged };

export function isStagedFile(name: string): boolean {
  return findStagingProcess(name) !== undefined;
}

export class Writer {
  readonly trash = new TrashBatch();

  /** `confirm` runs once the content is staged, and may throw to stop the change. */
  writeFile(target: Target, file: NewFile, confirm?: () => void): Version {
    return this.#replace(target, stage(target, file), confirm);
  }

  /**
   * Replaces a file and those that belong to it, which follow it in the list. One without a `file` is
   * removed. Nothing changes until all are staged, and no old one ever lies beside a new one.
   */
  replaceTogether(
    replacements: { target: Target; file?: NewFile }[],
    confirm: () => void,
  ): Map<string, Version> {
    const targets = replacements.map(({ target }) => target);
    const writes: { target: Target; staged: string }[] = [];
    try {
      for (const { target, file } of replacements)
        if (file) writes.push({ target, staged: stage(target, file) });
      confirm();
      const old = targets.filter(verify);
      for (const target of old) this.#keepOldContent(target);
      // The first file is replaced in one step.
      const replaced = replacements[0]?.file && targets[0];
      for (const target of old.toReversed()) if (target !== replaced) removeFile(target.path);
      return new Map(writes.map(({ target, staged }) => [target.path, moveIn(staged, target)]));
    } finally {
      for (const { staged } of writes) discard(staged);
    }
  }

  writeLink(target: Target, linkTarget: string): Version {
    return this.#replace(target, stageLink(target.path, linkTarget));
  }

  /** For a file whose bytes are right already, or a folder. */
  setAttributes(target: Target, { mode, mtimeMs }: Omit<NewFile, 'contents'>): Version {
    const current = verify(target);
    if (current?.mode !== mode) chmodSync(target.path, mode);
    if (current?.kind === 'file' && current.mtimeMs !== mtimeMs)
      utimesSync(target.path, new Date(), toSeconds(mtimeMs));
    return readBack(target.path);
  }

  /** The folder above must exist. */
  makeFolder(path: string, mode?: number): Version {
    const current = readVersion(path);
    if (!current) mkdirSync(path, { mode });
    // A disk that ignores case may have found another name.
    else if (current.kind !== 'folder' || !isSpelledAsOnDisk(path)) throw new TargetChanged();
    return readBack(path);
  }

  /** On a disk that ignores case, gives the target another spelling of its own name. */
  respell(target: Target, path: string): Version {
    verify(target);
    verify({ ...target, path });
    // The folders above it may be all that is spelled differently.
    if (basename(target.path) !== basename(path)) {
      retryWhileLocked(() => renameSync(join(dirname(path), basename(target.path)), path));
      if (!isSpelledAsOnDisk(path)) throw new TargetChanged();
    }
    return readBack(path);
  }

  /** Removes one file, link or empty folder. */
  remove(target: Target): void {
    if (verify(target)?.kind === 'folder') return removeEmptyFolder(target.path);
    this.#keepOldContent(target);
    removeFile(target.path);
  }

  /** Removes a staged file that a killed run left behind. */
  removeIfAbandoned(staged: string): void {
    const pid = findStagingProcess(staged) ?? 0;
    // In a container, every run may have the same process id.
    if (pid === process.pid || (pid > 0 && !isAlive(pid))) discard(staged);
  }

  #replace(target: Target, staged: string, confirm?: () => void): Version {
    try {
      confirm?.();
      if (verify(target)) this.#keepOldContent(target);
      return moveIn(staged, target);
    } catch (error) {
      discard(staged);
      throw error;
    }
  }

  #keepOldContent({ path, expected, isOwnOutput }: Target): void {
    if (isOwnOutput) return;
    this.trash.keepReplaced(path);
    // A copy to another disk takes time, in which the user may have saved.
    if (identity(readVersion(path)?.fingerprint) !== identity(expected)) throw new TargetChanged();
  }
}

function stage(
  { path, expected, isOwnOutput }: Target,
  { contents, mode, mtimeMs }: NewFile,
): string {
  const flush = expected !== undefined && !isOwnOutput;
  return stageFile(path, { contents, mode, mtimeSeconds: toSeconds(mtimeMs), flush });
}

function moveIn(staged: string, { path }: Target): Version {
  const written = readBack(staged);
  moveIntoPlace(staged, path);
  // If the user has saved over it already, the next scan must see that as a change.
  const current = readVersion(path);
  return current && identity(current.fingerprint) === identity(written.fingerprint)
    ? current
    : written;
}

function verify({ path, expected }: Target): Version | undefined {
  const current = readVersion(path);
  if (current?.fingerprint !== expected) throw new TargetChanged();
  return current;
}

function readBack(path: string): Version {
  const version = readVersion(path);
  if (!version) throw new TargetChanged();
  return version;
}

function isSpelledAsOnDisk(path: string): boolean {
  return listNames(dirname(path)).includes(basename(path));
}
