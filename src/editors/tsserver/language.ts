import { extname } from 'node:path';
import {
  createLanguage,
  FileMap,
  type CodeMapping,
  type Language,
  type LanguagePlugin,
  type SourceScript,
  type VirtualCode,
} from '@volar/language-core';
import { decorateLanguageServiceHost } from '@volar/typescript';
import type * as TS from 'typescript';
import { isScript } from '../../transform/read/language.js';
import { createVirtualFile } from '../../virtual/create.js';
import type { Piece, Span, VirtualFile } from '../../virtual/virtual-file.js';

type MacroCode = VirtualCode & { file: VirtualFile };

/** Text that the expansion made is not mapped, so Volar passes on no edit that touches it. */
export const FEATURES: Partial<Record<Piece['kind'], CodeMapping['data']>> = {
  kept: { verification: true, completion: true, semantic: true, navigation: true },
  'macro-echo': { semantic: { shouldHighlight: () => false }, navigation: true },
  'placeholder-echo': { navigation: { shouldHighlight: () => false } },
};
export const PARAMETER_FEATURES = {
  navigation: { shouldRename: () => false, shouldHighlight: () => false },
};

export interface MacroLanguage {
  language: Language<string>;
  virtualFile(fileName: string): VirtualFile | undefined;
  /** The user's own text. */
  snapshot(fileName: string): TS.IScriptSnapshot | undefined;
}

/**
 * Makes the project's language service see virtual text. Volar's ready-made plugin would never look
 * again at a file first seen without the import, and would yield to any other Volar plugin.
 */
export function installLanguage(
  ts: typeof TS,
  { languageServiceHost: host, project }: TS.server.PluginCreateInfo,
  log: (fault: unknown) => void,
): MacroLanguage {
  const snapshot = host.getScriptSnapshot.bind(host);
  const scriptKind = host.getScriptKind!.bind(host);
  const scripts = new FileMap<SourceScript<string>>(ts.sys.useCaseSensitiveFileNames);

  const plugin: LanguagePlugin<string, MacroCode> = {
    getLanguageId: () => 'typescript',
    createVirtualCode(fileName, languageId, source) {
      try {
        const file = createVirtualFile(source.getText(0, source.getLength()), fileName, 'editor');
        const text = file && ts.ScriptSnapshot.fromString(file.text);
        return text && { id: 'root', languageId, file, snapshot: text, mappings: mappingsOf(file) };
      } catch (fault) {
        log(fault);
        return undefined;
      }
    },
    typescript: {
      extraFileExtensions: [],
      getServiceScript(code) {
        const { filename } = (code as MacroCode).file;
        return {
          code,
          extension: extname(filename),
          scriptKind: scriptKind(filename),
          preventLeadingOffset: true,
        };
      },
    },
  };

  const language: Language<string> = createLanguage(
    [plugin],
    scripts,
    (fileName, _, joinsProject) => {
      if (!isScript(fileName)) return;
      const latest = joinsProject
        ? snapshot(fileName)
        : project.getScriptInfo(fileName)?.getSnapshot();
      if (scripts.get(fileName)?.snapshot === latest) return;
      language.scripts.delete(fileName);
      if (latest) language.scripts.set(fileName, latest);
    },
  );
  decorateLanguageServiceHost(ts, language, host);
  keepParsedFilesApart(host);

  const virtualFile = (fileName: string): VirtualFile | undefined =>
    (language.scripts.get(fileName)?.generated?.root as MacroCode | undefined)?.file;
  return { language, virtualFile, snapshot };
}

/**
 * tsserver shares a parsed file among the projects whose settings agree, so one without the plugin
 * would get our text, or give us its own. The base of `paths` is a setting that can be respelled to no effect.
 */
function keepParsedFilesApart(host: TS.LanguageServiceHost): void {
  const settings = host.getCompilationSettings.bind(host);
  host.getCompilationSettings = () => {
    const options = settings();
    const base = (options.pathsBasePath as string | undefined) ?? host.getCurrentDirectory();
    if (!base.endsWith('/.')) options.pathsBasePath = `${base}/.`;
    return options;
  };
}

function mappingsOf({ pieces, parameters, source: text }: VirtualFile): CodeMapping[] {
  const mapping = (
    { start, end }: Span,
    source: Span | undefined,
    data: CodeMapping['data'] | undefined,
  ): CodeMapping[] => {
    if (!source || !data) return [];
    const length = source.end - source.start;
    // An edit of the last statement may reach over the line break that leads to the echoes.
    const isLast = data === FEATURES.kept && source.end === text.length;
    // A rest parameter's span starts with its dots.
    return [
      {
        sourceOffsets: [source.start],
        generatedOffsets: [Math.max(start, end - length)],
        lengths: [length],
        generatedLengths: [isLast ? length + 1 : length],
        data,
      },
    ];
  };
  return [
    ...pieces.flatMap(piece => mapping(piece, piece.source, FEATURES[piece.kind])),
    ...parameters.flatMap(parameter => mapping(parameter, parameter.source, PARAMETER_FEATURES)),
  ];
}
