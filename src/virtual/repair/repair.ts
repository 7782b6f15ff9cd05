// Makes unfinished code parse, so that an editor keeps its types while the user is typing.
import type { TextProblem } from '../../core/problems.js';
import type { Span } from '../../core/syntax/ast.js';
import { readSource, type Source } from '../../transform/read/source.js';
import { suggestInsertions, type Insertion } from './insertions.js';

const MAX_STEPS = 40;
const MAX_STEPS_WITHOUT_LINE = 5;
const MAX_LINES_BACK = 6;
/** Enough to close the brackets that are open at the end of a file. */
const MAX_INSERTIONS_PER_OFFSET = 16;

/** Only closing brackets and tags are worth inserting twice at one offset. */
const CLOSER = /[)\]}]|<\//;

interface Repaired {
  source: Source;
  /** Whether the patches only inserted text. */
  keepsAllTokens: boolean;
  /** Maps an offset in `source` to the unfinished text. */
  originalOffset(offset: number): number;
}

/**
 * Patches unfinished code, such as `xs.map(fn($.`, until it parses. This is only to find its calls:
 * TypeScript never sees the patches, and so reports the user's real syntax errors.
 */
export function repair(broken: Source): Repaired | undefined {
  let best = patch(broken, MAX_STEPS);
  if (best?.keepsAllTokens || broken.problems[0]?.code !== 'syntax-error') return best;

  // Try leaving out the line that is being typed, so that the others keep their types.
  const { code, filename } = broken;
  for (const { start, end } of precedingLines(code, mainError(broken)?.start ?? 0)) {
    const rest = readSource(blank(code, start, end), filename);
    const repaired = rest && patch(rest, MAX_STEPS_WITHOUT_LINE);
    if (countCalls(repaired) > countCalls(best)) best = repaired;
  }
  return best;
}

function countCalls(repaired: Repaired | undefined): number {
  return repaired?.source.plan?.calls.length ?? -1;
}

/** The last few non-blank lines, nearest first. A parser reports an error at or after its cause. */
function precedingLines(code: string, offset: number): Span[] {
  const lines = [...code.matchAll(/\S.*/g)].filter(({ index }) => index <= offset);
  return lines
    .slice(-MAX_LINES_BACK)
    .map(({ index, 0: text }) => ({ start: index, end: index + text.length }))
    .reverse();
}

function blank(code: string, start: number, end: number): string {
  return code.slice(0, start).padEnd(end) + code.slice(end);
}

/** The parser recovers from a mismatched tag, and its later errors are only consequences of that. */
function mainError({ problems }: Source): TextProblem | undefined {
  return problems.find(({ message }) => message.includes('closing tag')) ?? problems.at(-1);
}

function patch(broken: Source, maxSteps: number): Repaired | undefined {
  const insertions: Insertion[] = [];
  const originalOffset = (offset: number): number =>
    insertions.reduceRight(
      (later, { at, text }) => (later > at ? Math.max(at, later - text.length) : later),
      offset,
    );

  const tried = new Map<number, string[]>();
  let keepsAllTokens = true;
  let source: Source | undefined = broken;
  for (let step = 0; source && step < maxSteps; step++) {
    if (source.plan) return { source, keepsAllTokens, originalOffset };
    const { code }: Source = source;
    const error = mainError(source);
    if (error?.code !== 'syntax-error') return undefined;

    const offset = originalOffset(error.start);
    const earlier = tried.get(offset) ?? [];
    const insertion = suggestInsertions(error, code).find(
      ({ text }) => CLOSER.test(text) || !earlier.includes(text),
    );
    tried.set(offset, [...earlier, insertion?.text ?? '']);

    let patched;
    if (!insertion || earlier.length >= MAX_INSERTIONS_PER_OFFSET) {
      // No insertion helps, so remove the token.
      patched = blank(code, error.start, error.end);
      if (patched === code) return undefined;
      keepsAllTokens = false;
    } else {
      insertions.push(insertion);
      patched = code.slice(0, insertion.at) + insertion.text + code.slice(insertion.at);
    }
    source = readSource(patched, broken.filename);
  }
  return undefined;
}
