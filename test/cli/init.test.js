import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { recipe } from '../support/docs.js';
import { CLI } from '../support/pack.js';
import { succeeds } from '../support/project.js';
import { EXTENSION, apply, create, init, manifest, roundTrip, snapshot } from './set-up.js';

const withScripts = (scripts, packages, files) =>
  roundTrip({ 'package.json': manifest(packages, { scripts }), ...files });

/** `«…»` is what must be added, and nothing else may change. */
const MARKED = [
  [
    'vite.config.ts',
    "«import fn from 'fn.macro/vite'\n»import { defineConfig } from 'vite'\n\nexport default defineConfig({\n  plugins: [react()«, fn()»],\n})\n",
  ],
  [
    'vite.config.js',
    '// About us.\r\n\r\nimport a from "a";\r\n«import fn from "fn.macro/vite";\r\n»export default {\r\n\tplugins: [\r\n\t\ta()«,» // why, and [how]\r\n«\t\tfn()\r\n»\t]\r\n};',
  ],
  [
    'vite.config.js',
    "\uFEFF«import fn from 'fn.macro/vite';\n\n»export default defineConfig(({ mode }) => {\n    const base = mode;\n    return {\n        base,\n«        plugins: [fn()],\n»    };\n});",
  ],
  [
    'vite.config.mts',
    "«import fnVite from 'fn.macro/vite';\n\n»const plugins = [fn()«, fnVite()»];\nexport default { ...base, plugins } satisfies Config;",
  ],
  [
    'astro.config.mjs',
    "// @ts-check\nimport { defineConfig } from 'astro/config';\n«import fn from 'fn.macro/vite';\n»\nexport default defineConfig({«\n  vite: { plugins: [fn()] },\n»});",
  ],
  [
    'nuxt.config.ts',
    "«import fnRollup from 'fn.macro/rollup'\nimport fn from 'fn.macro/vite'\n\n»export default defineNuxtConfig({\n  ssr: true«,\n  vite: { plugins: [fn()] },\n  nitro: { rollupConfig: { plugins: [fnRollup()] } },\n  typescript: {\n    tsConfig: {\n      compilerOptions: { plugins: [{ name: 'fn.macro/typescript' }] }\n    }\n  }»\n})",
  ],
  [
    'webpack.config.cjs',
    "const path = require('path');\n«const fn = require('fn.macro/webpack');\n»module.exports = { entry: './a'«, plugins: [fn()]» };",
  ],
  ...[
    '/*\nimport this from the root\n*/\nmodule.exports = { plugins: [«fn()»], a };',
    'const banner = `\nexport default 1;\n`;\nmodule.exports = { plugins: [«fn()»], a };',
    "// We import\nmodule.exports = {\n  plugins: [«fn()»],\n  entry: './a'\n};",
  ].map(rest => ['webpack.config.js', `«const fn = require('fn.macro/webpack');\n\n»${rest}`]),
  [
    'webpack.config.js',
    "«const fn = require('fn.macro/webpack');\n\n»import('./a.js');\nmodule.exports = { plugins: [«fn()»], a };",
  ],
  [
    'webpack.config.ts',
    "«const fn = require('fn.macro/webpack');\n\n»module.exports = { plugins: [«fn()»], a };",
  ],
  [
    'vite.config.js',
    "«import fn from 'fn.macro/vite';\n\n»/* Not module.exports. */ export default { plugins: [«fn()»], a };",
  ],
  [
    'vite.config.js',
    "import {\n  a, // or 'b'\n} from 'a';\n«import fn from 'fn.macro/vite';\n»export default { plugins: [«fn()»], a };",
  ],
  [
    'rollup.config.cjs',
    "«const fn = require('fn.macro/rollup');\n\n»module.exports = { output: { exports: 'named' }«, plugins: [fn()]» };",
  ],
  [
    'package.json',
    '{ "keywords": ["macros"], "babel": { "presets": []«, "plugins": ["fn.macro/babel"]» } }',
  ],
  ['package.json', '{ "scripts": { "//": "tsc is slow", "a": ["tsc -b"] } }'],
  ['package.json', '{\n}\n'],
  ['package.json', '\uFEFF{ "scripts": { "build": "«fn-macro run »tsc", } }'],
  ['.babelrc', '{\n  // Ours.\n  "presets": ["env"]«,\n  "plugins": ["fn.macro/babel"]»\n}\n'],
  [
    'babel.config.js',
    "module.exports = function (api) {\n  api.cache(true);\n  return { plugins: ['a'«, 'fn.macro/babel'»] };\n};",
  ],
  ['babel.config.json', '{ "plugins": ["macros"] }'],
  ...['react-native-worklets', 'react-native-reanimated'].map(name => [
    'babel.config.json',
    '{ "plugins": ["macros"«, "fn.macro/babel"»] }',
    [name],
  ]),

  [
    'eslint.config.js',
    "import js from '@eslint/js';\n«import fn from 'fn.macro/eslint';\n»export default «fn.compose(»[\n  js,\n]«)»;",
  ],
  [
    'eslint.config.cjs',
    "«const fn = require('fn.macro/eslint');\n\n»module.exports = «fn.compose(»antfu()«)»;",
  ],
  [
    '.eslintrc.json',
    '{ "globals": { "$": "writable"«, ' +
      [1, 2, 3, 4, 5, 6, 7, 8, 9, 'rest'].map(each => `"$${each}": "readonly"`).join(', ') +
      '» } }',
  ],
  [
    'babel.config.json',
    '{ "env": { "test": { "plugins": ["macros"] } }«, "plugins": ["fn.macro/babel"]» }',
  ],
  [
    'vite.config.js',
    "import a from 'a';\n«import fn from 'fn.macro/vite';\n»import z from 'z';\nexport default { plugins: [a, z«, fn()»].filter(Boolean) };",
  ],
  [
    'vite.config.js',
    "«import fn from 'fn.macro/vite';\n\n»import a from './a.js';\n\nimport b from './b.js';\nexport default { plugins: [«fn()»], base: a + b };",
  ],
  [
    'rollup.config.js',
    "«import fn from 'fn.macro/rollup';\n\n»export default [{ input: 'a'«, plugins: [fn()]» }, { plugins: [b()«, fn()»] }];",
  ],
  [
    'next.config.js',
    "module.exports = withMDX({\n  webpack: own => {«\n    own.module.rules.push({\n      enforce: 'pre',\n      test: /\\.[cm]?[jt]sx?$/,\n      exclude: /node_modules/,\n      loader: 'fn.macro/loader',\n    });»\n    // Why.\n    own.a = 1;\n    return own;\n  },\n});",
    { next: '^15' },
  ],
  [
    'jest.config.js',
    "export default { preset: 'ts-jest', transform: {\n  '^.+\\\\.tsx?$': «['fn.macro/jest', { options: {}, transformer: »'ts-jest'« }]»,\n} };",
  ],
  [
    'jest.config.js',
    "export default { transform: { a: 'babel-jest', b: «['fn.macro/jest', { transformer: »'ts-jest'« }]» } };",
    ['jest', 'ts-jest'],
  ],
  [
    'jest.config.js',
    "export default { preset: 'ts-jest', transform: { 'ts$': «['fn.macro/jest', { transformer: »'ts-jest'« }], '^.+\\\\.tsx?$': ['fn.macro/jest', { transformer: 'ts-jest' }]» } };",
    ['jest', 'ts-jest'],
  ],
  [
    'jest.config.js',
    "export default { preset: 'ts-jest', transform: { 'tsx?$': «['fn.macro/jest', { transformer: »'ts-jest'« }]» } };",
    ['jest', 'ts-jest'],
  ],
  [
    'tsconfig.json',
    '{\n\t"compilerOptions": {\n\t\t"strict": true«,» /* yes */\n«\t\t"plugins": [{ "name": "fn.macro/typescript" }]\n»\t},\n}',
  ],
  [
    'svelte.config.js',
    "«import fn from 'fn.macro/svelte';\n\n»export default { preprocess: «[fn(), »vitePreprocess()«]» };",
    ['svelte'],
  ],
];

