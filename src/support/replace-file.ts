// The one module that replaces or removes a user's file. New content is staged beside the file and
// then renamed onto it, so the file is always whole. Ctrl-C waits while a temporary file exists.
import { randomInt, randomUUID } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  closeSync,
  constants,
  copyFileSync,
  fsyncSync,
  linkSync,
  lstatSync,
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
import { hasCode, isSystemError } from './errors.js';
import { tryLstat } from './paths.js';
import { retryWhileLocked } from './retry.js';
import { postponeSignals } from './signals.js';

export interface StagedContent {
  /** The bytes, or the path of a file to copy. */
  contents: Buffer | string;
  /** Without one, it gets the mode of any new file. */
  mode: number | undefined;
  mtimeSeconds?: number;
  /** Without this, a power cut after the rename could leave an empty file. */
  flush: boolean;
}

/** The file is no longer the one that was to be changed, and was left alone. */
export class TargetChanged extends Error {}

const STAGED_NAME = /^\.fn-macro-(\d+)(?:-\d+)?\.tmp$/;

/** The id of the process that staged this file, if it is a staged file. */
export function findStagingProcess(path: string): number | undefined {
  const match = STAGED_NAME.exec(basename(path));
  return match ? Number(match[1]) : undefined;
}

/** Writes what is to replace `path`. Returns its own path, for `moveIntoPlace` or `discard`. */
export function stageFile(path: string, content: StagedContent): string {
  const { mode, mtimeSeconds } = content;
  const staged = createStagedPath(path);
  try {
    writeContent(staged, content);
    keepOwner(path, staged);
    if (mode !== undefined) unlessUnsupported(() => chmodSync(staged, mode));
    if (mtimeSeconds !== undefined)
      unlessUnsupported(() => utimesSync(staged, new Date(), mtimeSeconds));
    return staged;
  } catch (error) {
    discard(staged);
    throw error;
  }
}

export function stageLink(path: string, target: string): string {
  const staged = createStagedPath(path);
  symlinkSync(target, staged, 'junction');
  return staged;
}

/** Gives a file a second name. It is not that of a staged file, which a later run may clear away. */
export function backUp(path: string): string {
  postponeSignals();
  const backup = join(dirname(path), `.fn-macro-${randomUUID()}`);
  try {
    linkSync(path, backup);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    // Some file systems have no hard links. Any other cause stops the copy too.
    copyFileSync(path, backup);
  }
  return backup;
}

export function moveIntoPlace(temporary: string, path: string): void {
  changeWhenUnlocked(path, () => renameSync(temporary, path));
}

export function removeFile(path: string): void {
  changeWhenUnlocked(path, () => unlinkSync(path));
}

export function removeEmptyFolder(path: string): void {
  retryWhileLocked(() => rmdirSync(path));
}

/** Removes a staged file or a backup, if it is still there. */
export function discard(temporary: string): void {
  retryWhileLocked(() => rmSync(temporary, { force: true }));
}

/** The program that holds the file may be an editor, in the middle of a save. */
function changeWhenUnlocked(path: string, change: () => void): void {
  const before = tryLstat(path);
  retryWhileLocked(change, () => {
    const now = tryLstat(path);
    if (now?.ino !== before?.ino || now?.size !== before?.size || now?.mtimeMs !== before?.mtimeMs)
      throw new TargetChanged();
  });
}

function createStagedPath(path: string): string {
  postponeSignals();
  return join(dirname(path), `.fn-macro-${process.pid}-${randomInt(2 ** 32)}.tmp`);
}

function writeContent(staged: string, { contents, mode, flush }: StagedContent): void {
  if (typeof contents === 'string') {
    copyFileSync(contents, staged, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    if (flush) flushCopy(staged);
  } else {
    // It stays private until it has its owner and mode.
    writeFileSync(staged, contents, {
      flag: 'wx',
      mode: mode === undefined ? 0o666 : 0o600,
      flush,
    });
  }
}

function flushCopy(path: string): void {
  // The original may be read-only.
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
  if (old) unlessUnsupported(() => chownSync(staged, old.uid, old.gid));
}

/** Some disks, such as FAT, refuse to set a mode even on our own file. */
function unlessUnsupported(set: () => void): void {
  try {
    set();
  } catch (error) {
    if (!hasCode(error, 'EPERM', 'ENOTSUP', 'ENOSYS')) throw error;
  }
}
