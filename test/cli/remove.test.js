// That `remove` undoes each edit of `init` is held by every case in init.test.js.
import { chmodSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { command, recipe } from '../support/docs.js';
import { CLI } from '../support/pack.js';
import { succeeds } from '../support/project.js';
import { APP, ARROW, CALL, inject, REMOVED, runWith } from './remove-fixture.js';
import { apply, create, manifest, remove, snapshot } from './set-up.js';

test('it shows the diff, asks, and ends with the command to uninstall', () => {
  const project = create(APP);
  const args = command('Remove everything', 'docs/uninstalling.md').split(' ').slice(2);
  const answer = (input, ...more) =>
    project.run(process.execPath, [CLI, ...args, ...more], { input });
  expect(succeeds(answer('y\n', '--dry-run'))).toMatch(
    /\+export const a = \[1\]\.map\(item => [^]*--- vite\.config\.js\n\+\+\+ \/dev\/null/,
  );
  expect(succeeds(answer('n\n'))).toMatch(
    /Write these 4 files\? \[y\/N\] Nothing was written\.\n$/,
  );
  expect(answer('').status).toBe(2);
  expect(snapshot(project)).toEqual(APP);

  expect(succeeds(answer('y\n'))).toMatch(/Expanded 2 calls.*\n.*\n {2}npm uninstall fn\.macro\n$/);
  expect(snapshot(project)).toEqual(REMOVED);
});

/** `«…»` is what must go, and nothing else may change. */
test.for([
  [
    'vite.config.js',
    "«import macro from 'fn.macro/vite';\n»import a from 'a';\nexport default { plugins: [«macro({ include: 'src' }), »a()] };",
  ],
  [
    'vite.config.js',
    "«import fn from 'fn.macro/vite';\n»export default {\n  plugins: [\n    «fn(), »// Ours.\n    /* A. */ a(),\n  ],\n};",
  ],
  [
    'vite.config.js',
    "«import fn from 'fn.macro/vite';\n»export default { plugins: [«fn()»], base };",
  ],
  [
    'webpack.config.js',
    "module.exports = { plugins: [a«, require('fn.macro/webpack')()»], module: { rules: [«{ test: /js/, loader: 'fn.macro/loader' }, »b] } };",
  ],
  [
    'eslint.config.js',
    "«import fn from 'fn.macro/eslint';\n»export default ts.config(\n  js,\n«  fn.configs.recommended,\n  fn.configs.expanded,\n  { files: ['src/**'], rules: { 'fn/prefer-fn': 'warn' } },\n»  { rules: { «'fn/valid': 'off', »eqeqeq: 2 } },\n);",
  ],
  [
    'next.config.mjs',
    "«import fn from 'fn.macro/webpack';\n\n»export default { a«, webpack: config => ({ ...config, plugins: [...config.plugins, fn()] }), typescript: { ignoreBuildErrors: true /* fn-macro check does it */ }» };",
  ],
  [
    'jest.config.js',
    "export default { preset: 'ts-jest'«, transform: { '^.+\\\\.tsx?$': ['fn.macro/jest', { transformer: 'ts-jest' }] }» };",
  ],
  ['.babelrc', '{ "plugins": ["macros"«, ["fn.macro/babel", {}]»] }'],
  ['.mocharc.json', '{ «"require": "fn.macro/register", »"exit": true }'],
  [
    'vitest.config.js',
    "export default { test: { execArgv: ['--a'«, '--import', 'fn.macro/register'»] } };",
  ],
  [
    '.oxlintrc.json',
    '{ "jsPlugins": [«{ "name": "fn", "specifier": "fn.macro/eslint" }, »"b"]«, "rules": { "fn/valid": "error" }» }',
  ],
  [
    '.vscode/settings.json',
    '{\n  // Ours.\n«  "js/ts.tsdk.path": "node_modules/fn.macro/tsdk"\n»}',
  ],
  [
    'tsconfig.json',
    '{ "compilerOptions": { "customConditions": ["a"«, "fn.macro/no-globals"»] } }',
  ],
  ['.lintstagedrc.json', '{ "*.ts": ["«fn-macro run »oxlint --fix"] }'],
  ['.lintstagedrc.json', '{ "*.ts": ["«fn-macro run --in-place -- »jest"] }'],
  ['src/main.js', "«import 'fn.macro/register';\n»await import('./a.js');"],
])('a set-up by hand or by an earlier release goes from %s: %j', async ([name, marked]) => {
  const project = create({ [name]: marked.replace(/[«»]/g, '') });
  expect(await apply('remove', project)).not.toContain('by hand');
  expect(project.read(name)).toBe(marked.replace(/«[^]*?»/g, ''));
});

test.for([
  'Vite',
  'Astro',
  'Next.js',
  'Next.js with webpack',
  'Nuxt',
  'Expo',
  'Rollup',
  'tsdown',
  'Rsbuild',
  'esbuild',
  'Bun',
  'Bun without a build',
  'Jest',
  'Babel',
])('nothing is left of the recipe for %s', async heading => {
  const project = create(recipe(heading));
  expect(await apply('remove', project)).not.toContain('by hand');
  expect(JSON.stringify(snapshot(project))).not.toMatch(/\bfn\b|preload/);
});

test('scripts lose the hook, and `check` becomes tsc', async () => {
  const pairs = [
    ['npx fn-macro run -- tsx a.ts && fn-macro run eslint', 'tsx a.ts && eslint'],
    ['node --import=fn.macro/register a && mocha -r "fn.macro/register"', 'node a && mocha'],
    ['NODE_OPTIONS="--import fn.macro/register" ava', 'ava'],
    ["NODE_OPTIONS='--import fn.macro/register --a' ava", "NODE_OPTIONS='--a' ava"],
    ['deno run --preload npm:fn.macro/register a.js', 'deno run a.js'],
    ['fn-macro check -p lib --watch', 'tsc --noEmit -p lib --watch'],
    [
      'fn-macro check --emitDeclarationOnly -p lib',
      'tsc --declaration --emitDeclarationOnly -p lib',
    ],
    // `tsc --noEmit` would check nothing here.
    ['fn-macro check', 'tsc -b'],
  ];
  const scripts = side => ({ ...pairs.map(pair => pair[side]) });
  const project = create({
    'package.json': { scripts: scripts(0) },
    'tsconfig.json': { files: [], references: [{ path: 'lib' }] },
    'lib/tsconfig.json': { compilerOptions: { noEmit: true } },
  });
  await apply('remove', project);
  expect(JSON.parse(project.read('package.json')).scripts).toEqual(scripts(1));
});

test('what it cannot undo with certainty stays whole, and is listed', async () => {
  const files = {
    'package.json': '{ "scripts": { "a": "fn-macro check -b x" } }',
    'vite.config.js':
      "import fn from 'fn.macro/vite';\nexport default { plugins: [isOn && fn()] };",
    'rollup.config.js':
      "import fn from 'fn.macro/rollup';\nexport default { plugins: all.flatMap(each => each ?? fn()) };",
    'plugin.js': "import fn from 'fn.macro/bun';\nexport default fn();",
    'build.js': "import plugin from './plugin.js';",
    '.github/ci.yml': 'steps:\n  - run: npx fn-macro check',
    'src/names.js': "export default ['fn.macro/babel'];\n// eslint-disable-next-line fn/prefer-fn",
    'docs/a.mdx': `\`\`\`js\n${CALL}\`\`\``,
  };
  const project = create(files);
  const printed = await apply('remove', project);
  expect(printed.match(/(?<=^ {2})\S+:\d+/gm).sort()).toEqual([
    '.github/ci.yml:2',
    'docs/a.mdx:2',
    'package.json:1',
    'plugin.js:1',
    'rollup.config.js:1',
    'src/names.js:1',
    'src/names.js:2',
    'vite.config.js:1',
  ]);
  expect(snapshot(project)).toEqual(files);
});

test.for([
  ['a comment', { 'vite.config.js': `// Ours.\n${APP['vite.config.js']}` }, 'vite.config.js'],
  [
    'a script that names it',
    { 'package.json': { scripts: { a: 'vite -c vite.config.js' } } },
    'vite.config.js',
  ],
  [
    "Vite's config to hide",
    { 'vitest.config.js': APP['vite.config.js'], 'vite.config.js': 'export default { a };' },
    'vitest.config.js',
  ],
])('an emptied config stays if there is %s', async ([, files, name]) => {
  const project = create({ ...APP, ...files });
  await apply('remove', project);
  expect(project.read(name)).toMatch(/^(?:\/\/ Ours\.\n)?export default \{\};\n$/);
});

test.for([
  ['src/c.ts:2:', { 'src/c.ts': CALL.replace('$ + 1', '$ + $1') }],
  ['src/c.mdx:1:', { 'src/c.mdx': CALL }],
  ['src/c.js:3:', { 'src/c.js': Buffer.from(`${CALL}// \xe9`, 'latin1') }],
])('a call that cannot be expanded stops everything, at %s', ([location, files]) => {
  const project = create({ ...APP, ...files });
  const before = snapshot(project);
  expect(remove(project, '--yes')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(location),
  });
  expect(snapshot(project)).toEqual(before);
});

test('encodings, line ends, modes and other files stay', async () => {
  const wide = text => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const others = {
    'a.png': Buffer.from([0xff, 0, 0xfe]),
    'b.js': Buffer.from('// \xe9', 'latin1'),
    '.gitignore': 'dist',
    'dist/a.js': CALL,
  };
  const project = create({ ...others, 'a.js': wide(CALL) });
  chmodSync(project.path('a.js'), 0o755);
  const { mode } = statSync(project.path('a.js'));
  await apply('remove', project);
  expect(snapshot(project)).toEqual(snapshot(create({ ...others, 'a.js': wide(ARROW) })));
  expect(statSync(project.path('a.js')).mode).toBe(mode);
});

test.for([
  ['writeFileSync', 1],
  ['writeFileSync', 3],
  ['renameSync', 1],
  ['renameSync', 3],
  ['unlinkSync', 1],
])('if %s fails at call %i, every file is as it was', ([name, nth]) => {
  const project = create(APP);
  const { status, stderr } = runWith(
    project,
    inject(name, nth, "fs.readFileSync('/no/room')"),
    'remove',
  );
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: expect.stringContaining('Nothing was changed.'),
  });
  expect(snapshot(project)).toEqual(APP);
});

