import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { uniqueBy } from '../../support/unique.js';
import { findTypeScript } from '../installed.js';
import { readAsTypeScriptDoes } from '../read-file.js';
import { asIfWritten, jsonCopies } from './built.js';
import { classicCompiler } from './classic.js';
import type { Built, Diagnostic, Options, Output, Program, Project } from './compiler.js';
import { nativeCompiler } from './native.js';
import { readProjects } from './projects.js';
import { Scripts } from './scripts.js';

export interface Outcome {
  diagnostics: Diagnostic[];
  /** The files that were read. */
  inputs: string[];
  /** The text of each file that a diagnostic may name, though it is not on disk. */
  unwritten: Map<string, string>;
}

const NO_OUTPUT = { noEmit: true, emitDeclarationOnly: false };

/** TypeScript would also hold its output back for the diagnostics that are not shown. */
const DECLARATIONS_ONLY = {
  noEmit: false,
  noEmitOnError: false,
  declaration: true,
  emitDeclarationOnly: true,
};

/** Checks the projects and all that they reference. With `emit`, it writes their declarations too. */
export async function check(configFiles: string[], emit: Options | undefined): Promise<Outcome> {
  const typescript = findTypeScript(dirname(configFiles[0]!));
  const compiler = (typescript.isNative ? nativeCompiler : classicCompiler)(typescript);
  const diagnostics: Diagnostic[][] = [];
  const outputs = new Map<Project, Output[]>();
  const unwritten = new Map<string, string>();

  try {
    // The parser loads while the compiler's process starts.
    const scripts = new (await import('./scripts.js')).Scripts();
    const members = readProjects(compiler, configFiles);
    const withFiles = [...members.values()].filter(({ project }) => project.rootFiles.length > 0);

    for (const { project, upstream } of members.values()) {
      if (project.rootFiles.length === 0) {
        diagnostics.push(project.errors);
        continue;
      }
      const upstreamOutputs = [...upstream].flatMap(each => outputs.get(each) ?? []);
      const built = asIfWritten(upstreamOutputs, project.rootFiles);
      for (const [path, text] of built.files) unwritten.set(path, text);

      const isImported = withFiles.some(other => other.upstream.has(project));
      const result = checkProject(project, built, scripts, emit, isImported);
      diagnostics.push(result.diagnostics);
      outputs.set(project, result.outputs);
    }
    const configs = [...members].flatMap(([file, { project }]) => [file, ...project.extended]);
    return {
      diagnostics: withoutRepeats(diagnostics.flat()),
      inputs: [...configs, ...scripts.paths],
      unwritten,
    };
  } finally {
    compiler.close();
  }
}

/** Gives the outputs only of a project that `isImported`. */
function checkProject(
  project: Project,
  built: Built,
  scripts: Scripts,
  emit: Options | undefined,
  isImported: boolean,
): { diagnostics: Diagnostic[]; outputs: Output[] } {
  // From their sources, other projects' types would be inferred again under this one's options.
  const createProgram = (overrides: Options): Program =>
    project.createProgram(
      { ...overrides, disableSourceOfProjectReferenceRedirect: true },
      { ...built, find: path => scripts.virtualText(path) },
    );
  const { noEmitOnError, declarationDir } = project.options;
  const declares = emit !== undefined || isImported;
  const program = createProgram(declares ? { ...emit, ...DECLARATIONS_ONLY } : NO_OUTPUT);
  const found = findErrors(project, program, declares, scripts);
  const own = scripts.problems(program.files(), found);
  const diagnostics = [...project.errors, ...found, ...own].sort(byPlace);

  let declarations = declares ? program.emitDeclarations() : [];
  if (emit && own.length === 0 && !(noEmitOnError && found.length > 0)) declarations.forEach(write);
  if (!isImported) return { diagnostics, outputs: [] };

  // Importers look where the configuration says, wherever the declarations were written.
  if (emit?.declarationDir)
    declarations = createProgram({ ...DECLARATIONS_ONLY, declarationDir }).emitDeclarations();
  return { diagnostics, outputs: [...declarations, ...jsonCopies(project, program)] };
}

/** As in tsc, a stage runs only if those before it found nothing. */
function findErrors(
  { options }: Project,
  { syntactic, global, semantic, declaration }: Program,
  declares: boolean,
  scripts: Scripts,
): Diagnostic[] {
  const stages = [syntactic, global];
  if (declares) stages.push(() => [...semantic(), ...declaration()]);
  else stages.push(semantic, ...(options.declaration || options.composite ? [declaration] : []));

  for (const stage of stages) {
    const found = stage().flatMap(diagnostic => scripts.place(diagnostic));
    if (found.length > 0) return found;
  }
  return [];
}

function write({ path, text }: Output): void {
  // An unchanged file is left alone, or watchers would never rest.
  if (path.endsWith('.tsbuildinfo') || readAsTypeScriptDoes(path) === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function byPlace(a: Diagnostic, b: Diagnostic): number {
  const [first = '', second = ''] = [a.file, b.file];
  return first === second ? a.start - b.start : first < second ? -1 : 1;
}

/** Projects can share files. */
function withoutRepeats(diagnostics: Diagnostic[]): Diagnostic[] {
  return uniqueBy(diagnostics, ({ file, start, code, message }) =>
    [file, start, code, message].join(),
  );
}
