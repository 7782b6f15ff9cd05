// TypeScript 7.1. Its declarations cannot be installed beside those of 6, so the few in use are here.
import { dirname, resolve } from 'node:path';
import type { InstalledTypeScript } from '../installed.js';
import type { Compiler, Diagnostic, Options, Program, Texts } from './compiler.js';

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

type NativeProgram = Record<`get${Stage}Diagnostics`, (files?: string[]) => NativeDiagnostic[]> & {
  getSourceFileNames(): string[];
  emitToString(only: number): {
    outputFiles: Map<string, { text: string }>;
  };
};

interface Snapshot {
  operation: { createdPrograms: [NativeProgram] };
  getConfiguredProject(configFile: string): { program: NativeProgram } | undefined;
  dispose(): void;
}

interface Api {
  parseConfigFile(path: string): {
    fileNames: string[];
    options: Options;
    projectReferences?: { path: string }[];
    errors: NativeDiagnostic[];
  };
  readConfigFile(path: string): {
    config?: { extends?: string | string[] };
    error?: NativeDiagnostic;
  };
  createSnapshot(params: object): Snapshot;
  close(): void;
}

const ONLY_DECLARATIONS = 2;

export function nativeCompiler({ require }: InstalledTypeScript): Compiler {
  const { API } = require('typescript/sync') as { API: new () => Api };
  // Go's collector finds little to free, since a compiler keeps most of what it allocates.
  process.env.GOGC ??= '300';
  const api = new API();

  let latest: Snapshot | undefined;
  /** The old one goes last, so that the files which both hold are not parsed again. */
  function replaceSnapshot(params: object): Snapshot {
    const old = latest;
    latest = api.createSnapshot(params);
    old?.dispose();
    return latest;
  }

  /** A program that is made from options knows no tsconfig file, so the project is opened to place its errors. */
  function withPlaces(errors: NativeDiagnostic[], configFile: string): NativeDiagnostic[] {
    if (errors.length === 0) return [];
    const snapshot = api.createSnapshot({ openProjects: [configFile] });
    const placed = snapshot.getConfiguredProject(configFile)?.program.getProgramDiagnostics() ?? [];
    snapshot.dispose();
    // The project lacks our overrides, and may have errors that they cure.
    return errors.flatMap(error => {
      const alike = placed.filter(({ code, text }) => code === error.code && text === error.text);
      return alike.length > 0 ? alike : error;
    });
  }

  /** Only relative paths are followed, since packages are not watched. */
  function extendedBy(configFile: string, seen: Set<string>): string[] {
    for (const name of [api.readConfigFile(configFile).config?.extends ?? []].flat()) {
      const path = resolve(dirname(configFile), String(name).replace(/(?:\.json)?$/, '.json'));
      if (String(name).startsWith('.') && !seen.has(path)) extendedBy(path, seen.add(path));
    }
    return [...seen];
  }

  return {
    readProject(configFile) {
      const { fileNames, options, projectReferences, errors } = api.parseConfigFile(configFile);
      // `parseConfigFile` says nothing of broken JSON.
      const { error } = api.readConfigFile(configFile);
      return {
        folder: dirname(configFile),
        options,
        rootFiles: fileNames,
        references: projectReferences?.map(({ path }) => path) ?? [],
        extended: extendedBy(configFile, new Set()),
        errors: convert(error ? [error, ...errors] : errors),
        createProgram: (overrides, texts) =>
          createProgram(replaceSnapshot, errors => withPlaces(errors, configFile), texts, {
            rootFiles: fileNames,
            compilerOptions: { ...options, ...overrides },
            options: { projectReferences },
          }),
      };
    },
    close: () => api.close(),
  };
}

function createProgram(
  snapshotOf: Api['createSnapshot'],
  withPlaces: (errors: NativeDiagnostic[]) => NativeDiagnostic[],
  texts: Texts,
  params: { rootFiles: string[]; compilerOptions: Options; options: object },
): Program {
  // One message with every text is far faster than a callback for each file.
  const layer = new Map(texts.files);
  const symlinks = Object.fromEntries([...texts.links].map(([link, target]) => [link, { target }]));
  function addToLayer(paths: string[]): boolean {
    const { size } = layer;
    for (const path of paths) {
      const text = layer.get(path) ?? texts.find(path);
      if (text !== undefined) layer.set(path, text);
    }
    return layer.size > size;
  }
  const create = (): NativeProgram =>
    snapshotOf({
      fileSystem: { kind: 'layer', files: Object.fromEntries(layer), symlinks },
      createPrograms: [params],
    }).operation.createdPrograms[0];

  addToLayer(params.rootFiles);
  let program = create();
  // Imports may reach files that are not roots. Expanding those changes no import.
  const files = program.getSourceFileNames();
  if (addToLayer(files)) program = create();

  return {
    syntactic: () => convert(program.getSyntacticDiagnostics()),
    global: () => convert(withPlaces(program.getProgramDiagnostics())),
    // Without a list, the files queue for the API's one checker, which is slower and has no fixed order.
    // The global errors are those of the whole check, such as a missing library for `using`.
    semantic: () =>
      convert([...program.getSemanticDiagnostics(files), ...program.getGlobalDiagnostics()]),
    declaration: () => convert(program.getDeclarationDiagnostics()),
    emitDeclarations: () =>
      Array.from(program.emitToString(ONLY_DECLARATIONS).outputFiles, ([path, { text }]) => ({
        path,
        text,
      })),
    files: () => files,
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
