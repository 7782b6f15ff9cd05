import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { PACKAGE } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
import { createProject, installed, MISTAKE, tsconfig } from '../support.js';

const IMPORT = "import fn from 'fn.macro';";

const TSCONFIG = tsconfig({
  module: 'esnext',
  moduleResolution: 'bundler',
  lib: ['es2022'],
  rootDir: '.',
  esModuleInterop: true,
});

const GLOBALS = `declare function test(name: string, body: () => void): void;
  declare function expect(value: unknown): any;`;

function createJestProject(entry, files, { esm } = {}) {
  const project = createProject({
    'package.json': {
      type: esm ? 'module' : 'commonjs',
      jest: {
        transform: { '\\.ts$': entry },
        extensionsToTreatAsEsm: esm ? ['.ts'] : [],
        prettierPath: null,
        cacheDirectory: '<rootDir>/.cache',
      },
    },
    'tsconfig.json': TSCONFIG,
    'globals.d.ts': GLOBALS,
    ...files,
  });
  const flags = esm ? ['--experimental-vm-modules'] : [];
  const jest = (...args) => project.node(...flags, installed('jest/bin/jest.js'), '-i', ...args);
  return { ...project, jest };
}

const ours = (transformer, options) => ['fn.macro/jest', { transformer, options }];

const SHOP = `${IMPORT}
export interface Item { price: number; paid: boolean; note?: string }
export const paid = (items: Item[]) => items.filter(fn($.paid)).map(fn($.price > 5 ? $.price : 0));
export const total = (prices: number[]) => prices.reduce(fn($1 + $2), 0);
export const notes = (items: Item[]) =>
  items.map(
    fn($.note ?? 'none'),
  );
export const later = [].map(fn(
  String($),
));
export const never = [].map(fn(
  String($)
));
function explode(_: number): number { throw new Error('boom'); }
export const fail = () => [1].map(fn($ + 1)).map(fn(0 + explode($)));
`;

const SHOP_TWIN = `
export interface Item { price: number; paid: boolean; note?: string }
export const paid = (items: Item[]) => items.filter(x => x.paid).map(x => x.price > 5 ? x.price : 0);
export const total = (prices: number[]) => prices.reduce((a, b) => a + b, 0);
export const notes = (items: Item[]) =>
  items.map(
    x => x.note ?? 'none',
  );
export const later = [].map(x =>
  String(x),
);
export const never = [].map(x =>
  String(x)
);
function explode(_: number): number { throw new Error('boom'); }
export const fail = () => [1].map(x => x + 1).map(x => 0 + explode(x));
`;

const SHOP_TEST = `import { fail, paid, total } from './shop';
  test('adds up', () => expect(total(paid([{ paid: true, price: 7 }]))).toBe(7));
  test('fails', () => void fail());`;

/** `line:column` of the last `text` in the shop. */
function placeOf(text) {
  const lines = SHOP.slice(0, SHOP.lastIndexOf(text)).split('\n');
  return `${lines.length}:${lines.at(-1).length + 1}`;
}

const coverageOf = (project, name) =>
  JSON.parse(project.read('coverage/coverage-final.json'))[project.path(name)];

/** How often everything ran, and on which lines it starts. */
function countsOf(project, name) {
  const file = coverageOf(project, name);
  const list = (places, counts) =>
    Object.entries(places).map(([id, place]) => [(place.loc ?? place).start.line, counts[id]]);
  return {
    statements: list(file.statementMap, file.s),
    functions: list(file.fnMap, file.f),
    branches: list(file.branchMap, file.b),
  };
}

