// TypeScript 5.9 and 6.
import { dirname } from 'node:path';
import type * as TS from 'typescript';
import type { InstalledTypeScript } from '../installed.js';
import { foldersAbove } from './built.js';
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
    const host = Object.assign(ts.createCompilerHost(options), fileSystemWith(texts, ts.sys), {
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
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
        program.emit(undefined, (path, text) => outputs.push({ path, text }), undefined, true);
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
        folder: dirname(configFile),
        options: { ...config.options },
        rootFiles: config.fileNames,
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

function fileSystemWith({ files, links, find }: Texts, disk: TS.System): TS.ModuleResolutionHost {
  const folders = foldersAbove(files.keys());
  function followLinks(path: string): string {
    for (const [link, target] of links) {
      if (path.startsWith(`${link}/`)) return target + path.slice(link.length);
    }
    return path;
  }
  return {
    readFile: path => files.get(followLinks(path)) ?? find(path) ?? disk.readFile(path),
    fileExists: path => files.has(followLinks(path)) || disk.fileExists(path),
    directoryExists: path =>
      folders.has(followLinks(path).replace(/\/$/, '')) || disk.directoryExists(path),
    realpath: path => disk.realpath!(followLinks(path)),
  };
}
