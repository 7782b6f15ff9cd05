// Text edits, and the helpers that keep comments and line breaks intact around them.
import type { Call } from '../../core/analyze.js';
import type { Node, Span } from '../../core/syntax/ast.js';

/** Replaces the text from `start` to `end`. */
export interface Edit extends Span {
  text: string;
}

/** Shared by the functions that produce one file's edits. */
export interface EditContext {
  code: string;
  /** Whether every line must keep its line number. */
  keepLines: boolean;
  isTypeScript: boolean;
  /** The start of each statement that is removed because it only imports the package. */
  removedStatements: Set<number>;
  calls: Map<Node, Call>;
}

/** Sorts in place. An insertion comes before a replacement at the same offset. */
export function sortEdits(edits: Edit[]): Edit[] {
  return edits.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** The edits must be sorted, and must not overlap. */
export function applyEdits(code: string, edits: Edit[]): string {
  let output = '';
  let done = 0;
  for (const { start, end, text } of edits) {
    output += code.slice(done, start) + text;
    done = end;
  }
  return output + code.slice(done);
}

/** Removes a range and the spaces after it, or the whole line if nothing else is on it. */
export function removeWithLine(start: number, end: number, code: string): Edit {
  let lineStart = start;
  while (code[lineStart - 1] === ' ' || code[lineStart - 1] === '\t') lineStart--;
  while (code[end] === ' ' || code[end] === '\t') end++;

  const startsLine = /[\n\r\uFEFF]/.test(code[lineStart - 1] ?? '\n');
  const lineEnd = /^(?:\r\n|[\n\r]|$)/.exec(code.slice(end, end + 2));
  if (startsLine && lineEnd) return { start: lineStart, end: end + lineEnd[0].length, text: '' };
  return { start, end, text: '' };
}

/** Also matches strings, so that a `'//'` is not mistaken for a comment. */
const STRING_OR_TRIVIA = /(['"`])(?:\\[^]|(?!\1)[^\\])*\1|\/\/.*|\/\*[^]*?\*\/|\s+/g;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

/** The comments, line breaks and indentation to preserve from code that is being replaced. */
export function extractTrivia(text: string): string {
  if (!text.includes('/') && !LINE_BREAK.test(text)) return '';
  const kept: string[] = [];
  for (const [token, quote] of text.matchAll(STRING_OR_TRIVIA)) {
    const last = kept.at(-1) ?? '';
    if (token.startsWith('/')) {
      kept.push(/\s$/.test(last) ? token : ` ${token}`);
    } else if (LINE_BREAK.test(token)) {
      // Drop the indentation of a line that has become empty.
      if (/^\s+$/.test(last)) kept[kept.length - 1] = last.replace(/[ \t]+$/, '');
      kept.push(quote ? token.replace(/[^\n\r\u2028\u2029]/g, '') : token);
    }
  }
  return kept.join('');
}

export function endWithSpace(text: string): string {
  return /\s$/.test(text) ? text : `${text} `;
}
