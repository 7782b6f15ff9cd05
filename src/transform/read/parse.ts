import {
  parseSync,
  rawTransferSupported,
  visitorKeys,
  type Comment,
  type ParseResult,
} from 'oxc-parser';
import type { Node } from '../../core/syntax/node.js';
import type { Tree } from '../../core/syntax/walk.js';
import type { Syntax } from './language.js';
import { fitsRawTransfer, overflowsStack } from './parser-limits.js';
import { rawTransferPays } from './raw-transfer.js';
import type { TextProblem } from './text-problem.js';

const FLOW_ADVICE =
  "If this file is Flow, expand it with the Babel plugin 'fn.macro/babel': Flow works through Babel only.";

let hasRawTransfer = rawTransferSupported();

/** There may be a tree beside the problems, if the parser could go on after them. */
export function parse(code: string, lang: Syntax): { tree?: Tree; problems: TextProblem[] } {
  const tooDeep = overflowsStack(code, lang);
  if (tooDeep !== undefined)
    return refuse(tooDeep, 'The code is nested too deeply to parse. Split the expression');

  let parsed;
  try {
    parsed = parseModuleOrScript(code, lang);
  } catch (error) {
    // The slow transfer needs the whole tree as one string.
    if (!/napi `string`/.test(String(error))) throw error;
    return refuse(0, 'The file is too large to parse. Split its data off');
  }

  const problems = parsed.errors.map(({ message, helpMessage, labels: [label] }) => ({
    code: 'syntax-error',
    message: helpMessage ? `${message.replace(/\.$/, '')}. ${helpMessage}` : message,
    start: label?.start ?? 0,
    end: label?.end ?? 0,
  }));
  const program = parsed.program as unknown as Node;
  if (!gaveUp(parsed))
    return { tree: { program, visitorKeys, source: code, hasOffsets: true }, problems };

  const last = problems.at(-1)!;
  if (lang === 'jsx' && mayBeFlow(code, parsed))
    last.message = `${last.message.replace(/\.$/, '')}. ${FLOW_ADVICE}`;
  return { problems };
}

/** The code must be known to parse. */
export function commentsIn(code: string, lang: Syntax): Comment[] {
  return parseModuleOrScript(code, lang).comments;
}

function refuse(start: number, advice: string): { problems: TextProblem[] } {
  const message = `${advice}, or move it to a file that does not import fn.macro.`;
  return { problems: [{ code: 'too-deep', message, start, end: start + 1 }] };
}

/** A name does not tell a module from a script, which may `return` or use `await` as a name. */
function parseModuleOrScript(code: string, lang: Syntax): ParseResult {
  const module = parseAs(code, lang, 'module');
  if (module.errors.length === 0) return module;
  const script = parseAs(code, lang, 'commonjs');
  if (gaveUp(script) !== gaveUp(module)) return gaveUp(script) ? module : script;
  return reach(script) > reach(module) ? script : module;
}

function gaveUp({ errors, program }: ParseResult): boolean {
  return errors.length > 0 && program.body.length === 0;
}

/** How far the parser got before its first error. */
function reach({ errors: [first] }: ParseResult): number {
  return first ? (first.labels[0]?.start ?? 0) : Infinity;
}

/** Not every Flow file says so, but most of its syntax is TypeScript's too. */
function mayBeFlow(code: string, failed: ParseResult): boolean {
  return code.includes('@flow') || reach(parseAs(code, 'tsx', 'module')) > reach(failed);
}

function parseAs(code: string, lang: Syntax, sourceType: 'module' | 'commonjs'): ParseResult {
  if (hasRawTransfer && rawTransferPays(code) && fitsRawTransfer(code, lang)) {
    try {
      return parseSync('', code, { lang, sourceType, rawTransfer: true });
    } catch (error) {
      // A deep tree overflows the stack of this one file's transfer. Any other failure, such as a
      // cap on address space, would come back for every file.
      hasRawTransfer = /call stack/i.test(String(error));
    }
  }
  return parseSync('', code, { lang, sourceType });
}
