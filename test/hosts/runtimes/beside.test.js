// The Node hook beside other tools, and in the hosts that borrow it.
import { symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { describe, expect, test } from 'vitest';
import { command } from '../../support/docs.js';
import { PACKAGE, TARBALL } from '../../support/pack.js';
import { projectsIn, succeeds } from '../../support/project.js';
import { CLI, createProject, installed, MISTAKE } from '../support.js';
import { CALL, createAwkward, hooksSeeRequire, IMPORT, NODES, REQUIRE } from './awkward.js';

const HOOK = ['--import', 'fn.macro/register'];
// Any `--import` would make Node 20 load the entry as an ES module, past ts-node.
const REQUIRED_HOOK = ['--require', 'fn.macro/register'];
const TSX = ['--import', 'tsx'];
const TS_NODE = ['--require', 'ts-node/register/transpile-only'];
const argumentsOf = heading => command(heading).split(' ').slice(1);

const THROWS = `${IMPORT}
interface Unused {
  a: 1;
}
console.log(${CALL});
const two: number[] = ${CALL};
two.map(fn($ + 1)).forEach(() => { throw new Error('here'); });
two.pop();
`;
const PLACE = `a.ts:7:${THROWS.split('\n')[6].indexOf('new') + 1}`;
const COMMON_JS = {
  'package.json': {},
  'tsconfig.json': { compilerOptions: { module: 'nodenext', target: 'es2022' } },
  'a.ts': `${IMPORT}\nconst two: number[] = ${CALL};\nconsole.log(two);`,
};

describe.for(NODES)('%s', ([, node]) => {
  describe.for([
    ['before', [...HOOK, ...TSX]],
    ['after', [...TSX, ...HOOK]],
  ])('%s tsx', ([, flags]) => {
    test('a stack trace is exact', () => {
      const { stdout, stderr } = createProject({ 'a.ts': THROWS }).run(node, [...flags, 'a.ts']);
      expect(stdout).toBe('[ 2 ]\n');
      expect(/^ +at .*/m.exec(stderr)[0]).toContain(PLACE);
    });

    test('a mistake is shown at its place', () => {
      const { stderr } = createProject({ 'bad.ts': MISTAKE }).run(node, [...flags, 'bad.ts']);
      expect(stderr).toContain('bad.ts:3:27: `$2` cannot be mixed');
    });
  });

  test('tsx keeps a stack trace exact in a CommonJS package too', () => {
    const project = createProject({ ...COMMON_JS, 'a.ts': THROWS });
    const args = command('tsx and ts-node').split('\n')[0].split(' ').slice(1, -1);
    const { stderr } = project.run(node, [installed('tsx/dist/cli.mjs'), ...args, 'a.ts']);
    expect(/^ +at .*/m.exec(stderr)[0]).toContain(PLACE);
  });

  test("ts-node's type check sees the arrows", () => {
    const project = createProject({
      ...COMMON_JS,
      'typo.ts': `${IMPORT}\n['a'].map(fn($.lenght));`,
    });
    const args = command('tsx and ts-node').split('\n')[1].split(' ').slice(1, -1);
    const run = file => project.run(node, [installed('ts-node/dist/bin.js'), ...args, file]);
    expect(succeeds(run('a.ts'))).toBe('[ 2 ]\n');
    expect(run('typo.ts').output).toMatch(/typo\.ts.2.*'lenght' does not exist/);
  });

  test.for(['tsx', TS_NODE[1]])('Mocha with %s in a CommonJS package', compiler => {
    const project = createProject({ ...COMMON_JS, 'a.spec.ts': "import './a';" });
    const args = ['--require', compiler, ...argumentsOf('Mocha'), 'a.spec.ts'];
    expect(succeeds(project.run(node, [installed('mocha/bin/mocha.js'), ...args]))).toContain(
      '[ 2 ]',
    );
  });

  test('Playwright in a CommonJS package', () => {
    const project = createProject({
      'package.json': {},
      'a.spec.ts': `${IMPORT} import { expect, test } from '@playwright/test';
        test('adds', () => expect(${CALL}).toEqual([2]));`,
    });
    const result = project.run(node, [installed('@playwright/test/cli.js'), 'test'], {
      env: { NODE_OPTIONS: HOOK.join(' ') },
    });
    expect(succeeds(result)).toContain('1 passed');
  });

  test('a mistake under ts-node is shown at its place', () => {
    const project = createProject({ ...COMMON_JS, 'bad.ts': MISTAKE });
    const { stderr } = project.run(node, [...TS_NODE, ...REQUIRED_HOOK, 'bad.ts']);
    expect(stderr).toContain('bad.ts:3:27: `$2` cannot be mixed');
  });

  test('a mistake under Playwright is shown at its place', () => {
    const project = createProject({
      'package.json': {},
      'bad.spec.js': MISTAKE.replace(IMPORT, REQUIRE).replace('export ', ''),
    });
    const { output } = project.run(node, [installed('@playwright/test/cli.js'), 'test'], {
      env: { NODE_OPTIONS: HOOK.join(' ') },
    });
    expect(output).toContain('bad.spec.js:3:20: `$2` cannot be mixed');
    expect(output).not.toContain('not valid JSON');
  });

  test('the map that tsc left beside its output still leads to the source', () => {
    const project = createProject({ 'src/a.ts': THROWS });
    const flags = '--noCheck --ignoreConfig --sourceMap --outDir dist src/a.ts'.split(' ');
    succeeds(project.node(installed('typescript/bin/tsc'), ...flags));
    const { stderr } = project.run(node, [...HOOK, 'dist/a.js']);
    expect(/^ +at .*/m.exec(stderr)[0]).toContain(project.path(`src/${PLACE}`));
  });

  test('Mocha', () => {
    const check = `it('adds', () => assert.deepEqual([${CALL}, two], [[2], [2]]));`;
    const files = name => ({
      'two.js': `${IMPORT}\nexport default ${CALL};`,
      'two.cjs': `${REQUIRE}\nmodule.exports = ${CALL};`,
      [name]: `${IMPORT} import assert from 'node:assert'; import two from '../two.js';\n${check}`,
      'test/b.cjs': `${REQUIRE} const assert = require('node:assert'), two = require('../two.cjs');\n${check}`,
    });
    const mocha = [installed('mocha/bin/mocha.js'), ...argumentsOf('Mocha')];
    const project = createProject(files(hooksSeeRequire(node) ? 'test/a.js' : 'test/a.mjs'));
    expect(succeeds(project.run(node, mocha))).toContain('2 passing');
    const mirrored = createProject(files('test/a.js')).node(CLI, 'run', node, mocha[0]);
    expect(succeeds(mirrored)).toContain('2 passing');
  });
});

test("Yarn's Plug'n'Play", () => {
  const project = projectsIn(tmpdir())({
    'package.json': { dependencies: { 'fn.macro': `file:${TARBALL}` } },
    'yarn.lock': '',
    'a.js': `${REQUIRE}\nconsole.log(${CALL}, require('./b.js')); import('./c.mjs');`,
    'b.js': `${REQUIRE}\nmodule.exports = ${CALL};`,
    'c.mjs': `${IMPORT}\nconsole.log(${CALL});`,
  });
  // Yarn does not read npm's settings.
  const registry = succeeds(project.run('npm', ['config', 'get', 'registry'])).trim();
  const env = {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
    YARN_ENABLE_TELEMETRY: '0',
  };
  const yarn = (node, ...args) =>
    succeeds(project.run(node, [installed('@yarnpkg/cli-dist/bin/yarn.js'), ...args], { env }));
  yarn(process.execPath, 'install');
  for (const [, node] of NODES)
    expect(yarn(node, 'node', ...HOOK, 'a.js')).toBe('[ 2 ] [ 2 ]\n[ 2 ]\n');
});

test('Deno', () => {
  const files = {
    'package.json': JSON.stringify({ type: 'module', dependencies: { 'fn.macro': '*' } }),
    'src/main.js': "import './typed.ts'; import '../calls.js';",
    'src/typed.ts': `${IMPORT}\nimport { named } from '../calls.cjs';\nconsole.log(${CALL} as number[], named);`,
  };
  const project = createAwkward(files);
  symlinkSync(PACKAGE, project.path('node_modules/fn.macro'));
  const env = { DENO_NO_UPDATE_CHECK: '1', DENO_DIR: project.path('.deno') };
  const deno = installed('@deno/linux-x64-glibc/deno');
  expect(succeeds(project.run(deno, argumentsOf('Deno'), { env }))).toBe('[ 2 ] [ 2 ]\n');
});
