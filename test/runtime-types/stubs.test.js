import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PACKAGE } from '../support/pack.js';
import { createProject, succeeds } from '../support/project.js';

const USE = '[1].map(fn($ + 1));';

function errorOf({ status, output }) {
  expect(status).toBe(1);
  return /^Error: .*?(?=\n +at )/ms.exec(output)[0];
}

test('every way to load the package with no set-up gives the same one message', () => {
  const project = createProject({
    'default.js': `import fn from 'fn.macro'; ${USE}`,
    'named.js': `import { fn, $, $9, $rest } from 'fn.macro'; ${USE}`,
    'required.cjs': `const fn = require('fn.macro'); ${USE}`,
    'destructured.cjs': `const { fn } = require('fn.macro'); ${USE}`,
    'constant.cjs': "const fn = require('fn.macro'); fn(7);",
  });
  const runs = [
    ...['default.js', 'named.js', 'required.cjs', 'destructured.cjs', 'constant.cjs'].map(file => [
      file,
    ]),
    ['--input-type=commonjs', '--eval', project.read('required.cjs')],
  ];
  const withoutFile = message => message.replace(/so .* was not expanded/, '');
  const messages = new Set(runs.map(args => withoutFile(errorOf(project.node(...args)))));
  expect([...messages]).toEqual([
    expect.stringMatching(/a config imports it.*'fn\.macro\/vite'.*'fn\.macro\/babel'/s),
  ]);
});

test('the message names the file that required the package', () => {
  const project = createProject({
    'config.cjs': "require('./source.cjs');",
    'source.cjs': `const fn = require('fn.macro'); ${USE}`,
  });
  expect(errorOf(project.node('config.cjs'))).toContain(
    `so ${project.path('source.cjs')} was not expanded`,
  );
});

test('a broken install is not taken for a missing set-up', () => {
  const project = createProject({ 'host.cjs': "require('fn.macro');" });
  cpSync(PACKAGE, project.path('node_modules/fn.macro'), { recursive: true });
  project.write('node_modules/fn.macro/dist/macro/macro.js', "throw new Error('broken');");
  expect(errorOf(project.node('host.cjs'))).toBe('Error: broken');
});

test.for([
  ['resolves macros with Node', '{ resolvePath: name => require.resolve(name) }'],
  ['hands over a macro that it loaded', '{ require: () => loaded }'],
])('a host that %s gets the real macro', ([, options]) => {
  const project = createProject({
    'host.cjs': `const loaded = require('fn.macro');
      const options = { configFile: false, filename: __filename, plugins: [['macros', ${options}]] };
      const source = "const fn = require('fn.macro'); ${USE}";
      console.log(require('@babel/core').transformSync(source, options).code);`,
  });
  expect(succeeds(project.node('host.cjs'))).toBe('[1].map($ => $ + 1);\n');
});
