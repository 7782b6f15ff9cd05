import diff from 'fast-diff';
import { PACKAGE_NAME } from '../../core/names.js';
import { decode } from '../../transform/read/encoding.js';
import { nameToReadBy } from '../../transform/read/pages.js';
import { applyEdits, type Edit } from '../../transform/write/edit.js';
import { createRunnableFile } from '../../virtual/create.js';
import { toExactSourceSpan } from '../../virtual/mapping.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';

/** Nothing, if the file does not use the macro. */
export function expansionOn(bytes: Buffer, path: string): VirtualFile | undefined {
  const readBy = nameToReadBy(path, bytes);
  return readBy === undefined ? undefined : createRunnableFile(decode(bytes).text, readBy);
}

/** What to write in place of `old`, whose expansion a tool has changed. Nothing, unless that is certain. */
export function carryOver(file: VirtualFile, old: Buffer, written: Buffer): Buffer | undefined {
  const { text } = decode(written);
  if (text === file.text) return old;
  const { encode, problem } = decode(old);
  const carried = problem ? undefined : carryOverText(file, text);
  return carried === undefined ? undefined : encode(carried);
}

/**
 * The user's text with the changes that a tool made to its expansion. It is given only if it
 * expands to just what the tool wrote.
 */
function carryOverText(file: VirtualFile, changed: string): string | undefined {
  const changes = editsBetween(file.text, changed);
  // Text that is added at the end of an arrow may belong after the call, or in it.
  for (const side of [0, -1]) {
    const edits = changes.map(change => toSourceEdit(file, change, side));
    if (!edits.every(edit => edit !== undefined)) continue;
    const carried = applyEdits(file.source, edits);
    const again = createRunnableFile(carried, file.filename);
    if (again?.text === changed && again.problems.length === 0) return carried;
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
    ({ kind, source, ...piece }) =>
      kind === 'made' &&
      start <= piece.end &&
      piece.start <= end &&
      file.source.slice(source.start, source.end).includes(PACKAGE_NAME),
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

function editsBetween(before: string, after: string): Edit[] {
  const edits: Edit[] = [];
  let at = 0;
  for (const [kind, text] of diff(before, after)) {
    const start = at;
    if (kind !== diff.INSERT) at += text.length;
    if (kind === diff.EQUAL) continue;
    if (edits.at(-1)?.end !== start) edits.push({ start, end: start, text: '' });
    if (kind === diff.INSERT) edits.at(-1)!.text += text;
    else edits.at(-1)!.end = at;
  }
  return edits;
}
