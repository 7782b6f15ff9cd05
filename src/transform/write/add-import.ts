// Adds an import in the file's own style. It reads only text, since a file that is being typed may not parse.
import { PACKAGE_NAME } from '../../core/names.js';
import { onlyCode } from '../read/tokens.js';
import type { Edit } from './edit.js';

/** These read code whose comments are blank. */
const DIRECTIVES = /^(?:\s*(['"])use [^'"\n]*\1[ \t]*;?)*/;
const IMPORT =
  /^\s*import\b(?!\s*\.)(?:\{[^{}]*\}|[^'"(){};=])*(['"]).*?\1(?:\s*(?:with|assert)\s*\{[^}]*\})?[ \t]*;?/;

const COMMENT = /\s*(\/\/.*|\/\*[^]*?\*\/)[ \t]*(\r?\n)?([ \t]*\r?\n)?/gy;
const FOR_WHOLE_FILE = /^\/\/\/|@ts-(?:no)?check|@jsx|@flow/;

export function addImport(code: string, filename: string, name = 'fn', from = PACKAGE_NAME): Edit {
  const { at, startsLine } = placeForImport(code);
  const quote = /(?:from|import|require)[\s(]*(['"])/.exec(code)?.[1] ?? "'";
  const specifier = quote + from + quote;
  const statement = isCommonJs(onlyCode(code), filename)
    ? `const ${name} = require(${specifier})`
    : `import ${name} from ${specifier}`;
  const hasNoSemicolons =
    /(?:(?:^import|\bfrom) *['"].*['"]|\brequire\(.*\)|^(?:export .*)?\}\)?)\r?$/m.test(code) &&
    !/;[ \t]*(?:\/\/.*)?\r?$/m.test(code);
  const lineEnd = code.includes('\r\n') ? '\r\n' : '\n';
  const line = statement + (hasNoSemicolons ? '' : ';') + lineEnd;
  return { start: at, end: at, text: startsLine ? line : lineEnd + line };
}

/** Below the directives and the first import. With no import, below the comments that speak for the file. */
function placeForImport(code: string): { at: number; startsLine: boolean } {
  const blanked = onlyCode(code, ({ type }) => type === 'StringLiteral');
  const directives = DIRECTIVES.exec(blanked)![0].length;
  const firstImport = IMPORT.exec(blanked.slice(directives))?.[0].length ?? 0;
  const end = directives + firstImport;
  const above =
    end > 0 ? /^[ \t]*\r?\n/.exec(blanked.slice(end)) : /^\uFEFF?(?:#!.*\r?\n)?/.exec(code);
  if (!above) return { at: end, startsLine: false };

  const start = end + above[0].length;
  const comments = firstImport > 0 ? [] : Array.from(code.slice(start).matchAll(COMMENT));
  const last = comments.findLast(
    ([, text, lineEnd, blankLine]) => blankLine || (lineEnd && FOR_WHOLE_FILE.test(text!)),
  );
  return { at: start + (last ? last.index + last[0].length : 0), startsLine: true };
}

function isCommonJs(code: string, filename: string): boolean {
  if (filename.endsWith('.cjs')) return true;
  // Not `import()`, nor a key of that name.
  if (/(?:^|;)[ \t\uFEFF]*(?:import|export)\b(?!\s*[(:])/m.test(code)) return false;
  // In TypeScript `require` loses the types, so there it takes more than another `require`.
  if (/\bmodule\.exports\b/.test(code)) return /\.(?:js|c?ts)$/.test(filename);
  return filename.endsWith('.js') && /\brequire\(|\bexports\.\w+\s*=/.test(code);
}
