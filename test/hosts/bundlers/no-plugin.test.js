// A build with no plugin of ours must fail, and dev servers must go on working.
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PACKAGE, ROOT } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
import { BUN, createProject, installed } from '../support.js';

const USE = 'console.log([1].map(fn($ + 1)).join());';
const SOURCES = {
  import: `import fn from 'fn.macro'; ${USE}`,
  require: `const fn = require('fn.macro'); ${USE}`,
};
const MESSAGE = /fn\.macro was not expanded.*`npx fn-macro init`/;
const env = {
  NEXT_TELEMETRY_DISABLED: '1',
  EXPO_NO_TELEMETRY: '1',
  EXPO_OFFLINE: '1',
  EXPO_NO_WEB_SETUP: '1',
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_HIDE_BANNER: 'true',
};

const bin = (name, args, files) => ({
  files,
  command: [process.execPath, installed(`.bin/${name}`), ...args.split(' ')],
});
const script = code => ({ files: { 'build.mjs': code }, command: [process.execPath, 'build.mjs'] });
const esbuild = options =>
  script(`import { build } from 'esbuild';
    await build({ entryPoints: ['main.js'], bundle: true, outdir: 'dist', ${options} });`);
const webpack = (name, options) =>
  script(`import compile from '${name}';
    compile({ mode: 'production', entry: './main.js', ${options} }, (error, stats) => {
      console.log(error ?? stats.toString('errors-only'));
      process.exitCode = error || stats.hasErrors() ? 1 : 0;
    });`);
const bun = target => ({
  command: [BUN, 'build', 'main.js', '--outdir=dist', `--target=${target}`],
});
const next = args =>
  bin('next', args, {
    'next.config.mjs': `export default { turbopack: { root: ${JSON.stringify(ROOT)} } };`,
    'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
    // No page is rendered during the build, so nothing runs the stub.
    'app/page.js': `import '../main.js'; export const dynamic = 'force-dynamic'; export default () => null;`,
  });
const expo = platform =>
  bin('expo', `export --platform ${platform} --max-workers 1 --no-bytecode`, {
    'package.json': { name: 'app', main: 'main.js', dependencies: { expo: '*' } },
    'app.json': { expo: { platforms: [platform] } },
  });
const VITE_7 = installed('astro/node_modules/vite');
const VITE_5 = installed('../oldest/node_modules/vite');
const PAGE = { 'index.html': '<script type="module" src="/main.js"></script>' };

const BUILDS = {
  Vite: bin('vite', 'build', PAGE),
  'Vite for a server': bin('vite', 'build --ssr main.js'),
  'Vite 7 for a server': {
    command: [process.execPath, `${VITE_7}/bin/vite.js`, 'build', '--ssr', 'main.js'],
  },
  esbuild: esbuild(''),
  'esbuild for Node': esbuild("platform: 'node'"),
  'esbuild for Node, with conditions': esbuild("platform: 'node', conditions: ['source']"),
  webpack: webpack('webpack', ''),
  'webpack for Node': webpack('webpack', "target: 'node'"),
  Rspack: webpack('@rspack/core', ''),
  Rollup: bin('rollup', 'main.js --dir dist --plugin node-resolve --plugin commonjs'),
  Rolldown: bin('rolldown', 'main.js --dir dist'),
  'Rolldown for Node': bin('rolldown', 'main.js --dir dist --platform node'),
  'Bun for browsers': bun('browser'),
  'Bun for Bun': bun('bun'),
  'Next.js': next('build'),
  'Next.js with webpack': next('build --webpack'),
  Metro: expo('web'),
  Wrangler: bin('wrangler', 'deploy --dry-run', {
    'wrangler.json': { name: 'app', main: 'worker.js', compatibility_date: '2025-01-01' },
    'worker.js': "import './main.js'; export default { fetch: () => new Response() };",
  }),
};

/** Hosts treat a package in the project's own node_modules as a dependency. */
function createApp(files) {
  const project = createProject({ 'package.json': {}, ...files });
  cpSync(PACKAGE, project.path('node_modules/fn.macro'), { recursive: true });
  return project;
}

describe.for(Object.keys(SOURCES))('with %s', kind => {
  // Vite leaves a `require` in a server's bundle as it is.
  const builds = Object.keys(BUILDS).filter(
    name => kind === 'import' || !name.endsWith('for a server'),
  );

  test.for(builds)('%s stops, and names the fix', name => {
    const { files, command } = BUILDS[name];
    const project = createApp({ 'main.js': SOURCES[kind], ...files });
    const { status, output } = project.run(command[0], command.slice(1), {
      env: { ...env, XDG_CONFIG_HOME: project.path('.config') },
    });
    expect(output).toMatch(MESSAGE);
    expect(status).toBe(1);
  });

  test('a development build passes, and the program says what to set up', () => {
    const project = createApp({
      'main.js': SOURCES[kind],
      ...webpack('webpack', "mode: 'development'").files,
    });
    succeeds(project.node('build.mjs'));
    expect(project.node('dist/main.js').output).toContain('fn.macro was imported at run time');
  });

  test("Bun's runtime says what to set up", () => {
    const { output } = createApp({ 'main.js': SOURCES[kind] }).run(BUN, ['main.js']);
    expect(output).toContain('error: fn.macro was imported at run time');
  });
});

test.for([
  ['8', installed('vite')],
  ['7', VITE_7],
  ['5', VITE_5],
])("a source that Vite %s's config imports gets our message", ([, vite]) => {
  const project = createApp({
    'main.js': SOURCES.import,
    'vite.config.mts': "import './main.js'; export default {};",
  });
  const { status, output } = project.node(`${vite}/bin/vite.js`, 'build');
  expect(output).toMatch(/fn\.macro was not expanded\. Write arrows in what a config imports/);
  expect(status).toBe(1);
});

describe.for([
  ['8', installed('vite')],
  ['7', VITE_7],
])('where only Babel expands the calls, Vite %s', ([, vite]) => {
  const create = conditions =>
    createApp({
      ...PAGE,
      'main.js': `import 'dependency'; ${SOURCES.import}`,
      'node_modules/dependency/package.json': { name: 'dependency' },
      'node_modules/dependency/index.js': 'globalThis.loaded = true;',
      'vite.config.mjs': `import { transformSync } from '@babel/core';
        const transform = (code, filename) => filename.endsWith('/main.js')
          ? transformSync(code, { filename, configFile: false, plugins: ['macros'] }) : null;
        export default { resolve: { conditions: ${conditions} }, plugins: [{ name: 'babel', transform }],
          build: { modulePreload: false } };`,
    });

  // A list of conditions replaces Vite's own, `development` included.
  test.for(['undefined', "['source']"])('pre-bundles with the conditions %s', conditions => {
    const project = create(conditions);
    succeeds(project.node(`${vite}/bin/vite.js`, 'optimize'));
    expect(existsSync(project.path('node_modules/.vite/deps/dependency.js'))).toBe(true);
  });

  test('builds', () => {
    const project = create('undefined');
    succeeds(project.node(`${vite}/bin/vite.js`, 'build'));
    const [bundle] = readdirSync(project.path('dist/assets'));
    expect(succeeds(project.node(`dist/assets/${bundle}`))).toBe('2\n');
  });
});
