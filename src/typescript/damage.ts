import { applyEdits, type Edit } from '../transform/edits.js';
import { readSource } from '../transform/source.js';
import type { VirtualFile } from './virtual.js';

/** Whether edits that suit the arrows would break the calls, as braces around a body would. */
export function breaksCalls(file: VirtualFile, edits: Edit[]): boolean {
  const edited = applyEdits(
    file.source,
    edits.toSorted((a, b) => a.start - b.start),
  );
  return countMistakes(edited, file.filename) > countMistakes(file.source, file.filename);
}

/** A `$` that was moved out of its call is no error, so it is counted too. */
function countMistakes(code: string, filename: string): number {
  const { problems = [], plan } = readSource(code, filename) ?? {};
  return problems.length + (plan?.globalDollars.length ?? 0);
}
