/** Strings are matched so that `'/'` and the like start no comment. */
const PIECE = /(['"`])(?:\\[^]|(?!\1)[^\\])*\1|\/\/.*|\/\*[^]*?\*\/|\s+/g;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

export function hasLineBreak(text: string): boolean {
  return LINE_BREAK.test(text);
}

/** The comments and line breaks, with their indentation, in code that is about to be replaced. */
export function triviaIn(text: string): string {
  if (!text.includes('/') && !hasLineBreak(text)) return '';
  let trivia = '';
  for (const [piece, quote] of text.matchAll(PIECE)) {
    if (quote) trivia += piece.match(/\r\n|[\n\r\u2028\u2029]/g)?.join('') ?? '';
    else if (piece.startsWith('/')) trivia = spaced(trivia) + piece;
    else if (hasLineBreak(piece)) trivia = trivia.replace(/(?<=[\n\r])[ \t]+$/, '') + piece;
  }
  return trivia;
}

/** `text`, made to end in white space. */
export function spaced(text: string): string {
  return /\s$/.test(text) ? text : `${text} `;
}
