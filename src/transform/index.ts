import { expand, type SourceMap } from './expand.js';

export interface TransformResult {
  code: string;
  map: SourceMap;
}

/**
 * Expands the macro in one file, keeping every line on its original line number.
 *
 * `filename` selects the language, and may end in a query. Returns `null` if the file does not use the
 * macro. Throws an error with `code` and `loc` if it uses the macro incorrectly.
 *
 * @example
 * import { transform } from 'fn.macro/transform';
 *
 * const result = transform(source, { filename: 'src/users.ts' });
 * if (result) console.log(result.code, result.map);
 */
export function transform(
  code: string,
  { filename }: { filename: string },
): TransformResult | null {
  const expansion = expand(code, filename);
  return expansion ? { code: expansion.code, map: expansion.makeMap() } : null;
}
