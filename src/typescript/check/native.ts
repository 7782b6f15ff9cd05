// TypeScript 7.1. Its declarations cannot be installed beside those of 6, so the few in use are here.
import type { InstalledTypeScript } from '../installed.js';
import { SCRIPT } from '../read.js';
import type { Compiler, Diagnostic, Options, ReadScript } from './compiler.js';

interface NativeDiagnostic {
  fileName?: string;
  pos: number;
  end: number;
  code: number;
  category: number;
  text: string;
  messageChain?: NativeDiagnostic[];
  relatedInformation?: NativeDiagnostic[];
}

type Stage = 'Syntactic' | 'Program' | 'Global' | 'Semantic' | 'Declaration';

type NativeProgram = Record<`get${Stage}Diagnostics`, () => NativeDiagnostic[]> & {
  emitToString(only: number): { outputFiles: Map<string, { text: string }> };
};

interface Api {
  parseConfigFile(path: string): {
    fileNames: string[];
    options: Options;
    projectReferences?: { path: string }[];
    errors: NativeDiagnostic[];
  };
  readConfigFile(path: string): { error?: NativeDiagnostic };
  createProgram(roots: string[], options: Options, more: object): NativeProgram;
  close(): void;
}

const ONLY_DECLARATIONS = 2;

export function nativeCompiler({ require }: InstalledTypeScript, readScript: ReadScript): Compiler {
  const { API } = require('typescript/sync') as { API: new (options: object) => Api };
  const { useOS } = (require('typescript/fs') as { serverFS: { useOS: symbol } }).serverFS;
  const api = new API({
    fs: {
      readFile: (path: string) => (SCRIPT.test(path) ? readScript(path) : useOS),
      directoryExists: useOS,
      fileExists: useOS,
      getAccessibleEntries: useOS,
      realpath: useOS,
      stat: useOS,
      writeFile: useOS,
      removeFile: useOS,
    },
  });

  return {
    readProject(configFile) {
      const { fileNames, options, projectReferences, errors } = api.parseConfigFile(configFile);
      // `parseConfigFile` says nothing of broken JSON.
      const { error } = api.readConfigFile(configFile);
      return {
        options,
        hasFiles: fileNames.length > 0,
        references: projectReferences?.map(({ path }) => path) ?? [],
        errors: convert(error ? [error, ...errors] : errors),
        createProgram(overrides) {
          const program = api.createProgram(
            fileNames,
            { ...options, ...overrides },
            { projectReferences },
          );
          return {
            syntactic: () => convert(program.getSyntacticDiagnostics()),
            global: () =>
              convert([...program.getProgramDiagnostics(), ...program.getGlobalDiagnostics()]),
            semantic: () => convert(program.getSemanticDiagnostics()),
            declaration: () => convert(program.getDeclarationDiagnostics()),
            emitDeclarations() {
              const { outputFiles } = program.emitToString(ONLY_DECLARATIONS);
              return new Map(Array.from(outputFiles, ([path, { text }]) => [path, text]));
            },
          };
        },
      };
    },
    close: () => api.close(),
  };
}

function convert(diagnostics: NativeDiagnostic[] = []): Diagnostic[] {
  return diagnostics.map(diagnostic => ({
    file: diagnostic.fileName,
    start: diagnostic.pos,
    end: diagnostic.end,
    code: diagnostic.code,
    category: diagnostic.category,
    message: flatten(diagnostic, '\n  '),
    related: convert(diagnostic.relatedInformation),
  }));
}

function flatten({ text, messageChain = [] }: NativeDiagnostic, indent: string): string {
  return text + messageChain.map(next => indent + flatten(next, `${indent}  `)).join('');
}
