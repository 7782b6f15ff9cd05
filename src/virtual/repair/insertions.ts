// Guesses at what unfinished code lacks, by the wording of oxc's errors.
import type { TextProblem } from '../../core/problems.js';

export interface Insertion {
  at: number;
  text: string;
}

const LOOK_BACK = 2000;
/** A tag's start, which no name comes just before as with type arguments, or either kind of end. */
const TAG = /(?<![\w$])<([A-Za-z][\w.]*|(?=>))|<\/[A-Za-z>]|\/>/g;

/** What to try inserting for an error, most likely first. */
export function insertionsFor({ message, start, end }: TextProblem, code: string): Insertion[] {
  if (message.startsWith('Unterminated string')) {
    const at = start + code.slice(start, end).trimEnd().length;
    return [{ at, text: /['"]/.test(code[start]!) ? code[start]! : '`' }];
  }
  if (message.startsWith('Identifier expected after')) return [{ at: end, text: '_' }];

  const before = code.slice(Math.max(0, start - LOOK_BACK), start);
  // The next line's `const` or `return` was taken for the member that is still to be typed.
  const member = /(?<=[^.]\.)[ \t]*\r?\n\s*[a-z]+ +$/.exec(before)?.[0];
  if (member) return [{ at: start - member.length, text: '_' }];
  if (message.startsWith('Expected a semicolon')) return [{ at: start, text: ';' }];
  const unclosed = /^Expected corresponding JSX closing tag for '(.+?)'/.exec(message)?.[1];
  if (message.endsWith('closing tag for JSX fragment.')) return [{ at: start, text: '</>' }];
  if (unclosed) return [{ at: code.lastIndexOf('<', start), text: `</${unclosed}>` }];

  if (/\bfrom\s*$/.test(before)) return [{ at: start, text: "'';" }];

  const expected = /^Expected .*`([^\w`]+)` but found/.exec(message)?.[1];
  // A name fits most of the places that the message says nothing about.
  const isInJsxText = message.includes('Did you mean `{');
  const guess = expected ?? (isInJsxText || /[)}]\s*$/.test(before) ? undefined : ' _ ');
  const lineBreak = start === code.length && /\/\/.*$/.test(before) ? '\n' : '';
  return [...(guess ? [{ at: start, text: lineBreak + guess }] : []), ...closeTag(before, start)];
}

/** Ends the innermost JSX element that is open at `offset`, given the text just before that. */
function closeTag(before: string, offset: number): Insertion[] {
  const open: RegExpExecArray[] = [];
  for (const match of before.matchAll(TAG)) {
    if (match[1] !== undefined) open.push(match);
    else open.pop();
  }
  const tag = open.at(-1);
  if (!tag) return [];
  if (!/[^=]>/.test(before.slice(tag.index))) return [{ at: offset, text: '/>' }];

  // What follows the last child has been read as text.
  const text = /[^}>]*$/.exec(before)![0];
  return [{ at: offset - text.length, text: `</${tag[1]}>` }];
}
