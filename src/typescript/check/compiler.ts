// What `check` needs from TypeScript, whose API differs wholly between versions 6 and 7.
import type { Span } from '../../virtual/virtual-file.js';

export interface Diagnostic extends Span {
  file: string | undefined;
  code: number;
  /** An index into warning, error, suggestion and message. */
  category: number;
  message: string;
  related: Diagnostic[];
}

export const ERROR = 1;

/** The compiler options that `check` reads or sets. The others pass through. */
export interface Options {
  noEmit?: boolean;
  noEmitOnError?: boolean;
  emitDeclarationOnly?: boolean;
  declaration?: boolean;
  composite?: boolean;
  disableSourceOfProjectReferenceRedirect?: boolean;
  rootDir?: string;
  outDir?: string;
  declarationDir?: string;
}

export interface Project {
  /** The one that holds its configuration. */
  folder: string;
  options: Options;
  rootFiles: string[];
  /** Paths of configuration files, or of folders that hold one. */
  references: string[];
  errors: Diagnostic[];
  /** The files that its configuration extends, as far as they are known. */
  extended: string[];
  /** A fresh program, which trusts no build info. Of the one before it, only `files` still works. */
  createProgram(overrides: Options, texts: Texts): Program;
}

export interface Program {
  syntactic(): Diagnostic[];
  global(): Diagnostic[];
  semantic(): Diagnostic[];
  declaration(): Diagnostic[];
  emitDeclarations(): Output[];
  files(): string[];
}

export interface Compiler {
  readProject(configFile: string): Project;
  close(): void;
}

export interface Output {
  path: string;
  text: string;
}

/** The output of other projects. */
export interface Built {
  files: Map<string, string>;
  /** The links on disk that lead to those files, with their targets. */
  links: Map<string, string>;
}

/** What the compiler should see in place of what is on disk. */
export interface Texts extends Built {
  /** Asked about every other file. */
  find(path: string): string | undefined;
}
