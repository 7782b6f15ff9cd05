// Finds the config that a command uses, from what its tool declares.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parseJson, readJson, tryReadJson } from '../../support/json.js';
import { ancestorPaths, tryReadDir } from '../../support/paths.js';
import type { TsConfig } from '../../typescript/projects.js';
import type { Project, Use } from './project.js';
import { findOption, isComputed, ownArguments, type Word } from './shell.js';

/** How a tool finds its config. */
export interface ConfigSearch {
  /** Paths from the tool's root, in the order in which the tool tries them. */
  names: string[];
  /** The flags whose value is the config. */
  flags?: string[];
  /** Set if that value is a path from the root, and not from where the command runs. */
  isNamedFromRoot?: boolean;
  /** The flags whose value is the folder that the tool works in. */
  rootFlags?: string[];
  /** Set if a plain argument names that folder, as in `vite build web`. */
  takesRoot?: boolean;
  /** Whether the tool goes on to the folders above its root. */
  searchesUp?(use: Use): boolean;
  /** The key under which package.json may hold the config. That is tried last. */
  manifestKey?: string;
  /** Set if the tool works the same with no config as with an empty one, which `remove` then deletes. */
  isOptional?: boolean;
  /** What else counts as empty: a config that only repeats the tool's defaults. */
  defaults?: string;
  /** The config that the tool reads if it has none of its own. */
  fallback?: ConfigSearch;
}

/** Any other option is taken to own the word after it. */
const SWITCH =
  /^(?:-w|--(?:watch|force|emptyOutDir|strictPort|cors|app|profile|debug|turbo\w*|webpack|no-.*|.*=.*))$/;

const SUBCOMMANDS = ['build', 'dev', 'serve', 'generate', 'start', 'export'];

/** `stem` with each of the extensions, which have spaces between them. */
export function configNames(stem: string, extensions: string): string[] {
  return extensions.split(' ').map(each => `${stem}.${each}`);
}

/** The first of the tool's configs that `folder` has. */
export function findConfigIn(
  project: Project,
  search: ConfigSearch,
  folder = project.folder,
): string | undefined {
  return listPlaces(project, search, folder).find(file => project.exists(file));
}

function listPlaces(project: Project, search: ConfigSearch, folder: string): string[] {
  const { names, manifestKey } = search;
  const manifest = join(folder, 'package.json');
  const isInManifest = manifestKey && Object.hasOwn(parseJson(project.read(manifest)), manifestKey);
  return [...names.map(name => join(folder, name)), ...(isInManifest ? [manifest] : [])];
}

/** The files that the command tries, in its order. It loads the first that exists. */
export function listCandidates(use: Use, search: ConfigSearch): string[] {
  const named = findNamedConfig(use, search);
  if (named) return [named];
  const root = findRoot(use, search);
  return (search.searchesUp?.(use) ? ancestorPaths(root) : [root]).flatMap(folder =>
    [search, search.fallback].flatMap(each => (each ? listPlaces(use.project, each, folder) : [])),
  );
}

/** The folder that `vite build web` or `astro dev --root web` works in. */
export function findRoot(use: Use, search: ConfigSearch): string {
  const { project, command } = use;
  if (!command) return project.folder;
  const args = ownArguments(command);
  const folder =
    command.runsInMembers && !search.searchesUp?.(use) ? join(command.folder, '*') : command.folder;
  const isFolder = ({ value }: Word, index: number): boolean => {
    const previous = args[index - 1]?.value ?? '';
    const isSubcommand = index === 0 && SUBCOMMANDS.includes(value);
    const isPlain = !value.startsWith('-') && (!previous.startsWith('-') || SWITCH.test(previous));
    const mayExist = isComputed(value) || tryReadDir(resolve(folder, value)).length > 0;
    return isPlain && !isSubcommand && mayExist;
  };
  const plain = search.takesRoot ? args.find(isFolder) : undefined;
  return resolve(folder, (findOption(args, ...(search.rootFlags ?? [])) ?? plain)?.value ?? '');
}

/** The config that the command names with a flag. */
export function findNamedConfig(use: Use, search: ConfigSearch): string | undefined {
  const { command } = use;
  const named = command && findOption(ownArguments(command), ...(search.flags ?? []));
  return (
    named && resolve(search.isNamedFromRoot ? findRoot(use, search) : command.folder, named.value)
  );
}

/**
 * The config that the command loads, or nothing if it surely loads none. Where the script names
 * a file or folder that is not there, this is a path that does not exist, which no edit accepts.
 */
export function findToolConfig(use: Use, search: ConfigSearch): string | undefined {
  const candidates = listCandidates(use, search);
  if (findNamedConfig(use, search) || !existsSync(findRoot(use, search))) return candidates[0];
  const file = candidates.find(each => use.project.exists(each));
  return file && (findTypeScriptSource(file) ?? file);
}

/** `tsc -b` may generate vite.config.js from vite.config.ts, and would overwrite an edit. */
export function findTypeScriptSource(file: string): string | undefined {
  const source = file.replace(/js$/, 'ts');
  if (source === file || !existsSync(source)) return undefined;
  const isEmitted = readdirSync(dirname(file))
    .filter(name => /^tsconfig.*\.json$/.test(name))
    // TypeScript builds nothing from a broken file.
    .flatMap(name => tryReadJson<TsConfig>(join(dirname(file), name)) ?? [])
    .some(
      each => !each.compilerOptions?.noEmit && JSON.stringify(each).includes(basename(file, '.js')),
    );
  return isEmitted || existsSync(file.replace(/([cm]?)js$/, 'd.$1ts')) ? source : undefined;
}

/** Where to create a config, as an ES module. */
export function newConfigFile(root: string, search: ConfigSearch): string {
  const manifests = ancestorPaths(root).map(folder => join(folder, 'package.json'));
  const manifest = manifests.find(existsSync);
  const isModule = manifest && readJson<{ type: string }>(manifest).type === 'module';
  const extension = isModule ? '.js' : '.mjs';
  const name = search.names.find(each => each.endsWith(extension)) ?? search.names[0] ?? '';
  return join(root, name);
}
