// The answers that need more than their positions translated.
import type { Position, Range } from 'vscode-languageserver-textdocument';
import { PACKAGE_NAME } from '../../core/names.js';
import { uniqueBy } from '../../support/unique.js';
import { ownDiagnostics, placeDiagnostic } from '../../virtual/diagnostics.js';
import { pieceAt, toExactSourceSpan } from '../../virtual/mapping.js';
import { placeHint } from '../features/hints.js';
import type { Expanded } from './documents.js';
import { rangeOf, spanOf, toEditor, Untranslatable, type Find, type Json } from './positions.js';

interface Diagnostic {
  range: Range;
  code: number;
  severity: number;
}

const ERROR = 1;
const NUMBERS_PER_TOKEN = 5;

export function translateAnswer(
  method: string,
  result: unknown,
  document: Expanded | undefined,
  find: Find,
): unknown {
  if (!result) return result;
  const translate = (value: unknown): unknown => toEditor(value, document, find);

  if (method === 'textDocument/diagnostic' && document) {
    const { items = [] } = result as { items?: Diagnostic[] };
    return { kind: 'full', items: diagnostics(items, document, find) };
  }
  if (method.startsWith('textDocument/semanticTokens') && document) {
    return { data: semanticTokens((result as { data: number[] }).data, document) };
  }
  if (method === 'textDocument/inlayHint' && document) {
    // A hint's edit would write a type where a call has no place for one.
    return (result as { position: Position; textEdits?: unknown }[]).flatMap(
      ({ position, ...hint }) => {
        const at = document.virtual.offsetAt(position);
        const offset = placeHint(document.file, at);
        if (!toExactSourceSpan(document.file, { start: at, end: at })) delete hint.textEdits;
        return offset === undefined
          ? []
          : [{ ...(translate(hint) as Json), position: document.source.positionAt(offset) }];
      },
    );
  }
  if (method === 'textDocument/codeAction') {
    return (result as unknown[]).flatMap(item => {
      try {
        return [translate(item)];
      } catch (error) {
        if (error instanceof Untranslatable) return [];
        throw error;
      }
    });
  }
  if (method === 'textDocument/references' || method === 'textDocument/documentHighlight') {
    // A parameter stands at its placeholder's first use.
    const places = translate(result) as Json[];
    return uniqueBy(places, each => JSON.stringify([each.uri, each.range]));
  }
  return translate(result);
}

function diagnostics(found: Diagnostic[], document: Expanded, find: Find): object[] {
  const { file, source, virtual } = document;
  const shown = found.flatMap(diagnostic => {
    const span = placeDiagnostic(file, spanOf(diagnostic.range, virtual), diagnostic.code);
    return span ? [{ ...diagnostic, ...span }] : [];
  });
  const placed = shown.map(({ start, end, ...diagnostic }) => ({
    ...(toEditor(diagnostic, document, find) as Json),
    range: rangeOf({ start, end }, source),
  }));
  const errors = shown.filter(({ severity }) => severity === ERROR);
  const own = ownDiagnostics(file, errors).map(({ code, message, ...span }) => ({
    range: rangeOf(span, source),
    severity: ERROR,
    source: PACKAGE_NAME,
    code,
    message,
  }));
  return [...placed, ...own];
}

/** Each token's line and column are relative to the token before it. */
function semanticTokens(data: number[], { file, source, virtual }: Expanded): number[] {
  const translated: number[] = [];
  let read = { line: 0, character: 0 };
  let written = read;
  for (let index = 0; index < data.length; index += NUMBERS_PER_TOKEN) {
    const [lines = 0, columns = 0, ...rest] = data.slice(index, index + NUMBERS_PER_TOKEN);
    read = { line: read.line + lines, character: lines === 0 ? read.character + columns : columns };
    const offset = virtual.offsetAt(read);
    const piece = pieceAt(file, offset);
    if (piece.kind !== 'kept') continue;

    const { line, character } = source.positionAt(piece.source.start + offset - piece.start);
    translated.push(
      line - written.line,
      line === written.line ? character - written.character : character,
      ...rest,
    );
    written = { line, character };
  }
  return translated;
}
