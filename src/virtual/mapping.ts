// Between the user's text and the virtual one.
import { PACKAGE_NAME } from '../core/names.js';
import type { Edit } from '../transform/write/edit.js';
import type { Piece, Span, VirtualFile } from './virtual-file.js';

function contains({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** The place of the user's own text, or of the `fn` of a call. Other parts of a call have none. */
export function toVirtualOffset({ pieces }: VirtualFile, offset: number): number | undefined {
  const at = (kind: Piece['kind']): Piece | undefined =>
    pieces.find(piece => piece.kind === kind && contains(piece.source, offset));
  const piece = at('macro-echo') ?? at('kept');
  return piece && piece.start + offset - piece.source.start;
}

/** The smallest span of virtual text that holds all of `span`. */
export function toVirtualSpan({ pieces, text }: VirtualFile, { start, end }: Span): Span {
  const first = pieces.find(({ source }) => start < source.end);
  const last = pieces.find(({ source }) => end <= source.end);
  const from = first?.kind === 'kept' ? first.start + start - first.source.start : first?.start;
  const to = last?.kind === 'kept' ? last.start + end - last.source.start : last?.end;
  return { start: Math.min(from ?? text.length, to ?? text.length), end: to ?? text.length };
}

/** The text that the user wrote for `span`, as nearly as there is any. */
export function toSourceSpan(file: VirtualFile, { start, end }: Span): Span {
  const parameter = parameterAt(file, { start, end });
  if (parameter?.source) return parameter.source;

  const firstIndex = lastStartingBy(file.pieces, start);
  const lastIndex = end > start ? lastStartingBy(file.pieces, end - 1) : firstIndex;
  const [first, last] = [file.pieces[firstIndex]!, file.pieces[lastIndex]!];
  // The opening of an arrow ends in any parenthesis that the body needed.
  const isInHead =
    first.callEnd !== undefined && !file.text.slice(first.start, start).includes('=>');

  let from = first.source.start + start - first.start;
  if (first.kind === 'made')
    from = first.callEnd === undefined || isInHead ? first.source.start : first.source.end;
  let to = last.kind === 'made' ? last.source.end : last.source.start + end - last.start;
  // A span that holds an arrow's head and goes on holds its call, whose `)` may have no virtual text.
  const passed = file.pieces.slice(firstIndex + (isInHead ? 0 : 1), lastIndex);
  for (const { callEnd = 0 } of passed) to = Math.max(to, callEnd);
  if (from > to) return first.source;
  return { start: from, end: to };
}

/** The same characters in the user's text, if `span` has nothing that the expansion made. */
export function toExactSourceSpan(file: VirtualFile, { start, end }: Span): Span | undefined {
  const piece = [pieceAt(file, start), pieceAt(file, start - 1)].find(
    each => each.kind !== 'made' && contains(each, start) && contains(each, end),
  );
  if (!piece) return undefined;
  const shift = piece.source.start - piece.start;
  return { start: start + shift, end: end + shift };
}

/** For an offset in text that `edits` insert, counted in the edited virtual text: the same in the user's. */
export function toEditedSourceOffset(
  file: VirtualFile,
  edits: Edit[],
  offset: number,
): number | undefined {
  let growth = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    const shift = toVirtualSpan(file, { start, end }).start - start;
    const within = offset - shift - growth - start;
    if (within >= 0 && within < text.length) return offset - shift;
    growth += text.length - (end - start);
  }
  return undefined;
}

export function parameterAt(
  file: VirtualFile,
  span: Span,
): VirtualFile['parameters'][number] | undefined {
  const parameter = file.parameters[lastStartingBy(file.parameters, span.start)];
  return parameter && contains(parameter, span.start) && contains(parameter, span.end)
    ? parameter
    : undefined;
}

export function pieceAt({ pieces }: VirtualFile, offset: number): Piece {
  return pieces[lastStartingBy(pieces, offset)]!;
}

/** Where the user wrote calls. */
export function callsIn({ pieces }: VirtualFile): Span[] {
  return pieces.flatMap(({ source: { start }, callEnd: end }) => (end ? [{ start, end }] : []));
}

/** Whether a piece stands where an import of the package was removed. */
export function isImport(file: VirtualFile, { kind, source }: Piece): boolean {
  return kind === 'made' && file.source.slice(source.start, source.end).includes(PACKAGE_NAME);
}

export function placeholderAt({ placeholders }: VirtualFile, offset: number): Span | undefined {
  return placeholders.find(span => contains(span, offset));
}

function lastStartingBy(spans: Span[], offset: number): number {
  let low = 0;
  let high = spans.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (spans[middle]!.start <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
