// Tells when either side has changed. What has changed is for the sync to find.
import { basename, dirname, normalize, resolve, sep } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { hasCode } from '../support/errors.js';
import { ancestorPaths } from '../support/paths.js';
import type { Mirror } from './types.js';

export interface Watcher {
  /** Watches the paths that the last sync added to the mirror. */
  addNewPaths(): void;
  close(): Promise<void>;
}

/** Longer than the 50 ms for which chokidar drops further events on a file. */
const DEBOUNCE_MS = 60;
const POLL_MS = 1000;

/**
 * Calls `onChange` soon after anything changes in the project or, with `alsoMirror`, in the mirror.
 * It is called once at the start too, for what changed before the watching began.
 */
export function watchFiles(
  mirror: Mirror,
  alsoMirror: boolean,
  onChange: (paths: string[]) => void,
  onError: (error: unknown) => void,
): Watcher {
  const watched = new Set<string>();
  let paths: string[] = [];
  let timer: NodeJS.Timeout | undefined;

  let watcher = createWatcher(false);

  function addNewPaths(): void {
    const wanted = [...listTopPaths(mirror), ...(alsoMirror ? [mirror.directory.base] : [])];
    const fresh = wanted.filter(path => !watched.has(path));
    for (const path of fresh) watched.add(path);
    if (fresh.length > 0) watcher.add(fresh);
  }

  function schedule(path?: string): void {
    if (path !== undefined) paths.push(path);
    timer ??= setTimeout(() => {
      const changed = paths;
      [paths, timer] = [[], undefined];
      try {
        onChange(changed);
        addNewPaths();
      } catch (error) {
        onError(error);
      }
    }, DEBOUNCE_MS);
  }

  function createWatcher(usePolling: boolean): FSWatcher {
    return (
      watch([], {
        ignoreInitial: true,
        followSymlinks: false,
        // chokidar gives this one forward slashes.
        ignored: path => isSkipped(normalize(path), mirror),
        atomic: false,
        ignorePermissionErrors: true,
        usePolling,
        interval: POLL_MS,
        binaryInterval: POLL_MS,
      })
        .on('all', (_, path) => schedule(path))
        // chokidar drops a change that keeps the modification time.
        .on('raw', (_, name, details) => {
          const { watchedPath } = details as { watchedPath?: string };
          if (alsoMirror && !(watchedPath && isRawEventSkipped(watchedPath, name, mirror)))
            schedule();
        })
        .on('ready', schedule)
        .on('error', error =>
          hasCode(error, 'ENOSPC', 'EMFILE') ? startPolling() : onError(error),
        )
    );
  }

  /** The system has no watches left. Giving ours back also leaves some for the tool. */
  function startPolling(): void {
    if (watcher.options.usePolling) return;
    const exhausted = watcher;
    watcher = createWatcher(true);
    exhausted.close().catch(onError);
    // Closing removes the listeners, and the rest of its scan may fail in the same way.
    exhausted.on('error', startPolling);
    watched.clear();
    addNewPaths();
  }

  addNewPaths();
  return {
    addNewPaths,
    close() {
      const closed = watcher.close();
      clearTimeout(timer);
      return closed;
    },
  };
}

/** The mirrored paths that no mirrored folder holds. Watching these covers the rest. */
function listTopPaths({ manifest, folders }: Mirror): string[] {
  return [...manifest]
    .filter(
      ([path, { kind }]) =>
        !folders.has(dirname(path)) &&
        (kind === 'file' || folders.has(path) || basename(path) === 'node_modules'),
    )
    .map(([path]) => path);
}

function isSkipped(path: string, { directory, manifest }: Mirror): boolean {
  if (directory.contains(path)) return basename(path) === 'node_modules';
  const isInPackage = /node_modules[\\/](?:@[^\\/]+[\\/])?[^@\\/][^\\/]*[\\/]/.test(path);
  const isLinked = manifest.get(dirname(path))?.kind === 'link' || basename(path) === '.git';
  return (
    isInPackage ||
    isLinked ||
    path === dirname(directory.folder) ||
    path.includes(`node_modules${sep}.cache`)
  );
}

/** On Windows and macOS, the system reports all that happens below a watched folder, at any depth. */
function isRawEventSkipped(folder: string, name: string | null, mirror: Mirror): boolean {
  return ancestorPaths(resolve(folder, name ?? ''))
    .filter(path => path.length > folder.length)
    .some(path => isSkipped(path, mirror) || mirror.manifest.get(path)?.isStandIn);
}
