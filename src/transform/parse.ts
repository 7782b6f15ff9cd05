import {
  parseSync,
  rawTransferSupported,
  visitorKeys,
  type ParseResult,
  type ParserOptions,
} from 'oxc-parser';
import type { Node } from '../core/node.js';
import type { Tree } from '../core/walk.js';
import { overflowsParser } from './depth.js';
import type { Syntax } from './language.js';
import type { TextProblem } from './source.js';

let hasRawTransfer = rawTransferSupported();

/** The program's tree, or the reasons why there is none. */
export function parse(code: string, lang: Syntax): Tree | TextProblem[] {
  const start = overflowsParser(code, lang);
  if (start !== undefined) {
    const message =
      'The code is nested too deeply to parse. Split the expression, or move it to a file that does not import fn.macro.';
    return [{ code: 'too-deep', message, start, end: start + 1 }];
  }

  // A name does not tell a module from a script, which may `return` or use `await` as a name.
  const asModule = parseAs(code, { lang, sourceType: 'module' });
  const parsed =
    asModule.errors.length === 0 ? asModule : parseAs(code, { lang, sourceType: 'commonjs' });
  if (parsed.errors.length === 0) {
    return {
      program: parsed.program as unknown as Node,
      visitorKeys,
      source: code,
      hasOffsets: true,
    };
  }

  return asModule.errors.map(({ message, helpMessage, labels: [label] }) => ({
    code: 'syntax-error',
    message: helpMessage ? `${message}. ${helpMessage}` : message,
    start: label?.start ?? 0,
    end: label?.end ?? 0,
  }));
}

function parseAs(code: string, options: ParserOptions): ParseResult {
  if (hasRawTransfer) {
    try {
      return parseSync('', code, { ...options, rawTransfer: true });
    } catch (error) {
      // A deep tree overflows the stack of this one file's transfer. Any other failure, such as a
      // cap on address space, would come back for every file.
      hasRawTransfer = /call stack/i.test(String(error));
    }
  }
  return parseSync('', code, options);
}
