// The few configuration files that would mean something else in the mirror.
import { dirname, posix, resolve } from 'node:path';
import { parseJson } from '../../support/json.js';
import { spellAsOnDisk, withSlashes } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import { TS_CONFIG, type TsConfig } from '../../typescript/projects.js';
import type { MirrorDirectory } from '../directory.js';

export const PNP_MAP = /[\\/]\.pnp\.(?:cjs|data\.json)$/;

const MAX_CONFIG_SIZE = 2 ** 16;
const TS_CONFIG_KEY =
  /^(?:\$schema|display|extends|compilerOptions|include|exclude|files|references)$/;
const MARK = '"fn-macro:installed"';
const DECLARED = new RegExp(String.raw`,\s*"\w+Dependencies":\s*\{\s*${MARK}[^}]*\}`);

/** `extends` and `-p` take a file of any name. */
export function mayBeTsConfig(path: string, size: number): boolean {
  return path.endsWith('.json') && (size <= MAX_CONFIG_SIZE || TS_CONFIG.test(path));
}

export function isTsConfig(path: string, text: string): boolean {
  if (!mayBeTsConfig(path, text.length)) return false;
  if (TS_CONFIG.test(path)) return true;
  const config = parseJson<TsConfig>(text);
  const keys = Object.keys(config);
  // A list of routes has `include` too, and its strings must stay as they are.
  const mayBeData = !config.compilerOptions && !config.extends && text.includes('"/');
  return keys.length > 0 && keys.every(key => TS_CONFIG_KEY.test(key)) && !mayBeData;
}

/** An absolute path in a tsconfig would lead back to the calls. A key, such as `/@/*`, is no path. */
export function mirrorAbsolutePaths(text: string, directory: MirrorDirectory): string {
  return text.replace(/"(?:\/|\w:)(?:[^"\\]|\\[\\/])*"(?!\s*:)/g, quoted => {
    const path = spellAsOnDisk(resolve(JSON.parse(quoted) as string));
    const stays = IN_NODE_MODULES.test(path) || dirname(path) === path;
    return stays ? quoted : JSON.stringify(withSlashes(directory.toMirror(path)));
  });
}

/** Yarn lists each package by a relative path, and must find it where it really is. */
export function relocatePackages(text: string, path: string, directory: MirrorDirectory): string {
  const folder = toYarnPath(dirname(path));
  const mirrored = toYarnPath(directory.toMirror(dirname(path)));
  return text.replace(
    /(?<="packageLocation": ")[^"]*\/node_modules\/[^"]*/g,
    location => `${posix.relative(mirrored, posix.join(folder, location))}/`,
  );
}

/** Yarn puts the drives below one root, as in `/C:/app`, so a relative path can lead to another drive. */
function toYarnPath(path: string): string {
  return posix.join('/', withSlashes(path).replace(/^\/\//, 'unc/'));
}

/**
 * In a declaration, TypeScript names a type of a linked package only if package.json lists that
 * package. In the mirror every package is linked, also those that npm hoisted.
 */
export function declarePackages(text: string, installed: string[]): string {
  const field = ['"optionalDependencies"', '"peerDependencies"'].find(each => !text.includes(each));
  if (!field) return text;
  const names = [MARK, ...installed.map(name => JSON.stringify(name))];
  const added = `,${field}:{${names.map(name => `${name}:"*"`).join()}}`;
  return text.replace(/(?<=[^\s{,])(?=\s*\}\s*$)/, () => added);
}

/** tsc copies a package.json that is imported. */
export function undeclarePackages(text: string): string {
  return text.includes(MARK) ? text.replace(DECLARED, '') : text;
}
