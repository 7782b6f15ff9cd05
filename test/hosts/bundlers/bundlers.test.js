import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import {
  BUN,
  createProject,
  createTypedProject,
  installed,
  MISTAKE,
  tsconfig,
  TYPESCRIPTS,
} from '../support.js';

const APP = {
  'src/main.js': `import fn from 'fn.macro';
import { total } from './total.js';
console.log(total([{ price: 2 }, { price: 3 }]), ['é😀'].map(fn($.marker ?? $.length)).join());`,
  'src/total.js':
    "import { fn } from 'fn.macro'\nexport const total = xs => xs.reduce(fn($1 + $2.price), 0)",
};

const MARKER_COLUMN = APP['src/main.js'].split('\n')[2].indexOf('$.marker');

/** Where the bundle's source map says that `$.marker` was written. */
function findMarker(project) {
  const bundle = project.read('dist/main.js');
  const lines = bundle.slice(0, bundle.indexOf('.marker')).split('\n');
  const map = new TraceMap(project.read('dist/main.js.map'));
  return originalPositionFor(map, { line: lines.length, column: lines.at(-1).length - 1 });
}

/** webpack's and Rspack's command lines are separate packages, so this stands in for them. */
const compileWith = (name, config) => project => {
  project.write(
    'run.js',
    `import compile from '${name}';
    import config from './${config}';
    compile({ mode: 'production', ...config }, (error, stats) => {
      console.log(error ?? stats.toString('errors-warnings'));
      process.exitCode = error || stats.hasErrors() ? 1 : 0;
    });`,
  );
  return project.node('run.js');
};

const BUNDLERS = {
  Rollup: project => project.node(installed('rollup/dist/bin/rollup'), '--config'),
  Rolldown: project => project.node(installed('rolldown/bin/cli.mjs'), '--config'),
  webpack: compileWith('webpack', 'webpack.config.js'),
  Rspack: compileWith('@rspack/core', 'rspack.config.js'),
  esbuild: project => project.node('build.js'),
  Bun: project => project.run(BUN, ['build.js']),
};

describe.for(Object.keys(BUNDLERS))('%s', name => {
  const [[configName, config]] = Object.entries(recipe(name));
  const build = (files, edit = text => text) => {
    const project = createProject({ ...APP, [configName]: edit(config), ...files });
    return { project, ...BUNDLERS[name](project) };
  };

  test('builds an app that runs, with no trace and an exact map', () => {
    const { project, ...run } = build();
    succeeds(run);
    expect(succeeds(project.node('dist/main.js'))).toBe('5 3\n');

    expect(project.read('dist/main.js')).not.toContain('fn.macro');
    // Bun does not read a plugin's map, so there only the line is exact.
    expect(findMarker(project)).toMatchObject(
      name === 'Bun' ? { line: 3 } : { line: 3, column: MARKER_COLUMN },
    );
  });

  test('shows a mistake at its place', () => {
    const { status, output } = build({ 'src/total.js': MISTAKE });
    expect(status).toBe(1);
    // esbuild counts columns from 0.
    expect(output).toContain(name === 'esbuild' ? 'total.js:3:26' : 'total.js:3:27');
    expect(output).toContain('cannot be mixed');
    expect(output).toContain('> 3 | export const bad');
  });
});

test('Rolldown has an exact map when a later output wants none', () => {
  const project = createProject({
    ...APP,
    'rolldown.config.js': `import fn from 'fn.macro/rolldown';
      export default { input: 'src/main.js', plugins: [fn()], output: [{ dir: 'dist', sourcemap: true }, { dir: 'plain' }] };`,
  });
  succeeds(BUNDLERS.Rolldown(project));
  expect(findMarker(project)).toMatchObject({ line: 3, column: MARKER_COLUMN });
});

test.for(['esbuild', 'Bun'])('%s takes TypeScript, and JSX in .js', name => {
  const project = createProject({
    'build.js': recipe(name)['build.js'].replace('outdir', "loader: { '.js': 'jsx' }, outdir"),
    'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h', allowJs: true } },
    'src/main.js': `import fn from 'fn.macro'; import { h } from './h.ts'; console.log(fn(<b>{$}</b>)(1));`,
    'src/h.ts': "import fn from 'fn.macro'; export const h = fn<string>(`${$1}:${$3 as number}`);",
  });
  succeeds(BUNDLERS[name](project));
  expect(succeeds(project.node('dist/main.js'))).toBe('b:1\n');
});

test("Bun's runtime takes the plugin as a preload", () => {
  const project = createProject({
    ...APP,
    ...recipe('Bun without a build'),
    'plain.tsx': "import './src/main.js'; import n from './old.cjs'; console.log(n as number);",
    'old.cjs': 'module.exports = 1;',
  });
  expect(succeeds(project.run(BUN, ['plain.tsx']))).toBe('5 3\n1\n');
});

test('a CommonJS configuration can require every entry', () => {
  const project = createProject({
    ...APP,
    'rollup.config.cjs': `for (const name of 'babel vite rolldown esbuild webpack rspack bun loader'.split(' ')) {
        const entry = require('fn.macro/' + name);
        require('node:assert').ok(typeof entry === 'function' && entry.default === entry, name);
      }
      for (const name of 'jest typescript svelte vue eslint'.split(' ')) {
        const entry = require('fn.macro/' + name);
        require('node:assert').equal(entry.default, entry, name);
      }
      module.exports = { input: 'src/main.js', output: { dir: 'dist' }, plugins: [require('fn.macro/rollup')()] };`,
  });
  succeeds(BUNDLERS.Rollup(project));
  expect(succeeds(project.node('dist/main.js'))).toBe('5 3\n');
});

test.for(Object.entries(TYPESCRIPTS))(
  "TypeScript %s accepts each plugin as its host's",
  ([, name]) => {
    const hosts = {
      vite: 'Plugin',
      rollup: 'Plugin',
      rolldown: 'Plugin',
      esbuild: 'Plugin',
      webpack: 'WebpackPluginInstance',
    };
    const source = Object.entries(hosts)
      .map(
        ([host, type]) => `import ${host} from 'fn.macro/${host}';
      export const ${host}Plugin: import('${host}').${type} = ${host}({ include: ['a', /b/] });`,
      )
      .join('\n');
    const project = createProject({
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          noEmit: true,
          module: 'nodenext',
          skipLibCheck: true,
          types: [],
        },
      },
      'a.mts': source,
      'b.cts': `${source}\nimport required = require('fn.macro/vite');\nrequired();`,
    });
    expect(project.node(installed(`${name}/bin/tsc`)).output).toBe('');
  },
);

test.for(['commonjs', 'nodenext'])('ts-node runs a CommonJS configuration as `%s`', module => {
  const project = createTypedProject('5.9', {
    'package.json': {},
    'tsconfig.json': tsconfig({ module }),
    'webpack.config.ts': `import fn from 'fn.macro/webpack';
      // @ts-expect-error
      void (() => fn({ include: 1 }));
      console.log(typeof fn().apply);`,
  });
  const run = project.node(installed('ts-node/dist/bin.js'), 'webpack.config.ts');
  expect(succeeds(run)).toBe('function\n');
});
