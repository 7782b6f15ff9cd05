// Translates a request for the server, and its result for the editor.
import { basename } from 'node:path';
import type { Diagnostic, InlayHint, SemanticTokens } from 'vscode-languageserver-protocol';
import { PACKAGE_NAME } from '../../core/names.js';
import { uniqueBy } from '../../support/unique.js';
import { macroDiagnostics, mapDiagnostic } from '../../virtual/diagnostics.js';
import { mapInlayHint, segmentAt, toExactSourceSpan } from '../../virtual/mapping.js';
import type { ExpandedDocument } from './documents.js';
import {
  toEditor,
  toRange,
  toServer,
  toSpan,
  TranslationError,
  type FindDocument,
  type Json,
} from './positions.js';

/** A request on its way to the server. */
export interface OutgoingRequest {
  params: unknown;
  /** Called with the server's result. Returns the result for the editor. */
  finish(result: unknown): unknown;
}

/** These need only a file's syntax, so they are answered from the source. */
export const SYNTAX_REQUEST =
  /^textDocument\/(?:formatting|(?:range|ranges|onType)Formatting|foldingRange|selectionRange|documentSymbol|linkedEditingRange)$/;

const SEVERITY_ERROR = 1;
const NUMBERS_PER_TOKEN = 5;

let untitledCount = 0;

export function translateRequest(
  method: string,
  params: Json,
  document: ExpandedDocument | undefined,
  find: FindDocument,
  notify: (method: string, params: object) => void,
): OutgoingRequest {
  if (document && SYNTAX_REQUEST.test(method)) return redirectToUntitled(params, document, notify);

  return {
    params: toServer(params, document, find),
    finish: result => translateResult(method, result, document, find),
  };
}

/** Runs the request on an untitled copy of the source, which the server only has to parse. */
function redirectToUntitled(
  params: Json,
  { file, source }: ExpandedDocument,
  notify: (method: string, params: object) => void,
): OutgoingRequest {
  const uri = `untitled:copy-${untitledCount++}-${basename(file.filename).replace(/[^\w.]/g, '')}`;
  const { languageId } = source;
  notify('textDocument/didOpen', {
    textDocument: { uri, languageId, version: 0, text: file.source },
  });
  return {
    params: { ...params, textDocument: { uri } },
    finish(result) {
      notify('textDocument/didClose', { textDocument: { uri } });
      return JSON.parse(JSON.stringify(result ?? null), (_, value: unknown) =>
        value === uri ? source.uri : value,
      );
    },
  };
}

/** Most results need only their positions mapped. The special cases come first. */
function translateResult(
  method: string,
  result: unknown,
  document: ExpandedDocument | undefined,
  find: FindDocument,
): unknown {
  if (!result) return result;
  const translate = (value: unknown): unknown => toEditor(value, document, find);

  if (method === 'textDocument/diagnostic' && document) {
    const { items = [] } = result as { items?: Diagnostic[] };
    return { kind: 'full', items: translateDiagnostics(items, document, find) };
  }
  if (method.startsWith('textDocument/semanticTokens') && document) {
    return { data: translateTokens((result as SemanticTokens).data, document) };
  }
  if (method === 'textDocument/inlayHint' && document) {
    // Drop an edit that would insert a type annotation where a call cannot have one.
    return (result as InlayHint[]).flatMap(({ position, ...hint }) => {
      const at = document.virtual.offsetAt(position);
      const offset = mapInlayHint(document.file, at);
      if (!toExactSourceSpan(document.file, { start: at, end: at })) delete hint.textEdits;
      return offset === undefined
        ? []
        : [{ ...(translate(hint) as Json), position: document.source.positionAt(offset) }];
    });
  }
  if (method === 'textDocument/codeAction') {
    return (result as unknown[]).flatMap(item => {
      try {
        return [translate(item)];
      } catch (error) {
        if (error instanceof TranslationError) return [];
        throw error;
      }
    });
  }
  if (method === 'textDocument/references' || method === 'textDocument/documentHighlight') {
    // A parameter maps to its placeholder's first use, which would then be listed twice.
    const locations = translate(result) as Json[];
    return uniqueBy(locations, each => JSON.stringify([each.uri, each.range]));
  }
  return translate(result);
}

function translateDiagnostics(
  found: Diagnostic[],
  document: ExpandedDocument,
  find: FindDocument,
): object[] {
  const { file, source, virtual } = document;
  const shown = found.flatMap(diagnostic => {
    const code = Number(diagnostic.code);
    const span = mapDiagnostic(file, toSpan(diagnostic.range, virtual), code);
    return span ? [{ ...span, code, diagnostic }] : [];
  });
  const mapped = shown.map(({ start, end, diagnostic }) => ({
    ...(toEditor(diagnostic, document, find) as Json),
    range: toRange({ start, end }, source),
  }));
  const errors = shown.filter(({ diagnostic }) => diagnostic.severity === SEVERITY_ERROR);
  const own = macroDiagnostics(file, errors).map(({ code, message, ...span }) => ({
    range: toRange(span, source),
    severity: SEVERITY_ERROR,
    source: PACKAGE_NAME,
    code,
    message,
  }));
  return [...mapped, ...own];
}

/** Each token's line and column are relative to the token before it. */
function translateTokens(data: number[], { file, source, virtual }: ExpandedDocument): number[] {
  const translated: number[] = [];
  let read = { line: 0, character: 0 };
  let written = read;
  for (let index = 0; index < data.length; index += NUMBERS_PER_TOKEN) {
    const [lines = 0, columns = 0, ...rest] = data.slice(index, index + NUMBERS_PER_TOKEN);
    read = { line: read.line + lines, character: lines === 0 ? read.character + columns : columns };
    const offset = virtual.offsetAt(read);
    const segment = segmentAt(file, offset);
    if (segment.kind !== 'original') continue;

    const { line, character } = source.positionAt(segment.source.start + offset - segment.start);
    translated.push(
      line - written.line,
      line === written.line ? character - written.character : character,
      ...rest,
    );
    written = { line, character };
  }
  return translated;
}
