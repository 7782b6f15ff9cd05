// The few configuration files that would mean something else in the copy.
import { basename, dirname, relative, resolve } from 'node:path';
import { isInside, withSlashes } from '../../support/paths.js';
import type { State } from '../state.js';

export const TS_CONFIG = /[jt]sconfig[^\\/]*\.json$/;
export const PNP_MAP = /[\\/]\.pnp\.(?:cjs|data\.json)$/;

const MARK = '"fn-macro:installed"';
const DECLARED = new RegExp(String.raw`,\s*"\w+Dependencies":\s*\{\s*${MARK}[^}]*\}`);

export function adaptConfig(
  text: string,
  path: string,
  installed: string[],
  { place, root }: State,
): string {
  if (PNP_MAP.test(path)) return withRealPackages(text, dirname(path), place.toCopy(dirname(path)));
  if (basename(path) === 'package.json') return withDeclared(text, installed);
  if (!TS_CONFIG.test(path)) return text;
  // An absolute path would lead back to the calls.
  return text.replace(/"(?:\/|\w:)(?:[^"\\]|\\[\\/])*"/g, quoted => {
    const named = resolve(JSON.parse(quoted) as string);
    return isInside(root, named) ? JSON.stringify(withSlashes(place.toCopy(named))) : quoted;
  });
}

/** Yarn lists each package by a relative path, and must find it where it really is. */
function withRealPackages(text: string, folder: string, copy: string): string {
  return text.replace(
    /(?<="packageLocation": ")[^"]*\/node_modules\/[^"]*/g,
    location => `${withSlashes(relative(copy, resolve(folder, location)))}/`,
  );
}

/**
 * In a declaration, TypeScript names a type of a linked package only if package.json lists that
 * package. In the copy every package is linked, also those that npm hoisted.
 */
function withDeclared(text: string, installed: string[]): string {
  const field = ['"optionalDependencies"', '"peerDependencies"'].find(each => !text.includes(each));
  if (!field || installed.length === 0) return text;
  const names = [MARK, ...installed.map(name => JSON.stringify(name))];
  const added = `,${field}:{${names.map(name => `${name}:"*"`).join()}}`;
  return text.replace(/(?<=[^\s{,])(?=\s*\}\s*$)/, () => added);
}

/** tsc copies a package.json that is imported. */
export function withoutDeclared(text: string): string {
  return text.includes(MARK) ? text.replace(DECLARED, '') : text;
}

/** The folders that a tsconfig file sends output to. */
export function outputFoldersIn(text: string, path: string): string[] {
  return Array.from(text.matchAll(/"(?:outDir|declarationDir)"\s*:\s*"([^"]+)"/g), ([, folder]) =>
    resolve(dirname(path), folder!),
  ).filter(folder => !isInside(folder, path));
}
