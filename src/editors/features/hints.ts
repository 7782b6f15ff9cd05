import { parameterAt, pieceAt, toExactSourceSpan } from '../../virtual/mapping.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';

/** Where to show an inlay hint. A parameter's type goes after its placeholder's first use. */
export function placeHint(file: VirtualFile, offset: number): number | undefined {
  const point = { start: offset, end: offset };
  const parameter = parameterAt(file, point);
  if (parameter?.end === offset) return parameter.source?.end;

  const piece = pieceAt(file, offset);
  // The name of the parameter that takes the arrow.
  if (piece.callEnd !== undefined && piece.start === offset) return piece.source.start;
  return piece.kind.endsWith('echo') ? undefined : toExactSourceSpan(file, point)?.start;
}