test.for(MARKED)('%s: %j', async ([name, marked, packages]) => {
  const { read } = await roundTrip({
    'package.json': manifest(packages),
    [name]: marked.replace(/«[^]*?»/g, ''),
  });
  expect(read(name)).toBe(marked.replace(/[«»]/g, ''));
});

test.for([
  'export default merge(base, { plugins: [] });',
  'export default { plugins: [], ...base };',
  'export default { plugins: list() };',
  'const config = { plugins: [] };\nconfig.plugins = [];\nexport default config;',
  'export default env => {\n  if (env) return {};\n  return {};\n};',
  "import base from './base.js';\nexport default base;",
  'export default [{}, {}];',
  'export default {',
  'module.exports = {}, 1;',
  Buffer.from('// \xe9\nexport default {};', 'latin1'),
])('an uncertain config is left, and the step is named: %s', async config => {
  const { steps, changed } = await withScripts({}, ['vite'], { 'vite.config.js': config });
  expect(steps).toMatch(/Vite: Import fn from 'fn\.macro\/vite'.*vite\.config\.js was not edited/);
  expect(changed).toEqual([]);
});

describe('scripts', () => {
  /** `§` is where `fn-macro run` must go, `†` the same in place, `¶` the Node hook, and `«…»` any other text. */
  async function expectScripts(marked, packages, files) {
    const map = change => Object.fromEntries(marked.map((each, n) => [`s${n}`, change(each)]));
    const { read, steps } = await withScripts(
      { ...map(each => each.replace(/«.*?»|[§†¶]/g, '')), 'with-env': 'dotenv -e .env --' },
      packages,
      files,
    );
    expect(JSON.parse(read('package.json')).scripts).toMatchObject(
      map(each =>
        each
          .replaceAll('§', 'fn-macro run ')
          .replaceAll('†', 'fn-macro run --in-place ')
          .replaceAll('¶', ' --import fn.macro/register')
          .replace(/[«»]/g, ''),
      ),
    );
    expect(steps).toBe('');
  }

  test('checkers, compilers and servers get `fn-macro run`, wherever the shell has them', () =>
    expectScripts([
      '§tsc -b && vite build',
      'A=1 B="x y" §vue-tsc; cross-env C=2 §oxlint . || §npx tsc',
      'svelte-kit sync && §svelte-check --tsconfig ./tsconfig.json',
      '§tsgo -b && A=$(which tsc) echo',
      'echo "a && tsc" && tsc-alias && npm run tsc && prettier --check . # tsc',
      'concurrently -n tsc,b "§tsc -w" \'§oxlint\' "npm:build:*"',
      'if [ -n "$CI" ]; then §tsc | tee log; else (cd src && §tsc > out 2>&1); fi',
      'start-test dev 3000 "†playwright test" && $npm_execpath run build',
      'sh -c "§tsc -b" && nodemon -e ts --exec "§tsc -b"',
      'dotenv -e .env -- §tsc && pnpm with-env §tsc && c8 -r text †playwright test',
      '§pnpm exec tsc && §yarn tsc && §bunx tsc && §npx -y -p typescript@5 tsc && pnpm -r exec §tsc',
      '§./node_modules/.bin/tsc && §node --stack-size=9999 node_modules/typescript/bin/tsc',
      'tsc -b --clean && echo "é😀\\"" && §tsc',
      '†nest build && †nest start --watch && †wrangler deploy && wrangler types',
      '†docusaurus build && docusaurus serve && §bun build a.ts && §bun check && †drizzle-kit generate',
      '†react-scripts build && CI=true †react-scripts test && react-scripts eject',
      '†ng build; †ng serve; †ng test; †craco start; †wrangler dev; †wrangler versions upload',
      '†drizzle-kit push; †drizzle-kit studio; †jiti a.ts; †babel-node a.js; †vue-cli-service serve',
      '§tsup; †tsup --onSuccess "node dist"; §tsdown; †rollup a.js -w; †webpack; †rsbuild dev; †npx jest',
      '†vitest --typecheck && vitest run && §rollup a.js && §esbuild a.ts && §babel src',
    ]));

  test("the user's own programs get the Node hook, and build output does not", () =>
    expectScripts(
      [
        'tsx¶ release.ts && tsx watch¶ src/a.ts && node¶ index.ts && node¶ --test',
        'node¶ --import tsx ./src/a.ts -p 80 && nodemon« -r fn.macro/register» src/a.js && node¶ build/tool.js',
        'ts-node« -r fn.macro/register» seed.ts && c8 mocha« --require fn.macro/register» test',
        'node dist/main && node lib/a.js && node .output/server/index.mjs && node made/a.js && node ignored/a.js',
        'tsx¶ node_modules/typeorm/cli.js && pnpm run "/^a/" && cd src && pnpm dev',
        'node -e "1" && node --run build && node -v',
      ],
      [],
      {
        'build/tool.js': '',
        '.gitignore': 'ignored\nnode_modules',
        'tsconfig.json': { compilerOptions: { outDir: 'made' } },
      },
    ));

  test.for([
    ['@rollup/plugin-typescript', '†rollup -c'],
    ['rollup-plugin-dts', 'rimraf dist && †rollup -c rollup.config.js'],
    ['vite-plugin-dts', '†vite build; vite'],
    ['vite-plugin-checker', '†vite; †vite build; vite preview; vitest'],
    ['ts-loader', 'NODE_ENV=production †webpack && webpack-bundle-analyzer'],
    ['left-pad', 'rollup -c; vite build; webpack'],
  ])('with %s: %s', ([name, marked]) =>
    expectScripts([marked], [name], {
      'rollup.config.js': 'export default { a };',
      'webpack.config.js': 'export default { a };',
    }),
  );

  test('escapes in package.json stay', async () => {
    const text = '{ "scripts": { "a": "echo \\u00e9 \\u0026& tsc -p .\\/a" } }';
    expect((await roundTrip({ 'package.json': text })).read('package.json')).toBe(
      text.replace('tsc', 'fn-macro run tsc'),
    );
  });

  test('a program that runs during installs is left alone', async () => {
    const { changed, printed } = await withScripts({
      postinstall: 'node a.js && npm run more',
      more: 'node b.js',
    });
    expect(changed).toEqual([]);
    expect(printed).toMatch(/script "postinstall".*during installs.*\n.*script "more"/);
  });

  test('the forms of an earlier release give way to the better ones', async () => {
    const scripts = {
      a: 'fn-macro run tsx a.ts',
      b: 'fn-macro run eslint .',
      c: 'fn-macro run node build.js',
    };
    const project = create({
      'package.json': manifest([], { scripts }),
      'eslint.config.js':
        "import fn from 'fn.macro/eslint';\nexport default [fn.configs.expanded];",
    });
    await apply('init', project);
    expect(JSON.parse(project.read('package.json')).scripts).toEqual({
      a: 'tsx --import fn.macro/register a.ts',
      b: 'eslint .',
      c: scripts.c,
    });
    expect(project.read('eslint.config.js')).toContain('fn.compose([fn.configs.expanded])');
  });

  /** Runs `init` twice and then `remove`, on a script that has `fn-macro run` already. */
  async function upgrade(script, packages, files) {
    const project = create({
      'package.json': manifest(packages, { scripts: { dev: script } }),
      ...files,
    });
    const read = () => JSON.parse(project.read('package.json')).scripts.dev;
    const printed = await apply('init', project);
    const after = read();
    expect(await apply('init', project)).toMatch(/^There is nothing to change/);
    await apply('remove', project);
    return { printed, after, removed: read() };
  }

  test.for([
    ['fn-macro run «--in-place »nest start --watch'],
    ['fn-macro run «--in-place »-- ng serve'],
    ['A=1 fn-macro run «--in-place »cross-env B=2 npx playwright test'],
    ['fn-macro run tsc && fn-macro run «--in-place »wrangler dev'],
    ['concurrently "fn-macro run tsc -w" "fn-macro run «--in-place »docusaurus start"'],
    ['fn-macro run «--in-place »node server.js'],
    ['fn-macro run «--in-place »tsx a.ts', [], { 'a.ts': "import 'esbuild';" }],
    ['fn-macro run «--in-place »jest', [], { 'jest.config.js': 'export default make();' }],
    [
      'fn-macro run «--in-place »webpack serve',
      [],
      { 'webpack.config.js': 'export default make();' },
    ],
    ['fn-macro run «--in-place »rollup -cw', [], { 'rollup.config.js': 'export default make();' }],
    [
      'fn-macro run «--in-place »tsup',
      [],
      { 'tsup.config.ts': "export default { onSuccess: 'a' };" },
    ],
    ['fn-macro run «--in-place »vite', ['vite-plugin-checker']],
    ['fn-macro run vite build', { 'vite-plugin-checker': '*', typescript: '^7' }],
    ['‹fn-macro run ›vite'],
    ['‹fn-macro run ›vitest'],
    ['‹fn-macro run ›next dev'],
    ['‹fn-macro run ›tsx --import fn.macro/register a.ts'],
    ['fn-macro run --in-place tsx a.ts; fn-macro run --in-place -- ava'],
  ])('a server leaves the mirror: %s', async ([marked, ...project]) => {
    const { printed, after, removed } = await upgrade(
      marked.replace(/«.*?»|[‹›]/g, ''),
      ...project,
    );
    expect(after).toBe(marked.replace(/‹.*?›|[«»]/g, ''));
    expect(printed).not.toContain('by hand');
    expect(removed).toBe(after.replace(/fn-macro run (--in-place )?(-- )?| --import \S+/g, ''));
  });

  const CHECKER = { 'vite.config.js': 'export default { plugins: [checker({ oxlint: true })] };' };
  const COMPUTED = { 'vite.config.js': 'export default make();' };
  const NO_WAY = [
    ['esbuild a.ts --serve=8000'],
    ['tsdown --on-success "node dist"'],
    ['tsdown', [], { 'tsdown.config.ts': 'export default { onSuccess() {} };' }],
    ['vitest --typecheck', { typescript: '^7' }],
    ['vite', ['vite-plugin-checker'], CHECKER],
    ['rspack serve', { 'ts-checker-rspack-plugin': '*', typescript: '^7' }],
  ];
  const COST = /script "dev".*database and files are a copy, and breakpoints do not bind/;

  test.for(NO_WAY)('`%s` has no good way, so the user decides', async ([dev, ...project]) => {
    const { changed, steps } = await withScripts({ dev }, ...project);
    expect(changed).not.toContain('package.json');
    expect(steps).toMatch(COST);
  });

  test.for([
    ...NO_WAY,
    ['vite', [], COMPUTED],
    ['vite', ['vite-plugin-checker'], COMPUTED],
    ['vite', { vite: '4.5.0' }],
    ['concurrently "oxlint ." "nest start"'],
    ['node a.js', [], { 'a.js': "import 'rolldown';" }],
    ['npm run serve'],
    ['parcel index.html'],
  ])('`fn-macro run %s` cannot move, and is not called set up', async ([command, ...project]) => {
    const { printed, after } = await upgrade(`fn-macro run ${command}`, ...project);
    expect(after).toBe(`fn-macro run ${command}`);
    expect(printed).toMatch(COST);
    expect(printed).not.toContain('Already set up');
  });

  test('`--in-place` before a native reader is not called set up', async () => {
    const { printed } = await upgrade('fn-macro run --in-place oxlint');
    expect(printed).toMatch(/by hand.*\n.*Use plain `fn-macro run`/);
    expect(printed).not.toContain('Already set up');
  });

  test('every command that it does not know is listed with its script', async () => {
    const scripts = {
      lint: 'xo && prettier -c .',
      test: 'cross-env A=1 ava; karma start; deno test',
      build: 'tsc && npx parcel build && ./deploy.sh',
      broken: 'tsc "',
      constructor: 'toString',
    };
    expect((await withScripts(scripts)).steps.split('\n  ').slice(1).join('\n')).toBe(
      `script "broken": tsc "
script "lint": xo
script "test": ava
script "test": karma start
script "test": deno test
script "build": parcel build
script "build": ./deploy.sh
script "constructor": toString
`,
    );
  });
});

