// Our rules and our processor must not throw, whatever they are given.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import angularParser from '@angular-eslint/template-parser';
import markdown from '@eslint/markdown';
import graphql from '@graphql-eslint/eslint-plugin';
import html from '@html-eslint/eslint-plugin';
import { Linter } from 'eslint';
import astro from 'eslint-plugin-astro';
import svelte from 'eslint-plugin-svelte';
import vue from 'eslint-plugin-vue';
import fn from 'fn.macro/eslint';
import ts from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { installed } from '../support.js';
import { IMPORT, RELEASES } from './versions.js';

const ALL_OURS = {
  rules: Object.fromEntries(Object.keys(fn.rules).map(name => [`fn/${name}`, 'error'])),
};
const CONFIG = fn.compose([
  {
    files: ['**/*.{js,jsx,cjs,mjs}'],
    languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
  },
  { files: ['**/*.{ts,tsx}'], languageOptions: { parser: ts.parser } },
  vue.configs['flat/base'],
  svelte.configs.base,
  astro.configs.base,
  { files: ['**/*.{vue,svelte}'], languageOptions: { parserOptions: { parser: ts.parser } } },
  ALL_OURS,
]);

/** ESLint turns what `preprocess` throws into a message. */
const crashes = messages => messages.filter(({ message }) => message.startsWith('Preprocessing'));

const SMALL = [
  '',
  '\uFEFF',
  '\n\n',
  '// fn.macro',
  "/* import fn from 'fn.macro' */",
  '#!/usr/bin/env node',
  "'use strict'",
  "'fn.macro'",
  "import './a.js';",
  "import a from 'a'",
  "require('a')",
  "const a = require('a');",
  'export {}',
  IMPORT,
  "import 'fn.macro'",
  "require('fn.macro')",
  `${IMPORT}fn(`,
  `${IMPORT}fn()`,
  `${IMPORT}fn($ + $2) // eslint-disable-line`,
  "import a from 'a'; export default [].map(x => x.a)",
];

describe.for(RELEASES)('%s', async name => {
  const { Linter } = await import(name);
  test.for(['a.js', 'a.cjs', 'a.ts', 'a.d.ts'])('on a nearly empty %s', file => {
    for (const code of SMALL)
      expect(crashes(new Linter().verifyAndFix(code, CONFIG, file).messages), code).toEqual([]);
  });
});

test.for([
  ['a.vue', code => `<script>${code}</script>`],
  ['a.svelte', code => `<script>${code}</script>`],
  ['a.astro', code => `---\n${code}\n---\n<script>${code}</script>`],
])('on a nearly empty %s', ([file, wrap]) => {
  for (const code of [...SMALL, ...SMALL.map(wrap)])
    expect(crashes(new Linter().verifyAndFix(code, CONFIG, file).messages), code).toEqual([]);
});

const PAGE = `<p>'fn.macro'</p><script type="module">${IMPORT}[1].map(fn($ + 1), x => x.a)</script>`;
const parsedBy = parser => ({ languageOptions: { parser } });

test.for([
  ['the HTML language', 'a.html', PAGE, { plugins: { html }, language: 'html/html' }],
  ["Angular's template parser", 'a.html', PAGE, parsedBy(angularParser)],
  ["GraphQL's parser", 'a.graphql', '{ a(b: "fn.macro") }', parsedBy(graphql.parser)],
  [
    'the Markdown language',
    'a.md',
    `\`\`\`js\n${IMPORT}\`\`\`\n`,
    { plugins: { markdown }, language: 'markdown/gfm' },
  ],
])('on a file that names the package, under %s', ([, file, code, language]) => {
  const own = [{ files: [file], ...language }, ALL_OURS];
  for (const config of [fn.compose(own), [...own, fn.configs.recommended, fn.configs.expanded]])
    expect(new Linter().verify(code, config, file)).toEqual([]);
});

/** Gives a component a call, since prefer-fn writes none there. */
const addCall = code =>
  code.replace(/<script\b[^<>]*>/, tag => `${tag}\n${IMPORT}[].map(fn($.a));`);

const PUBLISHED = [
  'rxjs/src',
  'ra-core/src',
  'reka-ui/src',
  'bits-ui/dist',
  'svelte/src',
  'eslint/lib',
  'astro/components',
]
  .flatMap(folder =>
    readdirSync(installed(folder), { recursive: true }).map(name => join(folder, name)),
  )
  .filter(name => /\.(?:[jt]sx?|vue|svelte|astro)$/.test(name));
const PARTS = 11;

test.for([...Array(PARTS).keys()])('on published files, with and without calls: part %i', part => {
  const names = PUBLISHED.filter((_, index) => index % PARTS === part);
  let withCalls = 0;
  for (const name of names) {
    const code = readFileSync(installed(name), 'utf8');
    const isComponent = /\.(?:vue|svelte|astro)$/.test(name);
    // Fixing lints the file as it is, and then again with the calls that prefer-fn has written.
    const results = (isComponent ? [code, addCall(code)] : [code]).map(text =>
      new Linter().verifyAndFix(text, CONFIG, name),
    );
    const parses = !results[0].messages.some(({ fatal }) => fatal);
    for (const { messages, output } of results) {
      const errors = messages.filter(
        ({ ruleId, fatal }) => ruleId?.startsWith('fn/') || (fatal && parses),
      );
      expect.soft([...crashes(messages), ...errors], name).toEqual([]);
      withCalls += Number(output.includes('fn.macro'));
    }
  }
  expect(names.length).toBeGreaterThan(250);
  expect(withCalls).toBeGreaterThan(30);
});
