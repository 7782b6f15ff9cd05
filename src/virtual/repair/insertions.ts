// Guesses what unfinished code is missing, from the wording of oxc's errors.
import type { TextProblem } from '../../core/problems.js';

export interface Insertion {
  at: number;
  text: string;
}

const LOOK_BACK = 2000;
/** The start of a JSX tag (but not type arguments, which follow a name), a closing tag, or `/>`. */
const TAG = /(?<![\w$])<([A-Za-z][\w.]*|(?=>))|<\/[A-Za-z>]|\/>/g;

/** What to try inserting for an error, most likely first. */
export function suggestInsertions({ message, start, end }: TextProblem, code: string): Insertion[] {
  if (message.startsWith('Unterminated string')) {
    const at = start + code.slice(start, end).trimEnd().length;
    const quote = code.charAt(start);
    return [{ at, text: /['"]/.test(quote) ? quote : '`' }];
  }
  if (message.startsWith('Identifier expected after')) return [{ at: end, text: '_' }];

  const before = code.slice(Math.max(0, start - LOOK_BACK), start);
  // After a trailing `.`, the parser took the next line's `const` or `return` for the member name.
  const member = /(?<=[^.]\.)[ \t]*\r?\n\s*[a-z]+ +$/.exec(before)?.[0];
  if (member) return [{ at: start - member.length, text: '_' }];
  if (message.startsWith('Expected a semicolon')) return [{ at: start, text: ';' }];
  const unclosed = /^Expected corresponding JSX closing tag for '(.+?)'/.exec(message)?.[1];
  if (message.endsWith('closing tag for JSX fragment.')) return [{ at: start, text: '</>' }];
  if (unclosed) return [{ at: code.lastIndexOf('<', start), text: `</${unclosed}>` }];

  if (/\bfrom\s*$/.test(before)) return [{ at: start, text: "'';" }];

  const expected = /^Expected .*`([^\w`]+)` but found/.exec(message)?.[1];
  // If the message does not say what is expected, an identifier fits most often.
  const isInJsxText = message.includes('Did you mean `{');
  const guess = expected ?? (isInJsxText || /[)}]\s*$/.test(before) ? undefined : ' _ ');
  const lineBreak = start === code.length && /\/\/.*$/.test(before) ? '\n' : '';
  return [...(guess ? [{ at: start, text: lineBreak + guess }] : []), ...closeTag(before, start)];
}

/** Closes the innermost JSX element that is open at `offset`. `before` is the text that precedes it. */
function closeTag(before: string, offset: number): Insertion[] {
  const open: RegExpExecArray[] = [];
  for (const match of before.matchAll(TAG)) {
    if (match[1] !== undefined) open.push(match);
    else open.pop();
  }
  const tag = open.at(-1);
  if (!tag) return [];
  if (!/[^=]>/.test(before.slice(tag.index))) return [{ at: offset, text: '/>' }];

  // The parser read the code after the last child as JSX text, so close the tag before it.
  const text = /[^}>]*$/.exec(before)?.[0] ?? '';
  return [{ at: offset - text.length, text: `</${tag[1]}>` }];
}