describe.for([
  ['ts-jest', 'CommonJS'],
  ['ts-jest', 'ESM'],
  ['@swc/jest', 'CommonJS'],
  ['@swc/jest', 'ESM'],
])('%s in %s', ([name, mode]) => {
  const esm = mode === 'ESM';
  const options = name === 'ts-jest' ? { useESM: esm } : {};

  test.for(['babel', 'v8'])('stack traces are exact, and %s covers as in the twin', provider => {
    // The twin goes straight to the transformer.
    const [macro, twin] = [
      [ours(name, options), SHOP],
      [[name, options], SHOP_TWIN],
    ].map(([entry, shop]) => {
      const files = { 'shop.ts': shop, 'shop.test.ts': SHOP_TEST };
      const project = createJestProject(entry, files, { esm });
      const { output } = project.jest('--coverage', `--coverageProvider=${provider}`);
      expect(output).toContain('1 failed, 1 passed');
      return { project, output, counts: countsOf(project, 'shop.ts') };
    });
    expect(macro.output).toContain(`shop.ts:${placeOf('explode($)')}`);
    expect(macro.output).toContain(`shop.ts:${placeOf('map(fn(0')}`);
    expect(twin.counts.functions.length).toBeGreaterThan(3);
    expect(macro.counts).toEqual(twin.counts);
    if (provider === 'v8') return;
    const starts = Object.values(coverageOf(macro.project, 'shop.ts').statementMap).map(
      ({ start }) => `${start.line}:${start.column + 1}`,
    );
    expect(starts).toContain(placeOf('0 + explode'));
  });
});

// In ESM mode ts-jest reports type errors only from `processAsync`, and Jest prefers `process`.
const ASYNC_TS_JEST = `exports.createTransformer = options => {
  const { processAsync, getCacheKeyAsync } = require('ts-jest').default.createTransformer(options);
  return { processAsync, getCacheKeyAsync };
};`;

test('in ESM mode ts-jest lets a type error through without us too', () => {
  const files = { 'a.test.ts': "test('typo', () => void [{ name: 'a' }].map(x => x.nmae));" };
  succeeds(createJestProject(['ts-jest', { useESM: true }], files, { esm: true }).jest());
});

test.for([
  ['CommonJS', 'ts-jest'],
  ['ESM', './async.cjs'],
])(
  'in %s, ts-jest has the types of placeholders, in files that Jest has not read too',
  ([mode, name]) => {
    const esm = mode === 'ESM';
    const project = createJestProject(
      ours(name, { useESM: esm }),
      {
        'async.cjs': ASYNC_TS_JEST,
        'users.ts': `${IMPORT}
          export const names = [{ name: 'a' }, undefined].filter(fn($ !== undefined)).map(fn($.name));`,
        // Only the checker ever reads these two.
        'sizes.ts': `${IMPORT}\nexport const sizes = ['a'].map(fn($.length));`,
        'unused.ts': MISTAKE,
        'valid.test.ts': `import { names } from './users';
          import type { sizes } from './sizes';
          const first: (typeof sizes)[0] = 1;
          test('valid', () => expect(names[0].repeat(first.valueOf() + 1)).toBe('aa'));`,
        'typo.test.ts': `${IMPORT}\ntest('typo', () => void [{ name: 'a' }].map(fn($.nmae)));`,
        'misuse.test.ts': `import type { sizes } from './sizes';
          export const first: (typeof sizes)[0] = 'one';`,
      },
      { esm },
    );
    const { output } = project.jest('--verbose');
    expect(output).toContain('PASS ./valid.test.ts');
    expect(output).toMatch(/typo\.test\.ts:2:\d+ .* Property 'nmae' does not exist/);
    expect(output).toMatch(/misuse\.test\.ts:2:\d+ .* 'string' is not assignable to type 'number'/);
  },
);

const DOUBLES = `const fn = require('fn.macro');
  test('doubles', () => expect([1].map(fn($ * 2))).toEqual([2]));`;

test('the recipe runs', () => {
  const files = {
    ...recipe('Jest'),
    'package.json': {},
    'shop.ts': SHOP,
    'shop.test.ts': SHOP_TEST,
  };
  expect(createJestProject(undefined, files).jest('--no-cache', '-t', 'adds up').output).toContain(
    '1 skipped, 1 passed',
  );
});

