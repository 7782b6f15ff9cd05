import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { findTypeScript } from '../installed.js';
import { readAsTypeScriptDoes } from '../read.js';
import { classicCompiler } from './classic.js';
import type { Diagnostic, Options, Output, Project } from './compiler.js';
import { nativeCompiler } from './native.js';
import { readProjects } from './projects.js';
import type { Scripts } from './scripts.js';

export interface Outcome {
  diagnostics: Diagnostic[];
  /** The files that were read. */
  inputs: string[];
}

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

  try {
    // The parser loads while the compiler's process starts.
    const scripts = new (await import('./scripts.js')).Scripts();
    const members = readProjects(compiler, configFiles);
    for (const { project, upstream } of members.values()) {
      diagnostics.push(project.errors);
      if (!project.hasFiles) continue;
      const isImported = [...members.values()].some(
        other => other.project.hasFiles && other.upstream.has(project),
      );
      const declared = declarationsBySource([...upstream].flatMap(each => outputs.get(each) ?? []));
      const result = checkProject(project, scripts, declared, emit, isImported);
      diagnostics.push(result.diagnostics);
      outputs.set(project, result.outputs);
    }
    const configs = [...members].flatMap(([file, { project }]) => [file, ...project.extended]);
    return {
      diagnostics: withoutRepeats(diagnostics.flat()),
      inputs: [...configs, ...scripts.paths],
    };
  } finally {
    compiler.close();
  }
}

/**
 * As with `tsc -b`, a project sees those that it references by their declarations, or their types
 * would be inferred again under its own options. These stand in for the sources, and so need not be on disk.
 */
function declarationsBySource(outputs: Output[]): Map<string, string> {
  const usable = outputs.filter(
    ({ path, source }) => /\.d\.[cm]?ts$/.test(path) && /\.[cm]?tsx?$/.test(source ?? ''),
  );
  return new Map(usable.map(({ source, text }) => [source!, text]));
}

function checkProject(
  project: Project,
  scripts: Scripts,
  declared: Map<string, string>,
  emit: Options | undefined,
  isImported: boolean,
): { diagnostics: Diagnostic[]; outputs: Output[] } {
  const { noEmitOnError, declaration, composite } = project.options;
  const needsOutputs = emit !== undefined || isImported;
  const program = project.createProgram(
    needsOutputs ? { ...emit, ...DECLARATIONS_ONLY } : { noEmit: true, emitDeclarationOnly: false },
    { known: declared, find: path => scripts.virtualText(path) },
  );

  // As in tsc, a stage runs only if those before it found nothing.
  const stages = [program.syntactic, program.global, program.semantic];
  if (emit || declaration || composite) stages.push(program.declaration);
  let found: Diagnostic[] = [];
  for (const stage of stages) {
    found = stage().flatMap(diagnostic => {
      // A place in a declaration that is not on disk cannot be shown.
      const related = diagnostic.related.filter(({ file = '' }) => !declared.has(file));
      return scripts.place({ ...diagnostic, related });
    });
    if (found.length > 0) break;
  }

  const own = scripts.problems(
    program.files().filter(path => !declared.has(path)),
    found,
  );
  const outputs = needsOutputs ? program.emitDeclarations() : [];
  if (emit && own.length === 0 && !(noEmitOnError && found.length > 0)) outputs.forEach(write);
  return { diagnostics: [...found, ...own].sort(byPlace), outputs };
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
  const key = ({ file, start, code, message }: Diagnostic): string =>
    [file, start, code, message].join();
  return [...new Map(diagnostics.map(each => [key(each), each])).values()];
}
