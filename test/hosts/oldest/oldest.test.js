// Each host at its oldest supported version, and the error below it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { HOSTS } from '../../../src/support/versions.ts';
import { recipe } from '../../support/docs.js';
import { CLI } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
import { startTsserver } from '../../editors/clients.js';
import { createProject, ENTRIES, IMPORT, MAIN, old, readManifest } from './support.js';

const TYPO = `${IMPORT}\nexport const names = [{ name: 'a' }].map(fn($.nmae));`;

test('the versions installed here are those of the table', () => {
  const aliases = {
    typescript: 'typescript-4.9',
    check: 'typescript-5.0',
    bunBuild: 'bun-1.1',
    bunPreload: 'bun-1.2',
  };
  for (const [id, { package: name, oldest }] of Object.entries(HOSTS)) {
    const { version } = readManifest(old(aliases[id] ?? name));
    expect(`${version}.`.startsWith(`${oldest}.`), `${id} is ${version}`).toBe(true);
  }
});

const WEBPACK = old('webpack/bin/webpack.js');
const webpackOptions = more => `{ mode: 'production', entry: './src/main.js', ${more} }`;
const webpack = more => ({
  command: [WEBPACK],
  files: { 'webpack.config.js': `module.exports = ${webpackOptions(more)};` },
});
const webpackLoader = use => webpack(`module: { rules: [{ test: /main/, use: ${use} }] }`);
const babelLoader = plugin =>
  webpackLoader(`{ loader: 'babel-loader', options: { plugins: ['${plugin}'] } }`);
const babel = plugin => ({
  command: [old('@babel/cli/bin/babel.js'), 'src', '--out-dir', 'dist'],
  files: { '.babelrc': { plugins: [plugin] } },
});

// Each is started by its own command, since that may change how modules load. webpack-cli 3 does.
const BUILDS = {
  "Babel's plugin": babel('fn.macro/babel'),
  "Babel's macro": babel('macros'),
  Rollup: { command: [old('rollup/dist/bin/rollup'), '-c'], files: recipe('Rollup') },
  Rolldown: {
    command: [old('rolldown/bin/cli.mjs'), '-c'],
    files: { ...recipe('Rolldown'), 'package.json': { type: 'module' } },
  },
  webpack: webpack("plugins: [require('fn.macro/webpack')()]"),
  'webpack with the loader': webpackLoader("'fn.macro/loader'"),
  "webpack with Babel's plugin": babelLoader('fn.macro/babel'),
  "webpack with Babel's macro": babelLoader('macros'),
  'webpack with a config that @babel/register loads': {
    command: [WEBPACK],
    files: {
      '.babelrc': { plugins: ['@babel/plugin-transform-modules-commonjs'] },
      'webpack.config.babel.js': recipe('webpack')['webpack.config.js'],
    },
  },
  'webpack under `run --in-place`': {
    ...webpack(''),
    command: [CLI, 'run', '--in-place', process.execPath, WEBPACK],
  },
  Rspack: {
    command: [old('@rspack/cli/bin/rspack'), 'build'],
    files: {
      'rspack.config.js': `module.exports = ${webpackOptions("plugins: [require('fn.macro/rspack')()]")};`,
    },
  },
  // Its command takes no plugin.
  esbuild: {
    command: ['build.js'],
    files: {
      'build.js': `require('esbuild').build({ entryPoints: ['src/main.js'], outdir: 'dist', bundle: true, plugins: [require('fn.macro/esbuild')()] });`,
    },
  },
};

test.for(Object.keys(BUILDS))('%s builds', name => {
  const { command, files } = BUILDS[name];
  const project = createProject(files);
  succeeds(project.node(...command));
  // Babel leaves an `export {}`.
  project.write('out.mjs', project.read('dist/main.js'));
  expect(succeeds(project.node('out.mjs'))).toBe('2,4\n');
});

test('webpack, which ignores `exports`, fails with no plugin', () => {
  const { status, output } = createProject(webpack('').files).node(WEBPACK);
  expect([status, output]).toEqual([2, expect.stringContaining('`npx fn-macro init`')]);
});

