// A copy of the workspace with the calls expanded and every line in its place, for tools to run in.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInside, withSlashes } from '../support/paths.js';
import { UsageError } from '../support/usage-error.js';
import { copyIn } from './in/copy-in.js';
import { loadManifest, saveManifest } from './manifest.js';
import { claimPlace, removeOldCopies } from './place.js';
import type { Purpose, State } from './state.js';
import { workspaceOf } from './workspace.js';

const QUIET_MS = 1000;
const PROGRESS_EVERY_MS = 100;

/** Makes or updates the copy of the workspace that holds `folder`, and of the `named` paths. */
export function openMirror(folder: string, purpose: Purpose, named: string[]): State {
  const root = workspaceOf(folder);
  const place = claimPlace(root, purpose);
  const state: State = {
    place,
    purpose,
    root,
    named,
    manifest: loadManifest(place),
    folders: new Set(),
    startedAt: Date.now(),
    mistakes: new Map(),
    unreadable: new Map(),
    savedByUser: new Set(),
    madeByTool: new Set(),
    hasToolWritten: false,
  };
  withProgress(onFile => copyIn(state, false, onFile));
  return state;
}

function withProgress(work: (onFile: () => void) => void): void {
  let files = 0;
  let next = performance.now() + QUIET_MS;
  let isShown = false;
  work(() => {
    files++;
    if (performance.now() < next || !process.stderr.isTTY) return;
    next = performance.now() + PROGRESS_EVERY_MS;
    isShown = true;
    process.stderr.write(
      `\rfn-macro: copying the workspace, ${files} ${files === 1 ? 'file' : 'files'} so far`,
    );
  });
  if (isShown) process.stderr.write('\r\x1b[K');
}

/** Work that can wait until the tool has started. */
export function tidyUp({ place, manifest }: State): void {
  saveManifest(place, manifest);
  removeOldCopies(place);
}

/** A tool may pass just because its files have gone. */
export function assertIntact({ place }: State): void {
  if (!place.isIntact)
    throw new UsageError(
      'The copy of the workspace was deleted while the tool ran in it. Run the command again.',
    );
}

/** The environment for a tool in the copy. Package managers and shells leave paths in it. */
export function environmentFor({ place, root, purpose }: State): NodeJS.ProcessEnv {
  const env = { ...process.env, PWD: place.toCopy(process.cwd()) } as NodeJS.ProcessEnv;
  // TypeScript 7 is written in Go, whose collector finds little to free in a compiler.
  if (purpose !== 'run') env.GOGC ??= '300';
  for (const name of ['INIT_CWD', 'PROJECT_CWD', 'npm_config_local_prefix', 'npm_package_json']) {
    const path = env[name];
    if (path && isInside(root, path)) env[name] = place.toCopy(path);
  }
  if (process.versions.pnp) {
    // Yarn's map of the packages says which files belong to the workspace.
    const map = dirname(createRequire(join(root, 'package.json')).resolve('pnpapi'));
    const spell = (path: string): string[] => [
      pathToFileURL(join(path, '.pnp')).href,
      ` ${join(path, '.pnp')}`,
      `"${withSlashes(join(path, '.pnp'))}`,
    ];
    const copies = spell(place.toCopy(map));
    for (const [index, real] of spell(map).entries())
      env.NODE_OPTIONS = env.NODE_OPTIONS?.replaceAll(real, () => copies[index]!);
  }
  return env;
}
