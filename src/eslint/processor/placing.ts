// A report on the expansion, at the user's place and with the user's fix.
import type { LineTable } from '../../core/syntax/lines.js';
import { applyEdits } from '../../transform/write/edit.js';
import { carryOver } from '../../virtual/carry-over.js';
import { createLintedFile } from '../../virtual/create.js';
import {
  isImport,
  parameterAt,
  pieceAt,
  toExactSourceSpan,
  toSourceSpan,
} from '../../virtual/mapping.js';
import type { Span, VirtualFile } from '../../virtual/virtual-file.js';
import type { Fix } from '../eslint-api.js';
import { withoutEdits, type Message } from './message.js';

/**
 * A comment after the expansion that is never used. ESLint reports it if it reports such comments
 * at all, and has run every rule.
 */
export const PROBE = '\n// eslint-disable-next-line -- fn/expanded';

export interface Expansion {
  file: VirtualFile;
  /** Where the user wrote calls. */
  calls: Span[];
  lines: Record<'expanded' | 'written', LineTable>;
}

export function spanOf(message: Message, lines: LineTable): Span {
  const { line, column, endLine = line, endColumn = column } = message;
  const at = (line: number, column: number): number =>
    lines.offsetAt({ line: Math.max(line, 1), column: Math.max(column - 1, 0) });
  return { start: at(line, column), end: at(endLine, endColumn) };
}

/** Gives nothing for a report about text that only the expansion has. */
export function placeMessage(message: Message, expansion: Expansion): Message | undefined {
  const { file, lines } = expansion;
  const { start, end } = spanOf(message, lines.expanded);
  const span = { start, end: Math.min(end, file.text.length) };
  if (start > file.text.length) return undefined;
  const comment = copiedComment(span, message.line, expansion);
  if (!comment && isOnlyInExpansion(message, span, expansion)) return undefined;

  const place = comment ?? placeOf(withoutImport(span, file), message.line, expansion);
  const [from, to] = [lines.written.locate(place.start), lines.written.locate(place.end)];
  const fix = message.fix && placeFix(message.fix, expansion);
  const suggestions = message.suggestions?.flatMap(suggestion => {
    const fix = placeFix(suggestion.fix, expansion);
    return fix ? [{ ...suggestion, fix }] : [];
  });
  return {
    ...withoutEdits(message),
    line: from.line,
    column: from.column + 1,
    ...(message.endLine !== undefined && { endLine: to.line, endColumn: to.column + 1 }),
    ...(fix && { fix }),
    ...(suggestions?.length && { suggestions }),
  };
}

/** A report on all of the statements does not start at what stands in for the import. One on the file may. */
function withoutImport({ start, end }: Span, file: VirtualFile): Span {
  const piece = pieceAt(file, start);
  if (!isImport(file, piece) || end <= piece.end || end === file.text.length) return { start, end };
  const gap = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(file.text.slice(piece.end, end))![0];
  return { start: piece.end + gap.length, end };
}

/** A parameter stands at its first use, unless that is off the line on which comments disable the report. */
function placeOf(span: Span, line: number, { file, lines }: Expansion): Span {
  const place = toSourceSpan(file, span);
  const hasMoved = parameterAt(file, span) && lines.written.locate(place.start).line !== line;
  return hasMoved ? pieceAt(file, span.start).source : place;
}

/** A comment between a call's arguments is copied into the text that the expansion makes, on its line. */
function copiedComment(span: Span, line: number, { file, lines }: Expansion): Span | undefined {
  const { kind, source } = pieceAt(file, span.start);
  const text = file.text.slice(span.start, span.end);
  if (kind !== 'made' || !/^\/[/*]/.test(text)) return undefined;
  const from = Math.max(source.start, lines.written.offsetAt({ line, column: 0 }));
  const start = file.source.indexOf(text, from);
  return start >= 0 && start < source.end ? { start, end: start + text.length } : undefined;
}

function isOnlyInExpansion({ ruleId }: Message, span: Span, { file, calls }: Expansion): boolean {
  // A rule about the whole file may point at its start, with no extent.
  if (span.start === span.end && span.start === 0) return false;
  // By hand, nested arrows would have different names, and a filler one that the rules allow.
  const parameter = parameterAt(file, span);
  if (parameter) return !parameter.source || ruleId?.endsWith('no-shadow') === true;

  const { kind, source, start, end, callEnd } = pieceAt(file, span.start);
  if (kind === 'kept') return false;
  // An arrow's head and its operators stand for what the user wrote. The `undefined` of `fn()` does not.
  if (kind === 'made' && calls.some(call => call.start <= source.start && source.start < call.end))
    return (
      callEnd !== undefined && span.end <= end && file.text.slice(start, span.start).includes('=>')
    );
  // What is left stands for the import, in its place or after the last line.
  return span.end <= end || source.start === file.source.length;
}

function placeFix(fix: Fix, { file, calls }: Expansion): Fix | undefined {
  const [start, end] = fix.range.map(at => Math.min(at, file.text.length)) as Fix['range'];
  if (file.problems.length > 0 || start < 0) return undefined;
  const text = fix.text.replace(PROBE, '');
  const change = { start, end, text };

  // Expanding again for each fix would be slow, and one that is clear of the macro needs no proof.
  const around = toExactSourceSpan(file, { start: Math.max(start - 1, 0), end: end + 1 });
  // From afar, a fix can declare one of its names, or take away the `async` that its `await` needs.
  const reachesCalls = /\$|fn/.test(text) || file.text.slice(start, end).includes('async');
  if (around && !touches(calls, around) && !reachesCalls) {
    const exact = toExactSourceSpan(file, change)!;
    return { range: [exact.start, exact.end], text };
  }

  const edits = carryOver(file, change, createLintedFile);
  if (!edits?.length) return undefined;
  // A rule claims more text than it changes, to keep other fixes out of it.
  const claimed = end > start ? toSourceSpan(file, change) : edits[0]!;
  const from = Math.min(claimed.start, edits[0]!.start);
  const to = Math.max(claimed.end, edits.at(-1)!.end);
  return { range: [from, to], text: applyEdits(file.source.slice(0, to), edits).slice(from) };
}

function touches(spans: Span[], { start, end }: Span): boolean {
  return spans.some(other => other.start <= end && start <= other.end);
}
