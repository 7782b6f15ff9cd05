// Converts between offsets and line and column numbers.

/** `line` counts from 1 and `column` from 0. */
export interface Location {
  line: number;
  column: number;
}

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

export function locate(source: string, offset: number): Location {
  const lines = splitLines(source.slice(0, offset));
  return { line: lines.length, column: lines.at(-1)?.length ?? 0 };
}

export function offsetAt(source: string, location: Location): number {
  return lineTable(source).offsetAt(location);
}

/** Drops a byte-order mark, because editors do not count it as a column. */
export function splitLines(source: string): string[] {
  return source.replace(/^\uFEFF/, '').split(LINE_BREAK);
}

/** Like `locate` and `offsetAt`, but faster for many lookups in one text. */
export interface LineTable {
  locate(offset: number): Location;
  offsetAt(location: Location): number;
}

export function lineTable(source: string): LineTable {
  const breaks = source.matchAll(new RegExp(LINE_BREAK, 'g'));
  const starts = [0, ...Array.from(breaks, match => match.index + match[0].length)];
  return {
    locate(offset) {
      const index = starts.findLastIndex(start => start <= offset);
      return { line: index + 1, column: offset - (starts[index] ?? 0) };
    },
    offsetAt: ({ line, column }) => (starts[line - 1] ?? source.length) + column,
  };
}
