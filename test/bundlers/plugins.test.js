import { build as esbuild } from 'esbuild';
import bunPlugin from 'fn.macro/bun';
import esbuildPlugin from 'fn.macro/esbuild';
import rolldownPlugin from 'fn.macro/rolldown';
import rollupPlugin from 'fn.macro/rollup';
import rspackPlugin from 'fn.macro/rspack';
import vitePlugin from 'fn.macro/vite';
import webpackPlugin from 'fn.macro/webpack';
import { build as rolldown } from 'rolldown';
import { build as vite } from 'vite';
import { describe, expect, test, vi } from 'vitest';
import { createProject, MISTAKE, succeeds } from '../support/project.js';
import { fromBun, fromWebpack, loaderRule } from './stand-ins.js';

vi.stubGlobal('Bun', { version: '1.5.0' });

const IMPORT = "import fn from 'fn.macro';";
const APP = {
  'main.js': `${IMPORT} import total from './total.js'; console.log(total([1, 2].map(fn($ * 10))));`,
  'total.js': `${IMPORT} export default xs => xs.reduce(fn($1 + $2));`,
};

const inRolldown = ({ path }, plugin) =>
  rolldown({
    input: path('main.js'),
    plugins: [plugin],
    output: { dir: path('dist'), sourcemap: true },
  });

const inEsbuild = ({ dir }, plugin) =>
  esbuild({
    absWorkingDir: dir,
    entryPoints: ['main.js'],
    outdir: 'dist',
    bundle: true,
    sourcemap: true,
    logLevel: 'silent',
    plugins: [plugin],
  });

const inVite = ({ dir }, plugin, build = { ssr: 'main.js' }) =>
  vite({ root: dir, configFile: false, logLevel: 'silent', plugins: [plugin], build });

const BUILDS = {
  Vite: (project, options) => inVite(project, vitePlugin(options)),
  Rolldown: (project, options) => inRolldown(project, rolldownPlugin(options)),
  esbuild: (project, options) => inEsbuild(project, esbuildPlugin(options)),
  "Rollup's plugin, in Rolldown": (project, options) => inRolldown(project, rollupPlugin(options)),
  'a stand-in for webpack': (project, options) =>
    inRolldown(project, fromWebpack(webpackPlugin(options))),
  'a stand-in for Rspack': (project, options) =>
    inRolldown(project, fromWebpack(rspackPlugin(options))),
  'a stand-in for Bun': (project, options) => inEsbuild(project, fromBun(bunPlugin(options))),
};

function expectExpanded(project) {
  expect(succeeds(project.node('dist/main.js'))).toBe('30\n');
  expect(project.read('dist/main.js')).not.toContain('fn.macro');
}

describe.for(Object.entries(BUILDS))('%s', ([, build]) => {
  test('builds an app that runs', async () => {
    const project = createProject(APP);
    await build(project);
    expectExpanded(project);
  });

  test('fails on a mistake, and shows its line', async () => {
    await expect(build(createProject({ 'main.js': MISTAKE }))).rejects.toThrow(
      /cannot be mixed[^]*3 \| export const bad/,
    );
  });

  test('fails on a module that is left unexpanded', async () => {
    await expect(build(createProject(APP), { exclude: '**/total.js' })).rejects.toThrow(
      'total.js imports fn.macro',
    );
  });
});

test('the loader works with no plugin', async () => {
  const project = createProject(APP);
  await inRolldown(project, loaderRule());
  expectExpanded(project);
});

test('Vite expands dependencies under `exclude: []`', async () => {
  const project = createProject({
    'main.js': APP['main.js'].replace('./total.js', 'total'),
    'node_modules/total/package.json': { name: 'total', type: 'module', main: 'index.js' },
    'node_modules/total/index.js': APP['total.js'],
  });
  await BUILDS.Vite(project, { exclude: [] });
  expectExpanded(project);
});

test('Vite fails on a script that it would ship as a file', async () => {
  const project = createProject({
    ...APP,
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': "import url from './total.js?url'; console.log(url);",
  });
  await expect(inVite(project, vitePlugin(), {})).rejects.toThrow(
    /total\.js imports fn\.macro.*`\?worker&url`/,
  );
});
