import { cpSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE, ROOT } from '../support/pack.js';
import { createProject, projectsIn, succeeds } from '../support/project.js';

test('the Babel entries work with no native parser installed', () => {
  const project = projectsIn(tmpdir())({
    'babel.cjs': `const options = { configFile: false, filename: __filename, plugins: [process.argv[2]] };
      console.log(require('@babel/core').transformSync("import fn from 'fn.macro'; fn($ + 1);", options).code);`,
  });
  cpSync(PACKAGE, project.path('node_modules/fn.macro'), { recursive: true });
  for (const name of ['@babel', 'babel-plugin-macros'])
    symlinkSync(join(ROOT, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');

  for (const plugin of ['fn.macro/babel', 'macros'])
    expect(succeeds(project.node('babel.cjs', plugin))).toContain('$ => $ + 1');
  expect(project.node('-e', "require('fn.macro/transform')").output).toContain("'oxc-parser'");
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
