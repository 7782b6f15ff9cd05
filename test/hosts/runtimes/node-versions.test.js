// The Node hook on the releases around each change in Node's own hooks.
import { dirname } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { installNode } from '../install-node.js';
import { createProject, installed, MISTAKE } from '../support.js';
import { CALL, createAwkward, hooksSeeRequire, IMPORT, twinOf } from './awkward.js';

const IMPORT_HOOK = ['--import', 'fn.macro/register'];
const REQUIRE_HOOK = ['--require', 'fn.macro/register'];
const TSX = installed('tsx/dist/cli.mjs');

const NO_CALLS = {
  'package.json': {},
  'counter.js': 'module.exports = globalThis.count = (globalThis.count ?? 0) + 1;',
  'e.mjs': "export { default } from './f.mjs';",
  'f.mjs': "export default 'esm';",
  'data.json': { name: 'fn.macro' },
  'main.js': `require('./counter.js');
    delete require.cache[require.resolve('./counter.js')];
    console.log(require('./counter.js'), require('./e.mjs').default, require('./data.json'));
    console.log(typeof require.extensions, require.resolve.paths('a').length > 0, require('node:test').name);
    import('./data.json', { with: { type: 'json' } }).then(json => console.log(json.default));`,
  'main.mjs': "import './main.js';",
  'main.ts':
    "import e from './e.mjs'; const n: number = require('./counter.js'); console.log(e, n);",
};

const TYPED = {
  'tsconfig.json': { compilerOptions: { module: 'nodenext', target: 'es2022' } },
  'b.ts': `${IMPORT}\nexport const three = [2].map(fn($ + 1));`,
  'a.ts': `${IMPORT}
import { readFileSync } from 'node:fs';
import { three } from './b.js';
const two: number[] = ${CALL};
console.log(two, three, readFileSync('a.ts', 'utf8').startsWith("import fn "));`,
  'bad.ts': MISTAKE,
};
const COMMON_JS = {
  ...TYPED,
  'package.json': {},
  'a.ts': TYPED['a.ts'].replace('./b.js', './b'),
};
const PRINTED = '[ 2 ] [ 3 ] true\n';

describe.for(['20.19', '22.12', '22.22.2', '22.22.3', '24.10', '24'])('Node %s', version => {
  let node;
  beforeAll(() => void (node = installNode(version)));
  const run = (project, ...args) =>
    project.run(node, args, { env: { PATH: `${dirname(node)}:${process.env.PATH}` } });

  test('changes nothing for a program with no calls', () => {
    const project = createProject(NO_CALLS);
    for (const [hook, ...args] of [
      [IMPORT_HOOK, 'main.js'],
      [REQUIRE_HOOK, 'main.mjs'],
      [IMPORT_HOOK, '--import', 'tsx', 'main.ts'],
    ])
      expect(succeeds(run(project, ...hook, ...args))).toBe(succeeds(run(project, ...args)));
  });

  test('runs a project as its twin runs', () => {
    const twin = succeeds(run(createAwkward({}, twinOf), 'main.js'));
    expect(succeeds(run(createAwkward(), ...IMPORT_HOOK, 'main.js'))).toBe(twin);
  });

  test('expands the imports of a required ES module, or names the way that works', () => {
    const project = createProject({
      'a.cjs': "require('./b.js');",
      'b.js': "import './c.js';",
      'c.js': `${IMPORT}\nconsole.log(${CALL});`,
    });
    const result = run(project, ...IMPORT_HOOK, 'a.cjs');
    if (hooksSeeRequire(node)) expect(succeeds(result)).toBe('[ 2 ]\n');
    else expect(result.stderr).toMatch(/loaded by `require`.*`fn-macro run --in-place`/);
  });

  const BESIDE_TSX = [
    [TSX, ...IMPORT_HOOK],
    [...IMPORT_HOOK, '--import', 'tsx'],
  ];

  test('beside tsx and ts-node in a CommonJS package', () => {
    const project = createProject(COMMON_JS);
    for (const args of [
      ...BESIDE_TSX,
      ['-r', 'tsx/cjs', ...REQUIRE_HOOK],
      [...REQUIRE_HOOK, '-r', 'ts-node/register/transpile-only'],
    ])
      expect(succeeds(run(project, ...args, 'a.ts')), args.join(' ')).toBe(PRINTED);
    const { stderr } = run(project, TSX, ...IMPORT_HOOK, 'bad.ts');
    expect(stderr).toContain('bad.ts:3:27: `$2` cannot be mixed');
  });

  test('beside tsx in a package of ES modules', () => {
    const project = createProject({
      ...TYPED,
      'main.ts': "import './a.js'; import c from './c.cjs'; console.log(c.four);",
      'c.cts': `${IMPORT}\nexport const four = [3].map(fn($ + 1));`,
    });
    for (const args of BESIDE_TSX)
      expect(succeeds(run(project, ...args, 'main.ts'))).toBe(`${PRINTED}[ 4 ]\n`);
  });
});
