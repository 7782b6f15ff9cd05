/** `line` counts from 1 and `column` from 0. */
export interface Location {
  line: number;
  column: number;
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

export function locate(source: string, offset: number): Location {
  const lines = linesOf(source.slice(0, offset));
  return { line: lines.length, column: lines.at(-1)!.length };
}

export function offsetAt(source: string, { line, column }: Location): number {
  const breaks = new RegExp(LINE_BREAK, 'g');
  for (let passed = 1; passed < line; passed++) breaks.test(source);
  return breaks.lastIndex + column;
}

/** Editors give a byte-order mark no column. */
export function linesOf(source: string): string[] {
  return source.replace(/^\uFEFF/, '').split(LINE_BREAK);
}
