// Each tool under `fn-macro run`, against the same tool on the twin.
import { delimiter, dirname } from 'node:path';
import { expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { CLI, installed, NODE_24, tsconfig } from '../support.js';
import { createTwins, filesIn } from './twins.js';

const BUNDLER = tsconfig(
  { module: 'preserve', noEmit: true },
  { include: ['src/**/*', 'src/**/*.vue'] },
);
const SCRIPT = `§
const users = [{ name: 'a', tags: ['b'] }];
const sizes = users.flatMap(«$.tags.map(t => t.length)»);
const names = users.map(«$.nmae»);
`;
const TYPO = `:4:${SCRIPT.split('\n')[3].indexOf('«') + 'fn($.'.length + 1}`;

function shell(project, command) {
  const folders = [
    dirname(NODE_24),
    project.path('node_modules/.bin'),
    installed('.bin'),
    process.env.PATH,
  ];
  return project.run('sh', ['-c', command], {
    env: { PATH: folders.join(delimiter), ASTRO_TELEMETRY_DISABLED: '1' },
  });
}

/** Runs a command on both, and gives the projects and our output. Only columns and times may differ. */
function compare(files, command) {
  const [macro, twin] = createTwins(files);
  const run = shell(macro, `fn-macro run ${command}`);
  const essence = ({ status, output }, { dir }) => ({
    status,
    output: output
      .replaceAll(dir, '')
      .replace(/node:\d+|\d+:\d+:\d+|[\d.]+ ?[mµ]?s\b/g, '')
      .replace(/(?<=\d)([:,])\d+ */g, '$1'),
  });
  expect(essence(run, macro)).toEqual(essence(shell(twin, command), twin));
  return { macro, twin, ...run };
}

const scriptOf = heading =>
  /^fn-macro run (.*)/.exec(JSON.parse(recipe(heading)['package.json']).scripts.check)[1];

test('vue-tsc, with the recipe', () => {
  const component = `<script setup lang="ts">${SCRIPT}</script>\n<template>{{ sizes[0].nope }}{{ names }}</template>`;
  const { output } = compare(
    { 'tsconfig.json': BUNDLER, 'src/App.vue': component },
    scriptOf('Vue'),
  );
  expect(output.match(/App\.vue\(\d+,\d+/g).map(place => place.replace(/[(,]/g, ':'))).toEqual([
    `App.vue${TYPO}`,
    'App.vue:6:23',
  ]);
});

test('svelte-check, with the recipe', () => {
  const component = `<script lang="ts">${SCRIPT}</script>\n{sizes}{names}`;
  const { output } = compare(
    { 'tsconfig.json': BUNDLER, 'src/App.svelte': component },
    scriptOf('Svelte'),
  );
  expect(output).toContain(`App.svelte${TYPO}`);
  expect(output).toContain('1 error');
});

test('astro check', () => {
  const page = `---\n${SCRIPT.replace('\n', '')}---\n<ul>{sizes.map(«<li>{$.nope}</li>»)}{names}</ul>`;
  const { output } = compare(
    { 'tsconfig.json': { extends: 'astro/tsconfigs/strict' }, 'src/pages/index.astro': page },
    'astro check',
  );
  expect(output).toContain(`index.astro${TYPO}`);
  expect(output).toContain('2 errors');
});

const REACT = `import { useState } from 'react';§
export function List({ items }) {
  const [text, setText] = useState('');
  return <ul onInput={«setText($.target.value)»}>{text}{items.map(«<li>{$.name}</li>»)}</ul>;
}
`;

test('oxlint', () => {
  const config = { plugins: ['react'], categories: { correctness: 'error' } };
  const { output, macro } = compare(
    {
      '.oxlintrc.json': config,
      '.git/HEAD': '',
      '.gitignore': 'node_modules/\nskipped.js',
      'skipped.js': 'debugger',
      'a.jsx': REACT,
    },
    'oxlint --format unix',
  );
  expect(output.match(/^\S+:\d+:\d+/gm)).toEqual([
    `a.jsx:4:${macro.read('a.jsx').split('\n')[3].indexOf('map') + 1}`,
  ]);
});

test('Biome, whose fix is carried over', () => {
  const files = {
    'biome.json': { linter: { domains: { react: 'all' } } },
    'a.jsx': `${REACT}let fixed = [1].map(«$ + 1»);\nList(fixed);\n`,
  };
  const { output, macro } = compare(
    files,
    'biome lint --write --only=useJsxKeyInIterable --only=useConst --reporter=summary a.jsx',
  );
  expect(output).toContain('useJsxKeyInIterable');
  expect(macro.read('a.jsx')).toContain('const fixed = [1].map(fn($ + 1));');
});

test('ESLint in a Svelte project', () => {
  const config = `import js from '@eslint/js'; import svelte from 'eslint-plugin-svelte';
    export default [js.configs.recommended, ...svelte.configs.recommended];`;
  const component = '<script>§\nconst all = [1].map(«$ + nope»);\n</script>\n{all}';
  const { output } = compare(
    { 'eslint.config.js': config, 'src/A.svelte': component },
    `node ${installed('eslint/bin/eslint.js')} src`,
  );
  expect(output).toMatch(/2:28 +error +'nope' is not defined[^]*1 problem/);
});

test('tsdown with dts', () => {
  const files = {
    'tsconfig.json': tsconfig({ module: 'preserve' }),
    'src/index.ts':
      "§\nimport { one } from 'bundled';\nexport const names = (users: { name: string }[]) => [one, ...users.map(«$.name»)];",
    'node_modules/bundled/index.js': 'export const one = String(1);',
    'node_modules/bundled/index.d.ts': 'export const one: string;',
  };
  const { macro, twin, status } = compare(files, 'tsdown --dts --sourcemap --log-level error');
  expect([status, filesIn(macro, 'dist')]).toEqual([0, filesIn(twin, 'dist')]);
  expect(macro.read('dist/index.d.mts')).toContain('=> string[]');
});

test('tsx in a CommonJS package', () => {
  const files = {
    'package.json': {},
    'a.ts': '§\nconsole.log([1].map(«$ + 1»), require.main === module);',
  };
  expect(compare(files, 'tsx a.ts').output).toBe('[ 2 ] true\n');
});

test("Playwright's test runner", () => {
  const spec = `import { expect, test } from '@playwright/test';§
test('passes', () => expect([1].map(«$ + 1»)).toEqual([2]));`;
  const { output, macro } = compare({ 'a.spec.ts': spec }, 'playwright test --reporter=list,html');
  expect(output).toContain('1 passed');
  expect(macro.read('playwright-report/index.html')).toContain('<html');
});

test('a dev server serves the arrows, and each edit', async () => {
  const [project] = createTwins({ 'a.js': '§\nexport default «$ + 1»;' });
  const { prints } = project.start([CLI, 'run', 'vite', '--host', '127.0.0.1']);
  const [url] = /http:\S+/.exec(await prints(/http:\S+\s/));
  const served = async () => (await fetch(`${url}a.js`)).text();
  expect(await served()).toContain('$ => $ + 1');
  project.write('a.js', project.read('a.js').replace('+', '-'));
  await expect.poll(served, { timeout: 20_000 }).toContain('$ => $ - 1');
});
