// Offers to import `fn`, as a completion and as a quick fix. TypeScript's own auto-import covers only
// packages that are already imported or are listed in `dependencies`.
import { PACKAGE_NAME } from '../../core/names.js';
import type { Span } from '../../core/syntax/ast.js';
import { isScript } from '../../transform/read/language.js';
import { loadsPackage } from '../../transform/read/tokens.js';
import { addImport } from '../../transform/write/add-import.js';
import type { Edit } from '../../transform/write/edit.js';

export const ADD_IMPORT = `Add import from "${PACKAGE_NAME}"`;

/** The `sortText` that TypeScript gives its own auto-import completions. */
export const AUTO_IMPORT_SORT_TEXT = '16';

/** "Cannot find name", without and with "Did you mean". */
const UNKNOWN_NAME: ReadonlySet<unknown> = new Set([2304, 2552]);

/** The import to add, if the word that ends at `offset` is `f` or `fn`. */
export function findAutoImport(code: string, filename: string, offset: number): Edit | undefined {
  const isTyped = /(?:(?<![\w$.'"`<])|\.{3})fn?$/.test(code.slice(Math.max(offset - 5, 0), offset));
  return isTyped && isScript(filename) && !loadsPackage(code)
    ? addImport(code, filename)
    : undefined;
}

/** The import that fixes a diagnostic, if it says that `fn` is an unknown name. */
export function findImportFix(
  code: string,
  filename: string,
  { start, end }: Span,
  errorCodes: readonly unknown[],
): Edit | undefined {
  const isUnknownFn =
    code.slice(start, end) === 'fn' && errorCodes.some(each => UNKNOWN_NAME.has(each));
  return isUnknownFn ? findAutoImport(code, filename, end) : undefined;
}

/** Whether to add `fn` to a list. A list without `undefined` is for a position where no expression fits. */
export function needsMacroCompletion(
  completions: { name: string; from: string | undefined }[],
): boolean {
  return (
    completions.some(({ name }) => name === 'undefined') &&
    !completions.some(
      ({ name, from = PACKAGE_NAME }) => name === 'fn' && from.includes(PACKAGE_NAME),
    )
  );
}
