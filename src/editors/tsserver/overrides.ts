// The language service methods for which Volar's position mapping is missing or not enough.
import type * as TS from 'typescript';
import type { Span } from '../../core/syntax/ast.js';
import { locate } from '../../core/syntax/lines.js';
import { uniqueBy } from '../../support/unique.js';
import { IMPLICIT_ANY, macroDiagnostics, mapDiagnostic } from '../../virtual/diagnostics.js';
import { breaksCalls } from '../../virtual/edits.js';
import {
  mapInlayHint,
  placeholderAt,
  toEditedSourceOffset,
  toSourceSpan,
  toVirtualOffset,
  toVirtualSpan,
} from '../../virtual/mapping.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';
import { CONVERT_TO_ARROW } from '../features/convert-to-arrow.js';
import type { MacroLanguage } from './language.js';
import { fromTextSpan, toEdits, toTextSpan } from './spans.js';
import { addStrays } from './strays.js';

/** tsserver asks for rename locations without the new name, so we could not reject one that clashes. */
const CANNOT_RENAME = `A placeholder cannot be renamed. Use the refactoring "${CONVERT_TO_ARROW.title}", which then asks for a name.`;

type Overrides = Partial<TS.LanguageService>;

/** `inner` sees virtual text, and `volar` is Volar's wrapper around it. */
export function createOverrides(
  ts: typeof TS,
  inner: TS.LanguageService,
  volar: TS.LanguageService,
  macros: MacroLanguage,
): Overrides {
  return {
    ...overrideDiagnostics(ts, inner, macros),
    ...overridePositions(inner, volar, macros),
    ...overrideEdits(volar, macros),
    ...disableUnmapped(inner, macros),
  };
}

function overrideDiagnostics(
  ts: typeof TS,
  inner: TS.LanguageService,
  { virtualFile, source }: MacroLanguage,
): Overrides {
  // tsserver computes some lines and columns from a diagnostic's `file`, so that must hold the source.
  const sourceFiles = new WeakMap<VirtualFile, TS.SourceFile>();
  function toLocation(
    file: VirtualFile,
    { start, end }: Span,
  ): Pick<TS.DiagnosticWithLocation, 'file' | 'start' | 'length'> {
    const sourceFile =
      sourceFiles.get(file) ??
      ts.createSourceFile(file.filename, file.source, ts.ScriptTarget.Latest);
    sourceFiles.set(file, sourceFile);
    return { file: sourceFile, start, length: end - start };
  }

  function mapToSource<D extends TS.Diagnostic>(diagnostic: D): D[] {
    const relatedInformation = diagnostic.relatedInformation?.map(related => {
      const file = related.file && virtualFile(related.file.fileName);
      return file
        ? { ...related, ...toLocation(file, toSourceSpan(file, fromTextSpan(related))) }
        : related;
    });
    const file = diagnostic.file && virtualFile(diagnostic.file.fileName);
    if (!file) return [{ ...diagnostic, relatedInformation }];
    const span = mapDiagnostic(file, fromTextSpan(diagnostic), diagnostic.code);
    return span ? [{ ...diagnostic, ...toLocation(file, span), relatedInformation }] : [];
  }

  function findErrors(fileName: string): TS.Diagnostic[] {
    const found = inner.getSemanticDiagnostics(fileName).flatMap(mapToSource);
    const file = virtualFile(fileName);
    if (!file) return found;
    const shown = [...inner.getSyntacticDiagnostics(fileName).flatMap(mapToSource), ...found].map(
      each => ({ ...fromTextSpan(each), code: each.code }),
    );
    const category = ts.DiagnosticCategory.Error;
    const own = macroDiagnostics(file, shown).map(each => ({
      ...toLocation(file, each),
      category,
      code: each.code,
      messageText: each.message,
    }));
    return [...found, ...own];
  }

  return {
    getSyntacticDiagnostics: fileName =>
      inner.getSyntacticDiagnostics(fileName).flatMap(mapToSource),
    getSuggestionDiagnostics: fileName =>
      inner.getSuggestionDiagnostics(fileName).flatMap(mapToSource),
    getSemanticDiagnostics(fileName) {
      const found = findErrors(fileName);
      const program = inner.getProgram();
      return program
        ? addStrays(ts, program, { fileName, source: source(fileName) }, found)
        : found;
    },
  };
}

