// Maps positions between a virtual file's text and its source.
import { PACKAGE_NAME } from '../core/names.js';
import type { Span } from '../core/syntax/ast.js';
import type { Edit } from '../transform/write/edit.js';
import { isSynthetic, type Parameter, type Segment, type VirtualFile } from './virtual-file.js';

function containsOffset({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** Maps an offset in unchanged text or in a call's `fn`. Other parts of a call have no counterpart. */
export function toVirtualOffset({ segments }: VirtualFile, offset: number): number | undefined {
  const at = (kind: Segment['kind']): Segment | undefined =>
    segments.find(segment => segment.kind === kind && containsOffset(segment.source, offset));
  const segment = at('macro-reference') ?? at('original');
  return segment && segment.start + offset - segment.source.start;
}

/** The smallest span of virtual text that covers `span`. */
export function toVirtualSpan({ segments, text }: VirtualFile, { start, end }: Span): Span {
  const first = segments.find(({ source }) => start < source.end);
  const last = segments.find(({ source }) => end <= source.end);
  const from = first?.kind === 'original' ? first.start + start - first.source.start : first?.start;
  const to = last?.kind === 'original' ? last.start + end - last.source.start : last?.end;
  return { start: Math.min(from ?? text.length, to ?? text.length), end: to ?? text.length };
}

/** The closest source span. There is always one, even for generated text. */
export function toSourceSpan(file: VirtualFile, { start, end }: Span): Span {
  const parameter = parameterAt(file, { start, end });
  if (parameter?.source) return parameter.source;

  const firstIndex = findSpanIndex(file.segments, start);
  const lastIndex = end > start ? findSpanIndex(file.segments, end - 1) : firstIndex;
  const [first, last] = [getSegment(file, firstIndex), getSegment(file, lastIndex)];
  // The segment that starts an arrow has its head up to `=>`, and may then open the body's parenthesis.
  const isInHead =
    first.callEnd !== undefined && !file.text.slice(first.start, start).includes('=>');

  let from = first.source.start + start - first.start;
  if (first.kind === 'generated')
    from = first.callEnd === undefined || isInHead ? first.source.start : first.source.end;
  let to = last.kind === 'generated' ? last.source.end : last.source.start + end - last.start;
  // A span that continues past an arrow's head covers the whole call, whose `)` may be gone.
  const passed = file.segments.slice(firstIndex + (isInHead ? 0 : 1), lastIndex);
  for (const { callEnd = 0 } of passed) to = Math.max(to, callEnd);
  if (from > to) return first.source;
  return { start: from, end: to };
}

/** The same characters in the source, or `undefined` if `span` includes generated text. */
export function toExactSourceSpan(file: VirtualFile, { start, end }: Span): Span | undefined {
  const segment = [segmentAt(file, start), segmentAt(file, start - 1)].find(
    each => each.kind !== 'generated' && containsOffset(each, start) && containsOffset(each, end),
  );
  if (!segment) return undefined;
  const shift = segment.source.start - segment.start;
  return { start: start + shift, end: end + shift };
}

/** Maps an offset inside text that `edits` insert, from the edited virtual text to the edited source. */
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

/** The source offset of an inlay hint. A parameter's type is shown after its placeholder's first use. */
export function mapInlayHint(file: VirtualFile, offset: number): number | undefined {
  const point = { start: offset, end: offset };
  const parameter = parameterAt(file, point);
  if (parameter?.end === offset) return parameter.source?.end;

  const segment = segmentAt(file, offset);
  // A hint before the arrow names the parameter that it is passed to.
  if (segment.callEnd !== undefined && segment.start === offset) return segment.source.start;
  return isSynthetic(segment.kind) ? undefined : toExactSourceSpan(file, point)?.start;
}

export function parameterAt(file: VirtualFile, span: Span): Parameter | undefined {
  const parameter = file.parameters[findSpanIndex(file.parameters, span.start)];
  return parameter && containsOffset(parameter, span.start) && containsOffset(parameter, span.end)
    ? parameter
    : undefined;
}

export function segmentAt(file: VirtualFile, offset: number): Segment {
  return getSegment(file, findSpanIndex(file.segments, offset));
}

/** `index` is from `findSpanIndex`, and a virtual file always has at least one segment. */
function getSegment({ segments, filename }: VirtualFile, index: number): Segment {
  const segment = segments[index];
  if (!segment) throw new Error(`The expansion of ${filename} has no segment ${index}.`);
  return segment;
}

/** The spans of the macro calls in the source. */
export function callSpans({ segments }: VirtualFile): Span[] {
  return segments.flatMap(({ source: { start }, callEnd: end }) => (end ? [{ start, end }] : []));
}

/** Whether a segment replaces an import of the package. */
export function isRemovedImport(file: VirtualFile, { kind, source }: Segment): boolean {
  return kind === 'generated' && file.source.slice(source.start, source.end).includes(PACKAGE_NAME);
}

export function placeholderAt({ placeholders }: VirtualFile, offset: number): Span | undefined {
  return placeholders.find(span => containsOffset(span, offset));
}

/** Binary search for the last span that starts at or before `offset`. Returns 0 if there is none. */
function findSpanIndex(spans: Span[], offset: number): number {
  let low = 0;
  let high = spans.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if ((spans[middle]?.start ?? Infinity) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
