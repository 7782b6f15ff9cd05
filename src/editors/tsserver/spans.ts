// Converts spans and edits between TypeScript's format and ours.
import type * as TS from 'typescript';
import type { Span } from '../../core/syntax/ast.js';
import type { Edit } from '../../transform/write/edit.js';

export function fromTextSpan({
  start = 0,
  length = 0,
}: Record<'start' | 'length', number | undefined>): Span {
  return { start, end: start + length };
}

export function toTextSpan({ start, end }: Span): TS.TextSpan {
  return { start, length: end - start };
}

export function toEdits({ textChanges }: TS.FileTextChanges): Edit[] {
  return textChanges.map(({ span, newText }) => ({ ...fromTextSpan(span), text: newText }));
}

export function toFileChanges(fileName: string, edits: Edit[]): TS.FileTextChanges[] {
  return [
    { fileName, textChanges: edits.map(edit => ({ span: toTextSpan(edit), newText: edit.text })) },
  ];
}
