// The one module that changes the user's folders. Every change takes the same steps: stage the new
// content, check that the target is what the scan saw, keep the old content in the trash, rename.
// So a failure at any step leaves the old content in the project, in the trash, or in both.
import {
  chmodSync,
  chownSync,
  closeSync,
  constants,
  copyFileSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isAlive } from '../directory.js';
import { hasCode, identity, listNames, readVersion, toSeconds, type Version } from '../files.js';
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

/** The target is not what the scan saw. Nothing was changed. */
export class TargetChanged extends Error {}

const STAGED_NAME = /^\.fn-macro-(\d+)(?:-\d+)?\.tmp$/;

export function isStagedFile(name: string): boolean {
  return STAGED_NAME.test(name);
}

export class Writer {
  readonly trash = new TrashBatch();

  /** `confirm` runs once the content is staged, and may throw to stop the change. */
  writeFile(target: Target, file: NewFile, confirm?: () => void): Version {
    return this.#replace(target, staged => {
      stageFile(staged, target, file);
      confirm?.();
    });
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
    const writes = replacements.flatMap(({ target, file }, index) =>
      file ? { target, file, staged: stagedPath(target, `-${index}`) } : [],
    );
    try {
      for (const { target, file, staged } of writes) stageFile(staged, target, file);
      confirm();
      const old = targets.filter(verify);
      for (const target of old) this.#keepOldContent(target);
      // The first file is replaced in one step.
      const replaced = replacements[0]?.file && targets[0];
      for (const target of old.toReversed()) if (target !== replaced) unlinkSync(target.path);
      return new Map(writes.map(({ target, staged }) => [target.path, moveIn(staged, target)]));
    } finally {
      for (const { staged } of writes) rmSync(staged, { force: true });
    }
  }

  writeLink(target: Target, linkTarget: string): Version {
    return this.#replace(target, staged => symlinkSync(linkTarget, staged, 'junction'));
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

  /** Removes one file, link or empty folder. */
  remove(target: Target): void {
    if (verify(target)?.kind === 'folder') return rmdirSync(target.path);
    this.#keepOldContent(target);
    unlinkSync(target.path);
  }

  /** Removes a staged file that a killed run left behind. */
  removeIfAbandoned(staged: string): void {
    const pid = Number(STAGED_NAME.exec(basename(staged))?.[1]);
    // In a container, every run may have the same process id.
    if (pid === process.pid || (pid > 0 && !isAlive(pid))) rmSync(staged, { force: true });
  }

  #replace(target: Target, stage: (staged: string) => void): Version {
    const staged = stagedPath(target);
    try {
      stage(staged);
      if (verify(target)) this.#keepOldContent(target);
      return moveIn(staged, target);
    } catch (error) {
      rmSync(staged, { force: true });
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

function stagedPath({ path }: Target, suffix = ''): string {
  return join(dirname(path), `.fn-macro-${process.pid}${suffix}.tmp`);
}

function stageFile(staged: string, target: Target, { contents, mode, mtimeMs }: NewFile): void {
  if (typeof contents !== 'string') writeFileSync(staged, contents, { flag: 'wx', mode: 0o600 });
  else copyFileSync(contents, staged, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  if (target.expected !== undefined && !target.isOwnOutput) flush(staged);
  keepOwner(target.path, staged);
  unlessUnsupported(() => chmodSync(staged, mode));
  unlessUnsupported(() => utimesSync(staged, new Date(), toSeconds(mtimeMs)));
}

function moveIn(staged: string, { path }: Target): Version {
  const written = readBack(staged);
  renameSync(staged, path);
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

/** Some disks, such as FAT, refuse to set a mode even on our own file. */
function unlessUnsupported(set: () => void): void {
  try {
    set();
  } catch (error) {
    if (!hasCode(error, 'EPERM', 'ENOTSUP', 'ENOSYS')) throw error;
  }
}

/** Without this, a power cut after the rename could leave an empty file. */
function flush(path: string): void {
  unlessUnsupported(() => chmodSync(path, 0o600));
  const handle = openSync(path, 'r+');
  try {
    fsyncSync(handle);
  } finally {
    closeSync(handle);
  }
}

/** Only root may give a file away, and only root would otherwise take it from its owner. */
function keepOwner(path: string, staged: string): void {
  const old = process.getuid?.() === 0 && lstatSync(path, { throwIfNoEntry: false });
  if (old && (old.uid !== 0 || old.gid !== 0))
    unlessUnsupported(() => chownSync(staged, old.uid, old.gid));
}