test('if `init` fails, the config that it created goes too', () => {
  const project = create(REMOVED);
  expect(
    runWith(project, inject('renameSync', 2, "fs.readFileSync('/no/room')"), 'init').status,
  ).toBe(2);
  expect(snapshot(project)).toEqual(REMOVED);
});

test('killed while it writes, it leaves the set-up in place, and a second run finishes', async () => {
  const project = create(APP);
  runWith(project, inject('renameSync', 2, "process.kill(process.pid, 'SIGKILL')"), 'remove');
  expect(snapshot(project)).toMatchObject({ ...APP, 'src/a.ts': ARROW });
  await apply('remove', project);
  expect(snapshot(project)).toMatchObject(REMOVED);
});

test('a workspace goes whole, but not an app alone that compiles the calls of a sibling', async () => {
  const project = create({
    'package.json': manifest(),
    'pnpm-workspace.yaml': 'packages: [apps/*]',
    'apps/web/package.json': { scripts: { build: 'vite build' }, dependencies: { ui: '*' } },
    'apps/ui/package.json': manifest([], { name: 'ui' }),
    'apps/ui/a.ts': ARROW,
  });
  const before = snapshot(project);
  await apply('init', project);
  project.write('apps/ui/a.ts', CALL);
  expect(
    project.run(process.execPath, [CLI, 'remove', '-y'], { cwd: project.path('apps/web') }),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('../ui: This package has calls'),
  });
  expect(await apply('remove', project)).toMatch(
    /\n {2}pnpm remove fn\.macro -w\n {2}\(cd apps\/ui && pnpm remove fn\.macro\)\n$/,
  );
  expect(snapshot(project)).toEqual(before);
});

test('`expand --write` keeps the set-up, and points to `remove`', () => {
  const project = create(APP);
  expect(succeeds(project.node(CLI, 'expand', '--write', '.'))).toMatch(
    /run `fn-macro remove`\.\n$/,
  );
  const unnamed = 'export const a = [1].map($ => $ + 1);\n';
  expect(snapshot(project)).toEqual({ ...APP, 'src/a.ts': unnamed, 'src/b.ts': unnamed });
});

test("a sibling's invalid package.json stops it, and is named", () => {
  const project = create({
    'package.json': { workspaces: ['app', 'ui'] },
    'app/package.json': { name: 'app', dependencies: { ui: '*' } },
    'app/a.js': CALL,
    'ui/package.json': '{ "name": "ui", oops',
  });
  const run = project.run(process.execPath, [CLI, 'remove', '--yes'], { cwd: project.path('app') });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(/ui.package\.json/) });
  expect(project.read('app/a.js')).toBe(CALL);
});
