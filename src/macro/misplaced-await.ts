// Babel's parser rejects a misplaced `await` before any visitor runs, so we look for it beforehand.
import type { ParserOptions, types } from '@babel/core';
import { analyze } from '../core/analyze.js';
import { PACKAGE_NAME } from '../core/names.js';
import { MISPLACED_AWAIT } from '../core/problems.js';
import type { NodeOfType } from '../core/syntax/ast.js';

interface ParsedFile {
  program: NodeOfType<'Program'>;
  errors: { loc: { line: number; column: number; index: number } }[];
}

export type Parse = (code: string, options: ParserOptions) => ParsedFile;

/** Only a file that matches is parsed a second time. */
const MAY_AWAIT_IN_CALL = /\.async\b[^]*\bawait\b/;

export function refuseMisplacedAwait(
  code: string,
  options: ParserOptions,
  parse: Parse,
  t: typeof types,
): void {
  if (options.errorRecovery || !code.includes(PACKAGE_NAME) || !MAY_AWAIT_IN_CALL.test(code))
    return;
  const parsed = parseWithRecovery(code, options, parse);
  if (!parsed?.errors.length) return;

  const { program, errors } = parsed;
  const plan = analyze({ program, visitorKeys: t.VISITOR_KEYS, source: code, hasOffsets: false });
  const { loc } =
    errors.find(each => plan.awaits.some(({ start }) => start === each.loc.index)) ?? {};
  if (!loc) return;
  // Babel adds the file's name and a code frame, as it does to its parser's errors.
  throw Object.assign(new SyntaxError(`${MISPLACED_AWAIT} (${loc.line}:${loc.column})`), { loc });
}

function parseWithRecovery(
  code: string,
  options: ParserOptions,
  parse: Parse,
): ParsedFile | undefined {
  try {
    return parse(code, { ...options, errorRecovery: true });
  } catch (error) {
    // The real parse comes next, and reports it.
    if (error instanceof Error && 'loc' in error) return undefined;
    throw error;
  }
}