describe('with a config that is loaded as CommonJS', () => {
  const CONFIG = { 'vite.config.ts': recipe('Vite')['vite.config.js'] };
  const vite = (name, files, ...args) => {
    const project = createProject({ ...CONFIG, ...files });
    return { project, ...project.node(old(`${name}/bin/vite.js`), ...args) };
  };

  test('Vite builds', () => {
    const { project, ...run } = vite('vite', {}, 'build', '--ssr', 'src/main.js');
    succeeds(run);
    expect(succeeds(project.node('dist/main.mjs'))).toBe('2,4\n');
  });

  test.for([
    ['an inlined', ''],
    ['a copied', `// ${'x'.repeat(5000)}`],
  ])('Vite refuses %s asset with calls', ([, padding]) => {
    const files = {
      'index.html': '<script type="module" src="/page.js"></script>',
      'page.js': "console.log(new URL('./src/main.js', import.meta.url));",
      'src/main.js': MAIN + padding,
    };
    const { status, output } = vite('vite', files, 'build');
    expect([status, output]).toEqual([1, expect.stringContaining('is shipped as an asset')]);
  });

  test('Vite fails with no plugin', () => {
    const files = {
      'vite.config.ts': 'export default {};',
      'index.html': '<script type="module" src="/src/main.js"></script>',
    };
    const { status, output } = vite('vite', files, 'build');
    expect([status, output]).toEqual([1, expect.stringContaining('`npx fn-macro init`')]);
  });

  test('Vite 5.0 is too old', () => {
    const { status, output } = vite('vite-5.0', {}, 'build', '--ssr', 'src/main.js');
    expect([status, output]).toEqual([1, expect.stringMatching(/Vite 5\.0\.\d+ is not supported/)]);
  });

  test('Vitest runs', () => {
    const project = createProject({
      ...CONFIG,
      'a.test.ts': `${IMPORT} import { expect, test } from 'vitest';
        test('doubles', () => expect([1].map(fn($ * 2))).toEqual([2]));`,
    });
    expect(succeeds(project.node(old('vitest/vitest.mjs'), 'run'))).toContain('1 passed');
  });
});

describe('Bun', () => {
  const [forBuild, forPreload] = ['1.1', '1.2'].map(version => old(`bun-${version}/bin/bun`));
  const create = heading =>
    createProject({ ...recipe(heading), 'package.json': { type: 'module' } });

  test('builds', () => {
    const project = create('Bun');
    succeeds(project.run(forBuild, ['build.js']));
    expect(succeeds(project.node('dist/main.js'))).toBe('2,4\n');
  });

  test('preloads, or is too old for that', () => {
    const project = create('Bun without a build');
    expect(succeeds(project.run(forPreload, ['src/main.js']))).toBe('2,4\n');
    expect(project.run(forBuild, ['src/main.js']).output).toContain('Bun 1.1.38 is not supported');
  });
});

test.for(['jest', 'jest-28'])('%s runs the transformer, with exact columns', name => {
  const line = "test('fails', () => expect([1].map(fn($1 * 2))).toEqual([]));";
  const project = createProject({
    'package.json': {
      jest: { transform: { '\\.ts$': ['fn.macro/jest', { transformer: './typescript.js' }] } },
    },
    // Jest 27's transformers, ts-jest among them, may give the code alone.
    'typescript.js': `exports.process = (source, fileName) => {
      const options = { fileName, compilerOptions: { inlineSourceMap: true } };
      const code = require('typescript').transpileModule(source, options).outputText;
      return ${name === 'jest' ? 'code' : '{ code }'};
    };`,
    'a.test.ts': `${IMPORT}\ntest('passes', () => expect([1].map(fn($ * 2))).toEqual([2]));\n${line}`,
  });
  const { output } = project.node(old(`${name}/bin/jest.js`), '--no-cache');
  expect(output).toContain('1 failed, 1 passed');
  expect(output).toContain(`a.test.ts:3:${line.indexOf('toEqual') + 1}`);
});

// package.json pins babel-preset-current-node-syntax, since a later one refuses Babel 7.13.
test.for(['fn.macro/babel', 'macros'])('Jest runs babel-jest with %s', plugin => {
  const project = createProject({
    '.babelrc': { plugins: [plugin, '@babel/plugin-transform-modules-commonjs'] },
    'a.test.js': `${IMPORT}\ntest('passes', () => expect([1].map(fn($ * 2))).toEqual([2]));`,
  });
  const { status, output } = project.node(old('jest/bin/jest.js'), '--no-cache');
  expect([status, output]).toEqual([0, expect.stringContaining('1 passed')]);
});

const tsconfig = (options, more) => ({
  compilerOptions: { strict: true, noEmit: true, target: 'es2022', types: [], ...options },
  ...more,
});

