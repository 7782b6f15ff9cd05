// Token-level helpers for code that cannot be parsed: template expressions and other dialects.
import type { Token } from 'js-tokens';
import { PACKAGE_NAME } from '../../core/names.js';
import { loadJsTokens } from '../../support/libraries.js';

/** `from '…'`, `import '…'`, `import('…')` and `require('…')`. */
export const IMPORTS_PACKAGE = /\b(?:from|import|require)\s*\(?\s*['"`]fn\.macro['"`]/;

/** Whether code loads the package, as opposed to mentioning it in a comment or a string. */
export function loadsPackage(code: string): boolean {
  const isSpecifier = ({ value }: Token): boolean => value.slice(1, -1) === PACKAGE_NAME;
  return IMPORTS_PACKAGE.test(blankNonCode(code, isSpecifier));
}

/** Replaces comments, strings and regular expressions with spaces, except those that `keep` accepts. */
export function blankNonCode(code: string, keep?: (token: Token) => boolean): string {
  return Array.from(loadJsTokens()(code), token =>
    /Comment|String|Template|RegularExpression/.test(token.type) && !keep?.(token)
      ? ' '.repeat(token.value.length)
      : token.value,
  ).join('');
}

/** The offset of the first unmatched `}` at or after `start`. */
export function findClosingBrace(text: string, start: number, jsx = false): number {
  let [at, depth] = [start, 0];
  let previous = '';
  for (const { type, value } of loadJsTokens()(text.slice(start), { jsx })) {
    // js-tokens reads the `/` of TypeScript's `a! / b` as the start of a regular expression.
    const isDivision = previous === '!' && /[\w$)\]]!\s*$/.test(text.slice(start, at));
    if (type === 'RegularExpressionLiteral' && isDivision) {
      let end = at;
      for (let open = 0; open <= depth; open++) end = findClosingBrace(text, end + 1);
      return end;
    }
    if (value === '{') depth++;
    else if (value === '}' && depth-- === 0) return at;
    if (type !== 'WhiteSpace') previous = value;
    at += value.length;
  }
  return text.length;
}
