import { readSource } from '../transform/read/source.js';
import { applyEdits, type Edit } from '../transform/write/edit.js';
import { createVirtualFile } from './create.js';
import { callsIn } from './mapping.js';
import type { VirtualFile } from './virtual-file.js';

/** Whether edits that suit the arrows would break the calls, as braces around a body would. */
export function breaksCalls(file: VirtualFile, edits: Edit[]): boolean {
  const edited = applyEdits(
    file.source,
    edits.toSorted((a, b) => a.start - b.start),
  );
  if (countMistakes(edited, file.filename) > countMistakes(file.source, file.filename)) return true;

  // Without its import a call is no mistake. It is just no longer a call.
  const untouched = usesIn(file).filter(
    at => !edits.some(({ start, end }) => start <= at && at < end),
  );
  return usesIn(createVirtualFile(edited, file.filename, 'checker')).length < untouched.length;
}

/** Where each call and each placeholder starts. */
function usesIn(file: VirtualFile | undefined): number[] {
  return file ? [...callsIn(file), ...file.placeholders].map(({ start }) => start) : [];
}

/** A `$` that was moved out of its call is no error, so it is counted too. */
function countMistakes(code: string, filename: string): number {
  const { problems = [], plan } = readSource(code, filename) ?? {};
  return problems.length + (plan?.globalDollars.length ?? 0);
}
