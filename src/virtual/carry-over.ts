// A tool's changes to an expansion, as changes to the user's text.
import diff from 'fast-diff';
import { applyEdits, type Edit } from '../transform/write/edit.js';
import { isImport, toExactSourceSpan } from './mapping.js';
import type { VirtualFile } from './virtual-file.js';

/** Gives edits only if `expand`, which made the file, then turns the user's text into just what `change` makes of it. */
export function carryOver(
  file: VirtualFile,
  change: Edit,
  expand: (code: string, filename: string) => VirtualFile | undefined,
): Edit[] | undefined {
  const changed = applyEdits(file.text, [change]);
  const changes = smallestEdits(file.text, change);
  // Text that is added at the end of an arrow may belong after the call, or in it.
  for (const side of [0, -1]) {
    const edits = changes.map(each => toSourceEdit(file, each, side));
    if (!edits.every(edit => edit !== undefined)) continue;
    const again = expand(applyEdits(file.source, edits), file.filename);
    if (again?.text === changed && again.problems.length === 0) return edits;
  }
  return undefined;
}

function toSourceEdit(
  file: VirtualFile,
  { start, end, text }: Edit,
  side: number,
): Edit | undefined {
  // The line that an import left empty is not empty for the user, so only whole lines may go around it.
  const removal = file.pieces.find(
    piece => start <= piece.end && piece.start <= end && isImport(file, piece),
  );
  if (removal) {
    const { source } = removal;
    const endsLine = (text.at(-1) ?? file.text[start - 1] ?? '\n') === '\n';
    if (removal.start === end && endsLine)
      return { start: source.start - (end - start), end: source.start, text };
    const isBelow = removal.start < start && removal.end === start && /^\r?\n/.test(text);
    return isBelow ? { start: source.end, end: source.end + (end - start), text } : undefined;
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
