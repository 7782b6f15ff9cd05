// Adds our refactoring, quick fix, completion and rename to the server's. All positions are in the source.
import type {
  CodeAction,
  CodeActionParams,
  CompletionItem,
  CompletionList,
  InitializeResult,
  Position,
  TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver-protocol';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { PACKAGE_NAME } from '../../core/names.js';
import type { Edit } from '../../transform/write/edit.js';
import { placeholderAt } from '../../virtual/mapping.js';
import {
  ADD_IMPORT,
  AUTO_IMPORT_SORT_TEXT,
  findAutoImport,
  findImportFix,
  needsMacroCompletion,
} from '../features/auto-import.js';
import {
  matchesKind,
  renamePlaceholder,
  CONVERT_TO_ARROW,
  convertToArrow,
} from '../features/convert-to-arrow.js';
import { uriToPath, type ExpandedDocument } from './documents.js';
import { toRange, toSpan, TranslationError, type Json } from './positions.js';

const FUNCTION_KIND = 3;
const MACRO_COMPLETION: CompletionItem = {
  label: 'fn',
  kind: FUNCTION_KIND,
  detail: ADD_IMPORT,
  labelDetails: { description: PACKAGE_NAME },
  sortText: AUTO_IMPORT_SORT_TEXT,
  data: PACKAGE_NAME,
};

/** The result of a request that we handle without the server, or `undefined` for any other. */
export function handleLocally(
  method: string,
  params: Json,
  document: ExpandedDocument | undefined,
): object | undefined {
  if (method === 'completionItem/resolve' && params.data === PACKAGE_NAME) return params;
  if (!document || !/\/(?:prepareRename|rename)$/.test(method)) return undefined;

  const { file, source } = document;
  const span = placeholderAt(file, source.offsetAt(params.position as Position));
  if (!span) return undefined;
  if (method.endsWith('prepareRename'))
    return { range: toRange(span, source), placeholder: file.source.slice(span.start, span.end) };
  const edits = renamePlaceholder(file, span, String(params.newName));
  if (typeof edits === 'string') throw new TranslationError(edits);
  return workspaceEdit(edits, source);
}

/**
 * Computes our additions now, while the text is the one that the request refers to. Returns a function
 * that merges them into the server's result.
 */
export function prepareAdditions(
  method: string,
  params: Json,
  text: TextDocument | undefined,
  document: ExpandedDocument | undefined,
): (result: unknown) => unknown {
  if (method === 'initialize')
    return result => addActionKind(result as InitializeResult | undefined);
  if (text && method === 'textDocument/codeAction') {
    const ours = codeActions(params as unknown as CodeActionParams, text, document);
    return result => {
      const theirs = (result ?? []) as CodeAction[];
      const missing = ours.filter(({ title }) => !theirs.some(each => each.title === title));
      return missing.length > 0 ? [...missing, ...theirs] : result;
    };
  }
  if (text && method === 'textDocument/completion') {
    const offset = text.offsetAt(params.position as Position);
    const edit = findAutoImport(text.getText(), uriToPath(text.uri), offset);
    const item = edit && { ...MACRO_COMPLETION, additionalTextEdits: textEdits([edit], text) };
    if (item) return result => result && addCompletion(result as CompletionList, item);
  }
  return result => result;
}

function codeActions(
  { range, context: { only, diagnostics = [] } }: CodeActionParams,
  text: TextDocument,
  document: ExpandedDocument | undefined,
): CodeAction[] {
  const actions: (CodeAction & { kind: string })[] = [];
  const conversion = document && convertToArrow(document.file, toSpan(range, text));
  if (conversion)
    actions.push({ ...CONVERT_TO_ARROW, edit: workspaceEdit(conversion.edits, text) });

  for (const diagnostic of diagnostics) {
    const span = toSpan(diagnostic.range, text);
    const fix = findImportFix(text.getText(), uriToPath(text.uri), span, [diagnostic.code]);
    if (!fix) continue;
    const edit = workspaceEdit([fix], text);
    actions.push({ title: ADD_IMPORT, kind: 'quickfix', diagnostics: [diagnostic], edit });
    break;
  }
  return actions.filter(({ kind }) => matchesKind(kind, only));
}

function addCompletion(list: CompletionList, item: CompletionItem): CompletionList {
  const offered = list.items.map(({ label, data }) => ({
    name: label,
    from: data?.autoImport?.moduleSpecifier,
  }));
  return needsMacroCompletion(offered) ? { ...list, items: [...list.items, item] } : list;
}

/** An editor requests only the kinds of code action that the server has announced. */
function addActionKind(result: InitializeResult | undefined): InitializeResult | undefined {
  const provider = result?.capabilities.codeActionProvider;
  if (typeof provider === 'object') provider.codeActionKinds?.push(CONVERT_TO_ARROW.kind);
  return result;
}

function textEdits(edits: Edit[], text: TextDocument): TextEdit[] {
  return edits.map(edit => ({ range: toRange(edit, text), newText: edit.text }));
}

function workspaceEdit(edits: Edit[], text: TextDocument): WorkspaceEdit {
  return { changes: { [text.uri]: textEdits(edits, text) } };
}
