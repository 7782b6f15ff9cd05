// The builds in which esbuild never asks our plugin to resolve the package.
import { expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { createProject } from '../support.js';

const SCRIPT = "import fn from 'fn.macro'; console.log([1].map(fn($ + 1)).join());";

function build(options) {
  const project = createProject({
    'tsconfig.json': {},
    'main.js': "import './a.js';",
    'a.js': SCRIPT,
    'a.es6': SCRIPT,
    'typed.ts': "import fn from 'fn.macro'; export type Macro = typeof fn;",
    'build.js': `import { build } from 'esbuild'; import fn from 'fn.macro/esbuild';
      const externals = { name: 'externals', setup: ({ onResolve }) =>
        onResolve({ filter: /^[^./]/ }, ({ path }) => ({ path, external: true })) };
      await build({ entryPoints: ['./a.js'], outdir: 'dist', ${options} });`,
  });
  return { project, ...project.node('build.js') };
}

const EXCLUDED = /a\.js imports fn\.macro.*`include` or `exclude`/;

test.for([
  ["plugins: [fn({ exclude: 'a.js' })]", EXCLUDED],
  ["format: 'cjs', plugins: [fn({ exclude: 'a.js' })]", EXCLUDED],
  [
    "entryPoints: ['./main.js'], bundle: true, plugins: [externals, fn({ exclude: 'a.js' })]",
    EXCLUDED,
  ],
  [
    "entryPoints: ['a.es6'], loader: { '.es6': 'js' }, plugins: [fn()]",
    /a\.es6 imports fn\.macro.*does not know its language/,
  ],
  [
    `entryPoints: [], stdin: { contents: "${SCRIPT}" }, plugins: [fn()]`,
    /<stdin> imports fn\.macro/,
  ],
])('a call that is left in fails the build: %s', ([options, message]) => {
  const { status, output } = build(options);
  expect(output).toMatch(message);
  expect(status).toBe(1);
});

test.for([
  "plugins: [fn({ exclude: 'a.js' }), fn({ include: 'a.js' })]",
  'bundle: true, plugins: [externals, fn()]',
  "entryPoints: ['a.js', 'typed.ts'], plugins: [fn({ exclude: 'typed.ts' })]",
])('a build with no call left passes: %s', options => {
  const { project, ...run } = build(options);
  succeeds(run);
  expect(succeeds(project.node('dist/a.js'))).toBe('2\n');
});
