// Between TypeScript's spans and edits, and ours.
import type * as TS from 'typescript';
import type { Edit } from '../../transform/write/edit.js';
import type { Span } from '../../virtual/virtual-file.js';

export function spanOf({
  start = 0,
  length = 0,
}: Record<'start' | 'length', number | undefined>): Span {
  return { start, end: start + length };
}

export function textSpanOf({ start, end }: Span): TS.TextSpan {
  return { start, length: end - start };
}

export function editsOf({ textChanges }: TS.FileTextChanges): Edit[] {
  return textChanges.map(({ span, newText }) => ({ ...spanOf(span), text: newText }));
}

export function changesOf(fileName: string, edits: Edit[]): TS.FileTextChanges[] {
  return [
    { fileName, textChanges: edits.map(edit => ({ span: textSpanOf(edit), newText: edit.text })) },
  ];
}
