// An app to run `remove` on, and a way to make it fail half-way. The host suite uses them too.
import { CLI } from '../support/pack.js';
import { create, manifest } from './set-up.js';

export const CALL = "import fn from 'fn.macro';\nexport const a = [1].map(fn($ + 1));\n";
export const ARROW = 'export const a = [1].map(item => item + 1);\n';
export const APP = {
  'package.json': JSON.stringify(
    manifest([], { scripts: { build: 'fn-macro run tsc && vite build' } }),
  ),
  'vite.config.js': "import fn from 'fn.macro/vite';\n\nexport default { plugins: [fn()] };\n",
  'src/a.ts': CALL,
  'src/b.ts': CALL,
};
export const REMOVED = {
  'package.json': APP['package.json'].replace('fn-macro run ', ''),
  'src/a.ts': ARROW,
  'src/b.ts': ARROW,
};

/** Makes the nth call of a function of `fs` run `action` first. */
export const inject = (
  name,
  nth,
  action,
) => `const fs = require('fs'); const real = fs.${name}; let count = 0;
  fs.${name} = (...args) => { if (++count === ${nth}) ${action}; return real(...args); };
  require('module').syncBuiltinESMExports();`;
export function runWith(project, fault, ...args) {
  const preload = create({ 'fault.cjs': fault }).path('fault.cjs');
  return project.node('--require', preload, CLI, ...args, '--yes');
}
