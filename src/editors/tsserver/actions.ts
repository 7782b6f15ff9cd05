// Adds our refactoring, quick fix and completion to tsserver's.
import type * as TS from 'typescript';
import { PACKAGE_NAME } from '../../core/names.js';
import type { Edit } from '../../transform/write/edit.js';
import type { Conversion } from '../../transform/write/convert-call.js';
import {
  ADD_IMPORT,
  AUTO_IMPORT_SORT_TEXT,
  findAutoImport,
  findImportFix,
  needsMacroCompletion,
} from '../features/auto-import.js';
import { matchesKind, CONVERT_TO_ARROW, convertToArrow } from '../features/convert-to-arrow.js';
import type { MacroLanguage } from './language.js';
import { toFileChanges } from './spans.js';

/** TypeScript offers these for the arrow in the virtual text, but the source has a call there. */
const ARROW_REFACTORS = /^(?:Add or remove braces|Convert arrow function)/;

/** `service` must already take and return source positions. */
export function createActions(
  ts: typeof TS,
  service: TS.LanguageService,
  { virtualFile, snapshot }: MacroLanguage,
): Partial<TS.LanguageService> {
  function convertAt(fileName: string, where: number | TS.TextRange): Conversion | undefined {
    const file = virtualFile(fileName);
    const { pos, end } = typeof where === 'number' ? { pos: where, end: where } : where;
    return file && convertToArrow(file, { start: pos, end });
  }

  function readText(fileName: string): string {
    const text = snapshot(fileName);
    return text?.getText(0, text.getLength()) ?? '';
  }

  function autoImportAt(fileName: string, offset: number): Edit | undefined {
    return findAutoImport(readText(fileName), fileName, offset);
  }

  return {
    getApplicableRefactors(...args) {
      const [fileName, where, , , kind] = args;
      const found = service.getApplicableRefactors(...args);
      if (!convertAt(fileName, where)) return found;
      const named = { name: CONVERT_TO_ARROW.title, description: CONVERT_TO_ARROW.title };
      const ours = { ...named, actions: [{ ...named, kind: CONVERT_TO_ARROW.kind }] };
      const others = found.filter(({ name }) => !ARROW_REFACTORS.test(name));
      return matchesKind(CONVERT_TO_ARROW.kind, kind ? [kind] : undefined)
        ? [ours, ...others]
        : others;
    },
    getEditsForRefactor(...args) {
      const [fileName, , where, name] = args;
      if (name !== CONVERT_TO_ARROW.title) return service.getEditsForRefactor(...args);
      const { edits, parameterOffset } = convertAt(fileName, where) ?? { edits: [] };
      const rename = parameterOffset !== undefined && {
        renameFilename: fileName,
        renameLocation: parameterOffset,
      };
      return { edits: toFileChanges(fileName, edits), ...rename };
    },

    getCodeFixesAtPosition(...args) {
      const [fileName, start, end, codes] = args;
      const found = service.getCodeFixesAtPosition(...args);
      const edit = findImportFix(readText(fileName), fileName, { start, end }, codes);
      if (!edit || found.some(({ description }) => description === ADD_IMPORT)) return found;
      return [
        { fixName: 'import', description: ADD_IMPORT, changes: toFileChanges(fileName, [edit]) },
        ...found,
      ];
    },
    getCompletionsAtPosition(...args) {
      const [fileName, position] = args;
      const found = service.getCompletionsAtPosition(...args);
      if (!found || !autoImportAt(fileName, position)) return found;
      const isNeeded = needsMacroCompletion(
        found.entries.map(({ name, source }) => ({ name, from: source })),
      );
      const entry: TS.CompletionEntry = {
        name: 'fn',
        kind: ts.ScriptElementKind.functionElement,
        sortText: AUTO_IMPORT_SORT_TEXT,
        hasAction: true,
        source: PACKAGE_NAME,
        sourceDisplay: [{ kind: 'text', text: PACKAGE_NAME }],
      };
      return isNeeded ? { ...found, entries: [...found.entries, entry] } : found;
    },
    getCompletionEntryDetails(...args) {
      const [fileName, position, name, , source, , data] = args;
      const edit = source === PACKAGE_NAME && !data && autoImportAt(fileName, position);
      if (!edit) return service.getCompletionEntryDetails(...args);
      return {
        name,
        kind: ts.ScriptElementKind.functionElement,
        kindModifiers: '',
        displayParts: [{ kind: 'text', text: edit.text.trim() }],
        codeActions: [{ description: ADD_IMPORT, changes: toFileChanges(fileName, [edit]) }],
      };
    },
  };
}
