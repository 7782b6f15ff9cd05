import { expand, type SourceMap } from './expand.js';

export interface TransformResult {
  code: string;
  map: SourceMap;
}

/**
 * Expands the macro in one file, and keeps every line's number. Returns `null` if the file does
 * not use it. `filename` tells the language, and may end in a query.
 */
export function transform(
  code: string,
  { filename }: { filename: string },
): TransformResult | null {
  const expansion = expand(code, filename);
  return expansion ? { code: expansion.code, map: expansion.makeMap() } : null;
}
