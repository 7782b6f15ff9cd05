// Adds an import where, and as, the file's author would. It reads tokens, not a tree, because a
// file that is being typed may not parse.
import { isBuiltin } from 'node:module';
import { PACKAGE_NAME } from '../../core/names.js';
import { loadJsTokens } from '../../support/libraries.js';
import { blankNonCode } from '../read/tokens.js';
import type { Edit } from './edit.js';

export interface ImportOptions {
  /** What the import declares, such as `fn` or `{ fn }`. */
  binding?: string;
  from?: string;
  /** By default, the file's name and text decide. */
  isCommonJs?: boolean;
}

interface ImportParts {
  binding: string;
  from: string;
}

interface Statement extends ImportParts {
  start: number;
  end: number;
}

// These match one statement at a time, in code whose comments are blanked out.
const DIRECTIVES = /^(?:\s*(['"])[^'"\n]*\1(?:[ \t]*;|(?=[ \t]*(?:\r?\n|$))(?!\s*[-+*/.,?([`])))*/;
const IMPORT =
  /\s*import\b(?!\s*\.)(?<binding>(?:\{[^{}]*\}|[^'"(){};=])*)(['"])(?<from>.*?)\2(?:\s*(?:with|assert)\s*\{[^}]*\})?(?:[ \t]*;)?/gy;
const REQUIRE =
  /\s*(?:const|let|var)\b(?<binding>[^=;()]+)=\s*require\(\s*(['"])(?<from>[^'"]*)\2\s*\)(?:\.[\w$]+)*(?:[ \t]*;|(?=[ \t]*\r?$)(?!\s*[-+*/.,?|&([`]))/gmy;

// Comments about the whole file, which must stay above its first statement.
const PRAGMA =
  /^#!|^\/\/\/|-ignore-(?:all|file)|@(?:ts-(?:no)?check|jsx|(?:no)?flow|vitest|jest|format|prettier|refresh)|^\/[/*]\s*(?:(?:es|ox)lint(?:-disable|-env)?|globals?)(?:\s|\*|$)/;
const HEADER =
  /^\/[/*]!|copyright|\(c\)|SPDX|@licen[cs]e|\blicen[cs](?:ed|e:)|\b(?:MIT|ISC|BSD|Apache|L?GPL|Public)\b.*\blicen[cs]e|\bthis (?:file|module)\b|@(?:file|overview|module|packageDoc|author|generated)/i;

/** Comments that apply to the next statement, even across a blank line. */
const FOR_NEXT_STATEMENT =
  /@(?:ts-expect-error|param|returns?|type|template|satisfies|deprecated)\b|-ignore(?![\w-])|-next-line\b/;

interface ImportingFile {
  code: string;
  /** The code with its comments blanked out. */
  blanked: string;
  /** The end of its directives, such as `'use strict'`. */
  directivesEnd: number;
  eol: string;
}

const BLANK_LINE = /\n\s*\n/;

/** Returns one insertion: below the header and pragmas, and in order among sorted imports. */
export function addImport(code: string, filename: string, options: ImportOptions = {}): Edit {
  const {
    binding = 'fn',
    from = PACKAGE_NAME,
    isCommonJs = looksLikeCommonJs(code, filename),
  } = options;
  const blanked = blankNonCode(code, ({ type }) => !type.endsWith('Comment'));
  const directivesEnd = DIRECTIVES.exec(blanked)?.[0].length ?? 0;
  const imports = readImports(blanked, directivesEnd, isCommonJs ? REQUIRE : IMPORT);

  const eol = /\r?\n/.exec(code)?.[0] ?? '\n';
  const [first] = imports;
  const { quote, semicolon } = detectStyle(first ? blanked.slice(first.start, first.end) : blanked);
  const statement = isCommonJs
    ? `const ${binding} = require(${quote}${from}${quote})${semicolon}`
    : `import ${binding} from ${quote}${from}${quote}${semicolon}`;

  const file = { code, blanked, directivesEnd, eol };
  const index = findSortedIndex(imports, { binding, from }, code);
  return (
    insertAmongImports(file, statement, imports, index) ??
    insertFirstImport(file, statement, isCommonJs && !semicolon)
  );
}

function insertFirstImport(file: ImportingFile, statement: string, mayBeContinued: boolean): Edit {
  const { code, blanked, directivesEnd, eol } = file;
  const next = blanked.slice(directivesEnd).trimStart();
  if (next === '') return insertLines(file, code.length, statement);
  // Without a semicolon, the next line would continue the `require(...)`.
  const guard = mayBeContinued && /^[-+/([`]/.test(next) ? ';' : '';
  const offset = skipHeader(code, directivesEnd, code.length - next.length, false);
  return insertLines(file, offset, statement + guard + eol);
}

/** Joins the neighbour that is a package, or else starts a group if the file has groups. */
function insertAmongImports(
  file: ImportingFile,
  statement: string,
  imports: Statement[],
  index: number,
): Edit | undefined {
  const { code, blanked, directivesEnd, eol } = file;
  const [above, below] = [imports[index - 1], imports[index]];
  if (below && (!above || (!isPackage(above) && isPackage(below)))) {
    const offset = skipHeader(code, above?.end ?? directivesEnd, below.start, !above);
    const startsGroup = !isPackage(below) && hasGroups(imports, code);
    return insertLines(file, offset, statement + (startsGroup ? eol : ''));
  }
  if (!above) return undefined;
  const restOfLine = /^[ \t]*\r?\n/.exec(blanked.slice(above.end))?.[0] ?? '';
  const startsGroup = !isPackage(above) && hasGroups(below ? [above, below] : imports, code);
  return insertLines(file, above.end + restOfLine.length, (startsGroup ? eol : '') + statement);
}

function insertLines({ code, eol }: ImportingFile, offset: number, text: string): Edit {
  const startsLine = /(?:^|\n)[ \t\uFEFF]*$/.test(code.slice(0, offset));
  return { start: offset, end: offset, text: (startsLine ? '' : eol) + text + eol };
}

function looksLikeCommonJs(text: string, filename: string): boolean {
  if (/\.(?:cjs|mjs|mts)$/.test(filename)) return filename.endsWith('.cjs');
  const code = blankNonCode(text);
  // Not `import()`, nor a key of that name.
  if (/(?:^|;)[ \t\uFEFF]*(?:import|export)\b(?!\s*[(:])/m.test(code)) return false;
  // In TypeScript `require` loses the types, so there it takes more than another `require`.
  if (/\bmodule\.exports\b/.test(code)) return /\.(?:js|c?ts)$/.test(filename);
  return filename.endsWith('.js') && /\brequire\(|\bexports\.\w+\s*=/.test(code);
}

/** The unbroken run of imports that starts at `offset`. */
function readImports(blanked: string, offset: number, pattern: RegExp): Statement[] {
  return Array.from(blanked.slice(offset).matchAll(pattern), ({ 0: text, index, groups }) => ({
    start: offset + index + text.search(/\S/),
    end: offset + index + text.length,
    binding: groups?.binding?.replace(/\bfrom\s*$/, '').trim() ?? '',
    from: groups?.from ?? '',
  }));
}

function detectStyle(blanked: string): { quote: string; semicolon: string } {
  // A JSX attribute has its own style of quotes.
  const strings = Array.from(blanked.matchAll(/(\w=)?(['"])(?:\\.|(?!\2).)*\2/g));
  const quotes = strings.filter(([, isAttribute]) => !isAttribute).map(([, , quote]) => quote);
  const prefersDouble = quotes.filter(quote => quote === '"').length > quotes.length / 2;
  const omitsSemicolons =
    !/\S[ \t]*;[ \t]*(?:\}|\r?$)/m.test(blanked) && /[)\]}'"][ \t]*\r?$/m.test(blanked);
  return { quote: prefersDouble ? '"' : "'", semicolon: omitsSemicolons ? '' : ';' };
}

/** Not a built-in module, an alias or a path, and not imported only for its effect. */
function isPackage({ binding, from }: ImportParts): boolean {
  return binding !== '' && /^@?\w[^:]*$/.test(from) && !isBuiltin(from);
}

function hasGroups(imports: Statement[], code: string): boolean {
  return BLANK_LINE.test(code.slice(imports[0]?.end, imports.at(-1)?.start));
}

type ImportTest = (each: ImportParts) => boolean;

/** Sorters disagree, so this follows the first of their orders that the file's imports agree with. */
function findSortedIndex(imports: Statement[], added: ImportParts, code: string): number {
  // An import that is there for its effect keeps its position.
  const named = imports.filter(({ binding }) => binding !== '');
  const isType: ImportTest = ({ binding }) => /^type\b\s*\S/.test(binding);
  const values = named.filter(each => !isType(each));

  // Built-in modules may come first, or only those with a prefix such as `node:`, or none.
  const hasPrefix: ImportTest = ({ from }) => from.includes(':');
  const isAnyBuiltin: ImportTest = each => hasPrefix(each) || isBuiltin(each.from);
  const isFirst = [isAnyBuiltin, hasPrefix].find(test => {
    // In a file with groups, they come first only if they are a group of their own.
    const count = values.filter(test).length;
    const boundary = values.slice(Math.max(count - 1, 0), count + 1);
    const sharesGroup =
      boundary.length === 2 && hasGroups(values, code) && !hasGroups(boundary, code);
    return comeFirst(values, test) && !sharesGroup;
  });
  const bySource: ImportTest = each =>
    isFirst?.(each) || (/^@?\w/.test(each.from) && each.from.toLowerCase() < added.from);

  // Each tests whether an import belongs above the added one.
  const orders: ImportTest[] = [
    bySource,
    each => isType(each) || bySource(each),
    each => !isType(each) && bySource(each),
    // ESLint's `sort-imports`: namespaces, then lists of names, then single names by alphabet.
    ({ binding }) => /\*|,\s*[^\s}]/.test(binding) || lastName(binding) < lastName(added.binding),
  ];
  const above = named.findLast(orders.find(test => comeFirst(named, test)) ?? bySource);
  if (above) return imports.indexOf(above) + 1;
  return named[0] ? imports.indexOf(named[0]) : imports.length;
}

/** Whether the imports that pass a test come before all the others. */
function comeFirst(imports: ImportParts[], test: ImportTest): boolean {
  return imports.slice(0, imports.findLastIndex(test) + 1).every(test);
}

function lastName(binding: string): string {
  return binding.match(/[\w$]+/g)?.at(-1) ?? '';
}

/**
 * Only comments lie between `start` and the statement at `end`. Returns where the statement's own
 * comments begin. Above a file's first import, a comment is taken to be about the file.
 */
function skipHeader(code: string, start: number, end: number, isFirstImport: boolean): number {
  const comments: { text: string; start: number; end: number; isHeader: boolean }[] = [];
  let offset = start;
  for (const { type, value: text } of loadJsTokens()(code.slice(start, end))) {
    offset += text.length;
    const comment = { text, start: offset - text.length, end: offset };
    const trailsCode = start > 0 && !code.slice(start, comment.start).includes('\n');
    if (!type.endsWith('Comment') || trailsCode) continue;
    // The later lines of a header carry no mark of their own.
    const previous = comments.at(-1);
    const continuesHeader =
      previous?.isHeader === true &&
      [previous.text, text].every(each => each.startsWith('//')) &&
      !BLANK_LINE.test(code.slice(previous.end, comment.start));
    comments.push({ ...comment, isHeader: isFirstImport || continuesHeader || HEADER.test(text) });
  }

  let first = end;
  for (const comment of comments.toReversed()) {
    const isAboutFile = comment.isHeader || PRAGMA.test(comment.text);
    const isAttached = !isAboutFile && !BLANK_LINE.test(code.slice(comment.end, first));
    if (!isAttached && !FOR_NEXT_STATEMENT.test(comment.text)) break;
    first = comment.start;
  }
  return first;
}
