// The mirror is a copy of the workspace with each call expanded and every line in its place, for
// tools to run in. This file opens and closes it. `sync.ts` keeps it in step with the project.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hasCode } from '../support/errors.js';
import { isInside, resolveRealPath } from '../support/paths.js';
import { UsageError } from '../support/usage-error.js';
import {
  claimDirectory,
  claimKilledDirectories,
  removeOldMirrors,
  type MirrorDirectory,
} from './directory.js';
import { Manifest } from './manifest.js';
import { removeExpiredTrash } from './deliver/trash.js';
import { removeSecrets } from './secrets.js';
import { sync } from './sync.js';
import type { Mirror, Purpose } from './types.js';
import { findMirroredRoot } from './workspace.js';

const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 100;

/** Makes or updates the mirror of the workspace that holds `folder`, and of the `namedPaths`. */
export function openMirror(folder: string, purpose: Purpose, namedPaths: string[]): Mirror {
  const root = findMirroredRoot(folder);
  // `check` promises to write nothing.
  if (purpose !== 'check') for (const each of ['run', 'tsc'] as const) recover(root, each);

  const mirror = loadMirror(claimDirectory(root, purpose), root, purpose, namedPaths);
  const { directory, manifest } = mirror;
  const start = (isFresh: boolean): void => {
    if (isFresh) {
      directory.reset();
      manifest.clear();
    }
    directory.recordUse(root);
    withProgress(onProgress => sync(mirror, 'start', onProgress));
  };
  directory.isRunning = false;
  try {
    start(manifest.size === 0 || !directory.isIntact);
  } catch (error) {
    // A tool has left a folder that we cannot change.
    const { path = '', syscall } = error as NodeJS.ErrnoException;
    if (!hasCode(error, 'EACCES') || !directory.contains(path) || syscall === 'copyfile')
      throw error;
    start(true);
  }
  return mirror;
}

function loadMirror(
  directory: MirrorDirectory,
  root: string,
  purpose: Purpose,
  namedPaths: string[],
): Mirror {
  return {
    directory,
    purpose,
    root,
    namedPaths,
    manifest: new Manifest(directory),
    folders: new Set(),
    startedAt: Date.now(),
    lastUsedAt: directory.lastUse.time,
    delivered: new Set(),
    refusals: 0,
  };
}

/** Delivers what the tools of killed runs wrote. */
function recover(root: string, purpose: Purpose): void {
  for (const directory of claimKilledDirectories(root, purpose)) {
    const mirror = loadMirror(directory, root, purpose, []);
    if (mirror.manifest.size > 0) sync(mirror, 'recover');
    directory.isRunning = false;
    directory.unlock();
  }
}

function withProgress(work: (onProgress: (path: string) => void) => void): void {
  if (!process.stderr.isTTY) return work(() => {});
  const files = new Set<string>();
  let next = performance.now() + PROGRESS_AFTER_MS;
  let isShown = false;
  work(path => {
    files.add(path);
    if (performance.now() < next) return;
    next = performance.now() + PROGRESS_EVERY_MS;
    isShown = true;
    process.stderr.write(
      `\rfn-macro: copying the workspace, ${files.size} ${files.size === 1 ? 'file' : 'files'} so far`,
    );
  });
  if (isShown) process.stderr.write('\r\x1b[K');
}

/** From here on, a change in the mirror is the tool's, even if this process is killed. */
export function handOver({ directory, manifest }: Mirror): void {
  manifest.save();
  directory.isRunning = true;
}

/** Delivers the tool's last changes. */
export function closeMirror(mirror: Mirror): void {
  assertExists(mirror);
  sync(mirror, 'end');
  mirror.directory.isRunning = false;
  removeSecrets(mirror);
  mirror.directory.recordUse(mirror.root);
}

/** Housekeeping, which can wait until the tool has started. */
export function removeExpired({ directory }: Mirror): void {
  removeOldMirrors(directory);
  removeExpiredTrash();
}

/** A tool may pass just because its files have gone. */
export function assertExists({ directory }: Mirror): void {
  if (!directory.exists)
    throw new UsageError(
      'The mirror of the workspace was deleted while the tool ran in it. Run the command again.',
    );
}

/** The macro's errors, or its warnings, in all mirrored files. */
export function listMessages({ manifest }: Mirror, kind: 'errors' | 'warnings'): string[] {
  const messages: string[] = [];
  for (const lastSynced of manifest.values())
    if (lastSynced[kind]) messages.push(...lastSynced[kind]);
  return messages;
}

/** The environment for a tool in the mirror. Package managers and shells leave paths in it. */
export function toolEnvironment({ directory, root, purpose }: Mirror): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...process.env, PWD: directory.toMirror(process.cwd()) };
  // Otherwise pnpm takes the mirror for a moved project, and installs through its links.
  env.pnpm_config_verify_deps_before_run = 'false';
  // TypeScript 7 is written in Go, whose garbage collector finds little to free in a compiler.
  if (purpose !== 'run') env.GOGC ??= '300';
  for (const name of ['INIT_CWD', 'PROJECT_CWD', 'npm_config_local_prefix', 'npm_package_json']) {
    const path = env[name] && resolveRealPath(env[name]);
    if (path && isInside(root, path)) env[name] = directory.toMirror(path);
  }
  if (process.versions.pnp && env.NODE_OPTIONS)
    env.NODE_OPTIONS = mirrorPnpOptions(env.NODE_OPTIONS, root, directory);
  return env;
}

/** Yarn's map of the packages says which files belong to the workspace, so the tool needs the mirror's. */
function mirrorPnpOptions(options: string, root: string, directory: MirrorDirectory): string {
  const map = createRequire(join(root, 'package.json')).resolve('pnpapi');
  const mirrored = directory.toMirror(resolveRealPath(map));
  const toLoader = (path: string): string => pathToFileURL(join(path, '../.pnp.loader.mjs')).href;
  // Yarn quotes a path only if it has a space.
  return options
    .replaceAll(JSON.stringify(map), () => JSON.stringify(mirrored))
    .replaceAll(` ${map}`, () => ` ${JSON.stringify(mirrored)}`)
    .replaceAll(toLoader(map), () => toLoader(mirrored));
}
