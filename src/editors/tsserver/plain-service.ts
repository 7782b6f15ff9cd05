import type * as TS from 'typescript';
import type { MacroLanguage } from './language.js';

/** The methods that need only a file's syntax, and so are best answered from the user's own text. */
export const SYNTAX_METHODS: ReadonlySet<string> = new Set<keyof TS.LanguageService>([
  'commentSelection',
  'getBraceMatchingAtPosition',
  'getBreakpointStatementAtPosition',
  'getDocCommentTemplateAtPosition',
  'getEncodedSyntacticClassifications',
  'getFormattingEditsAfterKeystroke',
  'getFormattingEditsForDocument',
  'getFormattingEditsForRange',
  'getIndentationAtPosition',
  'getJsxClosingTagAtPosition',
  'getLinkedEditingRangeAtPosition',
  'getNameOrDottedNameSpan',
  'getNavigationBarItems',
  'getNavigationTree',
  'getOutliningSpans',
  'getSmartSelectionRange',
  'getSpanOfEnclosingComment',
  'getSyntacticClassifications',
  'getTodoComments',
  'isValidBraceCompletionAtPosition',
  'toggleLineComment',
  'toggleMultilineComment',
  'uncommentSelection',
]);

/** TypeScript's service over the text as written. It builds no program until it needs one. */
export function createPlainService(
  ts: typeof TS,
  host: TS.LanguageServiceHost,
  { snapshot }: MacroLanguage,
): TS.LanguageService {
  // Not the host itself: a project keeps state about the one program that it serves.
  return ts.createLanguageService({
    getScriptSnapshot: snapshot,
    getScriptFileNames: () => host.getScriptFileNames(),
    getScriptVersion: name => host.getScriptVersion(name),
    getScriptKind: name => host.getScriptKind!(name),
    getCompilationSettings: () => host.getCompilationSettings(),
    getCurrentDirectory: () => host.getCurrentDirectory(),
    getDefaultLibFileName: options => host.getDefaultLibFileName(options),
    getNewLine: () => host.getNewLine?.() ?? ts.sys.newLine,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    fileExists: ts.sys.fileExists,
    readFile: ts.sys.readFile,
    realpath: ts.sys.realpath,
  });
}
