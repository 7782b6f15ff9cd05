// Assembles the language service that tsserver calls, from Volar's mapping, our overrides and our
// original actions.
import { createProxyLanguageService } from '@volar/typescript';
import type * as TS from 'typescript';
import { createActions } from './actions.js';
import type { MacroLanguage } from './language.js';
import { withVirtualLines } from './other-plugins.js';
import { createOverrides } from './overrides.js';

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** These need only a file's syntax, so they are answered from the source. */
const SYNTAX_METHODS: ReadonlySet<string> = new Set<keyof TS.LanguageService>([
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

/** Wraps `inner`, which sees virtual text, so that it takes and returns source positions. */
export function createService(
  ts: typeof TS,
  inner: TS.LanguageService,
  { languageServiceHost: host, project }: TS.server.PluginCreateInfo,
  macros: MacroLanguage,
  log: (error: unknown) => void,
): TS.LanguageService {
  const sourceService = createSourceService(ts, host, macros) as unknown as Methods;
  const { proxy: volar, initialize } = createProxyLanguageService(inner);
  initialize(macros.language);
  const overrides = createOverrides(ts, inner, volar, macros);
  const mappedService: TS.LanguageService = new Proxy(volar, {
    get: (_, name) => Reflect.get(overrides, name) ?? Reflect.get(volar, name),
  });
  const actions = createActions(ts, mappedService, macros) as Methods;

  const service = { ...inner } as unknown as Methods;
  for (const [name, original] of Object.entries(service)) {
    const mapped = actions[name] ?? (mappedService as unknown as Methods)[name] ?? original;
    if (SYNTAX_METHODS.has(name)) {
      service[name] = (...args) =>
        macros.virtualFile(args[0] as string) ? sourceService[name]?.(...args) : original(...args);
    } else if (mapped !== original) {
      service[name] = (...args) => {
        try {
          return withVirtualLines(project, inner, () => mapped(...args));
        } catch (error) {
          if (error instanceof ts.OperationCanceledException) throw error;
          log(error);
          // Fall back to the source, because `original` would return positions in virtual text.
          return sourceService[name]?.(...args);
        }
      };
    }
  }
  return service as unknown as TS.LanguageService;
}

/** A language service that sees the source. It builds a program only if a request needs one. */
function createSourceService(
  ts: typeof TS,
  host: TS.LanguageServiceHost,
  { snapshot }: MacroLanguage,
): TS.LanguageService {
  // Do not pass `host` itself: a project keeps state about the single program that it serves.
  return ts.createLanguageService({
    getScriptSnapshot: snapshot,
    getScriptFileNames: () => host.getScriptFileNames(),
    getScriptVersion: name => host.getScriptVersion(name),
    getScriptKind: name => host.getScriptKind?.(name) ?? ts.ScriptKind.Unknown,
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
