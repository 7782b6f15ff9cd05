// Finds the paths outside the workspace that its files and the command name. They are mirrored too,
// or a tool would miss them or read their calls.
import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { parseJson } from '../../support/json.js';
import {
  ancestorPaths,
  isInside,
  resolveRealPath,
  spellAsOnDisk,
  tryReadDir,
} from '../../support/paths.js';
import { ANY_PLAIN_SCRIPT, IN_NODE_MODULES } from '../../transform/read/language.js';
import { readConfig, TS_CONFIG, type TsConfig } from '../../typescript/projects.js';
import type { Mirror } from '../types.js';
import { isTooWide } from '../workspace.js';

export const CONFIG = new RegExp(
  String.raw`(?:config[^\\/]*\.(?:json|${ANY_PLAIN_SCRIPT})|rc\.\w+|biome\.jsonc?)$`,
);

const PATH_IN_CONFIG = /['"`](\.\.?(?:\/[^'"`\n$]*)?)['"`]/g;
const PATH_IN_CODE =
  /\b(?:from|import|require|path=|URL|glob|src=)\s*\(?\s*(?:\/\*.*?\*\/\s*)*['"`](\.\.?(?:\/(?:[^'"`\n$?]|\$(?!\{))*|(?=['"`])))/g;
const PATH_IN_COMMAND = /(?<![^\s='">])\.\.\/[^\s'";&|)]*/g;
const CONFIG_DIR = '${configDir}';
const OUTPUT_OPTIONS = ['outDir', 'declarationDir', 'outFile', 'tsBuildInfoFile'];

export function keepExternal(root: string, paths: string[]): string[] {
  return [...new Set(paths)].filter(path => !isInside(root, path) && !IN_NODE_MODULES.test(path));
}

/** An import may leave the extension out, or give the one that the file will be compiled to. */
export function candidatePaths(target: string): string[] {
  const stem = `${basename(target).replace(/\.[cm]?jsx?$/, '')}.`;
  const others = tryReadDir(dirname(target)).filter(({ name }) => name.startsWith(stem));
  return [target, ...others.map(({ name }) => join(dirname(target), name))];
}

/** In a script, or a tool's configuration. */
export function findPathsInCode(text: string, path: string, root: string): string[] {
  if (isInside(root, path) && !text.includes('..')) return [];
  const pattern = CONFIG.test(path) ? PATH_IN_CONFIG : PATH_IN_CODE;
  return Array.from(text.matchAll(pattern), ([, name = '']) => {
    const target = resolve(dirname(path), globBase(name));
    // A folder above is named as a base or for its index, and not for all that it holds.
    return isInside(target, root) ? join(target, 'index.js') : target;
  });
}

/** In the scripts of a package.json. */
export function findPathsInScripts(text: string, path: string, root: string): string[] {
  if (!text.includes('../')) return [];
  const { scripts } = parseJson<{ scripts: object }>(text);
  return findPathsInCommand(Object.values(scripts ?? {}).join(' '), dirname(path), root);
}

function findPathsInCommand(command: string, folder: string, root: string): string[] {
  return (command.match(PATH_IN_COMMAND) ?? [])
    .map(name => resolve(folder, globBase(name)))
    .filter(target => !isInside(target, root));
}

/** Every path that a tsconfig file names, and those of them to which it sends output. */
export function findPathsInTsConfig(
  text: string,
  path: string,
  root: string,
): Record<'all' | 'output', string[]> {
  const folder = dirname(path);
  const own = parseJson<TsConfig>(text);
  const merged = own.extends ? readConfig(path) : own;
  // The paths in a base config are relative to its own folder, unless they ask for this one.
  const pickNames = (pick: (config: Partial<TsConfig>) => unknown): string[] => [
    ...collectStrings(pick(own)),
    ...collectStrings(pick(merged)).filter(name => name.startsWith(CONFIG_DIR)),
  ];
  const toPath = (name: string, base = folder): string =>
    spellAsOnDisk(
      resolve(
        base,
        globBase(name).replace(CONFIG_DIR, () => folder),
      ),
    );

  const [baseUrl] = pickNames(config => config.compilerOptions?.baseUrl).map(name => toPath(name));
  const sources = [
    ...pickNames(config => config.include).map(name => toPath(name)),
    ...pickNames(config => config.compilerOptions?.paths).map(name => toPath(name, baseUrl)),
    ...(baseUrl ? [baseUrl] : []),
  ];
  // Any other option names a folder above the workspace as a base, and not for all that it holds.
  const others = pickNames(config => config)
    .filter(name => /^(?:\.|\$\{)/.test(name) || isAbsolute(name))
    .map(name => toPath(name))
    .filter(each => !isInside(each, root) || holdsTsConfig(each));
  const output = pickNames(config => OUTPUT_OPTIONS.map(name => config.compilerOptions?.[name]))
    .map(name => toPath(name))
    .filter(each => !isInside(each, path));
  return { all: [...sources, ...others].filter(each => !isTooWide(each)), output };
}

function collectStrings(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Object.values(value ?? {}).flatMap(collectStrings);
}

/** In one argument of the tool, which may be a whole command, as after `sh -c`. */
export function findPathsInArgument(word: string): string[] {
  const name = withoutFlag(word);
  if (!isAbsolute(name) && !/^\.\.(?:[\\/]|$)/.test(name))
    return keepExternal(process.cwd(), findPathsInCommand(word, '.', process.cwd()));
  const path = spellAsOnDisk(resolve(globBase(name)));
  if (IN_NODE_MODULES.test(path)) return [];
  if (TS_CONFIG.test(path)) return [dirname(path)];
  if (holdsTsConfig(path) || existsSync(join(path, 'package.json'))) return [path];
  return isAbsolute(name) || isInside(path, process.cwd()) ? [] : [path];
}

/** Rewrites a path in an argument of the tool, so that it leads to the same file from the mirror. */
export function mirrorArgument(word: string, { directory, folders }: Mirror): string {
  const name = withoutFlag(word);
  if (!isAbsolute(name)) {
    // Another project's node_modules is not in the mirror. The workspace's own is, with its own caches.
    const real = resolve(name);
    const modules = ancestorPaths(real).findLast(each => basename(each) === 'node_modules');
    const isUnmirrored = modules && existsSync(real) && !existsSync(directory.toMirror(modules));
    return isUnmirrored ? word.slice(0, -name.length) + real : word;
  }
  // An absolute path would lead the tool back to the calls.
  const path = [spellAsOnDisk, resolveRealPath]
    .map(spell => spell(resolve(name)))
    .find(each => ancestorPaths(each).some(above => folders.has(above)));
  if (path === undefined) return word;
  return word.slice(0, -name.length) + directory.toMirror(path) + (/[\\/]$/.exec(name)?.[0] ?? '');
}

function withoutFlag(word: string): string {
  return word.replace(/^--?[\w-]+=/, '');
}

/** The folder that holds all that a pattern can match. */
function globBase(pattern: string): string {
  return pattern.replace(/[^\\/]*[*?].*/, '');
}

function holdsTsConfig(folder: string): boolean {
  return existsSync(join(folder, 'tsconfig.json'));
}

/** The words of a command that may be paths below the working directory. These are never linked. */
export function findLocalPaths(args: string[]): string[] {
  return args
    .flatMap(arg => [arg, ...arg.split(/[\s;&|<>]+/)])
    .map(word => spellAsOnDisk(resolve(globBase(withoutFlag(word)))))
    .filter(path => isInside(process.cwd(), path));
}
