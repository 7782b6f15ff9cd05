// Starts Windows commands in a Wine prefix.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const NODE_FOLDER = String.raw`C:\Program Files\nodejs`;

/** Wine would respell the working directory and reset TEMP, so Node starts the command. */
const LAUNCHER = `const { command, cwd, env } = JSON.parse(process.argv[1]);
  const options = { cwd, env: { ...process.env, ...env }, shell: true, stdio: 'inherit' };
  const { status, error } = child_process.spawnSync(command, options);
  if (error) throw error;
  process.exitCode = status;`;

export function wineEnv(prefix) {
  return {
    PATH: process.env.PATH,
    HOME: prefix,
    LANG: 'C.UTF-8',
    WINEPREFIX: prefix,
    WINEPATH: NODE_FOLDER,
    WINEDEBUG: '-all',
    // Wine would offer to download Mono and Gecko.
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  };
}

/** Where a path such as `C:\app` lies on this machine. */
export function toHostPath(prefix, path) {
  return join(prefix, `drive_${path[0].toLowerCase()}`, path.slice(2).replaceAll('\\', '/'));
}

/** A command as pnpm and Yarn write it. npm's own form uses `||`, which Wine 8's cmd.exe gets wrong. */
export function batchFileFor(script) {
  return `@node "%~dp0\\${script.replaceAll('/', '\\')}" %*\r\n`;
}

/** Starts a command line of cmd.exe. */
export function start(prefix, command, { cwd, env }) {
  // Node under Wine cannot write to a pipe of Linux.
  const log = join(prefix, `${randomUUID()}.log`);
  const file = openSync(log, 'a');
  const child = spawn('wine', ['node', '-e', LAUNCHER, JSON.stringify({ command, cwd, env })], {
    env: wineEnv(prefix),
    stdio: ['ignore', file, file],
  });
  closeSync(file);
  const output = () => readFileSync(log, 'utf8').replaceAll('\r\n', '\n');
  return { output, ended: once(child, 'exit').then(([status]) => ({ status, output: output() })) };
}

/** The output of a command that must succeed. */
export async function succeeds(ending) {
  const { status, output } = await ending;
  if (status !== 0) throw new Error(`Exited with ${status}:\n${output}`);
  return output;
}