const TSCONFIG = { 'tsconfig.json': '{ "include": ["src"] }' };
const VITE = { 'vite.config.ts': 'export default { base };' };
const jest = config => ({
  '.babelrc': '{ "presets": [] }',
  'jest.config.js': `export default ${config};`,
});
const storybook = framework => ({
  '.storybook/main.ts': `export default {\n  framework: '${framework}',\n};\n`,
});

test.for([
  [
    /tsc.*script "dev".*Put `fn-macro run` before|script "dev".*before `tsc`/,
    { dev: 'concurrently tsc "echo \\"a\\""' },
  ],
  [
    /tools\/vite\.js was not edited: it does not exist/,
    { build: 'vite build --config tools/vite.js' },
  ],
  [/script "lint".*fn-macro run biome lint/, { lint: 'biome check' }],
  [/script "a".*JSR publishes your sources/, { a: 'npx jsr publish' }],
  [/JSR \(package\.json\)/, {}, [], { 'jsr.json': '{}' }],
  [/script "a".*--preload npm:fn\.macro\/register/, { a: 'deno run a.ts' }],
  [
    /script "a": It runs in web, which is another package/,
    { a: 'npm --prefix web run build' },
    [],
    { 'web/package.json': {} },
  ],
  [
    /web\/vite\.config\.js was not edited: it belongs to another package/,
    { a: 'cd web && vite build' },
    [],
    { 'web/package.json': {}, 'web/vite.config.js': 'export default {};' },
  ],
  [
    /script "build".*build\.js calls rollup/,
    { build: 'node build.js' },
    [],
    { 'build.js': "import { rollup } from 'rollup';" },
  ],
  [
    /script "build".*build\.js starts other programs/,
    { build: 'node build.js' },
    [],
    { 'build.js': "import 'zx';" },
  ],
  [/ts-loader reads files from disk/, {}, ['ts-loader'], { 'webpack.config.js': '' }],
  [
    /no settings for Svelte/,
    {},
    ['svelte'],
    { 'vite.config.js': 'export default { plugins: [a] }' },
  ],
  [/script "dev".*needs Next\.js 16/, { dev: 'next dev --turbopack' }, { next: '^15.5.0' }],
  [/\.eslintrc\.yml was not edited/, { lint: 'next lint' }, [], { '.eslintrc.yml': 'root: true' }],
  [
    /bin\/a\.spec\.ts: It calls esbuild/,
    { test: 'vitest' },
    ['esbuild'],
    { 'bin/a.spec.ts': "import { build } from 'esbuild';\nbeforeAll(() => build({}));" },
  ],
  [
    /lib\.js: It calls webpack/,
    { a: 'node a.js' },
    ['webpack'],
    { 'lib.js': "const webpack = require('webpack');\nwebpack({});" },
  ],
  [/No script runs a tool/, { format: 'prettier -w .' }, ['vite']],
  [/`projects`/, { test: 'jest' }, [], jest("{ projects: ['a'] }")],
  [
    /transformer: 'esbuild-jest'/,
    {},
    [],
    jest("{ transform: { 'tsx?$': 'ts-jest', 'js$': 'esbuild-jest' } }"),
  ],
  [
    /transformer: 'babel-jest'/,
    {},
    [],
    jest("{ transform: { js: ['babel-jest', { babelrc: false }] } }"),
  ],
  [/may compile \.js, \.jsx, \.ts, \.tsx files/, {}, [], jest("{ preset: 'jest-preset-angular' }")],
  [/jest\.config\.js: .*not edited/, {}, [], jest('{ ...base }')],
])('it names the step %s', async ([step, ...project]) => {
  expect((await withScripts(...project)).steps).toMatch(step);
});

