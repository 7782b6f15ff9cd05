// Parses JavaScript and TypeScript with oxc.
import {
  parseSync,
  rawTransferSupported,
  visitorKeys,
  type Comment,
  type ParseResult,
} from 'oxc-parser';
import type { TextProblem } from '../../core/problems.js';
import type { Tree } from '../../core/syntax/walk.js';
import type { Syntax } from './language.js';
import { findStackOverflow, shouldUseRawTransfer } from './parser-limits.js';

const FLOW_ADVICE =
  "If this file is Flow, expand it with the Babel plugin 'fn.macro/babel': Flow works through Babel only.";

let hasRawTransfer = rawTransferSupported();

/** Returns both a tree and problems if the parser could recover from them. */
export function parse(code: string, lang: Syntax): { tree?: Tree; problems: TextProblem[] } {
  const tooDeep = findStackOverflow(code, lang);
  if (tooDeep !== undefined)
    return limitExceeded(tooDeep, 'The code is nested too deeply to parse. Split the expression');

  let parsed;
  try {
    parsed = parseModuleOrScript(code, lang);
  } catch (error) {
    // The JSON transfer needs the whole tree to fit in one string.
    if (!/napi `string`/.test(String(error))) throw error;
    return limitExceeded(0, 'The file is too large to parse. Split its data off');
  }

  const problems = parsed.errors.map(({ message, helpMessage, labels: [label] }) => ({
    code: 'syntax-error',
    message: helpMessage ? `${message.replace(/\.$/, '')}. ${helpMessage}` : message,
    start: label?.start ?? 0,
    end: label?.end ?? 0,
  }));
  const { program } = parsed;
  if (!isFatal(parsed))
    return { tree: { program, visitorKeys, source: code, hasOffsets: true }, problems };

  const last = problems.at(-1);
  if (last && lang === 'jsx' && mayBeFlow(code, parsed))
    last.message = `${last.message.replace(/\.$/, '')}. ${FLOW_ADVICE}`;
  return { problems };
}

/** The code must be known to parse. */
export function parseComments(code: string, lang: Syntax): Comment[] {
  return parseModuleOrScript(code, lang).comments;
}

function limitExceeded(start: number, advice: string): { problems: TextProblem[] } {
  const message = `${advice}, or move it to a file that does not import fn.macro.`;
  return { problems: [{ code: 'too-deep', message, start, end: start + 1 }] };
}

/** A file's name does not say whether it is a script, which may `return` or use `await` as a name. */
function parseModuleOrScript(code: string, lang: Syntax): ParseResult {
  const module = parseAs(code, lang, 'module');
  if (module.errors.length === 0) return module;
  const script = parseAs(code, lang, 'commonjs');
  if (isFatal(script) !== isFatal(module)) return isFatal(script) ? module : script;
  return firstErrorOffset(script) > firstErrorOffset(module) ? script : module;
}

function isFatal({ errors, program }: ParseResult): boolean {
  return errors.length > 0 && program.body.length === 0;
}

function firstErrorOffset({ errors: [first] }: ParseResult): number {
  return first ? (first.labels[0]?.start ?? 0) : Infinity;
}

/** Not every Flow file has the pragma, but most Flow syntax also parses as TypeScript. */
function mayBeFlow(code: string, failed: ParseResult): boolean {
  return (
    code.includes('@flow') ||
    firstErrorOffset(parseAs(code, 'tsx', 'module')) > firstErrorOffset(failed)
  );
}

function parseAs(code: string, lang: Syntax, sourceType: 'module' | 'commonjs'): ParseResult {
  if (hasRawTransfer && shouldUseRawTransfer(code, lang)) {
    try {
      return parseSync('', code, { lang, sourceType, rawTransfer: true });
    } catch (error) {
      // A stack overflow affects only this file. Any other failure, such as a limit on address
      // space, would repeat for every file.
      hasRawTransfer = /call stack/i.test(String(error));
    }
  }
  return parseSync('', code, { lang, sourceType });
}
