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
  /** A fresh program, which trusts no build info and reads referenced projects from their source. */
  createProgram(overrides: Options): Program;
}

export interface Program {
  syntactic(): Diagnostic[];
  global(): Diagnostic[];
  semantic(): Diagnostic[];
  declaration(): Diagnostic[];
  /** The text of each output file, by its path. */
  emitDeclarations(): Map<string, string>;
}

export interface Compiler {
  readProject(configFile: string): Project;
  close(): void;
}

/** Gives the text that the compiler should see in place of a file's, if the file uses the macro. */
export type VirtualText = (path: string) => string | undefined;
