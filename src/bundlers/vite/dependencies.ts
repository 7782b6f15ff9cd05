import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { unlessUnreadable } from '../../support/errors.js';
import { ancestorPaths, tryReadDir } from '../../support/paths.js';
import { ANY_SCRIPT, MENTIONS_PACKAGE } from '../../transform/read/language.js';
import type { Filter } from '../filter.js';

/** In a manifest, the first script after `main` or `exports` that is not a declaration file. */
const MAIN_SCRIPT = new RegExp(
  String.raw`"(?:main|exports)":[^]*?"([^"*]+\.(?:${ANY_SCRIPT}))(?<!\.d\.[cm]?ts)"`,
);

/**
 * The installed packages to expand: those whose manifest or main file names the macro.
 * With no filter, dependencies are excluded and none is read.
 */
export function findDependenciesWithCalls(
  root: string,
  accepts: Filter | undefined,
): Record<'all' | 'commonJs', string[]> {
  const found = { all: [] as string[], commonJs: [] as string[] };
  if (!accepts) return found;
  for (const [name, folder] of listInstalledPackages(resolve(root))) {
    if (name === PACKAGE_NAME || !accepts(join(folder, 'index.js'))) continue;
    const manifest = readTextOrEmpty(join(folder, 'package.json'));
    const code = readMainFile(folder, manifest);
    if (!MENTIONS_PACKAGE.test(manifest) && !MENTIONS_PACKAGE.test(code)) continue;
    found.all.push(name);
    if (!/^\s*(?:import|export)\b/m.test(code)) found.commonJs.push(name);
  }
  return found;
}

function readMainFile(folder: string, manifest: string): string {
  const script = MAIN_SCRIPT.exec(manifest)?.[1];
  // `main` may name a folder, even one like `chart.js`, or leave out the extension.
  const main = /"main":\s*"([^"]+)"/.exec(manifest)?.[1] ?? '.';
  const read = (...names: string[]): string => readTextOrEmpty(join(folder, ...names));
  return (script && read(script)) || read(`${main}.js`) || read(main, 'index.js');
}

/** Each package's folder by its name. The nearest wins. */
function listInstalledPackages(root: string): Map<string, string> {
  const listNames = (folder: string): string[] => tryReadDir(folder).map(({ name }) => name);
  const packages = new Map<string, string>();
  for (const modules of ancestorPaths(root)
    .reverse()
    .map(folder => join(folder, 'node_modules'))) {
    const names = listNames(modules).flatMap(entry =>
      entry.startsWith('@')
        ? listNames(join(modules, entry)).map(name => `${entry}/${name}`)
        : entry,
    );
    for (const name of names) packages.set(name, join(modules, name));
  }
  return packages;
}

/** Gives an empty string if the path is not a file. */
export function readTextOrEmpty(path: string): string {
  return unlessUnreadable(() => readFileSync(path, 'utf8')) ?? '';
}
