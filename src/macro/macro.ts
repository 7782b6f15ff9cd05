import { createRequire } from 'node:module';
import type { BabelFile } from '@babel/core';
import type { createMacro, MacroParams } from 'babel-plugin-macros';
import type { Import } from '../core/imports.js';
import { analyzeFile, applyPlan } from './apply-plan.js';
import { refuseMovedCode } from './moved.js';

// On Node 20, the imports of a module that is loaded by `require` bypass Yarn's Plug'n'Play.
const macros: { createMacro: typeof createMacro } = createRequire(import.meta.url)(
  'babel-plugin-macros',
);

const expandedFiles = new WeakSet<BabelFile>();

// babel-plugin-macros calls this once per import line, and its `references` miss some calls.
// So the first call expands the whole file.
const macro: unknown = macros.createMacro(({ state: { file }, babel }: MacroParams): void => {
  if (expandedFiles.has(file)) return;
  expandedFiles.add(file);

  const plan = analyzeFile(file, babel.types);
  refuseMovedCode(file, plan);
  applyPlan(file, babel.types, plan, plan.imports.filter(isUnknownToMacros));
});

/** babel-plugin-macros removes the imports that it knows, and fails if they are already gone. */
function isUnknownToMacros({ path: { node } }: Import): boolean {
  return node.type === 'VariableDeclarator'
    ? node.init?.type !== 'CallExpression'
    : node.type !== 'ImportDeclaration';
}

export { macro as default, macro as 'module.exports' };
