// Compares two lists of lines or words in about linear time, as patience diff does. The shortest
// diff would take quadratic time when every line has changed.

/** The items from `start` to `end` have become those from `newStart` to `newEnd`. */
export interface Difference {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/** An item that is in both lists. */
interface Match {
  index: number;
  newIndex: number;
}

/** In order. Between them, the lists are equal. */
export function findDifferences(before: string[], after: string[]): Difference[] {
  const differences: Difference[] = [];
  const pending = [{ start: 0, end: before.length, newStart: 0, newEnd: after.length }];
  for (let next; (next = pending.pop());) {
    const range = trimEqualEnds(next, before, after);
    if (range.start === range.end && range.newStart === range.newEnd) continue;
    const matches = keepInOrder(matchRarest(range, before, after));
    if (matches.length === 0) differences.push(range);
    else for (const gap of listGaps(range, matches).reverse()) pending.push(gap);
  }
  return differences;
}

function trimEqualEnds(range: Difference, before: string[], after: string[]): Difference {
  let { start, end, newStart, newEnd } = range;
  while (start < end && newStart < newEnd && before[start] === after[newStart]) {
    start++;
    newStart++;
  }
  while (start < end && newStart < newEnd && before[end - 1] === after[newEnd - 1]) {
    end--;
    newEnd--;
  }
  return { start, end, newStart, newEnd };
}

/** Of the items that occur equally often on both sides, pairs off those that occur least. */
function matchRarest(range: Difference, before: string[], after: string[]): Match[] {
  const newPlaces = indexItems(after, range.newStart, range.newEnd);
  const balanced = [...indexItems(before, range.start, range.end)]
    .map(([item, indexes]) => ({ indexes, newIndexes: newPlaces.get(item) ?? [] }))
    .filter(({ indexes, newIndexes }) => indexes.length === newIndexes.length);
  const fewest = balanced.reduce((least, { indexes }) => Math.min(least, indexes.length), Infinity);
  return balanced
    .filter(({ indexes }) => indexes.length === fewest)
    .flatMap(({ indexes, newIndexes }) =>
      indexes.map((index, nth) => ({ index, newIndex: newIndexes[nth] ?? 0 })),
    )
    .sort((a, b) => a.index - b.index);
}

function indexItems(items: string[], start: number, end: number): Map<string, number[]> {
  const places = new Map<string, number[]>();
  for (const [offset, item] of items.slice(start, end).entries()) {
    const indexes = places.get(item) ?? [];
    indexes.push(start + offset);
    places.set(item, indexes);
  }
  return places;
}

/** The longest run of matches that are in order on the new side too. */
function keepInOrder(matches: Match[]): Match[] {
  /** For each length, the run with the lowest end. */
  const runs: MatchChain[] = [];
  for (const last of matches) {
    let [low, high] = [0, runs.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((runs[middle]?.last.newIndex ?? Infinity) < last.newIndex) low = middle + 1;
      else high = middle;
    }
    runs[low] = { last, rest: runs[low - 1] };
  }
  const kept: Match[] = [];
  for (let run = runs.at(-1); run; run = run.rest) kept.push(run.last);
  return kept.reverse();
}

interface MatchChain {
  last: Match;
  rest: MatchChain | undefined;
}

function listGaps(range: Difference, matches: Match[]): Difference[] {
  let { start, newStart } = range;
  return [...matches, { index: range.end, newIndex: range.newEnd }].map(({ index, newIndex }) => {
    const gap = { start, end: index, newStart, newEnd: newIndex };
    [start, newStart] = [index + 1, newIndex + 1];
    return gap;
  });
}
