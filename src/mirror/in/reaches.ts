// Source that lies outside the workspace is copied too, or tools would miss it or read its calls.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { entriesOf, isInside } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { TS_CONFIG } from './configs.js';

export const CONFIG = /(?:config[^\\/]*\.(?:json|[cm]?[jt]s)|rc\.\w+|biome\.jsonc?)$/;

const IN_CONFIG = /['"`](?:\$\{configDir\}\/)?(\.\.?(?:\/[^'"`\n$]*)?)['"`]/g;
const IN_CODE = /\b(?:from|import|require|path=|URL|glob|src=)\s*\(?\s*['"`](\.\.?\/[^'"`\n$?]*)/g;

/** The paths outside `root` that a file names. */
export function reachesIn(text: string, path: string, root: string): string[] {
  if (isInside(root, path) && !text.includes('..')) return [];
  const found = Array.from(text.matchAll(CONFIG.test(path) ? IN_CONFIG : IN_CODE), ([, name]) => {
    const [fixed, glob] = name!.split('*', 2);
    const target = resolve(dirname(path), fixed!);
    // Other files name a folder above them as a base, and not for all that it holds.
    const isWhole = TS_CONFIG.test(path) && (glob !== undefined || holdsProject(target));
    return isInside(target, root) && !isWhole ? [] : target;
  });
  return [...new Set(found.flat())].filter(
    target => !isInside(root, target) && !IN_NODE_MODULES.test(target),
  );
}

export function holdsProject(folder: string): boolean {
  return existsSync(join(folder, 'tsconfig.json'));
}

/** An import may leave the extension out, or give the one that the file will be compiled to. */
export function pathsMeantBy(target: string): string[] {
  const stem = `${basename(target).replace(/\.[cm]?jsx?$/, '')}.`;
  const others = entriesOf(dirname(target)).filter(({ name }) => name.startsWith(stem));
  return [target, ...others.map(({ name }) => join(dirname(target), name))];
}
