/** Replaces the text from `start` to `end`. A call's arguments are never inside an edit. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function applyEdits(code: string, edits: Edit[]): string {
  let output = '';
  let done = 0;
  for (const { start, end, text } of edits) {
    output += code.slice(done, start) + text;
    done = end;
  }
  return output + code.slice(done);
}

/** Takes the spaces after the text too, and the whole line if nothing else is on it. */
export function removalWithLine(start: number, end: number, code: string): Edit {
  let lineStart = start;
  while (code[lineStart - 1] === ' ' || code[lineStart - 1] === '\t') lineStart--;
  while (code[end] === ' ' || code[end] === '\t') end++;

  const startsLine = lineStart === 0 || /[\n\r\uFEFF]/.test(code[lineStart - 1]!);
  const lineEnd = /^(?:\r\n|[\n\r]|$)/.exec(code.slice(end, end + 2));
  if (startsLine && lineEnd) return { start: lineStart, end: end + lineEnd[0].length, text: '' };
  return { start, end, text: '' };
}
