import { readSource, type Source, type TextProblem } from '../transform/source.js';

const MOST_STEPS = 40;
/** Enough to close the brackets that are open at the end of a file. */
const MOST_INSERTIONS_AT_ONE_PLACE = 16;

interface Repaired {
  source: Source;
  /** The offset in the unfinished text for one in `source`. */
  originalOffset(offset: number): number;
}

/**
 * Patches unfinished code, such as `xs.map(fn($.`, until it parses, so that its calls can be found.
 * TypeScript never sees the patches: it gets the text as broken as the user left it.
 */
export function repair(broken: Source): Repaired | undefined {
  const insertions: { at: number; text: string }[] = [];
  const originalOffset = (offset: number): number =>
    insertions.reduceRight(
      (later, { at, text }) => (later > at ? Math.max(at, later - text.length) : later),
      offset,
    );

  const tried = new Map<number, string[]>();
  let source: Source | undefined = broken;
  for (let step = 0; source && step < MOST_STEPS; step++) {
    if (source.plan) return { source, originalOffset };
    const { code }: Source = source;
    const error = source.problems.at(-1)!;
    if (error.code !== 'syntax-error') return undefined;

    const insertion = insertionFor(error, code);
    const place = originalOffset(insertion.at);
    const earlier = tried.get(place) ?? [];
    tried.set(place, [...earlier, insertion.text]);
    const repeatsItself = earlier.at(-1) === insertion.text && !/[)\]}]/.test(insertion.text);

    let patched;
    if (repeatsItself || earlier.length >= MOST_INSERTIONS_AT_ONE_PLACE) {
      // Nothing fits before this token, so it goes.
      patched = code.slice(0, error.start).padEnd(error.end) + code.slice(error.end);
      if (patched === code) return undefined;
    } else {
      insertions.push(insertion);
      patched = code.slice(0, insertion.at) + insertion.text + code.slice(insertion.at);
    }
    source = readSource(patched, broken.filename);
  }
  return undefined;
}

/** Goes by the wording of oxc's errors. A name fits most of the places that they say nothing about. */
function insertionFor(
  { message, start, end }: TextProblem,
  code: string,
): { at: number; text: string } {
  if (message.startsWith('Unterminated string')) {
    const at = start + code.slice(start, end).trimEnd().length;
    return { at, text: /['"]/.test(code[start]!) ? code[start]! : '`' };
  }
  if (message.startsWith('Identifier expected after')) return { at: end, text: '_' };
  if (message.startsWith('Expected a semicolon')) return { at: start, text: ';' };

  const expected = /^Expected .*`([^\w`]+)` but found/.exec(message)?.[1] ?? ' _ ';
  const followsLineComment = start === code.length && /\/\/.*$/.test(code.slice(-200));
  return { at: start, text: followsLineComment ? `\n${expected}` : expected };
}
