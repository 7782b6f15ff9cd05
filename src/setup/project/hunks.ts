// Prints the change to a text as the hunks of a unified diff.
import { findDifferences, type Difference } from '../../support/differences.js';

const CONTEXT = 2;

export function formatHunks(oldText: string, newText: string): string[] {
  const [before, after] = [splitLines(oldText), splitLines(newText)];
  return groupNearby(findDifferences(before, after)).flatMap(hunk =>
    formatHunk(hunk, before, after),
  );
}

function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Differences whose context would touch share a hunk. */
function groupNearby(differences: Difference[]): Difference[][] {
  const hunks: Difference[][] = [];
  let previousEnd = -Infinity;
  for (const difference of differences) {
    if (difference.start - previousEnd > 2 * CONTEXT) hunks.push([]);
    hunks.at(-1)?.push(difference);
    previousEnd = difference.end;
  }
  return hunks;
}

function formatHunk(hunk: Difference[], before: string[], after: string[]): string[] {
  const [first, last] = [hunk[0], hunk.at(-1)];
  if (!first || !last) return [];
  const above = Math.min(CONTEXT, first.start);
  const below = Math.min(CONTEXT, before.length - last.end);
  const range = (start: number, end: number): string =>
    `${start - above + 1},${above + end - start + below}`;
  return [
    `@@ -${range(first.start, last.end)} +${range(first.newStart, last.newEnd)} @@`,
    ...mark(' ', before.slice(first.start - above, first.start)),
    ...hunk.flatMap(({ start, end, newStart, newEnd }, index) => [
      ...mark('-', before.slice(start, end)),
      ...mark('+', after.slice(newStart, newEnd)),
      ...mark(' ', before.slice(end, hunk[index + 1]?.start ?? end + below)),
    ]),
  ];
}

function mark(sign: string, lines: string[]): string[] {
  return lines.flatMap(line =>
    line.endsWith('\n') ? sign + line.slice(0, -1) : [sign + line, '\\ No newline at end of file'],
  );
}