test.for([
  [['vite.config.js'], { a: 'vitest', b: 'vite build' }],
  [['vitest.config.js'], { a: 'vitest' }],
  [
    ['vite.config.js'],
    { a: 'vite build --outDir web', b: '(cd web && ls) && vite .' },
    [],
    { 'web/a.js': '' },
  ],
  [
    ['web/vite.config.js'],
    { a: 'vite build --mode production ./web/', b: 'vite preview' },
    [],
    { 'web/a.js': '' },
  ],
  [
    ['web/vite.config.js'],
    { a: 'cd web && vite' },
    [],
    { 'web/vite.config.js': 'export default { a };' },
  ],
  [
    ['tools/e2e.ts'],
    { a: 'vitest run --config ./tools/e2e.ts' },
    [],
    { 'tools/e2e.ts': 'export default {};' },
  ],
  [['package.json'], { build: 'tsup' }, ['next', 'vite']],
  [['package.json'], { build: 'ng build', test: 'ng test', ng: 'ng' }, ['vitest']],
  [
    ['vite.config.ts'],
    { a: 'vite' },
    [],
    {
      ...VITE,
      'vite.config.js': 'export default { base };',
      'tsconfig.node.json': { include: ['vite.config.ts'] },
    },
  ],
  [
    ['vite.config.ts'],
    { a: 'vitest' },
    [],
    {
      ...VITE,
      'vitest.config.ts':
        "import base from './vite.config';\nexport default mergeConfig(base, defineConfig({ test: {} }));",
    },
  ],
  [
    ['vite.config.ts'],
    { a: 'vitest' },
    [],
    { 'vite.config.ts': 'export default { plugins: [tsconfigPaths({ projects: [a] })] };' },
  ],
  [
    ['package.json'],
    { a: 'webpack' },
    ['ts-loader'],
    { 'webpack.config.js': 'export default {};' },
  ],
  [
    ['package.json'],
    { a: 'vitest' },
    [],
    { 'vitest.config.js': 'export default { test: { typecheck: { enabled: true } } };' },
    ['vitest.config.js'],
  ],
  [
    ['vite.config.ts'],
    { a: 'storybook build' },
    [],
    { ...VITE, ...storybook('@storybook/react-vite') },
  ],
  [['.storybook/main.ts'], { a: 'storybook dev -p 6006' }, [], storybook('@storybook/react-vite')],
  [['.storybook/main.ts'], { a: 'storybook build' }, [], storybook('@storybook/react-webpack5')],
  [['babel.config.cjs'], { a: 'expo start --web' }, ['expo']],
  [['package.json'], { a: 'expo run:ios', b: 'tsc' }],
  [
    ['package.json'],
    { a: 'tsc' },
    ['webpack'],
    { 'plugins.js': "import webpack from 'webpack';\nnew webpack.DefinePlugin();" },
  ],
  [['package.json'], { a: 'cd site && pnpm i', b: 'unbuild' }, [], { 'site/package.json': {} }],
  [
    ['base.json', 'package.json'],
    { a: 'tsc' },
    [],
    {
      'tsconfig.json': { extends: './base' },
      'base.json': { compilerOptions: { plugins: [{ name: 'a' }] } },
    },
  ],
  [
    ['vite.config.ts'],
    { a: 'vite build && wrangler deploy' },
    [],
    { ...VITE, 'wrangler.jsonc': '{ "assets": {} }' },
  ],
  [
    ['next.config.js'],
    { a: 'next dev' },
    [],
    {
      'next.config.js':
        'const base = { a };\nlet all = intl()(base);\nif (on) all = sentry(all, {});\nexport default all;',
    },
  ],
  [
    ['next.config.js'],
    { a: 'next dev' },
    [],
    { 'next.config.js': 'export default plugins.reduce((all, each) => each(all), { a });' },
  ],
  [
    ['next.config.mjs'],
    { a: 'next build', b: 'next start' },
    [],
    { '.prettierignore': 'next.config.mjs', 'a.js': '// See next.config.mjs.' },
  ],
  [['next.config.mjs'], { a: 'next build' }, { next: '15.1.0' }],
  [
    ['build.js'],
    { a: 'node build.js' },
    [],
    { 'build.js': "import * as esbuild from 'esbuild';\nawait esbuild.build({ bundle: true });\n" },
  ],
  [
    ['build.ts'],
    { a: 'bun run build.ts' },
    [],
    { 'build.ts': 'await Bun.build({ plugins: [tailwind] });\n' },
  ],
  [['bunfig.toml', 'fn-macro.preload.js'], { a: 'bun test', b: 'bun run a' }],
  [
    ['test/jest-e2e.json'],
    { a: 'jest --config ./test/jest-e2e.json' },
    [],
    { 'test/jest-e2e.json': '{ "transform": { "ts$": ["ts-jest", {\n  "a": 1\n}] } }' },
  ],
  [
    ['.babelrc'],
    { a: 'jest' },
    [],
    jest("{ preset: 'jest-expo', transform: { svg$: './svg.js' } }"),
  ],
  [
    ['package.json'],
    { a: 'jest' },
    [],
    { 'jest.config.js': "import nextJest from 'next/jest.js';\nexport default nextJest()({});" },
  ],
  [
    ['.eslintrc.cjs'],
    { a: 'eslint .' },
    [],
    { '.eslintrc.cjs': 'module.exports = {\n  root: true,\n};\n' },
  ],
  [['vite.config.ts'], { a: 'vite build && wrangler deploy' }, ['@cloudflare/vite-plugin'], VITE],
])(
  'it changes only %j for %j, and asks for no step',
  async ([files, scripts, packages, given, more = []]) => {
    const { changed, steps } = await withScripts(scripts, packages, given);
    expect({ changed, steps }).toEqual({ changed: [...files, ...more], steps: '' });
  },
);

