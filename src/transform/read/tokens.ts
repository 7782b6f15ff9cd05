// For code that cannot be parsed: a template's expressions, and files in other dialects.
import jsTokens, { type Token } from 'js-tokens';
import { PACKAGE_NAME } from '../../core/names.js';

/** `from '…'`, `import '…'`, `import('…')` and `require('…')`. */
export const IMPORTS_PACKAGE = /\b(?:from|import|require)\s*\(?\s*['"`]fn\.macro['"`]/;

/** Whether code loads the package, and does not just name it in a comment or a text. */
export function loadsPackage(code: string): boolean {
  const isSpecifier = ({ value }: Token): boolean => value.slice(1, -1) === PACKAGE_NAME;
  return IMPORTS_PACKAGE.test(onlyCode(code, isSpecifier));
}

/** `code` with spaces for its comments, regular expressions and the text of its strings. */
export function onlyCode(code: string, keeps?: (token: Token) => boolean): string {
  return Array.from(jsTokens(code), token =>
    /Comment|String|Template|RegularExpression/.test(token.type) && !keeps?.(token)
      ? ' '.repeat(token.value.length)
      : token.value,
  ).join('');
}

/** The offset of the first `}` from `start` on that closes no brace of the code's own. */
export function closingBrace(text: string, start: number, jsx = false): number {
  let [at, depth] = [start, 0];
  let previous = '';
  for (const { type, value } of jsTokens(text.slice(start), { jsx })) {
    // The tokenizer does not know TypeScript's `a! / b`.
    const isDivision = previous === '!' && /[\w$)\]]!\s*$/.test(text.slice(start, at));
    if (type === 'RegularExpressionLiteral' && isDivision) {
      let end = at;
      for (let open = 0; open <= depth; open++) end = closingBrace(text, end + 1);
      return end;
    }
    if (value === '{') depth++;
    else if (value === '}' && depth-- === 0) return at;
    if (type !== 'WhiteSpace') previous = value;
    at += value.length;
  }
  return text.length;
}
