// `run --in-place` with the hosts that are light, and what needs POSIX.
import { readFileSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { createWorkspace, MANAGERS } from '../package-managers.js';
import {
  CLI,
  createProject,
  createTypedProject,
  installed,
  MISTAKE,
  tsconfig,
} from '../support.js';

const IMPORT = "import fn from 'fn.macro';\n";
const SOURCE = `${IMPORT}console.log([1].map(fn($ + 1)));\n`;
const inPlace = (project, ...words) => project.node(CLI, 'run', '--in-place', ...words);

test('the tool has the terminal', () => {
  const command = `node '${CLI}' run --in-place node -p 'process.stdin.isTTY && process.stdout.isTTY && "yes"'`;
  expect(succeeds(createProject({}).run('script', ['-qec', command, '/dev/null']))).toContain(
    'yes',
  );
});

test.for(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1'])('%s reaches the tool', async signal => {
  const tool = `process.on('${signal}', () => process.exit(9)); console.log('up'); process.stdin.resume()`;
  const { child, prints, exited } = createProject({}).start([
    CLI,
    'run',
    '--in-place',
    'node',
    '-e',
    tool,
  ]);
  await prints('up');
  child.kill(signal);
  expect((await exited).status).toBe(9);
});

test('a signal that ends the tool ends the command', async () => {
  const { exited } = createProject({}).start([
    CLI,
    'run',
    '--in-place',
    'node',
    '-e',
    'process.kill(process.pid)',
  ]);
  expect((await exited).signal).toBe('SIGTERM');
});

test('a source is expanded and guarded through a link of any name', () => {
  const project = createProject({ 'lib/a.js': SOURCE, 'node_modules/.keep': '' });
  symlinkSync('../lib', project.path('node_modules/lib'));
  symlinkSync('lib/a.js', project.path('link.txt'));
  const tool = `const text = fs.readFileSync('node_modules/lib/a.js', 'utf8');
    fs.writeFileSync('link.txt', text.replace('[1]', '[2]')); fs.rmSync('link.txt'); text`;
  expect(succeeds(inPlace(project, 'node', '-p', tool))).toContain('$ => $ + 1');
  expect(project.read('lib/a.js')).toBe(SOURCE.replace('[1]', '[2]'));
});

test.for([
  'NODE_OPTIONS=--no-warnings node a.js',
  `true && A=1 NODE_OPTIONS="--no-warnings --no-deprecation" node a.js`,
  "export NODE_OPTIONS='--no-warnings'; node a.js",
  'env NODE_OPTIONS= node a.js',
])('a script that replaces NODE_OPTIONS keeps the arrows: %s', script => {
  const project = createProject({
    'package.json': { type: 'module', scripts: { script } },
    'a.js': SOURCE,
  });
  expect(succeeds(inPlace(project, 'npm', 'run', '-s', 'script'))).toBe('[ 2 ]\n');
  expect(succeeds(inPlace(project, 'sh', '-c', script))).toBe('[ 2 ]\n');
});

test("a script's strings and here-documents are not read as commands", () => {
  const script = 'echo "; NODE_OPTIONS=a; oxlint"; cat <<END\noxlint\nEND';
  expect(succeeds(inPlace(createProject({}), 'sh', '-c', script))).toBe(
    '; NODE_OPTIONS=a; oxlint\noxlint\n',
  );
});

test('if another program puts the arrows in a source, the run fails and keeps the calls', () => {
  const project = createProject({ 'a.js': SOURCE });
  const { status, stderr } = inPlace(
    project,
    'sh',
    '-c',
    `node -p 'fs.readFileSync("a.js", "utf8")' > t && mv t a.js`,
  );
  expect(status).toBe(1);
  expect(readFileSync(/copy it back from (.*)/.exec(stderr)[1], 'utf8')).toBe(SOURCE);
});

test("Rolldown's command is refused, unless its config has our plugin", () => {
  const options = "input: 'a.js', external: ['fn.macro']";
  const project = createProject({
    'a.js': SOURCE,
    'rolldown.config.js': `export default { ${options} }`,
  });
  const build = () => inPlace(project, 'node', installed('rolldown/bin/cli.mjs'), '-c');
  expect(build().stderr).toContain('plain `fn-macro run rolldown`');
  project.write(
    'rolldown.config.js',
    `import fn from 'fn.macro/rolldown'; export default { ${options}, plugins: [fn()] }`,
  );
  succeeds(build());
  expect(project.read('dist/a.js')).toContain('=> $ + 1');
});

