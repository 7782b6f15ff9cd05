// Translates the positions in any message. It recognises them by shape, so it handles new requests too.
import type { Position, Range, TextDocument, TextEdit } from 'vscode-languageserver-textdocument';
import type { Span } from '../../core/syntax/ast.js';
import { breaksCalls } from '../../virtual/edits.js';
import {
  toExactSourceSpan,
  toSourceSpan,
  toVirtualOffset,
  toVirtualSpan,
} from '../../virtual/mapping.js';
import type { ExpandedDocument } from './documents.js';

export type Json = Record<string, unknown>;
export type FindDocument = (uri: string) => ExpandedDocument | undefined;

/** Thrown for a position with no counterpart, or an edit that would damage a call. */
export class TranslationError extends Error {}

interface Direction {
  range(range: Range, document: ExpandedDocument, isEdit: boolean): Range;
  position(position: Position, document: ExpandedDocument): Position;
  checkEdits?(edits: TextEdit[], document: ExpandedDocument): void;
}

export function toSpan({ start, end }: Range, text: TextDocument): Span {
  return { start: text.offsetAt(start), end: text.offsetAt(end) };
}

export function toRange({ start, end }: Span, text: TextDocument): Range {
  return { start: text.positionAt(start), end: text.positionAt(end) };
}

function refuse(): never {
  throw new TranslationError(
    'This edit would change code that fn.macro generates. Convert the call to an arrow function first.',
  );
}

const TO_SERVER: Direction = {
  range: (range, { file, source, virtual }) =>
    toRange(toVirtualSpan(file, toSpan(range, source)), virtual),
  position: (position, { file, source, virtual }) =>
    virtual.positionAt(toVirtualOffset(file, source.offsetAt(position)) ?? refuse()),
};

const TO_EDITOR: Direction = {
  range(range, { file, source, virtual }, isEdit) {
    const span = (isEdit ? toExactSourceSpan : toSourceSpan)(file, toSpan(range, virtual));
    return toRange(span ?? refuse(), source);
  },
  position: (position, document) =>
    TO_EDITOR.range({ start: position, end: position }, document, true).start,
  checkEdits(edits, { file, source }) {
    if (
      breaksCalls(
        file,
        edits.map(({ range, newText }) => ({ ...toSpan(range, source), text: newText })),
      )
    )
      refuse();
  },
};

export function toServer(
  value: unknown,
  document: ExpandedDocument | undefined,
  find: FindDocument,
): unknown {
  return translate(value, document, find, TO_SERVER);
}

export function toEditor(
  value: unknown,
  document: ExpandedDocument | undefined,
  find: FindDocument,
): unknown {
  return translate(value, document, find, TO_EDITOR);
}

function translate(
  root: unknown,
  rootDocument: ExpandedDocument | undefined,
  find: FindDocument,
  direction: Direction,
): unknown {
  function visit(value: unknown, outer: ExpandedDocument | undefined, isEdit = false): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) {
      const items = value.map(item => visit(item, outer)) as TextEdit[];
      if (outer && items[0]?.newText !== undefined) direction.checkEdits?.(items, outer);
      return items;
    }
    const object = value as Json;
    if (isPosition(object)) return outer ? direction.position(object, outer) : object;
    if (isPosition(object.start))
      return outer ? direction.range(value as Range, outer, isEdit) : object;
    return visitFields(object, outer);
  }

  function visitFields(object: Json, outer: ExpandedDocument | undefined): Json {
    const uri = findUri(object);
    const document = uri === undefined ? outer : find(uri);
    const translated = { ...object };
    for (const [key, child] of Object.entries(object)) {
      if (key === 'changes' && child && !Array.isArray(child)) {
        const byUri = Object.entries(child).map(([each, edits]) => [
          each,
          visit(edits, find(each)),
        ]);
        translated[key] = Object.fromEntries(byUri);
      } else if (key === 'textDocument' && 'edits' in object && document?.isBackground) {
        translated[key] = { uri, version: null };
      } else if (key !== 'data') {
        translated[key] = visit(
          child,
          key === 'originSelectionRange' ? outer : document,
          'newText' in object,
        );
      }
    }
    return translated;
  }
  return visit(root, rootDocument);
}

/** The file that an object's ranges refer to, if it names one. */
export function findUri(object: Json | undefined): string | undefined {
  const holder = (object?.textDocument ??
    object?.['_vs_textDocument'] ??
    object?.from ??
    object?.item ??
    object) as Json | undefined;
  const uri = holder?.uri ?? holder?.targetUri;
  return typeof uri === 'string' ? uri : undefined;
}

function isPosition(value: unknown): value is Position {
  return typeof (value as Position | null | undefined)?.character === 'number';
}
