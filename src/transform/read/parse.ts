import { parseSync, rawTransferSupported, visitorKeys, type ParseResult } from 'oxc-parser';
import type { Node } from '../../core/syntax/node.js';
import { offsetsOf, type Tree } from '../../core/syntax/walk.js';
import { overflowsParser } from './depth.js';
import type { Syntax } from './language.js';
import type { TextProblem } from './text-problem.js';

let hasRawTransfer = rawTransferSupported();

/** There may be a tree beside the problems, if the parser could go on after them. */
export function parse(code: string, lang: Syntax): { tree?: Tree; problems: TextProblem[] } {
  const start = overflowsParser(code, lang);
  if (start !== undefined) {
    const message =
      'The code is nested too deeply to parse. Split the expression, or move it to a file that does not import fn.macro.';
    return { problems: [{ code: 'too-deep', message, start, end: start + 1 }] };
  }

  // A name does not tell a module from a script, which may `return` or use `await` as a name.
  let parsed = parseAs(code, lang, 'module');
  if (parsed.errors.length > 0) {
    const script = parseAs(code, lang, 'commonjs');
    if (reach(script) > reach(parsed)) parsed = script;
  }

  const problems = parsed.errors.map(({ message, helpMessage, labels: [label] }) => ({
    code: 'syntax-error',
    message: helpMessage ? `${message.replace(/\.$/, '')}. ${helpMessage}` : message,
    start: label?.start ?? 0,
    end: label?.end ?? 0,
  }));
  const program = parsed.program as unknown as Node;
  if (problems.length > 0 && program.body.length === 0) return { problems };
  return { tree: { program, visitorKeys, source: code, hasOffsets: true }, problems };
}

/** How far the parser got before its first error. */
function reach({ errors: [first] }: ParseResult): number {
  return first ? (first.labels[0]?.start ?? 0) : Infinity;
}

function parseAs(code: string, lang: Syntax, sourceType: 'module' | 'commonjs'): ParseResult {
  // With some 5,000 imports, raw transfer exhausts its buffer and aborts the process.
  const hasManyImports = code.length > 50_000 && offsetsOf(['import'], code).length > 2000;
  if (hasRawTransfer && !hasManyImports) {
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
