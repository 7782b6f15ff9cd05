import type * as TS from 'typescript';
import { locate } from '../../core/syntax/lines.js';
import { uniqueBy } from '../../support/unique.js';
import { IMPLICIT_ANY, ownDiagnostics, placeDiagnostic } from '../../virtual/diagnostics.js';
import { breaksCalls } from '../../virtual/edit-safety.js';
import {
  placeholderAt,
  toEditedSourceOffset,
  toSourceSpan,
  toVirtualOffset,
  toVirtualSpan,
} from '../../virtual/mapping.js';
import type { Span, VirtualFile } from '../../virtual/virtual-file.js';
import { placeHint } from '../features/hints.js';
import { TO_ARROW } from '../features/to-arrow.js';
import type { MacroLanguage } from './language.js';
import { editsOf, spanOf, textSpanOf } from './spans.js';

/** tsserver asks for a rename's places before there is a name, so a name that captures could not be refused. */
const CANNOT_RENAME = `Write an arrow to name a placeholder. The refactoring "${TO_ARROW.title}" does so, and then asks for the name.`;

/** Where Volar's mapping of `inner`, which sees virtual text, is missing or not enough. */
export function createOverrides(
  ts: typeof TS,
  inner: TS.LanguageService,
  volar: TS.LanguageService,
  { virtualFile }: MacroLanguage,
): Partial<TS.LanguageService> {
  // tsserver finds some lines and columns through a diagnostic's file.
  const sourceFiles = new WeakMap<VirtualFile, TS.SourceFile>();
  function at(
    file: VirtualFile,
    { start, end }: Span,
  ): Pick<TS.DiagnosticWithLocation, 'file' | 'start' | 'length'> {
    if (!sourceFiles.has(file)) {
      sourceFiles.set(
        file,
        ts.createSourceFile(file.filename, file.source, ts.ScriptTarget.Latest),
      );
    }
    return { file: sourceFiles.get(file)!, start, length: end - start };
  }

  function place<D extends TS.Diagnostic>(diagnostic: D): D[] {
    const relatedInformation = diagnostic.relatedInformation?.map(related => {
      const file = related.file && virtualFile(related.file.fileName);
      return file ? { ...related, ...at(file, toSourceSpan(file, spanOf(related))) } : related;
    });
    const file = diagnostic.file && virtualFile(diagnostic.file.fileName);
    if (!file) return [{ ...diagnostic, relatedInformation }];
    const span = placeDiagnostic(file, spanOf(diagnostic), diagnostic.code);
    return span ? [{ ...diagnostic, ...at(file, span), relatedInformation }] : [];
  }

  function isSafe(changes: readonly TS.FileTextChanges[]): boolean {
    return changes.every(change => {
      const file = virtualFile(change.fileName);
      return !file || !breaksCalls(file, editsOf(change));
    });
  }

  function isOnPlaceholder(fileName: string, position: number): boolean {
    const file = virtualFile(fileName);
    return file !== undefined && placeholderAt(file, position) !== undefined;
  }

  const overrides: Partial<TS.LanguageService> = {
    getSyntacticDiagnostics: fileName => inner.getSyntacticDiagnostics(fileName).flatMap(place),
    getSuggestionDiagnostics: fileName => inner.getSuggestionDiagnostics(fileName).flatMap(place),
    getSemanticDiagnostics(fileName) {
      const found = inner.getSemanticDiagnostics(fileName).flatMap(place);
      const file = virtualFile(fileName);
      if (!file) return found;
      const shown = [...inner.getSyntacticDiagnostics(fileName).flatMap(place), ...found].map(
        each => ({ ...spanOf(each), code: each.code }),
      );
      const category = ts.DiagnosticCategory.Error;
      const own = ownDiagnostics(file, shown).map(each => ({
        ...at(file, each),
        category,
        code: each.code,
        messageText: each.message,
      }));
      return [...found, ...own];
    },

    toLineColumnOffset(fileName, position) {
      const file = virtualFile(fileName);
      if (!file) return inner.toLineColumnOffset!(fileName, position);
      const { line, column } = locate(file.source, position);
      return { line: line - 1, character: column };
    },

    // Volar drops the help of an unclosed call, whose span ends in text that the expansion made.
    getSignatureHelpItems(fileName, position, options) {
      const file = virtualFile(fileName);
      if (!file) return inner.getSignatureHelpItems(fileName, position, options);
      const offset = toVirtualOffset(file, position);
      const help =
        offset === undefined ? undefined : inner.getSignatureHelpItems(fileName, offset, options);
      if (!help) return undefined;
      return {
        ...help,
        applicableSpan: textSpanOf(toSourceSpan(file, spanOf(help.applicableSpan))),
      };
    },

    provideInlayHints(fileName, span, preferences) {
      const file = virtualFile(fileName);
      const asked = file ? textSpanOf(toVirtualSpan(file, spanOf(span))) : span;
      return inner.provideInlayHints(fileName, asked, preferences).flatMap(hint => {
        const position = file ? placeHint(file, hint.position) : hint.position;
        const displayParts = hint.displayParts?.map(part => {
          const target = part.file === undefined ? undefined : virtualFile(part.file);
          return target
            ? { ...part, span: textSpanOf(toSourceSpan(target, spanOf(part.span!))) }
            : part;
        });
        return position === undefined
          ? []
          : [{ ...hint, position, ...(displayParts && { displayParts }) }];
      });
    },

    // A parameter stands at its placeholder's first use.
    findReferences: (fileName, position) =>
      volar.findReferences(fileName, position)?.map(({ definition, references }) => ({
        definition,
        references: uniqueBy(references, each => `${each.textSpan.start} ${each.fileName}`),
      })),

    getRenameInfo: (fileName, position, options) =>
      isOnPlaceholder(fileName, position)
        ? { canRename: false, localizedErrorMessage: CANNOT_RENAME }
        : volar.getRenameInfo(fileName, position, options),

    getCodeFixesAtPosition(fileName, start, end, codes, ...rest) {
      // Their fix annotates the parameter, and throws if it is given a use of it.
      const fixable = isOnPlaceholder(fileName, start)
        ? codes.filter(code => !IMPLICIT_ANY.has(code))
        : codes;
      return volar
        .getCodeFixesAtPosition(fileName, start, end, fixable, ...rest)
        .filter(fix => isSafe(fix.changes));
    },
    getCombinedCodeFix(...args) {
      const fix = volar.getCombinedCodeFix(...args);
      return isSafe(fix.changes) ? fix : { changes: [] };
    },
    getEditsForRefactor(...args) {
      const refactor = volar.getEditsForRefactor(...args);
      if (!refactor || !isSafe(refactor.edits)) return undefined;
      const { edits, renameFilename = '', renameLocation } = refactor;
      const file = virtualFile(renameFilename);
      if (!file || renameLocation === undefined) return refactor;
      const changes = edits.filter(({ fileName }) => fileName === renameFilename).flatMap(editsOf);
      return { ...refactor, renameLocation: toEditedSourceOffset(file, changes, renameLocation) };
    },

    // Volar maps none of these. Editors do without them.
    preparePasteEditsForFile: (fileName, ranges) =>
      !virtualFile(fileName) && inner.preparePasteEditsForFile(fileName, ranges),
    getPasteEdits: (args, format) =>
      virtualFile(args.targetFile) || (args.copiedFrom && virtualFile(args.copiedFrom.file))
        ? { edits: [] }
        : inner.getPasteEdits(args, format),
  };

  // These two are not in TypeScript's public declarations.
  for (const [name, nothing] of [
    ['getRegionSemanticDiagnostics', undefined],
    ['mapCode', []],
  ] as const) {
    const method = Reflect.get(inner, name) as (fileName: string, ...rest: unknown[]) => unknown;
    const override: typeof method = (fileName, ...rest) =>
      virtualFile(fileName) ? nothing : method(fileName, ...rest);
    Reflect.set(overrides, name, override);
  }
  return overrides;
}
