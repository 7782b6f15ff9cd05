// Reads what tsc prints, plain or pretty, and maps each diagnostic to the user's text.
import { relative, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Span } from '../../core/syntax/ast.js';
import { locate, offsetAt, splitLines } from '../../core/syntax/lines.js';
import type { FindVirtualFile } from '../../mirror/expansion.js';
import { withSlashes } from '../../support/paths.js';
import { inferSpan, macroDiagnostics, mapDiagnostic } from '../../virtual/diagnostics.js';
import { toSourceSpan } from '../../virtual/mapping.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';

export interface Diagnostic extends Span {
  /** Empty if it has no location. */
  file: string;
  line: number;
  column: number;
  code: number;
  isError: boolean;
  text: string;
}

const HEAD =
  /^(?:(\S.*?)(?:\((\d+),(\d+)\):|:(\d+):(\d+) -) )?(error|warning|message|suggestion) TS(\d+): /;
const SUMMARY = /^Found \d+ errors?\b/;
const [GREY, RED, YELLOW, CYAN, INVERSE] = [90, 91, 93, 96, 7];
const paint = (style: number, text: string | number): string => `\x1b[${style}m${text}\x1b[0m`;
const ANY_PAINT = String.raw`\x1b\[\d+m`;
const PRETTY_LOCATION = new RegExp(
  String.raw`${ANY_PAINT}(.+?)${ANY_PAINT}:${ANY_PAINT}(\d+)${ANY_PAINT}:${ANY_PAINT}(\d+)${ANY_PAINT}`,
);
/** A source line, and the squiggle below it. */
const FRAME_ROW = new RegExp(
  String.raw`^( *${ANY_PAINT} *(\d+)${ANY_PAINT} ).*\r?\n( *${ANY_PAINT} +${ANY_PAINT} ${ANY_PAINT})( *)(~*)`,
  'gm',
);

/** Lines that belong to no diagnostic, such as those of `--listFiles`, are the `rest`. */
export function parseDiagnostics(output: string): { diagnostics: Diagnostic[]; rest: string[] } {
  const diagnostics: Diagnostic[] = [];
  const rest: string[] = [];
  let open: Diagnostic | undefined;
  for (const text of output.split(/(?<=\n)/)) {
    const bare = stripVTControlCharacters(text);
    if (SUMMARY.test(bare)) break;
    const head = HEAD.exec(bare);
    if (head) {
      const [, name, line = head[4] ?? 0, column = head[5] ?? 0, , , category, code] = head;
      const file = name === undefined ? '' : resolve(name);
      open = {
        file,
        line: +line,
        column: +column,
        start: 0,
        end: 0,
        code: Number(code),
        isError: category === 'error',
        text,
      };
      diagnostics.push(open);
    } else if (open && (/^\s/.test(text) || text !== bare)) open.text += text;
    else if (bare.trim() !== '') rest.push(text);
  }
  return { diagnostics, rest };
}

/** The diagnostic at its location in the user's text, or nothing if only the expansion caused it. */
export function mapToSource(diagnostic: Diagnostic, findFile: FindVirtualFile): Diagnostic[] {
  const file = diagnostic.file === '' ? undefined : findFile(diagnostic.file);
  let [line, column] = [diagnostic.line, diagnostic.column - 1];
  let span: Span | undefined;
  if (file) {
    const start = offsetAt(file.text, { line, column });
    span = mapDiagnostic(file, inferSpan(file, start, diagnostic.code), diagnostic.code);
    if (!span) return [];
    ({ line, column } = locate(file.source, span.start));
  }

  // In the pretty form, each related location has a frame of its own.
  const text = diagnostic.text
    .replace(/^(\S.*?)\(\d+,\d+\)(?=: \w+ TS)/, (_, name) => `${name}(${line},${column + 1})`)
    .split(new RegExp(`^(?= *${PRETTY_LOCATION.source.replaceAll('(', '(?:')})`, 'm'))
    .map(part => mapFrame(part, diagnostic.code, findFile))
    .join('');
  return [{ ...diagnostic, ...span, line, column: column + 1, text }];
}

function mapFrame(part: string, code: number, findFile: FindVirtualFile): string {
  const [, name = '', line = '', column] = PRETTY_LOCATION.exec(part) ?? [];
  const file = name === '' ? undefined : findFile(resolve(name));
  if (!file) return part;
  const offset = (row: string | number, at: number): number =>
    offsetAt(file.text, { line: Number(row), column: at });
  const start = offset(line, Number(column) - 1);
  const [, , lastRow, , indent = '', squiggle = ''] = [...part.matchAll(FRAME_ROW)].at(-1) ?? [];
  const end = lastRow ? offset(lastRow, indent.length + squiggle.length) : start;
  const span = toSourceSpan(file, {
    start,
    end: Math.max(end, inferSpan(file, start, code).end),
  });
  return part
    .replace(PRETTY_LOCATION, () => prettyLocation(name, file.source, span.start))
    .replace(FRAME_ROW, (_, gutter, row, below) => {
      const mapped = underline(file.source, Number(row), span);
      return `${gutter}${mapped.text}\n${below}${mapped.squiggle}`;
    });
}

function prettyLocation(name: string, source: string, offset: number): string {
  const { line, column } = locate(source, offset);
  return `${paint(CYAN, name)}:${paint(YELLOW, line)}:${paint(YELLOW, column + 1)}`;
}

function underline(
  source: string,
  line: number,
  { start, end }: Span,
): { text: string; squiggle: string } {
  const text = (splitLines(source)[line - 1] ?? '').trimEnd().replaceAll('\t', ' ');
  const lineStart = offsetAt(source, { line, column: 0 });
  const left = Math.max(0, start - lineStart);
  return { text, squiggle: ' '.repeat(left).padEnd(Math.min(text.length, end - lineStart), '~') };
}

/** The macro's own errors in a file, in tsc's form, beside the diagnostics that are `shown`. */
export function formatMacroErrors(
  file: VirtualFile,
  shown: Diagnostic[],
  pretty: boolean,
): Diagnostic[] {
  const inFile = shown.filter(each => each.file === file.filename);
  return macroDiagnostics(file, inFile).map(error => formatError(file, error, pretty));
}

export function formatError(
  { filename, source }: { filename: string; source: string },
  { start, end, code, message }: Span & { code: number; message: string },
  pretty: boolean,
): Diagnostic {
  const name = withSlashes(relative('.', filename));
  const { line, column } = locate(source, start);
  const row = underline(source, line, { start, end });
  const gutter = (label: string | number): string =>
    paint(INVERSE, String(label).padStart(String(line).length));
  const text = pretty
    ? `${prettyLocation(name, source, start)} - ${paint(RED, 'error')}${paint(GREY, ` TS${code}: `)}${message}\n\n` +
      `${gutter(line)} ${row.text}\n${gutter('')} ${paint(RED, row.squiggle)}\n\n`
    : `${name}(${line},${column + 1}): error TS${code}: ${message}\n`;
  return { start, end, file: filename, line, column: column + 1, code, isError: true, text };
}
