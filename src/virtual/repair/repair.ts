import { readSource, type Source } from '../../transform/read/source.js';
import type { TextProblem } from '../../core/problems.js';
import type { Span } from '../virtual-file.js';
import { insertionsFor, type Insertion } from './insertions.js';

const MOST_STEPS = 40;
const MOST_STEPS_WITHOUT_LINE = 5;
const MOST_LINES_BACK = 6;
/** Enough to close the brackets that are open at the end of a file. */
const MOST_INSERTIONS_AT_ONE_PLACE = 16;

/** Only these are worth inserting twice at one place. */
const CLOSER = /[)\]}]|<\//;

interface Repaired {
  source: Source;
  /** The patches took no token away. */
  isWhole: boolean;
  /** The offset in the unfinished text for one in `source`. */
  originalOffset(offset: number): number;
}

/**
 * Patches unfinished code, such as `xs.map(fn($.`, until it parses, so that its calls can be found.
 * TypeScript never sees the patches: it gets the text as broken as the user left it.
 */
export function repair(broken: Source): Repaired | undefined {
  let best = patch(broken, MOST_STEPS);
  if (best?.isWhole || broken.problems[0]!.code !== 'syntax-error') return best;

  // One line is being typed, and the others should not lose their types for it.
  const { code, filename } = broken;
  for (const { start, end } of linesUpTo(code, mainError(broken).start)) {
    const rest = readSource(blank(code, start, end), filename);
    const repaired = rest && patch(rest, MOST_STEPS_WITHOUT_LINE);
    if (countCalls(repaired) > countCalls(best)) best = repaired;
  }
  return best;
}

function countCalls(repaired: Repaired | undefined): number {
  return repaired?.source.plan?.calls.length ?? -1;
}

/** The last few lines with code, nearest first. A parser notices a mistake only after it. */
function linesUpTo(code: string, offset: number): Span[] {
  const lines = [...code.matchAll(/\S.*/g)].filter(({ index }) => index <= offset);
  return lines
    .slice(-MOST_LINES_BACK)
    .map(({ index, 0: text }) => ({ start: index, end: index + text.length }))
    .reverse();
}

function blank(code: string, start: number, end: number): string {
  return code.slice(0, start).padEnd(end) + code.slice(end);
}

/** The parser goes on after a mismatched tag, and its later errors only follow from that one. */
function mainError({ problems }: Source): TextProblem {
  return problems.find(({ message }) => message.includes('closing tag')) ?? problems.at(-1)!;
}

function patch(broken: Source, mostSteps: number): Repaired | undefined {
  const insertions: Insertion[] = [];
  const originalOffset = (offset: number): number =>
    insertions.reduceRight(
      (later, { at, text }) => (later > at ? Math.max(at, later - text.length) : later),
      offset,
    );

  const tried = new Map<number, string[]>();
  let isWhole = true;
  let source: Source | undefined = broken;
  for (let step = 0; source && step < mostSteps; step++) {
    if (source.plan) return { source, isWhole, originalOffset };
    const { code }: Source = source;
    const error = mainError(source);
    if (error.code !== 'syntax-error') return undefined;

    const place = originalOffset(error.start);
    const earlier = tried.get(place) ?? [];
    const insertion = insertionsFor(error, code).find(
      ({ text }) => CLOSER.test(text) || !earlier.includes(text),
    );
    tried.set(place, [...earlier, insertion?.text ?? '']);

    let patched;
    if (!insertion || earlier.length >= MOST_INSERTIONS_AT_ONE_PLACE) {
      // Nothing fits before this token, so it goes.
      patched = blank(code, error.start, error.end);
      if (patched === code) return undefined;
      isWhole = false;
    } else {
      insertions.push(insertion);
      patched = code.slice(0, insertion.at) + insertion.text + code.slice(insertion.at);
    }
    source = readSource(patched, broken.filename);
  }
  return undefined;
}
