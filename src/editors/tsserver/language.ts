// Registers virtual files with Volar, so that a tsserver project sees arrows in place of calls.
import { extname } from 'node:path';
import {
  createLanguage,
  FileMap,
  type Language,
  type LanguagePlugin,
  type SourceScript,
  type VirtualCode,
} from '@volar/language-core';
import { decorateLanguageServiceHost } from '@volar/typescript';
import type * as TS from 'typescript';
import { isScript } from '../../transform/read/language.js';
import { createVirtualFile } from '../../virtual/create.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';
import { toVolarMappings } from '../features/volar-mappings.js';

type MacroCode = VirtualCode & { file: VirtualFile };

export interface MacroLanguage {
  language: Language<string>;
  virtualFile(fileName: string): VirtualFile | undefined;
  /** The source, not the virtual text. */
  snapshot(fileName: string): TS.IScriptSnapshot | undefined;
  /** The text in the editor. For a component, `snapshot` may give another plugin's virtual text. */
  source(fileName: string): string;
}

/**
 * Makes the project's language service see virtual text. Volar's ready-made plugin is not used, because
 * it never rechecks a file first seen without the import, and does nothing beside another Volar plugin.
 */
export function installLanguage(
  ts: typeof TS,
  { languageServiceHost: host, project }: TS.server.PluginCreateInfo,
  log: (error: unknown) => void,
): MacroLanguage {
  const snapshot = host.getScriptSnapshot.bind(host);
  const scriptKind = host.getScriptKind?.bind(host);
  const scripts = new FileMap<SourceScript<string>>(ts.sys.useCaseSensitiveFileNames);

  const plugin: LanguagePlugin<string, MacroCode> = {
    getLanguageId: () => 'typescript',
    createVirtualCode(fileName, languageId, source) {
      try {
        const file = createVirtualFile(source.getText(0, source.getLength()), fileName, 'editor');
        const text = file && ts.ScriptSnapshot.fromString(file.text);
        return (
          text && { id: 'root', languageId, file, snapshot: text, mappings: toVolarMappings(file) }
        );
      } catch (error) {
        log(error);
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
          scriptKind: scriptKind?.(filename) ?? ts.ScriptKind.Unknown,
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
  preventFileSharing(host);

  const virtualFile = (fileName: string): VirtualFile | undefined =>
    (language.scripts.get(fileName)?.generated?.root as MacroCode | undefined)?.file;
  const source = (fileName: string): string => {
    const latest = project.getScriptInfo(fileName)?.getSnapshot();
    return latest?.getText(0, latest.getLength()) ?? '';
  };
  return { language, virtualFile, snapshot, source };
}

/**
 * tsserver shares parsed files between projects with equal settings, so a project without the plugin
 * could get our virtual text, or give us its source. Appending `/.` to `pathsBasePath` makes the
 * settings differ without changing their meaning.
 */
function preventFileSharing(host: TS.LanguageServiceHost): void {
  const settings = host.getCompilationSettings.bind(host);
  host.getCompilationSettings = () => {
    const options = settings();
    const base = (options.pathsBasePath as string | undefined) ?? host.getCurrentDirectory();
    if (!base.endsWith('/.')) options.pathsBasePath = `${base}/.`;
    return options;
  };
}
