// Adds an import in the file's own style. It reads only text, since a file that is being typed may not parse.
import { PACKAGE_NAME } from '../../core/names.js';
import { onlyCode } from '../read/tokens.js';
import type { Edit } from './edit.js';

// The lookahead keeps the end of a line comment from being given back and read as code.
const COMMENT = String.raw`(?:\/\/.*(?!.)|\/\*(?:(?!\*\/)[^])*\*\/)`;
const REST_OF_LINE = String.raw`[ \t]*;?(?:[ \t]*${COMMENT})*[ \t]*\r?\n`;

/** What must stay above the import, in the order that it comes. */
const ABOVE = new RegExp(
  [
    String.raw`^\uFEFF?(?:#!.*\r?\n)?`,
    // Directives, and then the first import.
    String.raw`(?:\s*(?:${COMMENT}\s*)*(?:'use [^'\n]*'|"use [^"\n]*")${REST_OF_LINE})*`,
    String.raw`(?:\s*(?:${COMMENT}\s*)*import\b(?:${COMMENT}|[^'"();/])*['"][^'"\n]*['"]${REST_OF_LINE}`,
    // With no import: comments that a blank line sets apart, and those for the compiler.
    String.raw`|(?:\s*(?:${COMMENT}[ \t]*\r?\n)+[ \t]*\r?\n|\/\/(?:\/|\s*@ts-(?:no)?check).*\r?\n)*)`,
  ].join(''),
);

export function addImport(code: string, filename: string, name = 'fn', from = PACKAGE_NAME): Edit {
  const at = ABOVE.exec(code)![0].length;
  const quote = /(?:from|import|require)[\s(]*(['"])/.exec(code)?.[1] ?? "'";
  const specifier = quote + from + quote;
  const statement = isCommonJs(onlyCode(code), filename)
    ? `const ${name} = require(${specifier})`
    : `import ${name} from ${specifier}`;
  const hasNoSemicolons =
    /(?:(?:^import|\bfrom) *['"].*['"]|\brequire\(.*\)|^(?:export .*)?\}\)?)\r?$/m.test(code) &&
    !/;\r?$/m.test(code);
  const lineEnd = code.includes('\r\n') ? '\r\n' : '\n';
  return { start: at, end: at, text: statement + (hasNoSemicolons ? '' : ';') + lineEnd };
}

function isCommonJs(code: string, filename: string): boolean {
  if (filename.endsWith('.cjs')) return true;
  // Not `import()`, nor a key of that name.
  if (/(?:^|;)[ \t\uFEFF]*(?:import|export)\b(?!\s*[(:])/m.test(code)) return false;
  // In TypeScript `require` loses the types, so there it takes more than another `require`.
  if (/\bmodule\.exports\b/.test(code)) return /\.(?:js|c?ts)$/.test(filename);
  return filename.endsWith('.js') && /\brequire\(/.test(code);
}
