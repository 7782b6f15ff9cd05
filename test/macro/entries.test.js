import { expect, test } from 'vitest';
import { createProject, succeeds } from '../support/project.js';

test('the Babel entries load no native parser and no other host', () => {
  const project = createProject({
    'hooks.js': `export function resolve(name, context, next) {
      if (/oxc|volar|htmlparser2/.test(name)) throw new Error('Loaded ' + name);
      return next(name, context);
    }`,
    'main.js': `(await import('node:module')).register('./hooks.js', import.meta.url);
      for (const entry of process.argv.slice(2)) await import(new URL(entry, import.meta.resolve('fn.macro/babel')));`,
  });
  succeeds(project.node('main.js', './plugin.js', './macro.js'));
  expect(project.node('main.js', '../transform/index.js').output).toContain('Loaded ');
});

test.for([
  ["import fn from 'fn.macro';\nimport twice from './twice.macro.cjs';"],
  ["import twice from './twice.macro.cjs';\nimport fn from 'fn.macro';"],
])('works inside and around another macro: %j', ([imports]) => {
  const project = createProject({
    'twice.macro.cjs': `module.exports = require('babel-plugin-macros').createMacro(({ references, babel: { types: t } }) => {
      for (const { parentPath: call } of references.default) {
        call.replaceWith(t.arrayExpression([call.node.arguments[0], t.cloneNode(call.node.arguments[0])]));
      }
    });`,
    'app.js': `${imports} console.log(JSON.stringify([fn(0, twice($))(1), twice(fn($ + 1)).map(f => f(1))]));`,
    'main.cjs': `eval(require('@babel/core').transformFileSync('app.js', { configFile: false, plugins: ['macros'] })
      .code.replace('export {};', ''));`,
  });
  expect(succeeds(project.node('main.cjs'))).toBe('[[1,1],[2,2]]\n');
});
