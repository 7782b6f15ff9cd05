// Encodes source map mappings directly from a list of edits, with no intermediate objects.
import type { Edit } from './edit.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** The segment that advances one column in both the output and the source. */
const STEP = ',CAAC';

/**
 * The `mappings` of a source map for `applyEdits(source, edits)`. Each unchanged character has its own
 * segment, and each line of an edit's text maps to the start of the range that it replaced.
 */
export function encodeMappings(source: string, edits: Edit[]): string {
  const code = normalizeNewlines(source);
  let mappings = '';
  let line = 0;
  let lineStart = 0;
  let lineEnd = findLineEnd(code, 0);
  // Segments are relative to the previous one. `columnsPassed` is 0 at the start of an output line.
  let columnsPassed = 0;
  let lastLine = 0;
  let lastColumn = 0;

  function nextLine(): void {
    line++;
    lineStart = lineEnd + 1;
    lineEnd = findLineEnd(code, lineStart);
  }

  function addSegment(at: number): void {
    while (at > lineEnd) nextLine();
    const column = at - lineStart;
    const start = columnsPassed > 0 ? `,${vlq(columnsPassed)}A` : 'AA';
    mappings += start + vlq(line - lastLine) + vlq(column - lastColumn);
    lastLine = line;
    lastColumn = column;
  }

  function breakLine(): void {
    mappings += ';';
    columnsPassed = 0;
  }

  function mapUnchanged(at: number, end: number): void {
    while (at < end) {
      if (code[at] === '\n') {
        breakLine();
        at++;
        continue;
      }
      addSegment(at);
      // Fast path for consecutive whole lines, which make up most of a file.
      while (at === lineStart && lineEnd + 1 < end && code[lineEnd + 1] !== '\n') {
        mappings += stepsToNextLine(lineEnd - at - 1);
        nextLine();
        at = lineStart;
        lastLine = line;
      }
      const count = Math.min(lineEnd, end) - at - 1;
      mappings += steps(count);
      lastColumn += count;
      columnsPassed = 1;
      at += count + 1;
    }
  }

  let done = 0;
  for (const edit of edits) {
    const { start, end } = edit;
    const text = normalizeNewlines(edit.text);
    mapUnchanged(done, start);
    for (let at = 0; at < text.length;) {
      const stop = findLineEnd(text, at);
      if (stop > at) addSegment(start);
      columnsPassed = stop - at;
      if (stop < text.length) breakLine();
      at = stop + 1;
    }
    done = end;
  }
  mapUnchanged(done, code.length);
  return mappings;
}

/** A lone carriage return also ends a line. */
function normalizeNewlines(text: string): string {
  return text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
}

function findLineEnd(text: string, from: number): number {
  const at = text.indexOf('\n', from);
  return at < 0 ? text.length : at;
}

function vlq(value: number): string {
  let digits = '';
  let rest = value < 0 ? (-value << 1) | 1 : value << 1;
  for (; rest > 31; rest >>>= 5) digits += BASE64[(rest & 31) | 32];
  return digits + BASE64[rest];
}

// `join` returns a flat string, which V8 copies faster than the rope that `repeat` returns.
const steps = memoize(count => Array<string>(count + 1).join(STEP));
const stepsToNextLine = memoize(count => [steps(count), ';AAC', vlq(-count)].join(''));

/** Caches the results for ordinary line lengths. */
function memoize(compute: (count: number) => string): (count: number) => string {
  const cache = Array<string | undefined>(200);
  return count => (count < cache.length ? (cache[count] ??= compute(count)) : compute(count));
}
