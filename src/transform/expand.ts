import MagicString from 'magic-string';
import { readSource, throwFirstProblem } from './read/source.js';
import { applyEdits } from './write/edit.js';
import { editsFor } from './write/file-edits.js';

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

  function makeMap(): SourceMap {
    const output = new MagicString(code);
    for (const { start, end, text } of edits) {
      if (start === end) output.appendLeft(start, text);
      else if (text === '') output.remove(start, end);
      else output.update(start, end, text);
    }
    const { version, names, mappings } = output.generateMap({ hires: true });
    return { version, sources: [source!.filename], sourcesContent: [code], names, mappings };
  }
  return { code: applyEdits(code, edits), makeMap };
}