test('an inline snapshot lands in its place after a call', () => {
  const line = "test('a', () => expect([1].map(fn($1 + $2))[0]).toMatchInlineSnapshot";
  const project = createJestProject(ours('@swc/jest', { sourceMaps: true }), {
    'a.test.ts': `${IMPORT}\n${line}());`,
  });
  succeeds(project.jest('--ci=false'));
  expect(project.read('a.test.ts')).toContain(`${line}(\`1\`)`);
});

test('a transformer that instruments by itself still does', () => {
  const presets = ['@babel/preset-env', '@babel/preset-typescript'];
  const files = { 'shop.ts': SHOP, 'shop.test.ts': SHOP_TEST };
  const project = createJestProject(ours('babel-jest', { presets }), files);
  expect(project.jest('--coverage').output).toContain(`shop.ts:${placeOf('explode($)')}`);
  expect(countsOf(project, 'shop.ts').functions).toHaveLength(13);
});

/** Says when it runs, and has no cache key. */
const LOGGING = `{ process(code, path, { transformerConfig }) {
  process.stderr.write('compiled ' + transformerConfig.label + '\\n');
  return { code };
} }`;

test('the cache holds until the file, the options, their key or our build changes', () => {
  const project = createJestProject(ours('./next.cjs', { label: 'a' }), {
    'next.cjs': `module.exports = ${LOGGING};`,
    'a.test.ts': DOUBLES,
  });
  cpSync(PACKAGE, project.path('node_modules/fn.macro'), { recursive: true });
  const edit = (name, from, to) => project.write(name, project.read(name).replace(from, to));
  function compiles() {
    const run = project.jest();
    succeeds(run);
    return run.output.includes('compiled ');
  }
  expect([compiles(), compiles()]).toEqual([true, false]);

  for (const change of [
    ['a.test.ts', '$ * 2', '$ + 1'],
    ['package.json', '"label":"a"', '"label":"b"'],
    ['next.cjs', '{ process', "{ getCacheKey: () => 'new', process"],
    ['node_modules/fn.macro/dist/build-id', /.+/, 'another'],
  ]) {
    edit(...change);
    expect(compiles(), change[0]).toBe(true);
  }
  expect(compiles()).toBe(false);
});

test('the transformer may be an ES module that starts asynchronously', () => {
  const project = createJestProject(ours('<rootDir>/next.mjs', { label: 'a' }), {
    'next.mjs': `await 0; export default { createTransformer: async () => (${LOGGING}) };`,
    'a.test.ts': DOUBLES,
  });
  expect(project.jest()).toMatchObject({
    status: 0,
    output: expect.stringContaining('compiled a'),
  });
});

test("the transformer is the project's own, wherever Jest is started", () => {
  const project = createProject({
    'node_modules/next-one/index.js': 'exports.process = () => ({ code: "throw 0" });',
    'app/node_modules/next-one/index.js': `module.exports = ${LOGGING};`,
    'app/package.json': { jest: { transform: { '\\.js$': ours('next-one') } } },
    'app/a.test.js': DOUBLES,
  });
  succeeds(project.node(installed('jest/bin/jest.js'), '--no-cache', '--projects', 'app'));
});

test.for([
  ['fn.macro/jest', '`transformer` must name the one that compiles the files'],
  [ours(['ts-jest', {}]), '`transformer` must name the one that compiles the files'],
  [ours('ts-jset'), 'the transformer "ts-jset" was not found from'],
  [ours('./empty.cjs'), '"./empty.cjs" is not a Jest transformer'],
  [['fn.macro/jest', { transformer: 'ts-jest', useESM: true }], '`useESM` is not an option'],
])('the entry %j is explained', ([entry, message]) => {
  const { status, output } = createJestProject(entry, {
    'a.test.ts': DOUBLES,
    'empty.cjs': '',
  }).jest();
  expect(output).toContain(`fn.macro/jest: ${message}`);
  expect(status).toBe(1);
});

test.for(['ts-jest', '@swc/jest'])('%s shows a mistake at its place', name => {
  const { status, output } = createJestProject(ours(name), { 'a.test.ts': MISTAKE }).jest();
  expect(output).toContain('a.test.ts:3:27: `$2` cannot be mixed');
  expect(status).toBe(1);
});
