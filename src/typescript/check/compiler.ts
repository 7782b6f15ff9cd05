// What `check` needs from TypeScript, whose API differs wholly between versions 6 and 7.
import type { Span } from '../virtual.js';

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
  outDir?: string;
  declarationDir?: string;
}

export interface Project {
  options: Options;
  hasFiles: boolean;
  /** Paths of configuration files, or of folders that hold one. */
  references: string[];
  errors: Diagnostic[];
  /** The files that its configuration extends, as far as they are known. */
  extended: string[];
  /** A fresh program, which trusts no build info. It finds a referenced project's files at their source paths. */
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
  source: string | undefined;
}

/** What the compiler should see in place of what is on disk. */
export interface Texts {
  known: Map<string, string>;
  /** Asked about every other file. */
  find(path: string): string | undefined;
}