test('a bundler that is under `fn-macro run` needs nothing more', () => {
  const project = create({
    'package.json': manifest([], {
      scripts: { build: 'fn-macro run rollup -c && fn-macro run parcel build' },
    }),
    'rollup.config.js': 'export default make();',
  });
  expect(succeeds(init(project))).toBe(
    'There is nothing to change.\nAlready set up:\n  script "build": package.json\n',
  );
});

test.for([
  [{}, 'import fn from "fn.macro/vite";\n\nexport default {\n  plugins: [fn()],\n};\n'],
  [
    { '.prettierrc': 'singleQuote: true\nsemi: false' },
    "import fn from 'fn.macro/vite'\n\nexport default {\n  plugins: [fn()],\n}\n",
  ],
  [
    { '.prettierrc': 'tabWidth: 4' },
    'import fn from "fn.macro/vite";\n\nexport default {\n    plugins: [fn()],\n};\n',
  ],
])("a new config follows Prettier's settings %j", async ([files, text]) => {
  expect((await withScripts({ a: 'vite' }, ['prettier'], files)).read('vite.config.js')).toBe(text);
});

test('without Prettier, a new config has the style of one beside it', async () => {
  const { read } = await withScripts({ a: 'vite' }, [], {
    'postcss.config.js': 'import a from "a"\n\nexport default {\n\ta\n}\n',
  });
  expect(read('vite.config.js')).toBe(
    'import fn from "fn.macro/vite"\n\nexport default {\n\tplugins: [fn()]\n}\n',
  );
});

