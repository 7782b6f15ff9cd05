// The paths in a tool's arguments.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { isInside, realPathOf, upFrom } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import type { State } from '../state.js';
import { beforeWildcard } from './reaches.js';
import { holdsProject, TS_CONFIG } from './tsconfigs.js';

/** The path in `path` or `--flag=path`. */
function pathIn(word: string): string {
  return word.replace(/^--?[\w-]+=/, '');
}

/** What an argument names outside the workspace, if the tool would find source there. */
export function placeNamedBy(word: string): string[] {
  const name = pathIn(word);
  if (!isAbsolute(name) && !/^\.\.(?:[\\/]|$)/.test(name)) return [];
  const path = resolve(beforeWildcard(name));
  if (IN_NODE_MODULES.test(path)) return [];
  if (TS_CONFIG.test(path)) return [dirname(path)];
  if (holdsProject(path) || existsSync(join(path, 'package.json'))) return [path];
  return isAbsolute(name) || isInside(path, process.cwd()) ? [] : [path];
}

/** An absolute path would lead the tool back to the calls. */
export function argumentInCopy(word: string, { place, folders }: State): string {
  const name = pathIn(word);
  if (!isAbsolute(name)) return word;
  const path = [resolve(name), realPathOf(resolve(name))].find(each =>
    upFrom(each).some(above => folders.has(above)),
  );
  if (path === undefined) return word;
  return word.slice(0, -name.length) + place.toCopy(path) + (/[\\/]$/.exec(name)?.[0] ?? '');
}
