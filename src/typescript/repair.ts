import { readSource, type Source } from '../transform/source.js';
import { insertionsFor, type Insertion } from './patches.js';

const MOST_STEPS = 40;
/** Enough to close the brackets that are open at the end of a file. */
const MOST_INSERTIONS_AT_ONE_PLACE = 16;

/** Only these are worth inserting twice at one place. */
const CLOSER = /[)\]}]|<\//;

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
  const insertions: Insertion[] = [];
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
    // The parser goes on after a mismatched tag, and its later errors only follow from that one.
    const error =
      source.problems.find(({ message }) => message.includes('closing tag')) ??
      source.problems.at(-1)!;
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