describe.for([
  ['4.9', 'typescript-4.9'],
  ['5.0', 'typescript-5.0'],
])('TypeScript %s', ([version, alias]) => {
  const create = files => createProject(files, { typescript: alias });
  const TSC = 'node_modules/typescript/bin/tsc';

  test.for(['commonjs', 'node16'])('reads every declaration as `%s`', module => {
    const imports = ENTRIES.map(name => `import * as _${name} from 'fn.macro/${name}';`).join('\n');
    const uses = "import vite from 'fn.macro/vite'; vite({ include: 'a' }).name.length;";
    let accepted = readFileSync(join(import.meta.dirname, '../runtime-types/accepted.ts'), 'utf8');
    accepted = accepted.replace('(await Promise.resolve(1))', '1');
    // In 4.9, a placeholder among an operator's operands hides the types of the others.
    if (version === '4.9') accepted = accepted.replace(/.*2n.*|.*not a number\n.*/g, '');
    const project = create({
      'tsconfig.json': tsconfig({ module, esModuleInterop: true }),
      'entries.mts': imports + uses,
      'entries.cts': imports + uses,
      'accepted.ts': accepted,
    });
    expect(project.node(TSC)).toMatchObject({ output: '', status: 0 });
  });

  test('a default import works without `esModuleInterop`', () => {
    const project = create({
      'tsconfig.json': tsconfig({ module: 'commonjs', noEmit: false }),
      'config.ts': "import vite from 'fn.macro/vite'; console.log(typeof vite().name);",
    });
    succeeds(project.node(TSC));
    expect(succeeds(project.node('config.js'))).toBe('string\n');
  });

  test('`run tsc` finds a typo, and so does `check` unless it is too old', () => {
    const project = create({ 'tsconfig.json': tsconfig({ module: 'commonjs' }), 'a.ts': TYPO });
    const error = /^a\.ts\(2,47\): error TS2339: Property 'nmae'.*\n$/;
    expect(project.node(CLI, 'run', process.execPath, TSC).output).toMatch(error);
    expect(project.node(CLI, 'check').output).toMatch(
      version === '4.9' ? /TypeScript 4\.9\.3 is not supported\. Install 5\.0/ : error,
    );
  });
});

test('`check` follows references on TypeScript 5.0', () => {
  const options = { composite: true, noEmit: false, module: 'commonjs', outDir: 'out' };
  const project = createProject(
    {
      'lib/tsconfig.json': tsconfig(options),
      'lib/index.ts': `${IMPORT}\nexport const sizes = ['a'].map(fn($.length));`,
      'app/tsconfig.json': tsconfig(options, { references: [{ path: '../lib' }] }),
      'app/index.ts': "import { sizes } from '../lib';\nexport const first: string = sizes[0];",
    },
    { typescript: 'typescript-5.0' },
  );
  expect(project.node(CLI, 'check', '-p', 'app').stdout).toMatch(
    /^app\/index\.ts\(2,14\).*TS2322.*\n$/,
  );
});

test('tsserver finds a typo', async () => {
  const files = {
    'tsconfig.json': tsconfig({ module: 'commonjs', plugins: [{ name: 'fn.macro/typescript' }] }),
  };
  const project = createProject({ ...files, 'a.ts': TYPO }, { typescript: 'typescript' });
  const editor = await startTsserver(project.dir);
  onTestFinished(() => void editor.stop());
  await editor.open('a.ts', TYPO);
  expect(await editor.request('semanticDiagnosticsSync', { file: 'a.ts' })).toMatchObject([
    { code: 2339, start: { line: 2, offset: 47 } },
  ]);
});

test('vue-tsc finds a typo, or says that it is too old', () => {
  const project = createProject({
    'tsconfig.json': tsconfig(
      { module: 'esnext', moduleResolution: 'bundler', skipLibCheck: true },
      { vueCompilerOptions: { plugins: ['fn.macro/vue'] }, include: ['*.vue'] },
    ),
    'App.vue': `<script setup lang="ts">\n${TYPO.replace('export ', '')}\n</script>`,
  });
  const check = name => project.node(old(`${name}/bin/vue-tsc.js`)).output;
  expect(check('vue-tsc')).toMatch(/App\.vue\(3,40\).*'nmae' does not exist/);
  expect(check('vue-tsc-2.0')).toMatch(/App\.vue\(2,16\).*Install 2\.1 or later/);
});

test('Svelte compiles what the preprocessor gives it', () => {
  const project = createProject({
    'build.mjs': `import { writeFileSync } from 'node:fs';
      import fn from 'fn.macro/svelte';
      import { compile, preprocess } from 'svelte/compiler';
      const source = "<script>${IMPORT} const all = [1, 2].map(fn($ * 2));</script>{all}";
      const { code } = await preprocess(source, [fn()], { filename: 'App.svelte' });
      writeFileSync('app.mjs', compile(code, { generate: 'ssr' }).js.code);
      console.log((await import('./app.mjs')).default.render().html);`,
  });
  expect(succeeds(project.node('build.mjs'))).toBe('2,4\n');
});
