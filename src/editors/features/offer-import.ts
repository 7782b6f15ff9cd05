// TypeScript offers only packages that a file already imports or that `dependencies` lists.
import { PACKAGE_NAME } from '../../core/names.js';
import { isScript } from '../../transform/read/language.js';
import { loadsPackage } from '../../transform/read/tokens.js';
import { addImport } from '../../transform/write/add-import.js';
import type { Edit } from '../../transform/write/edit.js';

export const ADD_IMPORT = `Add import from "${PACKAGE_NAME}"`;

/** "Cannot find name", with a guess and without. */
export const UNKNOWN_NAME: ReadonlySet<unknown> = new Set([2304, 2552]);

/** The import to add, if the word that ends at `offset` is `fn` or its first letter. */
export function importFor(code: string, filename: string, offset: number): Edit | undefined {
  const isTyped = /(?:(?<![\w$.'"`<])|\.{3})fn?$/.test(code.slice(Math.max(offset - 5, 0), offset));
  return isTyped && isScript(filename) && !loadsPackage(code)
    ? addImport(code, filename)
    : undefined;
}

/** Whether a list of completions wants ours. One without `undefined` is for a place where no expression can start. */
export function lacksMacro(completions: { name: string; from: string | undefined }[]): boolean {
  return (
    completions.some(({ name }) => name === 'undefined') &&
    !completions.some(
      ({ name, from = PACKAGE_NAME }) => name === 'fn' && from.includes(PACKAGE_NAME),
    )
  );
}
