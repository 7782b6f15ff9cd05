// Maps ESLint's messages about the expansion, and their fixes, to the user's text.
import type { Linter, Rule } from 'eslint';
import type { Span } from '../../core/syntax/ast.js';
import type { LineTable } from '../../core/syntax/lines.js';
import { applyEdits } from '../../transform/write/edit.js';
import { createLintedFile } from '../../virtual/create.js';
import { mapChangeToSource } from '../../virtual/edits.js';
import {
  isRemovedImport,
  parameterAt,
  segmentAt,
  toExactSourceSpan,
  toSourceSpan,
} from '../../virtual/mapping.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';

/** A processor also gets the messages that a comment has suppressed. */
export type LintMessage = Linter.LintMessage & Partial<Linter.SuppressedLintMessage>;

/**
 * An unused disable comment that follows a script's expansion. If ESLint reports it, then it reports
 * such comments at all, and has run every rule.
 */
export const PROBE = '\n// eslint-disable-next-line -- fn/expanded';

export interface LintedFile {
  file: VirtualFile;
  /** Where the user wrote calls. */
  calls: Span[];
  lines: Record<'expanded' | 'written', LineTable>;
}

/** ESLint 9 takes `fix: undefined` for a fix, so the keys must go. */
export function withoutFixes(message: LintMessage): LintMessage {
  const copy = { ...message };
  delete copy.fix;
  delete copy.suggestions;
  return copy;
}

export function compareLocations(a: Pick<LintMessage, 'line' | 'column'>, b: typeof a): number {
  return a.line - b.line || a.column - b.column;
}

export function getSpan(message: LintMessage, lines: LineTable): Span {
  const { line, column, endLine = line, endColumn = column } = message;
  const at = (line: number, column: number): number =>
    lines.offsetAt({ line: Math.max(line, 1), column: Math.max(column - 1, 0) });
  return { start: at(line, column), end: at(endLine, endColumn) };
}

/** Returns nothing for a message about text that only the expansion has. */
export function mapMessage(message: LintMessage, expansion: LintedFile): LintMessage | undefined {
  const { file, lines } = expansion;
  const { start, end } = getSpan(message, lines.expanded);
  const span = { start, end: Math.min(end, file.text.length) };
  if (start > file.text.length) return undefined;
  const comment = findCopiedComment(span, message.line, expansion);
  if (!comment && isOnlyInExpansion(message, span, expansion)) return undefined;

  const mapped = comment ?? mapSpan(skipImport(span, file), message.line, expansion);
  const [from, to] = [lines.written.locate(mapped.start), lines.written.locate(mapped.end)];
  const fix = message.fix && mapFix(message.fix, expansion);
  const suggestions = message.suggestions?.flatMap(suggestion => {
    const fix = mapFix(suggestion.fix, expansion);
    return fix ? [{ ...suggestion, fix }] : [];
  });
  return {
    ...withoutFixes(message),
    line: from.line,
    column: from.column + 1,
    ...(message.endLine !== undefined && { endLine: to.line, endColumn: to.column + 1 }),
    ...(fix && { fix }),
    ...(suggestions?.length && { suggestions }),
  };
}

/** A message about all statements starts after the import's stand-in. One about the file need not. */
function skipImport({ start, end }: Span, file: VirtualFile): Span {
  const segment = segmentAt(file, start);
  if (!isRemovedImport(file, segment) || end <= segment.end || end === file.text.length)
    return { start, end };
  const gap = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(file.text.slice(segment.end, end))?.[0] ?? '';
  return { start: segment.end + gap.length, end };
}

/** A parameter maps to its first use, unless that is on another line than a disable comment would cover. */
function mapSpan(span: Span, line: number, { file, lines }: LintedFile): Span {
  const mapped = toSourceSpan(file, span);
  const hasMoved = parameterAt(file, span) && lines.written.locate(mapped.start).line !== line;
  return hasMoved ? segmentAt(file, span.start).source : mapped;
}

/** The expansion copies a comment between a call's arguments into generated text, on the same line. */
function findCopiedComment(
  span: Span,
  line: number,
  { file, lines }: LintedFile,
): Span | undefined {
  const { kind, source } = segmentAt(file, span.start);
  const text = file.text.slice(span.start, span.end);
  if (kind !== 'generated' || !/^\/[/*]/.test(text)) return undefined;
  const from = Math.max(source.start, lines.written.offsetAt({ line, column: 0 }));
  const start = file.source.indexOf(text, from);
  return start >= 0 && start < source.end ? { start, end: start + text.length } : undefined;
}

function isOnlyInExpansion(
  { ruleId }: LintMessage,
  span: Span,
  { file, calls }: LintedFile,
): boolean {
  // A rule about the whole file may point at its start, with no extent.
  if (span.start === span.end && span.start === 0) return false;
  // A person would give nested arrows different parameter names, and name unused ones as the rules ask.
  const parameter = parameterAt(file, span);
  if (parameter) return !parameter.source || ruleId?.endsWith('no-shadow') === true;

  const { kind, source, start, end, callEnd } = segmentAt(file, span.start);
  if (kind === 'original') return false;
  // An arrow's head and operators stand for the user's code, but the `undefined` of `fn()` does not.
  if (
    kind === 'generated' &&
    calls.some(call => call.start <= source.start && source.start < call.end)
  )
    return (
      callEnd !== undefined && span.end <= end && file.text.slice(start, span.start).includes('=>')
    );
  // Any other generated text replaces the import, or follows the last line.
  return span.end <= end || source.start === file.source.length;
}

function mapFix(fix: Rule.Fix, { file, calls }: LintedFile): Rule.Fix | undefined {
  const start = Math.min(fix.range[0], file.text.length);
  const end = Math.min(fix.range[1], file.text.length);
  if (file.problems.length > 0 || start < 0) return undefined;
  const text = fix.text.replace(PROBE, '');
  const change = { start, end, text };

  // Expanding again to check each fix would be slow, so skip that for one that is clear of the calls.
  const around = toExactSourceSpan(file, { start: Math.max(start - 1, 0), end: end + 1 });
  // Even a distant fix can declare `fn` or `$`, or remove the `async` that an `await` in a call needs.
  const affectsCalls = /\$|fn/.test(text) || file.text.slice(start, end).includes('async');
  const exact = toExactSourceSpan(file, change);
  if (around && exact && !touches(calls, around) && !affectsCalls)
    return { range: [exact.start, exact.end], text };

  const edits = mapChangeToSource(file, change, createLintedFile) ?? [];
  const [first, last] = [edits[0], edits.at(-1)];
  if (!first || !last) return undefined;
  // A rule claims more text than it changes, to keep other fixes out of it.
  const claimed = end > start ? toSourceSpan(file, change) : first;
  const from = Math.min(claimed.start, first.start);
  const to = Math.max(claimed.end, last.end);
  return { range: [from, to], text: applyEdits(file.source.slice(0, to), edits).slice(from) };
}

function touches(spans: Span[], { start, end }: Span): boolean {
  return spans.some(other => other.start <= end && start <= other.end);
}
