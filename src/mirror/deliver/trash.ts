// The trash keeps what we replace or delete in the user's folders, and what we could not deliver.
// It holds plain files: <trash>/<time>-<process id>/<replaced or refused>/<absolute path>.
import {
  chmodSync,
  constants,
  copyFileSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { copyTree } from '../../support/copy-tree.js';
import { isSystemError } from '../../support/errors.js';
import { listFiles } from '../../support/list-files.js';
import { findHome, tryLstat, tryReadDir } from '../../support/paths.js';
import { makePrivateFolder, mirrorsHome } from '../directory.js';
import { toSeconds } from '../files.js';

const MAX_AGE_MS = 7 * 24 * 60 * 60 * 1000;
const MAX_BYTES = 2 ** 30;
const BATCH_NAME = /^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)-\d+$/;

/** Not in the workspace, where test runners and linters would find the files, nor in a cache. */
export function trashFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const home = findHome();
  const state = [XDG_STATE_HOME, LOCALAPPDATA, home && join(home, '.local/state')].find(
    folder => folder && isAbsolute(folder),
  );
  return state ? join(state, 'fn-macro', 'trash') : fallbackFolder();
}

/** For a user whose home folder is missing or read-only, as in some containers. */
function fallbackFolder(): string {
  return `${mirrorsHome()}-trash`;
}

/** What one sync puts in the trash. */
export class TrashBatch {
  #folder: string | undefined;

  /** Keeps the user's file or link at `path`, which stays in place, or an earlier `copy` of it. Returns the kept path. */
  keepReplaced(path: string, copy = path): string {
    return this.#keep(copy, 'replaced', path);
  }

  /** Keeps the mirror's version of `path`. */
  keepRefused(mirrorPath: string, path: string): string {
    return this.#keep(mirrorPath, 'refused', path);
  }

  #keep(source: string, section: 'replaced' | 'refused', path: string): string {
    this.#folder ??= createBatchFolder();
    // On Windows, the drive becomes a folder.
    const kept = join(this.#folder, section, path.replace(/^(\w):/, '$1'));
    mkdirSync(dirname(kept), { recursive: true });
    if (tryLstat(kept)) {
      // The name is taken, on a disk that ignores case.
      this.#folder = undefined;
      return this.#keep(source, section, path);
    }
    const stats = lstatSync(source);
    if (stats.isSymbolicLink()) symlinkSync(readlinkSync(source), kept, 'junction');
    else if (stats.isDirectory()) copyTree(source, kept, { verbatimSymlinks: true });
    // A hard link takes no room. It is safe only if no other name can still change the file.
    else if (!(section === 'replaced' && stats.nlink === 1 && tryLink(source, kept))) {
      copyFileSync(source, kept, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
      utimesSync(kept, toSeconds(stats.atimeMs), toSeconds(stats.mtimeMs));
    }
    return kept;
  }

  /**
   * If the trash has outgrown its limit, removes the largest files of earlier batches, so that a
   * large build does not push sources out. Returns the paths that it removed.
   */
  limitSize(): string[] {
    const own = this.#folder;
    if (own === undefined) return [];
    const files = listBatches(dirname(own)).flatMap(({ folder }) =>
      listFiles(folder).map(path => ({
        path,
        size: tryLstat(path)?.size ?? 0,
        isOwn: folder === own,
      })),
    );
    let total = files.reduce((sum, { size }) => sum + size, 0);
    // This batch counts for at most half the limit, so that one huge file does not empty the trash.
    const ownSize = files.reduce((sum, { size, isOwn }) => sum + (isOwn ? size : 0), 0);
    if (ownSize > MAX_BYTES / 2) total -= ownSize - MAX_BYTES / 2;
    const removed: string[] = [];
    for (const { path, size, isOwn } of files.sort((a, b) => b.size - a.size)) {
      if (total <= MAX_BYTES) break;
      if (isOwn) continue;
      rmSync(path, { force: true });
      removed.push(path);
      total -= size;
    }
    return removed;
  }
}

export function removeExpiredTrash(): void {
  for (const { folder, time } of [trashFolder(), fallbackFolder()].flatMap(listBatches)) {
    try {
      if (Date.now() - time > MAX_AGE_MS) rmSync(folder, { recursive: true, force: true });
    } catch (error) {
      // Another run may be removing it too. Otherwise the next run tries again.
      if (!isSystemError(error)) throw error;
    }
  }
}

function makeTrashFolder(): string {
  const trash = trashFolder();
  if (trash === fallbackFolder()) return makePrivateFolder(trash);
  try {
    mkdirSync(trash, { recursive: true, mode: 0o700 });
    chmodSync(trash, 0o700);
    // The home folder may be a repository.
    writeFileSync(join(trash, '.gitignore'), '*\n');
    return trash;
  } catch (error) {
    if (!isSystemError(error)) throw error;
    // The home folder may be missing, read-only or full, as in a container.
    return makePrivateFolder(fallbackFolder());
  }
}

function createBatchFolder(): string {
  const trash = makeTrashFolder();
  for (let time = Date.now(); ; time++) {
    const folder = join(
      trash,
      `${new Date(time).toISOString().replaceAll(':', '-')}-${process.pid}`,
    );
    if (mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined) return folder;
  }
}

function tryLink(source: string, link: string): boolean {
  try {
    linkSync(source, link);
    return true;
  } catch (error) {
    if (!isSystemError(error)) throw error;
    // The trash is on another disk, or the disk has no hard links.
    return false;
  }
}

/** Anything else in the trash is not ours to remove. */
function listBatches(trash: string): { folder: string; time: number }[] {
  return tryReadDir(trash)
    .filter(({ name }) => BATCH_NAME.test(name))
    .map(({ name }) => ({
      folder: join(trash, name),
      time: Date.parse(name.replace(BATCH_NAME, '$1:$2:$3')),
    }));
}
