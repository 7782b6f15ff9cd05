import type { ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, join } from 'node:path';
import { x } from 'tinyexec';
import { realPathOf, upFrom } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { nativeProgram } from '../../typescript/installed.js';

export interface Ending {
  code: number | null;
  signal: NodeJS.Signals | null;
}

const PASSED_ON = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'] as const;
const NOT_FOUND = 127;

/** Starts a program as `npm run` would find it, with no shell to read its arguments. */
export function startTool(
  [command, ...args]: string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
): { child: ChildProcess; ended: Promise<Ending> } {
  // Its output reaches the terminal through us, so it cannot see for itself that there is one.
  const colours = wantsColour() ? { FORCE_COLOR: String(colourLevel()), CLICOLOR_FORCE: '1' } : {};
  const pathKey = Object.keys(env).find(key => key.toUpperCase() === 'PATH') ?? 'PATH';
  const path = [...upFrom(cwd).map(folder => join(folder, 'node_modules/.bin')), env[pathKey]].join(
    delimiter,
  );
  const child = x(shortcutFor(command!, cwd), args, {
    nodeOptions: {
      cwd,
      env: { ...colours, ...env, [pathKey]: path },
      stdio: ['inherit', 'pipe', 'pipe'],
    },
    // It would put Node's own folder ahead of the user's PATH.
    nodePath: false,
  }).process!;

  // A terminal sends Ctrl-C to the tool as well, and some take a second one as an order to die.
  const passOn = (signal: NodeJS.Signals): void => {
    if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal);
  };
  for (const signal of PASSED_ON) process.on(signal, passOn);

  const ended = new Promise<Ending>((resolve, reject) => {
    child.on('exit', (code, signal) => resolve({ code, signal }));
    child.on('error', (error: NodeJS.ErrnoException) => {
      const message = `There is no command "${command}" in node_modules/.bin or on PATH. Install it, and give its arguments as separate words.`;
      reject(error.code === 'ENOENT' ? new UsageError(message, NOT_FOUND) : error);
    });
  });
  return { child, ended };
}

function shortcutFor(command: string, cwd: string): string {
  if (command !== 'tsc') return command;
  const found = upFrom(cwd)
    .map(folder => join(folder, 'node_modules/.bin/tsc'))
    .find(existsSync);
  const script = found && realPathOf(found);
  const isOfNativePackage =
    script?.endsWith('/bin/tsc') && existsSync(join(script, '../../lib/getExePath.js'));
  return (isOfNativePackage && nativeProgram(join(script!, '../..'))) || command;
}

export function wantsColour(): boolean {
  return process.stdout.isTTY && process.stdout.hasColors();
}

function colourLevel(): number {
  return [4, 8, 24].indexOf(process.stdout.getColorDepth()) + 1;
}

/** Ends this process as the tool ended, once all output has been written. */
export async function endAs({ code, signal }: Ending): Promise<void> {
  for (const stream of [process.stdout, process.stderr])
    await new Promise(done => stream.write('', done));
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  process.exit(code ?? 128 + constants.signals[signal!]);
}
