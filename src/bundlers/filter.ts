import { isAbsolute, resolve } from 'node:path';
import { loadPicomatch } from '../support/libraries.js';
import { withSlashes } from '../support/paths.js';
import { IN_NODE_MODULES, withoutQuery } from '../transform/read/language.js';
import type { Options, Patterns } from './options.js';

export type Filter = (id: string) => boolean;

/** An import such as `./a.js?raw` asks for the file's text as it was written. */
const RAW_QUERY = /[?&]raw(?:[&#]|$)/;

/** Whether the options ask for a module to be expanded. A pattern may match with the query or without. */
export function createFilter({ include = [], exclude = IN_NODE_MODULES }: Options = {}): Filter {
  const [included, excluded] = [toFilters(include), toFilters(exclude)];
  return nativeId => {
    const id = withSlashes(nativeId);
    const path = withoutQuery(id);
    const matches = (filter: Filter): boolean => filter(path) || (id !== path && filter(id));
    if (RAW_QUERY.test(id.slice(path.length)) || excluded.some(matches)) return false;
    return included.length === 0 || included.some(matches);
  };
}

function toFilters(patterns: Patterns): Filter[] {
  // `null`, `false` and `''` stand for no pattern, as in the hosts' own filters.
  const given = [patterns].flat().filter(Boolean);
  return given.map(pattern => {
    // Unlike `test`, `search` ignores the `lastIndex` of a global pattern.
    if (pattern instanceof RegExp) return id => id.search(pattern) >= 0;
    const picomatch = loadPicomatch();
    if (pattern.startsWith('**') || isAbsolute(pattern))
      return picomatch(withSlashes(pattern), { dot: true });
    // As in Rollup's and Vite's filters, a leading `!` is part of a name and negates nothing.
    const { base, glob } = picomatch.scan(withSlashes(pattern), { nonegate: true });
    // The working directory's name may hold glob characters.
    const folder = withSlashes(resolve(base)).replace(/[()[\]{}*?!+@|]/g, '\\$&');
    return picomatch(glob ? `${folder}/${glob}` : folder, { dot: true });
  });
}
