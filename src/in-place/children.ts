// Passes the preload on to children and workers that get an environment of their own.
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import threads from 'node:worker_threads';
import { arePatchesOff } from '../support/patch-fs.js';
import { prepareArguments, prepareScript } from './commands.js';
import { PRELOAD_OPTION, withPreload } from './environment.js';
import type { Session } from './session.js';

/** What every asynchronous way to start a process passes to `ChildProcess.prototype.spawn`. */
interface Spawn {
  file: string;
  args: string[];
  envPairs: string[];
}

type Start = (...args: unknown[]) => unknown;

interface SyncOptions {
  env?: NodeJS.ProcessEnv;
  shell?: unknown;
}

export function followChildren(session: Session): void {
  followProcesses(session);
  followSyncProcesses(session);
  followWorkers(session);
  syncBuiltinESMExports();
}

function followProcesses(session: Session): void {
  const prototype = childProcess.ChildProcess.prototype as unknown as {
    spawn(options: Spawn): unknown;
  };
  const { spawn } = prototype;
  prototype.spawn = function (options) {
    if (arePatchesOff()) return spawn.call(this, options);
    const [name = '', ...rest] = options.args;
    const args = [name, ...prepareArguments(options.file, rest, session)];
    const env = withPreload(Object.fromEntries(options.envPairs.map(splitPair)), session.settings);
    const envPairs = Object.entries(env).map(([name, value]) => `${name}=${value}`);
    return spawn.call(this, { ...options, args, envPairs });
  };
}

function followSyncProcesses(session: Session): void {
  for (const name of ['spawnSync', 'execFileSync', 'execSync'] as const) {
    const apply = (start: Start, _: unknown, [file, ...rest]: unknown[]): unknown => {
      if (arePatchesOff()) return start(file, ...rest);
      // Both the list of arguments and the options may be left out.
      const lists = rest.filter(Array.isArray);
      const options: SyncOptions = rest.find(each => each && !Array.isArray(each)) ?? {};
      const env = withPreload(options.env ?? process.env, session.settings);
      const isScript = name === 'execSync' || options.shell;
      const command = isScript
        ? [prepareScript([file, ...lists.flat()].join(' '), session)]
        : [file, prepareArguments(String(file), lists.flat().map(String), session)];
      return start(...command, { ...options, env });
    };
    Object.assign(childProcess, { [name]: new Proxy(childProcess[name] as Start, { apply }) });
  }
}

function followWorkers({ settings }: Session): void {
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, [file, options]: [string, threads.WorkerOptions?], newTarget) {
      const env = options?.env ?? process.env;
      const lacksPreload = typeof env === 'object' && !env.NODE_OPTIONS?.includes(PRELOAD_OPTION);
      const changed =
        lacksPreload && !arePatchesOff()
          ? { ...options, env: withPreload(env, settings) }
          : options;
      return Reflect.construct(Worker, [file, changed], newTarget) as threads.Worker;
    },
  });
}

function splitPair(pair: string): [string, string] {
  // On Windows a name may start with `=`.
  const at = pair.indexOf('=', 1);
  return [pair.slice(0, at), pair.slice(at + 1)];
}
