// Reads what tsc prints, plain or pretty, and moves each report to its place in the user's text.
import { relative, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { linesOf, locate, offsetAt } from '../../core/syntax/lines.js';
import { withSlashes } from '../../support/paths.js';
import { ownDiagnostics, placeDiagnostic, spanStartingAt } from '../../virtual/diagnostics.js';
import { toSourceSpan } from '../../virtual/mapping.js';
import type { Span, VirtualFile } from '../../virtual/virtual-file.js';

/** One diagnostic. */
export interface Report extends Span {
  /** Empty if it has no place. */
  file: string;
  line: number;
  column: number;
  code: number;
  isError: boolean;
  text: string;
}

type FileAt = (path: string) => VirtualFile | undefined;

const HEAD =
  /^(?:(\S.*?)(?:\((\d+),(\d+)\):|:(\d+):(\d+) -) )?(error|warning|message|suggestion) TS(\d+): /;
const SUMMARY = /^Found \d+ errors?\b/;
const [GREY, RED, YELLOW, CYAN, INVERSE] = [90, 91, 93, 96, 7];
const paint = (style: number, text: string | number): string => `\x1b[${style}m${text}\x1b[0m`;
const ANY_PAINT = String.raw`\x1b\[\d+m`;
const PRETTY_PLACE = new RegExp(
  String.raw`${ANY_PAINT}(.+?)${ANY_PAINT}:${ANY_PAINT}(\d+)${ANY_PAINT}:${ANY_PAINT}(\d+)${ANY_PAINT}`,
);
/** A source line, and the squiggle below it. */
const FRAME_ROW = new RegExp(
  String.raw`^( *${ANY_PAINT} *(\d+)${ANY_PAINT} ).*\r?\n( *${ANY_PAINT} +${ANY_PAINT} ${ANY_PAINT})( *)(~*)`,
  'gm',
);

/** Lines that belong to no diagnostic, such as those of `--listFiles`, are the `rest`. */
export function readReports(output: string): { reports: Report[]; rest: string[] } {
  const reports: Report[] = [];
  const rest: string[] = [];
  let open: Report | undefined;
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
        code: +code!,
        isError: category === 'error',
        text,
      };
      reports.push(open);
    } else if (open && (/^\s/.test(text) || text !== bare)) open.text += text;
    else if (bare.trim() !== '') rest.push(text);
  }
  return { reports, rest };
}

/** The report at its place in the user's text, or nothing if only the expansion caused it. */
export function placeReport(report: Report, fileAt: FileAt): Report[] {
  const file = report.file === '' ? undefined : fileAt(report.file);
  const offset = file && offsetAt(file.text, { line: report.line, column: report.column - 1 });
  const span =
    file && placeDiagnostic(file, spanStartingAt(file, offset!, report.code), report.code);
  if (file && !span) return [];
  const { line, column } = file
    ? locate(file.source, span!.start)
    : { ...report, column: report.column - 1 };

  // In the pretty form, each related place has a frame of its own.
  const text = report.text
    .replace(/^(\S.*?)\(\d+,\d+\)(?=: \w+ TS)/, (_, name) => `${name}(${line},${column + 1})`)
    .split(new RegExp(`^(?= *${PRETTY_PLACE.source.replaceAll('(', '(?:')})`, 'm'))
    .map(part => placeFrame(part, report.code, fileAt))
    .join('');
  return [{ ...report, ...span, line, column: column + 1, text }];
}

function placeFrame(part: string, code: number, fileAt: FileAt): string {
  const [, name, line, column] = PRETTY_PLACE.exec(part) ?? [];
  const file = name === undefined ? undefined : fileAt(resolve(name));
  if (!file) return part;
  const offset = (row: string | number, at: number): number =>
    offsetAt(file.text, { line: Number(row), column: at });
  const start = offset(line!, Number(column) - 1);
  const last = [...part.matchAll(FRAME_ROW)].at(-1);
  const end = last ? offset(last[2]!, last[4]!.length + last[5]!.length) : start;
  const span = toSourceSpan(file, {
    start,
    end: Math.max(end, spanStartingAt(file, start, code).end),
  });
  return part
    .replace(PRETTY_PLACE, () => prettyPlace(name!, file.source, span.start))
    .replace(FRAME_ROW, (_, gutter, row, below) => {
      const { text, squiggle } = underline(file.source, Number(row), span);
      return `${gutter}${text}\n${below}${squiggle}`;
    });
}

function prettyPlace(name: string, source: string, offset: number): string {
  const { line, column } = locate(source, offset);
  return `${paint(CYAN, name)}:${paint(YELLOW, line)}:${paint(YELLOW, column + 1)}`;
}

function underline(
  source: string,
  line: number,
  { start, end }: Span,
): { text: string; squiggle: string } {
  const text = (linesOf(source)[line - 1] ?? '').trimEnd().replaceAll('\t', ' ');
  const lineStart = offsetAt(source, { line, column: 0 });
  const left = Math.max(0, start - lineStart);
  return { text, squiggle: ' '.repeat(left).padEnd(Math.min(text.length, end - lineStart), '~') };
}

/** The macro's own errors in a file, in tsc's form, beside the reports that are `shown`. */
export function ownReports(file: VirtualFile, shown: Report[], pretty: boolean): Report[] {
  const name = withSlashes(relative('.', file.filename));
  return ownDiagnostics(
    file,
    shown.filter(each => each.file === file.filename),
  ).map(({ message, code, ...span }) => {
    const { line, column } = locate(file.source, span.start);
    const row = underline(file.source, line, span);
    const gutter = (label: string | number): string =>
      paint(INVERSE, String(label).padStart(String(line).length));
    const text = pretty
      ? `${prettyPlace(name, file.source, span.start)} - ${paint(RED, 'error')}${paint(GREY, ` TS${code}: `)}${message}\n\n` +
        `${gutter(line)} ${row.text}\n${gutter('')} ${paint(RED, row.squiggle)}\n\n`
      : `${name}(${line},${column + 1}): error TS${code}: ${message}\n`;
    return { ...span, file: file.filename, line, column: column + 1, code, isError: true, text };
  });
}
