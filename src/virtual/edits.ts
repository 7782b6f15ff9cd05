// Maps a tool's edits of expanded text to the source, and checks that they leave the calls intact.
import { findDifferences } from '../support/differences.js';
import { loadDiff } from '../support/libraries.js';
import { isSameProgram } from '../transform/read/same-program.js';
import { readSource } from '../transform/read/source.js';
import { applyEdits, type Edit } from '../transform/write/edit.js';
import { createVirtualFile } from './create.js';
import { callSpans, isRemovedImport, toExactSourceSpan } from './mapping.js';
import type { Segment, VirtualFile } from './virtual-file.js';

/** Above this many characters, the shortest diff can take too long to be tried first. */
const LARGE_CHANGE = 2000;

/**
 * Maps a change to the virtual text onto the source. The result is verified: expanding the edited
 * source with `expandAgain`, which created `file`, must give exactly the changed text. If not,
 * returns `undefined`.
 */
export function mapChangeToSource(
  file: VirtualFile,
  change: Edit,
  expandAgain: (code: string, filename: string) => VirtualFile | undefined,
): Edit[] | undefined {
  const changed = applyEdits(file.text, [change]);
  const removals = listRemovedImports(file);
  const isLarge = change.end - change.start + change.text.length > LARGE_CHANGE;
  for (const diff of isLarge ? [diffByWords, diffEdits] : [diffEdits]) {
    const changes = diff(file.text, change);
    // An insertion at the end of an arrow may belong after the call or inside it, so try both.
    for (const bias of [0, -1]) {
      const edits = changes.map(each => toSourceEdit(file, removals, each, bias));
      if (!edits.every(edit => edit !== undefined)) continue;
      const again = expandAgain(applyEdits(file.source, edits), file.filename);
      if (again?.text === changed && again.problems.length === 0) return edits;
    }
  }
  return undefined;
}

/** What a formatter adds to an arrow, or takes from it. */
const LAYOUT = /^[\s(),;]*$/;

/**
 * Like `mapChangeToSource`, for a tool that also formats the file that it edits, as Jest does with
 * Prettier. The new layout of the arrows is dropped, so the result need only be the same program.
 */
export function mapReformattedChange(
  file: VirtualFile,
  change: Edit,
  expandAgain: (code: string, filename: string) => VirtualFile | undefined,
): Edit[] | undefined {
  const isLayout = ({ start, end, text }: Edit): boolean =>
    LAYOUT.test(file.text.slice(start, end) + text);
  const touchesExpansion = ({ start, end }: Edit): boolean =>
    file.segments.some(each => each.kind === 'generated' && start <= each.end && each.start <= end);

  const changes = diffEdits(file.text, change);
  // If layout is all that the tool wanted, it must learn that it did not get it.
  if (changes.every(isLayout)) return undefined;
  const removals = listRemovedImports(file);
  const edits = changes
    .filter(each => !(isLayout(each) && touchesExpansion(each)))
    .map(each => toSourceEdit(file, removals, each, 0));
  if (!edits.every(edit => edit !== undefined)) return undefined;
  const again = expandAgain(applyEdits(file.source, edits), file.filename);
  if (!again || again.problems.length > 0) return undefined;
  const changed = applyEdits(file.text, [change]);
  return isSameProgram(again.text, changed, file.filename) ? edits : undefined;
}

function listRemovedImports(file: VirtualFile): Segment[] {
  return file.segments.filter(segment => isRemovedImport(file, segment));
}

function toSourceEdit(
  file: VirtualFile,
  removals: Segment[],
  { start, end, text }: Edit,
  bias: number,
): Edit | undefined {
  // A removed import leaves an empty line that is not empty in the source, so accept only edits
  // that add or remove whole lines next to it.
  const removal = removals.find(segment => start <= segment.end && segment.start <= end);
  if (removal) {
    const { source } = removal;
    const endsLine = (text.at(-1) ?? file.text[start - 1] ?? '\n') === '\n';
    if (removal.start === end && endsLine)
      return { start: source.start - (end - start), end: source.start, text };
    const isBelow = removal.start < start && removal.end === start && /^\r?\n/.test(text);
    return isBelow ? { start: source.end, end: source.end + (end - start), text } : undefined;
  }
  const back = start === end && start > 0 ? bias : 0;
  const span = toExactSourceSpan(file, { start: start + back, end });
  return span && { start: span.start - back, end: span.end, text };
}

/** Like `diffEdits`, in linear time: it compares characters only where the words differ. */
function diffByWords(before: string, change: Edit): Edit[] {
  const split = (text: string): string[] => text.match(/\w+|[^]/gu) ?? [];
  const [words, newWords] = [split(before.slice(change.start, change.end)), split(change.text)];
  let [at, done] = [change.start, 0];
  return findDifferences(words, newWords).flatMap(difference => {
    const start = at + words.slice(done, difference.start).join('').length;
    at = start + words.slice(difference.start, difference.end).join('').length;
    done = difference.end;
    const text = newWords.slice(difference.newStart, difference.newEnd).join('');
    return diffEdits(before, { start, end: at, text });
  });
}

function diffEdits(before: string, change: Edit): Edit[] {
  const edits: Edit[] = [];
  let at = change.start;
  const diff = loadDiff();
  for (const [kind, text] of diff(before.slice(change.start, change.end), change.text)) {
    const start = at;
    if (kind !== diff.INSERT) at += text.length;
    if (kind === diff.EQUAL) continue;
    let edit = edits.at(-1);
    if (edit?.end !== start) edits.push((edit = { start, end: start, text: '' }));
    if (kind === diff.INSERT) edit.text += text;
    else edit.end = at;
  }
  return edits;
}

/** Whether edits that are valid for the arrows would break the calls, as adding braces to a body would. */
export function breaksCalls(file: VirtualFile, edits: Edit[]): boolean {
  const edited = applyEdits(
    file.source,
    edits.toSorted((a, b) => a.start - b.start),
  );
  if (countProblems(edited, file.filename) > countProblems(file.source, file.filename)) return true;

  // Removing the import causes no error, but turns macro calls into ordinary ones.
  const untouched = macroOffsets(file).filter(
    at => !edits.some(({ start, end }) => start <= at && at < end),
  );
  return (
    macroOffsets(createVirtualFile(edited, file.filename, 'checker')).length < untouched.length
  );
}

/** Where each call and each placeholder starts. */
function macroOffsets(file: VirtualFile | undefined): number[] {
  return file ? [...callSpans(file), ...file.placeholders].map(({ start }) => start) : [];
}

/** Also counts each `$` outside a call, which is not an error but means that an edit moved it there. */
function countProblems(code: string, filename: string): number {
  const { problems = [], plan } = readSource(code, filename) ?? {};
  return problems.length + (plan?.globalDollars.length ?? 0);
}
