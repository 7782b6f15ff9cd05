// TypeScript 7.1. Its declarations cannot be installed beside those of 6, so the few in use are here.
import type { InstalledTypeScript } from '../installed.js';
import type { Compiler, Diagnostic, Options, VirtualText } from './compiler.js';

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
  getSourceFileNames(): string[];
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
  createSnapshot(params: object): { operation: { createdPrograms: [NativeProgram] } };
  close(): void;
}

const ONLY_DECLARATIONS = 2;

export function nativeCompiler(
  { require }: InstalledTypeScript,
  virtualText: VirtualText,
): Compiler {
  const { API } = require('typescript/sync') as { API: new () => Api };
  const api = new API();

  // One message with every text is far faster than a callback for each file.
  const files: Record<string, string> = {};
  function addToLayer(paths: string[]): boolean {
    const size = Object.keys(files).length;
    for (const path of paths) {
      const text = virtualText(path);
      if (text !== undefined) files[path] = text;
    }
    return Object.keys(files).length > size;
  }

  function createProgram(
    rootFiles: string[],
    compilerOptions: Options,
    options: object,
  ): NativeProgram {
    const create = (): NativeProgram =>
      api.createSnapshot({
        fileSystem: { kind: 'layer', files },
        createPrograms: [{ rootFiles, compilerOptions, options }],
      }).operation.createdPrograms[0];

    addToLayer(rootFiles);
    const program = create();
    // Imports may reach files that are not roots. Expanding those changes no import.
    return addToLayer(program.getSourceFileNames()) ? create() : program;
  }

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
          const program = createProgram(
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
