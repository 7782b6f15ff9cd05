import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI } from '../support/pack.js';
import { createProject, succeeds } from '../support/project.js';

const manifest = (packages, more) => ({
  type: 'module',
  devDependencies: Object.fromEntries(['fn.macro', ...packages].map(name => [name, '*'])),
  ...more,
});
const init = (project, ...args) => project.node(CLI, 'init', ...args);

/** Runs it twice, and gives the file. The second run must find nothing to change. */
function edited(name, before, packages = [], more = {}) {
  const project = createProject({ 'package.json': manifest(packages), ...more, [name]: before });
  succeeds(init(project, '--yes'));
  const after = project.read(name);
  expect(succeeds(init(project, '--yes'))).toContain('There is nothing to change.');
  expect(project.read(name)).toBe(after);
  return after;
}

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
    'vite.config.js',
    "import macro from 'fn.macro/vite';\nexport default { plugins: [«macro()»] }; // macro()",
  ],
  [
    'astro.config.mjs',
    "// @ts-check\nimport { defineConfig } from 'astro/config';\n«import fn from 'fn.macro/vite';\n»\nexport default defineConfig({«\n  vite: { plugins: [fn()] },\n»});",
  ],
  [
    'nuxt.config.ts',
    "«import fnRollup from 'fn.macro/rollup'\nimport fn from 'fn.macro/vite'\n\n»export default defineNuxtConfig({\n  ssr: true«,\n  vite: { plugins: [fn()] },\n  nitro: { rollupConfig: { plugins: [fnRollup()] } }»\n})",
  ],
  [
    'webpack.config.cjs',
    "const path = require('path');\n«const fn = require('fn.macro/webpack');\n»module.exports = { entry: './a'«, plugins: [fn()]» };",
  ],
  ...[
    '/*\nimport this from the root\n*/\nmodule.exports = { plugins: [«fn()»] };',
    'const banner = `\nexport default 1;\n`;\nmodule.exports = { plugins: [«fn()»] };',
    "// We import\nmodule.exports = {\n  plugins: [«fn()»],\n  entry: './a'\n};",
  ].map(rest => ['webpack.config.js', `«const fn = require('fn.macro/webpack');\n\n»${rest}`]),
  [
    'webpack.config.js',
    "«const fn = require('fn.macro/webpack');\n\n»import('./a.js');\nmodule.exports = { plugins: [«fn()»] };",
  ],
  [
    'webpack.config.ts',
    "«const fn = require('fn.macro/webpack');\n\n»module.exports = { plugins: [«fn()»] };",
  ],
  [
    'vite.config.js',
    "«import fn from 'fn.macro/vite';\n\n»/* Not module.exports. */ export default { plugins: [«fn()»] };",
  ],
  [
    'vite.config.js',
    "import {\n  a, // or 'b'\n} from 'a';\n«import fn from 'fn.macro/vite';\n»export default { plugins: [«fn()»] };",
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
  [
    'eslint.config.js',
    "import js from '@eslint/js';\n«import fn from 'fn.macro/eslint';\n»export default tseslint.config(\n  js,\n«  fn.configs.recommended,\n  fn.configs.expanded,\n»);",
  ],
  [
    'eslint.config.js',
    "import fn from 'fn.macro/eslint';\nexport default [fn.configs.recommended«, fn.configs.expanded»];",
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

test.for(MARKED)('%s: %j', ([name, marked, packages]) => {
  expect(edited(name, marked.replace(/«[^]*?»/g, ''), packages)).toBe(marked.replace(/[«»]/g, ''));
});

test.for([
  '§tsc -b && vite build',
  'A=1 B="x y" §vue-tsc; cross-env C=2 §oxlint . || §npx tsc',
  'svelte-kit sync && §svelte-check --tsconfig ./tsconfig.json',
  '§tsgo -b && A=$(which tsc) b && mocha -r fn.macro/register',
  'echo "a && tsc" && tsc-alias && npm run tsc && prettier --check .',
])('the script %s', marked => {
  const before = manifest([], { scripts: { a: marked.replaceAll('§', '') } });
  expect(JSON.parse(edited('package.json', before)).scripts.a).toBe(
    marked.replaceAll('§', 'fn-macro run '),
  );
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
])('an uncertain configuration is left, and the step is named: %s', config => {
  const project = createProject({ 'package.json': manifest(['vite']), 'vite.config.js': config });
  const printed = succeeds(init(project, '--yes'));
  expect(printed).toMatch(/by hand.*\n {2}Vite: Import fn from 'fn\.macro\/vite'.*was not edited/);
  expect(printed).not.toMatch(/Changed|Already/);
  expect(project.read('vite.config.js')).toBe(String(config));
});

test.for([
  [{ scripts: { dev: 'concurrently "tsc -w" "vite"' } }, 'Put `fn-macro run` before `tsc`'],
  [{ scripts: { build: 'parcel build' } }, 'No build tool that we know'],
  [{ scripts: { build: 'vite build --config tools/vite.js' } }, 'a configuration file of its own'],
  [{ scripts: { lint: 'biome check' } }, 'fn-macro run biome lint'],
  [{ devDependencies: {} }, 'Install it'],
])('a step by hand for %j', ([more, step]) => {
  expect(succeeds(init(createProject({ 'package.json': manifest([], more) }), '--yes'))).toContain(
    step,
  );
});

test.for([
  ['No build tool that we know', ['vitest'], { build: 'parcel build', lint: 'eslint .' }],
  ['Make a vite.config.js', ['vite'], { build: 'vite build' }, { 'vitest.config.js': '' }],
  ['Make a vitest.config.js', ['vitest'], { test: 'vitest' }, { 'astro.config.js': '' }],
  ['`test.projects`', [], {}, { 'vitest.config.js': 'export default { test: { projects: [] } }' }],
  ['Each project in vitest.workspace.js', ['vitest'], {}, { 'vitest.workspace.js': '' }],
  ['ts-loader: It reads files from disk', ['ts-loader'], { build: 'node build.js' }],
  ['file of its own', ['jest', 'ts-jest'], { e2e: 'jest --config test/e2e.json' }],
  ['Node: Add `--import', [], { build: 'tsc', dev: 'node --import tsx ./src/a.ts' }],
  [
    'no settings for Svelte',
    ['svelte'],
    {},
    { 'vite.config.js': 'export default { plugins: a ? [] : [] }' },
  ],
  [
    'needs Next.js 16',
    ['next'],
    { dev: 'next dev --turbopack' },
    { 'node_modules/next/package.json': { version: '15.5.0' } },
  ],
])('every run says: %s', ([step, packages, scripts, files]) => {
  const project = createProject({ 'package.json': manifest(packages, { scripts }), ...files });
  expect(succeeds(init(project, '--yes'))).toContain(step);
  expect(succeeds(init(project, '--yes'))).toContain(step);
});

test.for([
  ['next typegen && fn-macro check && next build', '{}', { 'tsconfig.json': '{}' }],
  ['next build', '{ typescript: { ignoreBuildErrors: true } }', { 'tsconfig.json': '{}' }],
  ['next build', '{}', {}],
])('a Next.js build checks types only if it did: %s, for %s and %j', ([build, config, files]) => {
  const before = manifest(['next', 'typescript'], { scripts: { build: 'next build' } });
  const more = { 'next.config.mjs': `export default ${config};`, ...files };
  expect(JSON.parse(edited('package.json', before, [], more)).scripts.build).toBe(build);
});

/** What `init --yes` prints for these packages, scripts and files, and the project after it. */
function initialized(packages, scripts, files) {
  const project = createProject({ 'package.json': manifest(packages, { scripts }), ...files });
  return { project, printed: succeeds(init(project, '--yes')) };
}

test.for([
  'vite build web',
  'vite build --mode production ./web/',
  'vite --force "web"',
  'cd web && vite build',
])('`%s` has its configuration in that folder', build => {
  const scripts = { build, preview: 'vite preview' };
  const { project, printed } = initialized(['vite'], scripts, {
    'web/vite.config.js': 'export default {};',
  });
  expect(printed).toMatch(/Changed:\n {2}Vite: web\/vite\.config\.js\n$/);
  expect(existsSync(project.path('vite.config.js'))).toBe(false);
});

test.for([
  'vite build --outDir web',
  'vite build --outDir=web',
  '(cd web && make) && vite build .',
  'concurrently "vite" web',
])('`%s` has its configuration here', build => {
  const { printed } = initialized(['vite'], { build }, { 'web/a.js': '', 'build/a.js': '' });
  expect(printed).toMatch(/Changed:\n {2}Vite: vite\.config\.js\n$/);
});

test.for([
  ['vite', 'vite build web', { 'web/index.html': '' }],
  [
    'vite',
    'cd web && vite build',
    { 'web/package.json': {}, 'web/vite.config.js': 'export default {};' },
  ],
  ['next', 'next build web', { 'web/app/page.js': '' }],
  ['astro', 'astro build --root=web', {}],
])('%s is left to the user for `%s`', ([name, build, files]) => {
  const { printed } = initialized([name], { build }, files);
  expect(printed).toMatch(/^There is nothing to change.\nLeft to do.*\n.*A script runs it in web/);
});

const withJest = (config, packages = []) =>
  initialized(
    ['jest', ...packages],
    {},
    { '.babelrc': '{}', 'jest.config.js': `export default ${config};` },
  ).printed;

test.for([
  ["{ preset: 'ts-jest', projects: [{ preset: 'ts-jest' }] }", 'Each of `projects`', ['ts-jest']],
  ["{ projects: ['a'] }", 'Each of `projects`'],
  ["{ transform: { '\\\\.js$': 'esbuild-jest' } }", "transformer: 'esbuild-jest'"],
  ["{ transform: { js: ['babel-jest', { babelrc: false }] } }", "transformer: 'babel-jest'"],
  ['{ transform: {} }', 'fn-macro run'],
  ["{ preset: 'jest-preset-angular' }", 'may compile .js, .jsx, .ts, .tsx files'],
  ['{ ...base }', 'was not edited'],
])('Jest is not called set up for %s', ([config, step, packages]) => {
  const [done, left] = withJest(config, packages).split('Left to do by hand');
  expect(done).not.toContain('Jest');
  expect(left).toContain(step);
});

test.for([
  ["{ transform: { 'tsx?$': 'ts-jest', 'js$': 'esbuild-jest' } }", "transformer: 'esbuild-jest'"],
  [
    "{ preset: 'ts-jest/presets/js-with-ts', transform: { 'tsx?$': 'ts-jest' } }",
    '.js, .jsx files',
  ],
])('what is left beside ts-jest is named for %s', ([config, step]) => {
  expect(withJest(config, ['ts-jest']).split('Left to do by hand')[1]).toContain(step);
});

test.for([
  '{}',
  "{ preset: 'jest-expo', transform: { svg$: './svg.js' } }",
  "{ transform: { '\\\\.[jt]sx?$': 'babel-jest', '\\\\.css$': './css.js' } }",
])('Jest goes through Babel for %s', config => {
  expect(withJest(config)).toMatch(/Jest: through \.babelrc\n$/);
});

const NO_EMIT = { 'tsconfig.json': { compilerOptions: { noEmit: true } } };
const PACKAGES = { 'pnpm-workspace.yaml': 'packages:\n  # Ours.\n  - packages/*\n' };

test.for([
  [{ build: 'nest build', seed: 'ts-node seed.ts' }],
  [{ start: 'nest start', seed: 'ts-node seed.ts' }],
  [{ build: 'parcel build', typecheck: 'tsc' }],
  [{ build: 'parcel build', preview: 'vite preview' }, ['vitest']],
  [
    { build: 'parcel build' },
    [],
    { 'pnpm-workspace.yaml': 'onlyBuiltDependencies:\n  - esbuild\n' },
  ],
  [{ build: 'parcel build' }, [], PACKAGES],
  [{ build: 'tsx generate.ts && npm run app', app: 'parcel build' }],
  [{ build: 'tsc && node build.js' }, [], NO_EMIT],
  [{ build: 'rimraf .vite && swc src' }, ['vitest']],
  [{ build: 'babel src -d lib' }, ['vitest']],
  [{ start: 'node index.js', test: 'vitest' }, ['vitest']],
])('nothing hides the unknown build of %j', ([scripts, packages = [], files]) => {
  expect(initialized(packages, scripts, files).printed).toMatch(/by hand.*\n {2}build: /);
});

test.for([
  [{ build: 'rimraf build && tsc && tsc-alias' }],
  [{ build: 'tsc -p tsconfig.build.json' }, [], NO_EMIT],
  [{ build: 'fn-macro run parcel build' }],
  [
    { build: 'run-p check "build-only {@}" --', check: 'vue-tsc', 'build-only': 'vite build' },
    ['vite'],
  ],
  [{ build: 'concurrently "npm:build:*"', 'build:js': 'tsup' }],
  [{ build: 'react-router build' }, ['vite']],
  [{ build: 'pnpm -r build' }, [], PACKAGES],
  [{ start: 'tsx index.ts' }],
  [{ test: 'vitest' }, ['vitest']],
])('the build of %j needs no step', ([scripts, packages = [], files]) => {
  expect(initialized(packages, scripts, files).printed).not.toContain('by hand');
});

test.for([
  ['@rollup/plugin-typescript', '§rollup -c'],
  ['rollup-plugin-typescript2', '§rollup -c -w'],
  ['rollup-plugin-dts', 'rimraf dist && §rollup -c rollup.config.js'],
  ['vite-plugin-dts', '§vite build; vite'],
  ['vite-plugin-checker', '§vite; §vite build; vite preview; vitest'],
  ['ts-loader', 'NODE_ENV=production §webpack && webpack-bundle-analyzer'],
  ['fork-ts-checker-webpack-plugin', '§webpack serve'],
  ['left-pad', 'rollup -c; vite build; webpack'],
])('with %s, the script %s', ([name, marked]) => {
  const before = manifest([name], { scripts: { a: marked.replaceAll('§', '') } });
  expect(JSON.parse(edited('package.json', before)).scripts.a).toBe(
    marked.replaceAll('§', 'fn-macro run '),
  );
});

test('ts-loader gets `fn-macro run` in place of the plugin', () => {
  const { printed } = initialized(
    ['ts-loader'],
    { build: 'webpack' },
    { 'webpack.config.js': 'export default {};' },
  );
  expect(printed).toMatch(/Changed:\n {2}script "build": package\.json\n$/);
});

const APP = {
  'package.json': `${JSON.stringify(manifest(['vite'], { scripts: { build: 'tsc' } }), null, 2)}\n`,
  'vite.config.js': "require('fs').writeFileSync('ran', '');\nexport default {};\n",
};

test('it shows the diff, writes only when told to, and never runs a configuration', () => {
  const project = createProject(APP);
  const answer = (input, ...args) =>
    project.run(process.execPath, [CLI, 'init', ...args], { input });
  expect(succeeds(answer('y\n', '--dry-run', '--yes'))).toContain(
    '-    "build": "tsc"\n+    "build": "fn-macro run tsc"\n',
  );
  expect(succeeds(answer('\n'))).toContain('Write these 2 files? [y/N] Nothing was written.');
  expect(answer('')).toMatchObject({ status: 2, stderr: expect.stringContaining('--yes') });
  expect(Object.keys(APP).map(project.read)).toEqual(Object.values(APP));

  expect(succeeds(answer('y\n'))).toContain(
    'Changed:\n  Vite: vite.config.js\n  script "build": package.json\n',
  );
  expect(succeeds(init(project))).toBe(
    'There is nothing to change.\nAlready set up:\n  Vite: vite.config.js\n  script "build": package.json\n',
  );
  expect(existsSync(project.path('ran'))).toBe(false);
});

test('a file that is saved during the question stops all writing', async () => {
  const project = createProject(APP);
  const { child, prints, exited } = project.start([CLI, 'init']);
  await prints(/\[y\/N\]/);
  project.write('package.json', '{}');
  child.stdin.end('y\n');
  expect((await exited).status).toBe(2);
  expect(project.read('vite.config.js')).toBe(APP['vite.config.js']);
});

test('a write that fails leaves every file as it was', () => {
  const project = createProject({
    ...APP,
    'fail.cjs': `const fs = require('fs'); const { writeFileSync } = fs; let count = 0;
      fs.writeFileSync = (...args) => ++count === 2 ? fs.readFileSync('/no/room') : writeFileSync(...args);
      require('module').syncBuiltinESMExports();`,
  });
  expect(project.node('--require', './fail.cjs', CLI, 'init', '--yes').status).toBe(2);
  expect(Object.keys(APP).map(project.read)).toEqual(Object.values(APP));
  expect(readdirSync(project.dir).sort()).toEqual(['fail.cjs', 'package.json', 'vite.config.js']);
});

test('`expand --write` lists what it set up', () => {
  const project = createProject({ ...APP, 'src/a.js': "import fn from 'fn.macro';\nfn($);" });
  succeeds(init(project, '--yes'));
  expect(succeeds(project.node(CLI, 'expand', '--write', 'src'))).toMatch(
    /remove this set-up:\n {2}package\.json:4: "fn\.macro".*\n {2}package\.json:8: .*fn-macro run tsc"\n {2}vite\.config\.js:1: import fn.*\n$/,
  );
});
