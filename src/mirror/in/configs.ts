// The few configuration files that would mean something else in the copy.
import { basename, dirname, relative, resolve } from 'node:path';
import { withSlashes } from '../../support/paths.js';
import type { State } from '../state.js';

export const PNP_MAP = /[\\/]\.pnp\.(?:cjs|data\.json)$/;

const MARK = '"fn-macro:installed"';
const DECLARED = new RegExp(String.raw`,\s*"\w+Dependencies":\s*\{\s*${MARK}[^}]*\}`);

export function adaptConfig(
  text: string,
  path: string,
  installed: string[],
  { place }: State,
): string {
  if (PNP_MAP.test(path)) return withRealPackages(text, dirname(path), place.toCopy(dirname(path)));
  return basename(path) === 'package.json' ? withDeclared(text, installed) : text;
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
