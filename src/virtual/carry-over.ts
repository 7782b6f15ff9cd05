// A tool's changes to an expansion, as changes to the user's text.
import diff from 'fast-diff';
import { applyEdits, type Edit } from '../transform/write/edit.js';
import { createRunnableFile } from './create.js';
import { isImport, toExactSourceSpan } from './mapping.js';
import type { VirtualFile } from './virtual-file.js';

/** Gives edits only if the user's text then expands to just what `change` makes of a runnable file. */
export function carryOver(file: VirtualFile, change: Edit): Edit[] | undefined {
  const changed = applyEdits(file.text, [change]);
  const changes = smallestEdits(file.text, change);
  // Text that is added at the end of an arrow may belong after the call, or in it.
  for (const side of [0, -1]) {
    const edits = changes.map(each => toSourceEdit(file, each, side));
    if (!edits.every(edit => edit !== undefined)) continue;
    const again = createRunnableFile(applyEdits(file.source, edits), file.filename);
    if (again?.text === changed && again.problems.length === 0) return edits;
  }
  return undefined;
}

function toSourceEdit(
  file: VirtualFile,
  { start, end, text }: Edit,
  side: number,
): Edit | undefined {
  // The line that an import left empty is not empty for the user, so only whole lines may go above it.
  const removal = file.pieces.find(
    piece => start <= piece.end && piece.start <= end && isImport(file, piece),
  );
  if (removal) {
    const isAbove = removal.start === end && text.endsWith('\n');
    return isAbove
      ? { start: removal.source.start - (end - start), end: removal.source.start, text }
      : undefined;
  }
  const back = start === end && start > 0 ? side : 0;
  const span = toExactSourceSpan(file, { start: start + back, end });
  return span && { start: span.start - back, end: span.end, text };
}

function smallestEdits(before: string, change: Edit): Edit[] {
  const edits: Edit[] = [];
  let at = change.start;
  for (const [kind, text] of diff(before.slice(change.start, change.end), change.text)) {
    const start = at;
    if (kind !== diff.INSERT) at += text.length;
    if (kind === diff.EQUAL) continue;
    if (edits.at(-1)?.end !== start) edits.push({ start, end: start, text: '' });
    if (kind === diff.INSERT) edits.at(-1)!.text += text;
    else edits.at(-1)!.end = at;
  }
  return edits;
}
