/** Strings are matched so that `'/'` and the like start no comment. */
const PIECE = /(['"`])(?:\\[^]|(?!\1)[^\\])*\1|\/\/.*|\/\*[^]*?\*\/|\s+/g;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

function hasLineBreak(text: string): boolean {
  return LINE_BREAK.test(text);
}

/** The comments and line breaks, with their indentation, in code that is about to be replaced. */
export function triviaIn(text: string): string {
  if (!text.includes('/') && !hasLineBreak(text)) return '';
  const kept: string[] = [];
  for (const [piece, quote] of text.matchAll(PIECE)) {
    const last = kept.at(-1) ?? '';
    if (piece.startsWith('/')) {
      kept.push(/\s$/.test(last) ? piece : ` ${piece}`);
    } else if (hasLineBreak(piece)) {
      // A line whose tokens are gone keeps no indentation.
      if (/^\s+$/.test(last)) kept[kept.length - 1] = last.replace(/[ \t]+$/, '');
      kept.push(quote ? piece.replace(/[^\n\r\u2028\u2029]/g, '') : piece);
    }
  }
  return kept.join('');
}

/** `text`, made to end in white space. */
export function spaced(text: string): string {
  return /\s$/.test(text) ? text : `${text} `;
}