test.for([',', ''])('a new list ends as the others in its file do: %j', async comma => {
  const config = `module.exports = {\n  a: true${comma}\n};\n`;
  const { read } = await withScripts({ a: 'next build --webpack' }, [], {
    '.eslintrc.js': config,
    'next.config.js': config,
  });
  expect(read('.eslintrc.js')).toContain(`$: 'readonly'${comma}\n`);
  expect(read('next.config.js')).toContain(`loader: 'fn.macro/loader'${comma}\n`);
});

test('a key that is an identifier gets no quotes, as Prettier wants', async () => {
  const { read } = await withScripts({}, [], {
    '.eslintrc.js': 'module.exports = { root: true };',
  });
  expect(read('.eslintrc.js')).toContain("  $1: 'readonly',\n");
});

test('a long ESLint config keeps its layout', async () => {
  const before = 'export default defineConfig([\n  js,\n]) // Ours.\n';
  expect((await withScripts({}, [], { 'eslint.config.js': before })).read('eslint.config.js')).toBe(
    "import fn from 'fn.macro/eslint'\n\nconst uncomposed = defineConfig([\n  js,\n]) // Ours.\n\nexport default fn.compose(uncomposed)\n",
  );
});

test("each of Vitest's inline projects gets the plugin, unless it extends the root", async () => {
  const config =
    "export default { test: { projects: [{ extends: true }, { test: { name: 'b' } }] } };";
  expect(
    (await withScripts({}, [], { 'vitest.config.js': config })).read('vitest.config.js'),
  ).toContain("[{ extends: true }, { test: { name: 'b' }, plugins: [fn()] }] }, plugins: [fn()] }");
});

