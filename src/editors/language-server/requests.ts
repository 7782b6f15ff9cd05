import { basename } from 'node:path';
import { translateAnswer } from './answers.js';
import type { Expanded } from './documents.js';
import { toServer, type Find, type Json } from './positions.js';

/** A request on its way to the server. */
export interface Outgoing {
  params: unknown;
  /** Called once the server has answered. Gives the result for the editor. */
  finish(result: unknown): unknown;
}

/** These need only a file's syntax, and so are best answered from the user's own text. */
export const SYNTAX_REQUEST =
  /^textDocument\/(?:formatting|(?:range|ranges|onType)Formatting|foldingRange|selectionRange|documentSymbol|linkedEditingRange)$/;

let copies = 0;

export function translateRequest(
  method: string,
  params: Json,
  document: Expanded | undefined,
  find: Find,
  notify: (method: string, params: object) => void,
): Outgoing {
  if (document && SYNTAX_REQUEST.test(method)) return onUnsavedCopy(params, document, notify);

  return {
    params: toServer(params, document, find),
    finish: result => translateAnswer(method, result, document, find),
  };
}

/** An untitled document belongs to no project, so the server only has to parse it. */
function onUnsavedCopy(
  params: Json,
  { file, source }: Expanded,
  notify: (method: string, params: object) => void,
): Outgoing {
  const uri = `untitled:copy-${copies++}-${basename(file.filename).replace(/[^\w.]/g, '')}`;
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