/** The methods whose positions Volar does not map, or maps wrongly. */
function overridePositions(
  inner: TS.LanguageService,
  volar: TS.LanguageService,
  { virtualFile }: MacroLanguage,
): Overrides {
  return {
    toLineColumnOffset(fileName, position) {
      const file = virtualFile(fileName);
      // The method is optional only in TypeScript's declarations.
      if (!file)
        return (inner as Required<TS.LanguageService>).toLineColumnOffset(fileName, position);
      const { line, column } = locate(file.source, position);
      return { line: line - 1, character: column };
    },

    // Volar drops signature help for an unclosed call, because its span ends in generated text.
    getSignatureHelpItems(fileName, position, options) {
      const file = virtualFile(fileName);
      if (!file) return inner.getSignatureHelpItems(fileName, position, options);
      const offset = toVirtualOffset(file, position);
      const help =
        offset === undefined ? undefined : inner.getSignatureHelpItems(fileName, offset, options);
      if (!help) return undefined;
      return {
        ...help,
        applicableSpan: toTextSpan(toSourceSpan(file, fromTextSpan(help.applicableSpan))),
      };
    },

    provideInlayHints(fileName, span, preferences) {
      const file = virtualFile(fileName);
      const asked = file ? toTextSpan(toVirtualSpan(file, fromTextSpan(span))) : span;
      return inner.provideInlayHints(fileName, asked, preferences).flatMap(hint => {
        const position = file ? mapInlayHint(file, hint.position) : hint.position;
        const displayParts = hint.displayParts?.map(part => {
          const target = part.file === undefined ? undefined : virtualFile(part.file);
          return target && part.span
            ? { ...part, span: toTextSpan(toSourceSpan(target, fromTextSpan(part.span))) }
            : part;
        });
        return position === undefined
          ? []
          : [{ ...hint, position, ...(displayParts && { displayParts }) }];
      });
    },

    // A parameter maps to its placeholder's first use, which would then be listed twice.
    findReferences: (fileName, position) =>
      volar.findReferences(fileName, position)?.map(({ definition, references }) => ({
        definition,
        references: uniqueBy(references, each => `${each.textSpan.start} ${each.fileName}`),
      })),
  };
}

/** Withholds the renames, fixes and refactorings that would break a call. */
function overrideEdits(volar: TS.LanguageService, { virtualFile }: MacroLanguage): Overrides {
  function keepsCallsIntact(changes: readonly TS.FileTextChanges[]): boolean {
    return changes.every(change => {
      const file = virtualFile(change.fileName);
      return !file || !breaksCalls(file, toEdits(change));
    });
  }

  function isOnPlaceholder(fileName: string, position: number): boolean {
    const file = virtualFile(fileName);
    return file !== undefined && placeholderAt(file, position) !== undefined;
  }

  return {
    getRenameInfo: (fileName, position, options) =>
      isOnPlaceholder(fileName, position)
        ? { canRename: false, localizedErrorMessage: CANNOT_RENAME }
        : volar.getRenameInfo(fileName, position, options),

    getCodeFixesAtPosition(fileName, start, end, codes, ...rest) {
      // The fix for an implicit `any` annotates the parameter, and throws when run on a use of it.
      const fixable = isOnPlaceholder(fileName, start)
        ? codes.filter(code => !IMPLICIT_ANY.has(code))
        : codes;
      return volar
        .getCodeFixesAtPosition(fileName, start, end, fixable, ...rest)
        .filter(fix => keepsCallsIntact(fix.changes));
    },
    getCombinedCodeFix(...args) {
      const fix = volar.getCombinedCodeFix(...args);
      return keepsCallsIntact(fix.changes) ? fix : { changes: [] };
    },
    getEditsForRefactor(...args) {
      const refactor = volar.getEditsForRefactor(...args);
      if (!refactor || !keepsCallsIntact(refactor.edits)) return undefined;
      const { edits, renameFilename = '', renameLocation } = refactor;
      const file = virtualFile(renameFilename);
      if (!file || renameLocation === undefined) return refactor;
      const changes = edits.filter(({ fileName }) => fileName === renameFilename).flatMap(toEdits);
      return { ...refactor, renameLocation: toEditedSourceOffset(file, changes, renameLocation) };
    },
  };
}

/** Volar does not map these methods, so they are disabled for virtual files. */
function disableUnmapped(inner: TS.LanguageService, { virtualFile }: MacroLanguage): Overrides {
  const overrides: Overrides = {
    preparePasteEditsForFile: (fileName, ranges) =>
      !virtualFile(fileName) && inner.preparePasteEditsForFile(fileName, ranges),
    getPasteEdits: (args, format) =>
      virtualFile(args.targetFile) || (args.copiedFrom && virtualFile(args.copiedFrom.file))
        ? { edits: [] }
        : inner.getPasteEdits(args, format),
  };

  // These two are not in TypeScript's public declarations.
  for (const [name, emptyResult] of [
    ['getRegionSemanticDiagnostics', undefined],
    ['mapCode', []],
  ] as const) {
    const method = Reflect.get(inner, name) as (fileName: string, ...rest: unknown[]) => unknown;
    const override: typeof method = (fileName, ...rest) =>
      virtualFile(fileName) ? emptyResult : method(fileName, ...rest);
    Reflect.set(overrides, name, override);
  }
  return overrides;
}