test("Bun's dev server gets the plugin beside the preload", async () => {
  const { read } = await withScripts({ dev: 'bun --hot src/index.ts', test: 'bun test' }, [], {
    'bunfig.toml': '\n[serve.static]\nplugins = ["tailwind"] # Ours.\nenv = "A*"',
  });
  expect(read('bunfig.toml')).toBe(
    'preload = ["./fn-macro.preload.js"]\n\n[serve.static]\nplugins = ["./fn-macro.preload.js", "tailwind"] # Ours.\nenv = "A*"\n\n[test]\npreload = ["./fn-macro.preload.js"]',
  );
});

test.for([
  ['next typegen && fn-macro check && next build', '{ a }', {}],
  ['A=1 next typegen && fn-macro check && A=1 next build', '{ a }', {}, 'A=1 next build'],
  [
    'next typegen && fn-macro check && next build',
    '{ typescript: { ignoreBuildErrors: false } }',
    {},
  ],
  ['next build && fn-macro check', '{ a }', { next: '^15' }],
  ['next build', '{ typescript: { ignoreBuildErrors: true } }', {}],
  ['next build', '{ a }', { typescript: '~4.9.5' }],
])(
  'a Next.js build checks types only if it did, and can: %s, for %s and %j',
  async ([after, config, packages, build = 'next build']) => {
    const { read } = await withScripts({ build }, packages, {
      ...TSCONFIG,
      'next.config.mjs': `export default ${config};`,
    });
    expect(JSON.parse(read('package.json')).scripts.build).toBe(after);
    expect(read('next.config.mjs').includes('fn-macro check')).toBe(after !== build);
  },
);

test.for([
  ['vite', '4.5.0', 'vite build', VITE],
  ['vitest', '1.6.0', 'vitest', {}],
  ['webpack', '4.0.0', 'webpack', { 'webpack.config.js': 'export default {};' }],
  ['eslint', '8.30.0', 'eslint', { 'eslint.config.js': 'export default [];' }],
  ['jest', '26.0.0', 'jest', { 'jest.config.js': "export default { preset: 'ts-jest' };" }],
  ['typescript', '4.5.0', 'tsc', TSCONFIG],
  ['bun', '1.2.20', 'bun test', {}],
])('%s %s is too old for an edit', async ([name, version, command, files]) => {
  const installed = { [`node_modules/${name}/package.json`]: { version } };
  const { changed, steps } = await withScripts({ a: command }, [name], { ...files, ...installed });
  expect(changed).toEqual([]);
  expect(steps).toMatch(new RegExp(`script "a".*${version} is not supported`));
});

test('TypeScript 4.9 gets `fn-macro run`, but no editor plugin that it would skip', async () => {
  expect((await withScripts({ a: 'tsc' }, { typescript: '^4.9.5' }, TSCONFIG)).changed).toEqual([
    'package.json',
  ]);
});

