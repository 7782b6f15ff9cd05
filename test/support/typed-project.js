import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, PACKAGE, ROOT } from './pack.js';
import { createProject } from './project.js';

/** The packages that hold the root's compilers. The host tests have the other versions. */
export const ROOT_TYPESCRIPTS = { '6.0': 'typescript', 7.1: 'typescript-7' };

export const tsconfig = (options, more) => ({
  compilerOptions: {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    types: [],
    skipLibCheck: true,
    ...options,
  },
  ...more,
});

/** Reading the DOM's types would take about half of a small check's time. */
export const tsconfigWithoutDom = (options, more) =>
  tsconfig({ lib: ['es2022'], ...options }, more);

/** A project whose own TypeScript is `version`. */
export function createTypedProject(version, files) {
  const project = createProject(files);
  mkdirSync(project.path('node_modules'));
  // Unlike a symbolic link, a junction needs no privilege on Windows.
  const link = (name, target) =>
    symlinkSync(target, project.path(`node_modules/${name}`), 'junction');
  link('typescript', join(ROOT, 'node_modules', ROOT_TYPESCRIPTS[version]));
  link('fn.macro', PACKAGE);
  return { ...project, check: (...args) => project.node(CLI, 'check', ...args) };
}
