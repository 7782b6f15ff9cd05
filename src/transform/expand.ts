// Expands one file for a compiler or bundler.
import { readSource, throwFirstProblem } from './read/source.js';
import { applyEdits } from './write/edit.js';
import { fileEdits } from './write/file-edits.js';
import { encodeMappings } from './write/mappings.js';

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** The map is built on demand, because many hosts never use it. */
export interface Expansion {
  code: string;
  makeMap(): SourceMap;
}

/** Returns `undefined` if the file does not use the macro. Throws a `MacroError` if it is invalid. */
export function expand(code: string, id: string): Expansion | undefined {
  const source = readSource(code, id);
  if (!source) return undefined;
  throwFirstProblem(source);

  const edits = fileEdits(source, { keepLines: true });
  if (edits.length === 0) return undefined;

  const { filename } = source;
  return {
    code: applyEdits(code, edits),
    makeMap: () => ({
      version: 3,
      sources: [filename],
      sourcesContent: [code],
      names: [],
      mappings: encodeMappings(code, edits),
    }),
  };
}
