// Finds the config that a command uses, from what its tool declares.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readJson } from '../../support/json.js';
import { tryReadDir } from '../../support/paths.js';
import { CONFIG_EXTENSIONS, type Project, type Use } from './project.js';
import { findOption } from './shell.js';

/** How a tool finds its config. */
export interface ConfigSearch {
  /** Paths from the tool's root, in the order in which the tool tries them. */
  names: string[];
  /** The flags whose value is the config. */
  flags?: string[];
  /** The flags whose value is the folder that the tool works in. */
  rootFlags?: string[];
  /** Set if a plain argument names that folder, as in `vite build web`. */
  takesRoot?: boolean;
  /** Set if the tool works the same with no config as with an empty one, which `remove` then deletes. */
  isOptional?: boolean;
  /** What else counts as empty: a config that only repeats the tool's defaults. */
  defaults?: string;
  /** The config that the tool reads if it has none of its own. */
  fallback?: ConfigSearch;
}

/** Any other option is taken to own the word after it. */
const SWITCH =
  /^(?:-w|--(?:watch|force|emptyOutDir|strictPort|cors|turbo\w*|webpack|no-.*|.*=.*))$/;

/** `stem` with each extension, as for `vite.config`. */
export function configNames(stem: string, extensions = CONFIG_EXTENSIONS): string[] {
  return extensions.map(each => `${stem}.${each}`);
}

/** The first of the tool's configs that `folder` has. */
export function findConfigIn(
  project: Project,
  { names }: ConfigSearch,
  folder = project.folder,
): string | undefined {
  return names.map(name => join(folder, name)).find(file => project.exists(file));
}

/** The folder that `vite build web` or `astro dev --root web` works in. */
export function findRoot({ project, command }: Use, search: ConfigSearch): string {
  if (!command) return project.folder;
  const { args, folder } = command;
  const isFolder = ({ value }: { value: string }, index: number): boolean => {
    const previous = args[index - 1]?.value ?? '';
    const isSubcommand = index === 0 && ['build', 'dev', 'serve', 'generate'].includes(value);
    const isPlain = !previous.startsWith('-') || SWITCH.test(previous);
    return isPlain && !isSubcommand && tryReadDir(resolve(folder, value)).length > 0;
  };
  const plain = search.takesRoot ? args.find(isFolder) : undefined;
  return resolve(folder, (findOption(args, ...(search.rootFlags ?? [])) ?? plain)?.value ?? '');
}

/** The config that the command names with a flag. */
export function findNamedConfig(
  { command }: Use,
  { flags = [] }: ConfigSearch,
): string | undefined {
  const named = command && findOption(command.args, ...flags);
  return named && resolve(command.folder, named.value);
}

/** The config that the command names, or else the first in its root. */
export function findToolConfig(use: Use, search: ConfigSearch): string | undefined {
  const named = findNamedConfig(use, search);
  if (named) return named;
  const file = findConfigIn(use.project, search, findRoot(use, search));
  return file && (findTypeScriptSource(file) ?? file);
}

/** `tsc -b` may generate vite.config.js from vite.config.ts, and would overwrite an edit. */
export function findTypeScriptSource(file: string): string | undefined {
  const source = file.replace(/js$/, 'ts');
  if (source === file || !existsSync(source)) return undefined;
  const isEmitted = readdirSync(dirname(file))
    .filter(name => /^tsconfig.*\.json$/.test(name))
    .map(name => readJson<{ compilerOptions: { noEmit?: boolean } }>(join(dirname(file), name)))
    .some(
      each => !each.compilerOptions?.noEmit && JSON.stringify(each).includes(basename(file, '.js')),
    );
  return isEmitted || existsSync(file.replace(/([cm]?)js$/, 'd.$1ts')) ? source : undefined;
}

/** Where to create a config, as an ES module. */
export function newConfigFile(use: Use, search: ConfigSearch): string {
  const extension = use.project.manifest.type === 'module' ? '.js' : '.mjs';
  const name = search.names.find(each => each.endsWith(extension)) ?? search.names[0] ?? '';
  return join(findRoot(use, search), name);
}
