// Passes the preload on to children and workers that get an environment of their own, and refuses
// to start a tool that would read the calls past it.
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import threads from 'node:worker_threads';
import { arePatchesOff, unpatched } from '../support/patch-fs.js';
import { withPreload } from './environment.js';
import { describeNativeReader } from './native-readers.js';
import { print, type Session } from './session.js';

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
    checkCommand(options.file, options.args.slice(1), session);
    const env = withPreload(Object.fromEntries(options.envPairs.map(splitPair)), session.settings);
    const envPairs = Object.entries(env).map(([name, value]) => `${name}=${value}`);
    return spawn.call(this, { ...options, envPairs });
  };
}

function followSyncProcesses(session: Session): void {
  for (const name of ['spawnSync', 'execFileSync', 'execSync'] as const) {
    const apply = (start: Start, _: unknown, [file, ...rest]: unknown[]): unknown => {
      if (arePatchesOff()) return start(file, ...rest);
      // Both the list of arguments and the options may be left out.
      const lists = rest.filter(Array.isArray);
      const options: SyncOptions = rest.find(each => each && !Array.isArray(each)) ?? {};
      const args = lists.flat().map(String);
      if (name === 'execSync' || options.shell) checkScript([file, ...args].join(' '), session);
      else checkCommand(String(file), args, session);
      const env = withPreload(options.env ?? process.env, session.settings);
      return start(file, ...lists, { ...options, env });
    };
    Object.assign(childProcess, { [name]: new Proxy(childProcess[name] as Start, { apply }) });
  }
}

function followWorkers({ settings }: Session): void {
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, [file, options]: [string, threads.WorkerOptions?], newTarget) {
      // Any other worker inherits the preload.
      const own = !arePatchesOff() && typeof options?.env === 'object' && options.env;
      const changed = own ? { ...options, env: withPreload(own, settings) } : options;
      return Reflect.construct(Worker, [file, changed], newTarget) as threads.Worker;
    },
  });
}

function splitPair(pair: string): [string, string] {
  // On Windows a name may start with `=`.
  const at = pair.indexOf('=', 1);
  return [pair.slice(0, at), pair.slice(at + 1)];
}

function checkCommand(program: string, args: string[], session: Session): void {
  const isShell = /(?:^|[\\/])(?:(?:ba|da|z)?sh|cmd(?:\.exe)?)$/i.test(program);
  const script = args[args.findIndex(arg => /^[-/]c$/i.test(arg)) + 1];
  if (isShell && script !== undefined) checkScript(script, session);
  else assertNotNative(program, args, session);
}

/** A rough reading is enough, since most of these tools start in Node and are then checked again. */
function checkScript(script: string, session: Session): void {
  const unquoted = script.replace(/^"([^]*)"$/, '$1').replace(/"[^"]*"|'[^']*'/g, '""');
  for (const command of unquoted.split(/[;&|()\n]/)) {
    const words = command.split(/\s+/).filter(word => !/^(?:\w+=.*|exec|)$/.test(word));
    assertNotNative(words[0] ?? '', words.slice(1), session);
  }
  const dropsPreload = /(?:^|[;&|(]|export|set)\s*(?:\w+=\S*\s+)*NODE_OPTIONS=/.test(script);
  if (dropsPreload && !/[$%]\{?NODE_OPTIONS|fn[.-]macro/.test(script))
    print(
      `fn-macro: \`${script}\` replaces NODE_OPTIONS, so it does not get the arrows from \`--in-place\`. Add $NODE_OPTIONS to the new value.`,
    );
}

function assertNotNative(program: string, args: string[], session: Session): void {
  const reason = describeNativeReader(program, args);
  if (reason === undefined) return;
  // The command fails even if the tool swallows this error.
  unpatched(() => session.fail(`fn-macro: ${reason}`));
  throw new Error(`fn-macro: ${reason}`);
}
