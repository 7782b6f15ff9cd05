import type { Edit } from './edit.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** The segment that moves one column on, in the output and in the source. */
const STEP = ',CAAC';

/**
 * The `mappings` of a source map for `applyEdits(source, edits)`. Each character that stays has a
 * segment, and each line of an edit's text leads to the start of what it replaced.
 */
export function mappingsFor(source: string, edits: Edit[]): string {
  const code = withNewlines(source);
  let mappings = '';
  let line = 0;
  let lineStart = 0;
  let lineEnd = endOfLine(code, 0);
  // A segment counts from the one before it. No columns have passed at the start of an output line.
  let columnsPassed = 0;
  let lastLine = 0;
  let lastColumn = 0;

  function nextLine(): void {
    line++;
    lineStart = lineEnd + 1;
    lineEnd = endOfLine(code, lineStart);
  }

  function mark(at: number): void {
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

  function keep(at: number, end: number): void {
    while (at < end) {
      if (code[at] === '\n') {
        breakLine();
        at++;
        continue;
      }
      mark(at);
      // Most of a file is whole lines, one after another.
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
    const text = withNewlines(edit.text);
    keep(done, start);
    for (let at = 0; at < text.length;) {
      const stop = endOfLine(text, at);
      if (stop > at) mark(start);
      columnsPassed = stop - at;
      if (stop < text.length) breakLine();
      at = stop + 1;
    }
    done = end;
  }
  keep(done, code.length);
  return mappings;
}

/** A carriage return ends a line by itself too. */
function withNewlines(text: string): string {
  return text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
}

function endOfLine(text: string, from: number): number {
  const at = text.indexOf('\n', from);
  return at < 0 ? text.length : at;
}

function vlq(value: number): string {
  let digits = '';
  let rest = value < 0 ? (-value << 1) | 1 : value << 1;
  for (; rest > 31; rest >>>= 5) digits += BASE64[(rest & 31) | 32];
  return digits + BASE64[rest];
}

// `join` gives a flat string, which is quick to copy. `repeat` gives a tree of pieces.
const steps = remembered(count => Array<string>(count + 1).join(STEP));
const stepsToNextLine = remembered(count => [steps(count), ';AAC', vlq(-count)].join(''));

/** Keeps the results for the lengths that ordinary lines have. */
function remembered(make: (count: number) => string): (count: number) => string {
  const made = Array<string | undefined>(200);
  return count => (count < made.length ? (made[count] ??= make(count)) : make(count));
}
