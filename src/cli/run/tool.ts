// Starts the tool, and ends as it ends.
import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Readable } from 'node:stream';
import { loadTinyexec } from '../../support/libraries.js';
import { ancestorPaths, resolveRealPath } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { nativeProgram } from '../../typescript/installed.js';

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Tool {
  child: ChildProcess;
  stdout: Readable;
  stderr: Readable;
  exited: Promise<Exit>;
}

const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2'] as const;
const NOT_FOUND = 127;

/** The tool's command among the arguments of `run`. */
export function parseCommand(args: string[], example: string): [string, ...string[]] {
  const [command, ...rest] = args[0] === '--' ? args.slice(1) : args;
  if (command === undefined || command.startsWith('-'))
    throw new UsageError(`No command was given. Name one, as in \`fn-macro run ${example}\`.`);
  return [command, ...rest];
}

/** Starts a tool whose output passes through us. */
export function startTool(
  [command = '', ...args]: string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
): Tool {
  // It cannot see for itself that there is a terminal.
  const colours = wantsColour() ? { FORCE_COLOR: String(colourLevel()), CLICOLOR_FORCE: '1' } : {};
  const child = spawnTool([findNativeTsc(command, listBinFolders(cwd)) ?? command, ...args], {
    cwd,
    env: { ...colours, ...env },
    stdio: ['inherit', 'pipe', 'pipe'],
  });
  if (!child.stdout || !child.stderr) throw notStarted(command);
  return { child, stdout: child.stdout, stderr: child.stderr, exited: waitForExit(child, command) };
}

/** Starts a program as `npm run` would find it, with no shell to read its arguments. */
export function spawnTool(
  [command = '', ...args]: string[],
  { cwd, env, stdio }: { cwd: string; env: NodeJS.ProcessEnv; stdio: StdioOptions },
): ChildProcess {
  const pathKey = pathVariable(env);
  const path = [...listBinFolders(cwd), env[pathKey]].join(delimiter);
  const nodeOptions = { cwd, env: { ...env, [pathKey]: path }, stdio };
  if (process.platform !== 'win32') return spawn(command, args, nodeOptions);
  // A package's command is a batch file there, which `spawn` alone cannot start.
  // `nodePath` would put Node's own folder ahead of the user's PATH.
  const options = { nodeOptions: { ...nodeOptions, windowsHide: false }, nodePath: false };
  const child = loadTinyexec().x(command, args, options).process;
  if (!child) throw notStarted(command);
  return child;
}

function listBinFolders(cwd: string): string[] {
  return ancestorPaths(cwd).map(folder => join(folder, 'node_modules/.bin'));
}

function notStarted(command: string): UsageError {
  return new UsageError(`"${command}" could not be started. Run the command again.`);
}

/** Windows spells the name in any case. */
export function pathVariable(env: NodeJS.ProcessEnv): string {
  return Object.keys(env).find(key => key.toUpperCase() === 'PATH') ?? 'PATH';
}

/** Forwards our signals to the child meanwhile. */
export function waitForExit(child: ChildProcess, command: string): Promise<Exit> {
  // A terminal sends Ctrl-C to the tool as well, and some tools quit at once on a second one.
  const forward = (signal: NodeJS.Signals): void => {
    if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal);
  };
  for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);

  return new Promise((resolve, reject) => {
    child.on('exit', (code, signal) => resolve({ code, signal }));
    child.on('error', (error: NodeJS.ErrnoException) => {
      const message = `There is no command "${command}" in node_modules/.bin or on PATH. Install it, and give its arguments as separate words.`;
      reject(error.code === 'ENOENT' ? new UsageError(message, NOT_FOUND) : error);
    });
  });
}

/** TypeScript 7's `tsc` is a Node script that starts the native compiler. This skips the script. */
function findNativeTsc(command: string, bins: string[]): string | undefined {
  const found = command === 'tsc' && bins.map(folder => join(folder, 'tsc')).find(existsSync);
  const script = found ? resolveRealPath(found) : '';
  const isNative =
    script.endsWith('/bin/tsc') && existsSync(join(script, '../../lib/getExePath.js'));
  return isNative ? nativeProgram(join(script, '../..')) : undefined;
}

export function wantsColour(): boolean {
  return process.stdout.isTTY && process.stdout.hasColors();
}

function colourLevel(): number {
  return [4, 8, 24].indexOf(process.stdout.getColorDepth()) + 1;
}

/** Ends this process as the tool ended, once all output has been written. */
export async function exitLike({ code, signal }: Exit): Promise<void> {
  for (const stream of [process.stdout, process.stderr])
    await new Promise(done => stream.write('', done));
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  process.exit(signal ? 128 + constants.signals[signal] : code);
}
