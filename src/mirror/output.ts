// A build without the macro leaves calls in its output. Those may be overwritten, and no others.
import { parse } from 'node:path';
import { holdsPrograms } from '../transform/read/pages.js';
import type { Entry } from './manifest.js';
import type { State } from './state.js';

export const COMPILED = /\.(?:[cm]?js|jsx|d\.[cm]?ts|map)$/;
export const BUILD_FOLDER = /^(?:dist|build|out|coverage)$/;

/** Whether a file with calls, which the tool has written again, was made from another. */
export function isBuilt(path: string, entry: Entry | undefined, state: State): boolean {
  // tsc refuses to write over its input, so all that it writes is output, wherever that goes.
  if (!entry?.isOutput && !(state.purpose === 'tsc' && COMPILED.test(path))) return false;
  // A folder for output may hold hand-written files too. They have no source of the same name.
  const { name } = parse(path);
  for (const [other, { kind, isOutput }] of state.manifest) {
    if (kind !== 'file' || isOutput || other === path || !other.includes(name)) continue;
    if (parse(other).name === name && holdsPrograms(other)) return true;
  }
  return false;
}
