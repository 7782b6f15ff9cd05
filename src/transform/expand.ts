import { readSource, throwFirstProblem } from './read/source.js';
import { applyEdits } from './write/edit.js';
import { editsFor } from './write/file-edits.js';
import { mappingsFor } from './write/mappings.js';

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** A host that will not use the map does not pay for it. */
export interface Expansion {
  code: string;
  makeMap(): SourceMap;
}

/** Gives nothing for a file that does not use the macro. */
export function expand(code: string, id: string): Expansion | undefined {
  const source = readSource(code, id);
  if (!source) return undefined;
  throwFirstProblem(source);

  const edits = editsFor(source, { keepLines: true });
  if (edits.length === 0) return undefined;

  const { filename } = source;
  return {
    code: applyEdits(code, edits),
    makeMap: () => ({
      version: 3,
      sources: [filename],
      sourcesContent: [code],
      names: [],
      mappings: mappingsFor(code, edits),
    }),
  };
}
