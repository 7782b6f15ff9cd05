// Source that lies outside the workspace is copied too, or tools would miss it or read its calls.
import { basename, dirname, join, resolve } from 'node:path';
import { parseJson } from '../../support/json.js';
import { entriesOf, isInside } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';

export const CONFIG = /(?:config[^\\/]*\.(?:json|[cm]?[jt]s)|rc\.\w+|biome\.jsonc?)$/;

const IN_CONFIG = /['"`](\.\.?(?:\/[^'"`\n$]*)?)['"`]/g;
const IN_CODE =
  /\b(?:from|import|require|path=|URL|glob|src=)\s*\(?\s*(?:\/\*.*?\*\/\s*)*['"`](\.\.?(?:\/(?:[^'"`\n$?]|\$(?!\{))*|(?=['"`])))/g;

/** The places that a script, or a tool's configuration, may name outside `root`. */
export function placesIn(text: string, path: string, root: string): string[] {
  if (isInside(root, path) && !text.includes('..')) return [];
  return Array.from(text.matchAll(CONFIG.test(path) ? IN_CONFIG : IN_CODE), ([, name]) => {
    const target = resolve(dirname(path), beforeWildcard(name!));
    // A folder above is named as a base or for its index, and not for all that it holds.
    return isInside(target, root) ? join(target, 'index.js') : target;
  });
}

/** The same for the scripts of a package.json. */
export function placesInScripts(text: string, path: string, root: string): string[] {
  const { scripts } = parseJson<{ scripts: object }>(text);
  const names =
    Object.values(scripts ?? {})
      .join(' ')
      .match(/(?<![^\s='"])\.\.\/[^\s'";&|)]*/g) ?? [];
  return names
    .map(name => resolve(dirname(path), beforeWildcard(name)))
    .filter(target => !isInside(target, root));
}

/** The folder that holds all that a pattern can match. */
export function beforeWildcard(pattern: string): string {
  return pattern.replace(/[^\\/]*[*?].*/, '');
}

export function outside(root: string, places: string[]): string[] {
  return [...new Set(places)].filter(
    place => !isInside(root, place) && !IN_NODE_MODULES.test(place),
  );
}

/** An import may leave the extension out, or give the one that the file will be compiled to. */
export function pathsMeantBy(target: string): string[] {
  const stem = `${basename(target).replace(/\.[cm]?jsx?$/, '')}.`;
  const others = entriesOf(dirname(target)).filter(({ name }) => name.startsWith(stem));
  return [target, ...others.map(({ name }) => join(dirname(target), name))];
}
