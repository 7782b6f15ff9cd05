// Git must never see the mirror, or it would commit the expansions. So the tool finds a shim in
// place of git. The shim asks the run for a sync, starts git in the user's own folder, and asks again.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { isAlive, MirrorDirectory } from '../../mirror/directory.js';
import { resolveRealPath, tryReadDir, withSlashes } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { exitLike, pathVariable, waitForExit } from './tool.js';

/** The shim sets this for `fn-macro run git`, to the path of a `Shim` as JSON. */
const SHIM_VARIABLE = 'FN_MACRO_GIT';
const POLL_MS = 20;
/** Poll rarely: most tools never run git, and each poll costs them CPU time. */
const POLL_UNTIL_FIRST_USE_MS = 100;
const REQUEST = /^request-\d+$/;
/** These never read the working tree. `rev-parse` must give the tool paths in the mirror. */
const RUN_IN_MIRROR = ['rev-parse', 'rev-list', 'log'];
const TAKES_VALUE = ['-c', '-C', '--git-dir', '--work-tree', '--namespace', '--config-env'];

interface Shim {
  /** The mirror's directory, the process that syncs it, and the real git. */
  folder: string;
  pid: number;
  git: string;
}

const quote = (word: string): string => `'${word.replaceAll("'", String.raw`'\''`)}'`;

/**
 * Many tools put Node's own folder, which may hold git, ahead of PATH. But they put the
 * `node_modules/.bin` of each folder above the working directory ahead of that.
 */
function shimFolder(directory: MirrorDirectory): string {
  return join(directory.folder, 'node_modules', '.bin');
}

/** Returns the tool's environment, with the shim on its PATH. */
export function installGitShim(
  directory: MirrorDirectory,
  env: NodeJS.ProcessEnv,
): NodeJS.ProcessEnv {
  const path = pathVariable(env);
  const git = (env[path] ?? '')
    .split(delimiter)
    .map(folder => resolve(folder, process.platform === 'win32' ? 'git.exe' : 'git'))
    .find(existsSync);
  if (git === undefined) return env;

  const folder = shimFolder(directory);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const shim = JSON.stringify({ folder: directory.folder, pid: process.pid, git } satisfies Shim);
  writeFileSync(join(folder, 'shim.json'), shim);
  const cli = resolveRealPath(process.argv[1] ?? '');
  const command = [process.execPath, cli, 'run', 'git'];
  const script = [
    '#!/bin/sh',
    `case $1 in ${RUN_IN_MIRROR.join('|')}) exec ${quote(git)} "$@";; esac`,
    `${SHIM_VARIABLE}=${quote(join(folder, 'shim.json'))} exec ${command.map(quote).join(' ')} "$@"\n`,
  ];
  writeFileSync(join(folder, 'git'), script.join('\n'), { mode: 0o700 });
  if (process.platform === 'win32') writeBatchShim(folder, cli);
  return { ...env, ...guardVariables(directory, env), [path]: folder + delimiter + env[path] };
}

/** cmd.exe reads a batch file in the console's code page, so no path is written into it. */
function writeBatchShim(folder: string, cli: string): void {
  writeFileSync(join(folder, 'start.mjs'), `import ${JSON.stringify(pathToFileURL(cli))};\n`);
  writeFileSync(
    join(folder, 'git.cmd'),
    `@setlocal\r\n@set "${SHIM_VARIABLE}=%~dp0shim.json"\r\n@node "%~dp0start.mjs" run git %*\r\n`,
  );
}

/**
 * A git that is started by its full path skips the shim. So does `spawn('git')` on Windows, which
 * looks only for `git.exe`. This filter stops such a git from reading the mirror.
 */
function guardVariables(directory: MirrorDirectory, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const attributes = join(shimFolder(directory), 'attributes');
  writeFileSync(attributes, '* filter=fn-macro\n');
  const how = process.platform === 'win32' ? 'through a shell' : 'from PATH';
  const message = `fn-macro: git would read the expanded files, since it was not started ${how} as \`git\`. Run this step with \`fn-macro run --in-place\`, or without \`fn-macro run\`.`;
  const settings = Object.entries({
    'core.attributesFile': attributes,
    'filter.fn-macro.required': 'true',
    'filter.fn-macro.smudge': 'cat',
    'filter.fn-macro.clean': `case $(pwd -P) in */${directory.name}/*) echo ${quote(message)} >&2; exit 1;; esac; cat`,
  });
  const first = Number(env.GIT_CONFIG_COUNT) || 0;
  return Object.fromEntries([
    ['GIT_CONFIG_COUNT', String(first + settings.length)],
    ...settings.flatMap(([key, value], index) => [
      [`GIT_CONFIG_KEY_${first + index}`, key],
      [`GIT_CONFIG_VALUE_${first + index}`, value],
    ]),
  ]) as NodeJS.ProcessEnv;
}