test.for([
  ['without Prettier', null],
  ['with Prettier', installed('prettier/index.cjs')],
])("Jest's inline snapshots are written beside the calls, %s", ([, prettierPath]) => {
  const source = `${IMPORT}
test('doubles', () => {
  expect([1, 2].map(fn($ * 2))).toMatchInlineSnapshot();
  expect([3].map(fn.call('+', $, 1)).join()).toMatchInlineSnapshot();
});
`;
  const project = createProject({
    'package.json': { jest: { prettierPath }, prettier: { singleQuote: true } },
    '.prettierignore': '',
    'babel.config.json': { presets: [['@babel/preset-env', { targets: { node: 'current' } }]] },
    'a.test.js': source,
    'b.test.js': source,
  });
  const jest = (...args) => inPlace(project, 'node', installed('jest/bin/jest.js'), '-w2', ...args);
  succeeds(jest('--ci=false'));
  for (const file of ['a.test.js', 'b.test.js']) {
    expect(project.read(file)).toMatch(
      /Snapshot\(`\s+\[\s+2,\s+4,\s+\]\s+`\)[^]*Snapshot\(`"4"`\)/,
    );
    expect(project.read(file).replace(/`[^`]*`/g, '')).toBe(source);
  }
  expect(jest('--ci').output).toMatch(/Snapshots: +4 passed/);
});

const TYPED = { 'tsconfig.json': tsconfig({ outDir: 'dist' }), 'a.ts': SOURCE };

test('tsc 6 emits arrows, and fails on an invalid call', () => {
  const project = createTypedProject('6.0', TYPED);
  succeeds(inPlace(project, 'tsc'));
  expect(project.read('dist/a.js')).toContain('[1].map($ => $ + 1)');
  project.write('a.ts', MISTAKE);
  const { status, output } = inPlace(project, 'tsc');
  expect(status).not.toBe(0);
  expect(output).toContain('a.ts:3:27');
});

test.for(['7.0', '7.1'])('TypeScript %s is refused, and plain `run` works below', version => {
  const scripts = { direct: 'tsc', mirrored: 'fn-macro run tsc' };
  const project = createTypedProject(version, {
    ...TYPED,
    'package.json': { type: 'module', scripts },
  });
  for (const words of [['tsc'], ['npm', 'run', 'direct']]) {
    const { status, output } = inPlace(project, ...words);
    expect(status).toBe(2);
    expect(output).toContain('plain `fn-macro run tsc`');
  }
  succeeds(inPlace(project, 'npm', 'run', 'mirrored'));
  expect(project.read('dist/a.js')).toContain('[1].map($ => $ + 1)');
});

const ESBUILD = "{ entryPoints: ['a.ts'], outfile: 'out.js' }";
const RSPACK = `({ entry: './a.ts', mode: 'none', externals: ['fn.macro'], output: { path: process.cwd(), filename: 'out.js', module: true } },
  (error, stats) => { if (error ?? stats.hasErrors()) throw error ?? stats.toString(); })`;

test.for(
  Object.entries({
    "esbuild's build": `import { build } from 'esbuild'; await build(${ESBUILD})`,
    "esbuild's context": `const c = await require('esbuild').context(${ESBUILD}); await c.rebuild(); c.dispose()`,
    'esbuild with our plugin': `import esbuild from 'esbuild'; import fn from 'fn.macro/esbuild';
      await esbuild.build({ ...${ESBUILD}, plugins: [fn()] })`,
    SWC: "fs.writeFileSync('out.js', (await require('@swc/core').transformFile('a.ts')).code)",
    'SWC, synchronously':
      "fs.writeFileSync('out.js', require('@swc/core').transformFileSync('a.ts').code)",
    'Rspack by import': `import { rspack } from '@rspack/core'; rspack${RSPACK}`,
    'Rspack by require': `require('@rspack/core')${RSPACK}`,
  }),
)('native code gets the arrows: %s', ([, code]) => {
  const project = createProject({
    'a.ts': SOURCE,
    'build.js': `import fs from 'node:fs'; import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url); ${code}`,
  });
  succeeds(inPlace(project, 'node', 'build.js'));
  expect(succeeds(project.node('out.js'))).toBe('[ 2 ]\n');
});

test('esbuild may not write over a source', () => {
  const project = createProject({ 'a.js': SOURCE });
  const build =
    "require('esbuild').build({ entryPoints: ['a.js'], outdir: '.', allowOverwrite: true }).catch(String)";
  expect(inPlace(project, 'node', '-e', build).status).toBe(1);
  expect(project.read('a.js')).toBe(SOURCE);
});

test("esbuild's buildSync fails on a file with calls, and only then", () => {
  const project = createProject({ 'a.ts': SOURCE });
  const build = () => inPlace(project, 'node', '-e', `require('esbuild').buildSync(${ESBUILD})`);
  expect(build()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a.ts was not expanded'),
  });
  project.write('a.ts', 'console.log(1)');
  succeeds(build());
});

test.for(Object.keys(MANAGERS))('in a workspace of %s, in a folder with a space', name => {
  const project = createWorkspace(name, `${tmpdir()}/with space`, {
    exports: './a.js',
    scripts: { build: 'fn-macro run --in-place tsc', edit: 'fn-macro run --in-place node edit.js' },
    files: {
      'packages/lib/a.js': `${IMPORT}export const sizes = ['ab'].map(fn($.length));`,
      'packages/app/tsconfig.json': tsconfig({ outDir: 'dist' }),
      'packages/app/b.ts': SOURCE,
      'packages/app/edit.js': `import fs from 'node:fs'; import fn from 'fn.macro'; import { sizes } from 'lib';
        fs.writeFileSync('b.ts', fs.readFileSync('b.ts', 'utf8').replace('[1]', sizes.map(fn('[' + $ + ']'))));`,
    },
  });
  for (const script of ['edit', 'build']) succeeds(project.script(script));
  expect(project.read('packages/app/b.ts')).toBe(SOURCE.replace('[1]', '[2]'));
  expect(project.read('packages/app/dist/b.js')).toContain('[2].map($ => $ + 1)');
});
