import { basename, relative } from 'node:path';
import { mirrorsHome } from '../../mirror/directory.js';
import {
  findLocalPaths,
  findPathsInArgument,
  mirrorArgument,
} from '../../mirror/update/external-paths.js';
import {
  assertExists,
  closeMirror,
  handOver,
  listMessages,
  openMirror,
  removeExpired,
  toolEnvironment,
} from '../../mirror/mirror.js';
import { createUnmirror } from '../../mirror/deliver/paths-in-text.js';
import { say } from '../../mirror/deliver/refuse.js';
import { sync } from '../../mirror/sync.js';
import type { Mirror } from '../../mirror/types.js';
import { isInside } from '../../support/paths.js';
import { createColumnMapper } from './columns.js';
import { answerGitShim, installGitShim, isGitShim, runGit } from './git.js';
import { relay } from './output.js';
import { exitLike, parseCommand, startTool, wantsColour } from './tool.js';

/** Watching starts only after this delay, so that a short command does not pay for it. */
const WATCH_AFTER_MS = 1000;
/** How long a change may stay undelivered in silence. The tool may be in the middle of it. */
const RETRY_MS = 1000;
const COMPILER = /^(?:(?:vue-)?tsc|tsgo)(?:\.\w+)?$/;

export async function run(args: string[]): Promise<void> {
  const words = parseCommand(args, 'tsc -b');
  if (isGitShim()) return runGit(words.slice(1));
  // A script that `fn-macro run npm test` started is in the mirror already.
  if (isInside(mirrorsHome(), process.cwd())) {
    const tool = startTool(words, process.cwd(), process.env);
    const outputs = [
      relay(tool.stdout, process.stdout, String),
      relay(tool.stderr, process.stderr, String),
    ];
    const exit = await tool.exited;
    await Promise.all(outputs.map(finish => finish()));
    return exitLike(exit);
  }

  const isCompiler = words.slice(0, 2).some(word => COMPILER.test(basename(word)));
  const mirror = openMirror(process.cwd(), isCompiler ? 'tsc' : 'run', [
    ...words.flatMap(findPathsInArgument),
    ...findLocalPaths(words.slice(1)),
  ]);
  handOver(mirror);
  for (const warning of listMessages(mirror, 'warnings')) say(warning);
  if (printErrors(mirror)) {
    closeMirror(mirror);
    process.exitCode = 1;
    return;
  }
  // Not every tsc heeds FORCE_COLOR.
  const isPretty = isCompiler && wantsColour() && !words.some(word => /^--pretty/i.test(word));
  await runInMirror(
    [...words.map(word => mirrorArgument(word, mirror)), ...(isPretty ? ['--pretty'] : [])],
    mirror,
  );
}

async function runInMirror(words: string[], mirror: Mirror): Promise<void> {
  const { directory } = mirror;
  const cwd = directory.toMirror(process.cwd());
  const tool = startTool(words, cwd, installGitShim(directory, toolEnvironment(mirror)));
  if (tool.child.pid) directory.lock(tool.child.pid);

  const unmirror = createUnmirror(mirror);
  const outputs = (['stdout', 'stderr'] as const).map(name => {
    const mapColumns = createColumnMapper(mirror);
    return relay(tool[name], process[name], line => mapColumns(unmirror(line, [cwd])));
  });
  removeExpired(mirror);

  const errors: unknown[] = [];
  const stopSyncing = keepInSync(mirror, error => {
    errors.push(error);
    tool.child.kill();
  });
  // Even if the tool could not be started, secrets must leave the mirror.
  const exit = await tool.exited.finally(async () => {
    await Promise.all(outputs.map(finish => finish()));
    await stopSyncing();
    closeMirror(mirror);
  });
  if (errors.length > 0) throw errors[0];
  const hasFailed = exit.code === 0 && mirror.refusals > 0;
  if (hasFailed) say('The run failed, since not all changes were delivered.');
  return exitLike(hasFailed ? { code: 1, signal: null } : exit);
}

/** Syncs while the tool runs. Returns a function that stops it. */
function keepInSync(mirror: Mirror, onError: (error: unknown) => void): () => Promise<void> {
  /** When each undelivered change was first seen, or Infinity once it has been reported. */
  let pendingSince = new Map<string, number>();
  let retry: NodeJS.Timeout | undefined;

  /** Tells whether all of the tool's changes to the user's files have arrived. */
  function syncNow(phase: 'watch' | 'git'): boolean {
    try {
      assertExists(mirror);
      const { refusals } = mirror;
      const { updated, postponed } = sync(mirror, phase);
      // Not after any change, since what is printed may go to a log in the workspace.
      if (updated.some(path => mirror.manifest.get(path)?.errors)) printErrors(mirror);

      const stuck = postponed.filter(({ isRace }) => !isRace);
      const previous = pendingSince;
      pendingSince = new Map();
      for (const { change, reason } of stuck) {
        const key = `${change.path} ${change.mirror?.fingerprint}`;
        const since = previous.get(key) ?? Date.now();
        const isDue = since !== Infinity && (phase === 'git' || Date.now() - since >= RETRY_MS);
        if (isDue && change.mirror?.kind !== 'folder')
          say(`${relative('.', change.path)} cannot be delivered: ${reason}`);
        pendingSince.set(key, isDue ? Infinity : since);
      }
      clearTimeout(retry);
      // A file that changed during the sync may send no further event.
      const hasRace = stuck.length < postponed.length;
      if (hasRace || [...pendingSince.values()].some(Number.isFinite))
        retry = setTimeout(() => syncNow('watch'), RETRY_MS);
      return mirror.refusals === refusals && !stuck.some(({ change }) => change.project);
    } catch (error) {
      onError(error);
      return false;
    }
  }

  const stopAnswering = answerGitShim(mirror.directory, () => syncNow('git'));
  let watcher: Promise<{ close(): Promise<void> }> | undefined;
  const timer = setTimeout(() => {
    watcher = import('../../mirror/watch.js').then(({ watchFiles }) =>
      watchFiles(mirror, true, () => syncNow('watch'), onError),
    );
  }, WATCH_AFTER_MS);
  return async () => {
    clearTimeout(timer);
    await (await watcher)?.close();
    stopAnswering();
    clearTimeout(retry);
  };
}

/** Tells whether there were any. */
function printErrors(mirror: Mirror): boolean {
  const errors = listMessages(mirror, 'errors');
  for (const message of errors) console.error(`${message}\n`);
  return errors.length > 0;
}
