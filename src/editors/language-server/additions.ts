// What we offer beside the server's answers. Positions here are the user's.
import type { Position, Range, TextDocument, TextEdit } from 'vscode-languageserver-textdocument';
import { PACKAGE_NAME } from '../../core/names.js';
import type { Edit } from '../../transform/write/edit.js';
import { placeholderAt } from '../../virtual/mapping.js';
import { ADD_IMPORT, importFor, lacksMacro, UNKNOWN_NAME } from '../features/offer-import.js';
import { isAskedFor, renamePlaceholder, TO_ARROW, toArrow } from '../features/to-arrow.js';
import { pathOf, type Expanded } from './documents.js';
import { rangeOf, spanOf, Untranslatable, type Json } from './positions.js';

interface Completion {
  label: string;
  data?: { autoImport?: { moduleSpecifier?: string } };
}

const FUNCTION = 3;
const OUR_COMPLETION = {
  label: 'fn',
  kind: FUNCTION,
  detail: ADD_IMPORT,
  labelDetails: { description: PACKAGE_NAME },
};

/** The answer to a request that the server need not see. */
export function ownAnswer(
  method: string,
  params: Json,
  document: Expanded | undefined,
): object | undefined {
  if (method === 'completionItem/resolve' && params.data === PACKAGE_NAME) return params;
  if (!document || !/\/(?:prepareRename|rename)$/.test(method)) return undefined;

  const { file, source } = document;
  const span = placeholderAt(file, source.offsetAt(params.position as Position));
  if (!span) return undefined;
  if (method.endsWith('prepareRename'))
    return { range: rangeOf(span, source), placeholder: file.source.slice(span.start, span.end) };
  const edits = renamePlaceholder(file, span, String(params.newName));
  if (typeof edits === 'string') throw new Untranslatable(edits);
  return workspaceEdit(edits, source);
}

/** Works out our offers now, while the text is the request's. Gives what adds them to the server's answer. */
export function additionsTo(
  method: string,
  params: Json,
  text: TextDocument | undefined,
  document: Expanded | undefined,
): (result: unknown) => unknown {
  if (method === 'initialize') return withOurKinds;
  if (text && method === 'textDocument/codeAction') {
    const ours = codeActions(params, text, document);
    return result => {
      const theirs = (result ?? []) as { title: string }[];
      const more = ours.filter(({ title }) => !theirs.some(each => each.title === title));
      return more.length > 0 ? [...more, ...theirs] : result;
    };
  }
  const edit =
    text && method === 'textDocument/completion' && importAt(params.position as Position, text);
  if (!edit) return result => result;
  const item = {
    ...OUR_COMPLETION,
    sortText: '16',
    data: PACKAGE_NAME,
    additionalTextEdits: textEdits([edit], text),
  };
  return result => withCompletion(result as { items: Completion[] } | null, item);
}

function codeActions(
  params: Json,
  text: TextDocument,
  document: Expanded | undefined,
): (Json & { title: string })[] {
  const { only, diagnostics = [] } = params.context as {
    only?: string[];
    diagnostics?: { code: unknown; range: Range }[];
  };
  const arrow = document && toArrow(document.file, spanOf(params.range as Range, text));
  const unknown = diagnostics.find(
    ({ code, range }) => UNKNOWN_NAME.has(code) && text.getText(range) === 'fn',
  );
  const edit = unknown && importAt(unknown.range.end, text);
  return [
    ...(arrow ? [{ ...TO_ARROW, edit: workspaceEdit(arrow.edits, text) }] : []),
    ...(edit
      ? [
          {
            title: ADD_IMPORT,
            kind: 'quickfix',
            diagnostics: [unknown],
            edit: workspaceEdit([edit], text),
          },
        ]
      : []),
  ].filter(({ kind }) => isAskedFor(kind, only));
}

function withCompletion(list: { items: Completion[] } | null, item: object): object | null {
  const offered = list?.items.map(({ label, data }) => ({
    name: label,
    from: data?.autoImport?.moduleSpecifier,
  }));
  return list && lacksMacro(offered!) ? { ...list, items: [...list.items, item] } : list;
}

/** An editor does not ask for kinds of action that the server has not named. */
function withOurKinds(result: unknown): unknown {
  const { capabilities } = (result ?? { capabilities: {} }) as {
    capabilities: { codeActionProvider?: { codeActionKinds?: string[] } };
  };
  capabilities.codeActionProvider?.codeActionKinds?.push(TO_ARROW.kind);
  return result;
}

function importAt(position: Position, text: TextDocument): Edit | undefined {
  return importFor(text.getText(), pathOf(text.uri), text.offsetAt(position));
}

function textEdits(edits: Edit[], text: TextDocument): TextEdit[] {
  return edits.map(edit => ({ range: rangeOf(edit, text), newText: edit.text }));
}

function workspaceEdit(edits: Edit[], text: TextDocument): object {
  return { changes: { [text.uri]: textEdits(edits, text) } };
}
