import { basename, dirname, sep } from 'node:path';
import { watch } from 'chokidar';
import type { State } from './state.js';

const SETTLE_MS = 50;

/**
 * Calls `onChange` soon after anything changes in the user's folders or, with `alsoCopy`, in the
 * copy. It is called once at the start too, for what changed before the watching began.
 */
export function watchMirror(
  state: State,
  alsoCopy: boolean,
  onChange: (paths: string[]) => void,
  onError: (error: unknown) => void,
): { followNewPlaces(): void; close(): Promise<void> } {
  const { place, manifest } = state;
  const watched = new Set<string>();
  let paths: string[] = [];
  let timer: NodeJS.Timeout | undefined;

  function isSkipped(seen: string): boolean {
    if (place.isCopy(seen)) return basename(seen) === 'node_modules';
    const isInPackage = /node_modules[\\/](?:@[^\\/]+[\\/])?[^@\\/][^\\/]*[\\/]/.test(seen);
    const isLinked = manifest.get(dirname(seen))?.kind === 'link' || basename(seen) === '.git';
    return (
      isInPackage ||
      isLinked ||
      seen === dirname(place.folder) ||
      seen.includes(`node_modules${sep}.cache`)
    );
  }

  const watcher = watch([], {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: isSkipped,
    atomic: false,
    ignorePermissionErrors: true,
  });

  /** Each pass may have reached more places. */
  function followNewPlaces(): void {
    const tops = [...manifest].filter(
      ([path, { kind }]) =>
        !state.folders.has(dirname(path)) &&
        (kind === 'file' || state.folders.has(path) || basename(path) === 'node_modules'),
    );
    const fresh = [...tops.map(([path]) => path), ...(alsoCopy ? [place.base] : [])].filter(
      path => !watched.has(path),
    );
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
        followNewPlaces();
      } catch (error) {
        onError(error);
      }
    }, SETTLE_MS);
  }

  watcher
    .on('all', (_, path) => schedule(path))
    .on('ready', schedule)
    .on('error', onError);
  followNewPlaces();
  return {
    followNewPlaces,
    close() {
      clearTimeout(timer);
      return watcher.close();
    },
  };
}