test.for([
  'Nuxt',
  'Expo',
  'Angular',
  'NestJS',
  'Wrangler',
  'Docusaurus',
  'Playwright',
  'Create React App',
  'Storybook',
  'Bun without a build',
  "Vitest's type check",
  'Monorepo',
])('it writes what the recipe for %s shows', async heading => {
  const project = create(recipe(heading));
  const shown = snapshot(project);
  await apply('remove', project);
  expect(JSON.stringify(snapshot(project))).not.toMatch(/fn[.-]macro/);
  await apply('init', project);
  expect({ ...snapshot(project), [EXTENSION]: undefined }).toEqual(shown);
});

describe('a workspace', () => {
  const MEMBERS = {
    'apps/web/package.json': {
      name: 'web',
      scripts: { build: 'vite build', x: 'xo' },
      dependencies: { ui: '*' },
    },
    'apps/web/vite.config.ts': 'export default { base };',
    'packages/ui/package.json': {
      name: 'ui',
      exports: './src/index.ts',
      scripts: { lint: 'eslint .', check: 'tsc' },
    },
    'eslint.config.js': 'export default [js];',
    'examples/package.json': { scripts: { check: 'tsc' } },
  };
  const workspaces = ['apps/*', 'packages/*'];
  const pnpm = {
    'package.json': {},
    'pnpm-workspace.yaml': 'packages:\n  # examples\n  - apps/*\n  - packages/*\n',
  };

  test.for([
    ['npm install -D fn.macro\n', { 'package.json': { workspaces } }],
    ['pnpm add -D fn.macro -w\n', pnpm],
    ['yarn add -D fn.macro -W\n', { 'package.json': { workspaces }, 'yarn.lock': '' }],
    [
      '(cd apps/web && yarn add -D fn.macro)\n',
      { 'package.json': { workspaces, packageManager: 'yarn@4.0.0' } },
    ],
  ])('is planned whole, and needs %j', async ([install, root]) => {
    const { changed, steps } = await roundTrip({ ...MEMBERS, ...root });
    expect(changed).toEqual([
      'apps/web/vite.config.ts',
      'eslint.config.js',
      'packages/ui/package.json',
    ]);
    expect(steps).toContain(install);
    expect(steps).toContain('script "x" in apps/web: xo');
  });

  test('a package that inherits an .eslintrc or a tsconfig needs no edit of its own', async () => {
    const files = {
      'package.json': { workspaces },
      '.eslintrc': '{}',
      'apps/a/package.json': {},
      'apps/a/.eslintrc': '{}',
      ...TSCONFIG,
      'apps/a/tsconfig.json': { extends: '../../tsconfig.json' },
    };
    expect((await roundTrip(files)).changed).toEqual(['.eslintrc', 'tsconfig.json']);
  });

  test('in one of its packages, it changes nothing outside and points to the root', () => {
    const project = create({ ...MEMBERS, ...pnpm });
    const printed = succeeds(
      project.run(process.execPath, [CLI, 'init', '-y'], { cwd: project.path('packages/ui') }),
    );
    expect(printed).toContain('../../eslint.config.js was not edited');
    expect(printed).toContain('run `fn-macro init` in ../..');
    expect(project.read('eslint.config.js')).toBe(MEMBERS['eslint.config.js']);
  });
});

describe('writing', () => {
  const APP = {
    'package.json': `${JSON.stringify(manifest(['vite'], { scripts: { build: 'tsc' } }), null, 2)}\n`,
    'vite.config.js': "require('fs').writeFileSync('ran', '');\nexport default {};\n",
  };

  test('it shows the diff, writes only when told to, and never runs a config', () => {
    const project = create(APP);
    const answer = (input, ...args) =>
      project.run(process.execPath, [CLI, 'init', ...args], { input });
    expect(succeeds(answer('y\n', '--dry-run', '--yes'))).toContain(
      '-    "build": "tsc"\n+    "build": "fn-macro run tsc"\n',
    );
    expect(succeeds(answer('\n'))).toContain('Write these 2 files? [y/N] Nothing was written.');
    expect(answer('')).toMatchObject({ status: 2, stderr: expect.stringContaining('--yes') });
    expect(snapshot(project)).toEqual(APP);

    const list = '  Vite: vite.config.js\n  script "build": package.json\n';
    expect(succeeds(answer('y\n'))).toContain(`Changed:\n${list}`);
    expect(succeeds(init(project))).toBe(`There is nothing to change.\nAlready set up:\n${list}`);
    expect(existsSync(project.path('ran'))).toBe(false);
  });

  test('a file that is saved during the question stops all writing', async () => {
    const project = create(APP);
    const { child, prints, exited } = project.start([CLI, 'init']);
    await prints(/\[y\/N\]/);
    project.write('package.json', '{}');
    child.stdin.end('y\n');
    expect((await exited).status).toBe(2);
    expect(snapshot(project)).toEqual({ ...APP, 'package.json': '{}' });
  });

  test('a package.json that does not parse is named', () => {
    const project = create({ 'package.json': { workspaces: ['a'] }, 'a/package.json': '{ nope' });
    expect(init(project, '--yes')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a/package.json is not valid JSON'),
    });
  });
});
