// The places that a tsconfig file names. tsc says nothing of one that is missing from the copy.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { parseJson } from '../../support/json.js';
import { isInside, withSlashes } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { readConfig, type Config } from '../../typescript/projects.js';
import type { Place } from '../place.js';
import { isTooWide } from '../workspace.js';
import { beforeWildcard } from './reaches.js';

export const TS_CONFIG = /[jt]sconfig[^\\/]*\.json$/;

const LARGEST_CONFIG = 2 ** 16;
const KEY = /^(?:\$schema|display|extends|compilerOptions|include|exclude|files|references)$/;
const CONFIG_DIR = '${configDir}';
const OUTPUT_OPTIONS = ['outDir', 'declarationDir', 'outFile', 'tsBuildInfoFile'];

/** `extends` and `-p` take a file of any name. */
export function isTsConfig(path: string, bytes: Buffer): boolean {
  if (!path.endsWith('.json')) return false;
  if (TS_CONFIG.test(path)) return true;
  const config = bytes.length > LARGEST_CONFIG ? {} : parseJson<Config>(bytes.toString());
  const keys = Object.keys(config);
  // A list of routes has `include` too, and its strings must stay as they are.
  const mayBeData = !config.compilerOptions && !config.extends && bytes.includes('"/');
  return keys.length > 0 && keys.every(key => KEY.test(key)) && !mayBeData;
}

export function holdsProject(folder: string): boolean {
  return existsSync(join(folder, 'tsconfig.json'));
}

/** Every place that the file names, and those of them to which it sends output. */
export function placesInTsConfig(
  text: string,
  path: string,
  root: string,
): Record<'all' | 'output', string[]> {
  const folder = dirname(path);
  const own = parseJson<Config>(text);
  const merged = own.extends ? readConfig(path) : own;
  /** A base names places by its own folder, unless it asks for this one. */
  const namesIn = (pick: (config: Partial<Config>) => unknown): string[] => [
    ...stringsIn(pick(own)),
    ...stringsIn(pick(merged)).filter(name => name.startsWith(CONFIG_DIR)),
  ];
  const placeOf = (name: string, base = folder): string =>
    resolve(
      base,
      beforeWildcard(name).replace(CONFIG_DIR, () => folder),
    );

  const [baseUrl] = namesIn(config => config.compilerOptions?.baseUrl).map(name => placeOf(name));
  const aliases = namesIn(config => config.compilerOptions?.paths);
  const sources = [
    ...namesIn(config => config.include).map(name => placeOf(name)),
    ...aliases.map(name => placeOf(name, baseUrl)),
    ...(baseUrl ? [baseUrl] : []),
  ];
  // Any other option names a folder above the workspace as a base, and not for all that it holds.
  const others = namesIn(config => config)
    .filter(name => /^(?:\.|\$\{)/.test(name) || isAbsolute(name))
    .map(name => placeOf(name))
    .filter(place => !isInside(place, root) || holdsProject(place));
  const output = namesIn(config => OUTPUT_OPTIONS.map(name => config.compilerOptions?.[name]))
    .map(name => placeOf(name))
    .filter(place => !isInside(place, path));
  return { all: [...sources, ...others].filter(place => !isTooWide(place)), output };
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Object.values(value ?? {}).flatMap(stringsIn);
}

/** An absolute path would lead back to the calls. A key, such as the alias `/@/*`, is no path. */
export function withPathsInCopy(text: string, place: Place): string {
  return text.replace(/"(?:\/|\w:)(?:[^"\\]|\\[\\/])*"(?!\s*:)/g, quoted => {
    const named = resolve(JSON.parse(quoted) as string);
    const stays = IN_NODE_MODULES.test(named) || dirname(named) === named;
    return stays ? quoted : JSON.stringify(withSlashes(place.toCopy(named)));
  });
}
