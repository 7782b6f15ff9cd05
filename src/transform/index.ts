import MagicString from 'magic-string';
import { readSource, throwFirstProblem } from './read/source.js';
import { editsFor } from './write/file-edits.js';

export interface TransformResult {
  code: string;
  map: {
    version: number;
    sources: string[];
    sourcesContent: string[];
    names: string[];
    mappings: string;
  };
}

/**
 * Expands the macro in one file, and keeps every line's number. Returns `null` if the file does
 * not use it. `filename` tells the language, and may end in a query.
 */
export function transform(
  code: string,
  { filename }: { filename: string },
): TransformResult | null {
  const source = readSource(code, filename);
  if (!source) return null;
  throwFirstProblem(source);

  const edits = editsFor(source, { keepLines: true });
  if (edits.length === 0) return null;

  const output = new MagicString(code);
  for (const { start, end, text } of edits) {
    if (start === end) output.appendLeft(start, text);
    else if (text === '') output.remove(start, end);
    else output.update(start, end, text);
  }
  const { version, names, mappings } = output.generateMap({ hires: true });
  return {
    code: output.toString(),
    map: { version, sources: [source.filename], sourcesContent: [code], names, mappings },
  };
}
