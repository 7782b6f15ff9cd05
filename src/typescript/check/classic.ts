// TypeScript 5.9 and 6.
import { dirname } from 'node:path';
import type * as TS from 'typescript';
import type { InstalledTypeScript } from '../installed.js';
import type { Compiler, Diagnostic, Output, Program, Texts } from './compiler.js';

export function classicCompiler({ require }: InstalledTypeScript): Compiler {
  const ts = require('typescript') as typeof TS;

  const convert = (
    diagnostics: readonly (TS.Diagnostic | TS.DiagnosticRelatedInformation)[] = [],
  ): Diagnostic[] =>
    diagnostics.map(({ file, start = 0, length = 0, code, category, messageText, ...rest }) => ({
      file: file?.fileName,
      start,
      end: start + length,
      code,
      category,
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
      related: convert((rest as TS.Diagnostic).relatedInformation),
    }));

  function createProgram(
    config: TS.ParsedCommandLine,
    options: TS.CompilerOptions,
    texts: Texts,
  ): Program {
    const host = Object.assign(ts.createCompilerHost(options), {
      readFile: (path: string) =>
        texts.known.get(path) ?? texts.find(path) ?? ts.sys.readFile(path),
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
      useSourceOfProjectReferenceRedirect: () => true,
    });
    const { fileNames: rootNames, projectReferences } = config;
    const program = ts.createProgram({ rootNames, projectReferences, options, host });
    return {
      syntactic: () => convert(program.getSyntacticDiagnostics()),
      global: () =>
        convert([...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()]),
      semantic: () => convert(program.getSemanticDiagnostics()),
      declaration: () => convert(program.getDeclarationDiagnostics()),
      emitDeclarations() {
        const outputs: Output[] = [];
        const collect: TS.WriteFileCallback = (path, text, _bom, _onError, sources) =>
          outputs.push({
            path,
            text,
            source: sources?.length === 1 ? sources[0]!.fileName : undefined,
          });
        program.emit(undefined, collect, undefined, true);
        return outputs;
      },
      files: () => program.getSourceFiles().map(({ fileName }) => fileName),
    };
  }

  return {
    readProject(configFile) {
      const text = ts.readJsonConfigFile(configFile, ts.sys.readFile);
      const config = ts.parseJsonSourceFileConfigFileContent(
        text,
        ts.sys,
        dirname(configFile),
        undefined,
        configFile,
      );
      return {
        options: config.options,
        hasFiles: config.fileNames.length > 0,
        references: config.projectReferences?.map(({ path }) => path) ?? [],
        extended: text.extendedSourceFiles ?? [],
        errors: convert(ts.getConfigFileParsingDiagnostics(config)),
        // A copy would lose the hidden link to the file, which gives errors in options their place.
        createProgram: (overrides, texts) =>
          createProgram(config, Object.assign(config.options, overrides), texts),
      };
    },
    close() {},
  };
}