/** Answers the shim. `sync` tells whether git may go on. Returns a function that stops answering. */
export function answerGitShim(directory: MirrorDirectory, sync: () => boolean): () => void {
  const folder = shimFolder(directory);
  let timer = setInterval(answer, POLL_UNTIL_FIRST_USE_MS);
  return () => clearInterval(timer);

  function answer(): void {
    const requests = tryReadDir(folder).filter(({ name }) => REQUEST.test(name));
    if (requests.length === 0) return;
    clearInterval(timer);
    timer = setInterval(answer, POLL_MS);
    const isSynced = sync();
    for (const { name } of requests) {
      const request = join(folder, name);
      if (isSynced || !existsSync(request)) rmSync(request, { force: true });
      else renameSync(request, `${request}-failed`);
    }
  }
}

export function isGitShim(): boolean {
  return process.env[SHIM_VARIABLE] !== undefined;
}

/** The shim's side. */
export async function runGit(args: string[]): Promise<void> {
  const { [SHIM_VARIABLE]: shimFile = '', ...env } = process.env;
  const shim = JSON.parse(readFileSync(shimFile, 'utf8')) as Shim;
  const directory = new MirrorDirectory(shim.folder);
  const start = (
    words: string[],
    cwd: string,
    variables: NodeJS.ProcessEnv,
  ): ReturnType<typeof waitForExit> =>
    waitForExit(spawn(shim.git, words, { cwd, env: variables, stdio: 'inherit' }), 'git');

  const subcommand = args.find(
    (arg, index) => !arg.startsWith('-') && !TAKES_VALUE.includes(args[index - 1] ?? ''),
  );
  if (subcommand === undefined || RUN_IN_MIRROR.includes(subcommand))
    return exitLike(await start(args, process.cwd(), env));

  const toProject = (text: string): string => toProjectPaths(text, directory);
  // A tool's cache in node_modules exists only in the mirror, and holds none of the user's files.
  const isInCache = /[\\/]node_modules[\\/]\./.test(process.cwd());
  const usesMirror = !isInCache && [process.cwd(), ...args].some(text => toProject(text) !== text);
  const mapped = usesMirror ? toProject : String;

  if (usesMirror) await requestSync(shim, dirname(shimFile));
  const variables = Object.entries(withoutShim(env, dirname(shimFile))).map(
    ([name, value = '']) => [name, mapped(value)],
  );
  const exit = await start(
    args.map(mapped),
    mapped(process.cwd()),
    Object.fromEntries(variables) as NodeJS.ProcessEnv,
  );
  if (usesMirror) await requestSync(shim, dirname(shimFile));
  return exitLike(exit);
}

/** Rewrites each path of the mirror in an argument or a variable. */
function toProjectPaths(text: string, { base }: MirrorDirectory): string {
  if (process.platform !== 'win32') return text.replaceAll(`${base}/`, '/');
  const [before, ...paths] = text
    .split(`${base}\\`)
    .flatMap(part => part.split(`${withSlashes(base)}/`));
  // Each now starts with the folder that stands for its drive.
  return before + paths.map(path => path.replace(/^\w\b/, '$&:').replace(/^UNC/, '\\')).join('');
}

/** For the real git and its hooks. */
function withoutShim(env: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv {
  const path = pathVariable(env);
  const plain = {
    ...env,
    [path]: env[path]
      ?.split(delimiter)
      .filter(each => each !== folder)
      .join(delimiter),
  };
  for (const [name, value] of Object.entries(env)) {
    // The tool may have numbered more settings after ours, so this one is renamed, not removed.
    if (name.startsWith('GIT_CONFIG_VALUE_') && value === join(folder, 'attributes'))
      plain[name.replace('VALUE', 'KEY')] = 'fn-macro.unused';
  }
  return plain;
}

async function requestSync({ pid }: Shim, folder: string): Promise<void> {
  const request = join(folder, `request-${process.pid}`);
  writeFileSync(request, '');
  while (existsSync(request) && isAlive(pid)) await sleep(POLL_MS / 4);
  if (existsSync(request) || existsSync(`${request}-failed`)) {
    throw new UsageError(
      "git was stopped, since the tool's changes have not all reached your folder. See the lines above.",
      1,
    );
  }
}
