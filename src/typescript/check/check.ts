import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UsageError } from '../../usage-error.js';
import { ownDiagnostics, placeDiagnostic } from '../diagnostics.js';
import { findTypeScript } from '../installed.js';
import { toSourceSpan } from '../mapping.js';
import { readAsTypeScriptDoes, isScript } from '../read.js';
import { createVirtualFile, type VirtualFile } from '../virtual.js';
import { classicCompiler } from './classic.js';
import { ERROR, type Diagnostic, type Options, type Program, type Project } from './compiler.js';
import { nativeCompiler } from './native.js';

export interface Outcome {
  diagnostics: Diagnostic[];
  /** The configuration files and scripts that were read. */
  inputs: Set<string>;
}

type VirtualFiles = Map<string, VirtualFile>;

/** Checks the projects and all that they reference. With `emit`, it writes their declarations too. */
export function check(configFiles: string[], emit: Options | undefined): Outcome {
  const inputs = new Set<string>();
  const virtualFiles: VirtualFiles = new Map();
  const typescript = findTypeScript(dirname(configFiles[0]!));

  const compiler = (typescript.isNative ? nativeCompiler : classicCompiler)(typescript, path => {
    if (isScript(path) && !inputs.has(path)) {
      const file = createVirtualFile(readAsTypeScriptDoes(path) ?? '', path, 'checker');
      if (file) virtualFiles.set(path, file);
    }
    if (!path.endsWith('.json')) inputs.add(path);
    return virtualFiles.get(path)?.text;
  });

  const diagnostics: Diagnostic[][] = [];
  function visit(configFile: string, referrers: string[]): void {
    if (referrers.includes(configFile)) {
      throw new UsageError(
        `Project references form a cycle: ${[...referrers, configFile].join(' -> ')}`,
      );
    }
    if (inputs.has(configFile)) return;
    inputs.add(configFile);
    if (!existsSync(configFile)) throw new UsageError(`Cannot find the project ${configFile}.`);

    const project = compiler.readProject(configFile);
    for (const path of project.references) {
      visit(resolve(path.endsWith('.json') ? path : join(path, 'tsconfig.json')), [
        ...referrers,
        configFile,
      ]);
    }
    diagnostics.push(project.errors);
    if (project.hasFiles) diagnostics.push(checkProject(project, virtualFiles, emit));
  }

  try {
    for (const configFile of configFiles) visit(configFile, []);
  } finally {
    compiler.close();
  }
  return { diagnostics: withoutRepeats(diagnostics.flat()), inputs };
}

function checkProject(
  project: Project,
  files: VirtualFiles,
  emit: Options | undefined,
): Diagnostic[] {
  const { noEmitOnError, declaration, composite } = project.options;
  // TypeScript would also hold its output back for the diagnostics that are not shown.
  const program = project.createProgram(
    emit
      ? {
          ...emit,
          noEmit: false,
          noEmitOnError: false,
          declaration: true,
          emitDeclarationOnly: true,
        }
      : { noEmit: true, emitDeclarationOnly: false },
  );

  // As in tsc, a stage runs only if those before it found nothing.
  const stages = [program.syntactic, program.global, program.semantic];
  if (emit || declaration || composite) stages.push(program.declaration);
  let found: Diagnostic[] = [];
  for (const stage of stages) {
    found = stage().flatMap(diagnostic => place(diagnostic, files));
    if (found.length > 0) break;
  }

  const own = [...files.values()].flatMap(file => problemsOf(file, found));
  if (emit && own.length === 0 && !(noEmitOnError && found.length > 0)) writeDeclarations(program);
  return [...found, ...own].sort(byPlace);
}

function place(diagnostic: Diagnostic, files: VirtualFiles): Diagnostic[] {
  const file = files.get(diagnostic.file ?? '');
  const span = file ? placeDiagnostic(file, diagnostic, diagnostic.code) : {};
  const related = diagnostic.related.map(each => {
    const other = files.get(each.file ?? '');
    return other ? { ...each, ...toSourceSpan(other, each) } : each;
  });
  return span ? [{ ...diagnostic, ...span, related }] : [];
}

function problemsOf(file: VirtualFile, found: Diagnostic[]): Diagnostic[] {
  if (file.problems.length === 0) return [];
  const codes = found.filter(each => each.file === file.filename).map(({ code }) => code);
  return ownDiagnostics(file, codes).map(own => ({
    ...own,
    file: file.filename,
    category: ERROR,
    related: [],
  }));
}

function writeDeclarations(program: Program): void {
  for (const [path, text] of program.emitDeclarations()) {
    // An unchanged file is left alone, or watchers would never rest.
    if (path.endsWith('.tsbuildinfo') || readAsTypeScriptDoes(path) === text) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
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
