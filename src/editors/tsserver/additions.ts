import type * as TS from 'typescript';
import { PACKAGE_NAME } from '../../core/names.js';
import type { Edit } from '../../transform/write/edit.js';
import type { Conversion } from '../../transform/write/convert-call.js';
import { ADD_IMPORT, importFor, lacksMacro, UNKNOWN_NAME } from '../features/offer-import.js';
import { isAskedFor, TO_ARROW, toArrow } from '../features/to-arrow.js';
import type { MacroLanguage } from './language.js';
import { changesOf } from './spans.js';

/** TypeScript's refactorings of the arrow that it sees. The user has none to apply them to. */
const OF_ARROWS = /^(?:Add or remove braces|Convert arrow function)/;

/** What we offer beside the answers of `service`, whose positions are the user's. */
export function createAdditions(
  ts: typeof TS,
  service: TS.LanguageService,
  { virtualFile, snapshot }: MacroLanguage,
): Partial<TS.LanguageService> {
  function arrowAt(fileName: string, where: number | TS.TextRange): Conversion | undefined {
    const file = virtualFile(fileName);
    const { pos, end } = typeof where === 'number' ? { pos: where, end: where } : where;
    return file && toArrow(file, { start: pos, end });
  }

  function importAt(fileName: string, offset: number): Edit | undefined {
    const text = snapshot(fileName);
    return text && importFor(text.getText(0, text.getLength()), fileName, offset);
  }

  return {
    getApplicableRefactors(...args) {
      const [fileName, where, , , kind] = args;
      const found = service.getApplicableRefactors(...args);
      if (!arrowAt(fileName, where)) return found;
      const named = { name: TO_ARROW.title, description: TO_ARROW.title };
      const ours = { ...named, actions: [{ ...named, kind: TO_ARROW.kind }] };
      const others = found.filter(({ name }) => !OF_ARROWS.test(name));
      return isAskedFor(TO_ARROW.kind, kind ? [kind] : undefined) ? [ours, ...others] : others;
    },
    getEditsForRefactor(...args) {
      const [fileName, , where, name] = args;
      if (name !== TO_ARROW.title) return service.getEditsForRefactor(...args);
      const { edits, parameterOffset } = arrowAt(fileName, where) ?? { edits: [] };
      const rename = parameterOffset !== undefined && {
        renameFilename: fileName,
        renameLocation: parameterOffset,
      };
      return { edits: changesOf(fileName, edits), ...rename };
    },

    getCodeFixesAtPosition(...args) {
      const [fileName, start, end, codes] = args;
      const found = service.getCodeFixesAtPosition(...args);
      const edit =
        end - start === 'fn'.length &&
        codes.some(code => UNKNOWN_NAME.has(code)) &&
        importAt(fileName, end);
      if (!edit || found.some(({ description }) => description === ADD_IMPORT)) return found;
      return [
        { fixName: 'import', description: ADD_IMPORT, changes: changesOf(fileName, [edit]) },
        ...found,
      ];
    },
    getCompletionsAtPosition(...args) {
      const [fileName, position] = args;
      const found = service.getCompletionsAtPosition(...args);
      if (!found || !importAt(fileName, position)) return found;
      const isWanted = lacksMacro(
        found.entries.map(({ name, source }) => ({ name, from: source })),
      );
      const entry: TS.CompletionEntry = {
        name: 'fn',
        kind: ts.ScriptElementKind.functionElement,
        // Where TypeScript sorts its own offers of an import.
        sortText: '16',
        hasAction: true,
        source: PACKAGE_NAME,
        sourceDisplay: [{ kind: 'text', text: PACKAGE_NAME }],
      };
      return isWanted ? { ...found, entries: [...found.entries, entry] } : found;
    },
    getCompletionEntryDetails(...args) {
      const [fileName, position, name, , source, , data] = args;
      const edit = source === PACKAGE_NAME && !data && importAt(fileName, position);
      if (!edit) return service.getCompletionEntryDetails(...args);
      return {
        name,
        kind: ts.ScriptElementKind.functionElement,
        kindModifiers: '',
        displayParts: [{ kind: 'text', text: edit.text.trim() }],
        codeActions: [{ description: ADD_IMPORT, changes: changesOf(fileName, [edit]) }],
      };
    },
  };
}
