// `fn.compose` beside the real plugins that bring a processor. Each file is compared with its twin,
// which has hand-written arrows and is linted without our plugin.
import angular from '@angular-eslint/eslint-plugin-template';
import angularParser from '@angular-eslint/template-parser';
import js from '@eslint/js';
import markdown from '@eslint/markdown';
import graphql from '@graphql-eslint/eslint-plugin';
import { ESLint } from 'eslint';
import { defineConfig } from 'eslint/config';
import astro from 'eslint-plugin-astro';
import oxfmt from 'eslint-plugin-oxfmt';
import prettier from 'eslint-plugin-prettier';
import svelte from 'eslint-plugin-svelte';
import vue from 'eslint-plugin-vue';
import fn from 'fn.macro/eslint';
import ts from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { createProject, tsconfig } from '../support.js';
import { IMPORT, RELEASES } from './versions.js';

const RULES = {
  rules: {
    ...js.configs.recommended.rules,
    eqeqeq: 'error',
    'dot-notation': 'error',
    'prefer-const': 'error',
    // These two tell an arrow from a call.
    'array-callback-return': ['error', { checkForEach: true }],
    'no-loop-func': 'error',
  },
};

// `§` is the import and `«it»` a call. In the twin, all other text has the same position.
const withCalls = text =>
  text
    .replaceAll('§', IMPORT.trim())
    .replaceAll('«', 'fn( ')
    .replaceAll('»', ')')
    .replaceAll('¤', '$ ');
const withArrows = text =>
  text.replaceAll('§', '').replaceAll('«', '_$=>').replaceAll('»', ' ').replaceAll('¤', '_$');

/** A report on `=>` stands where the call starts. */
const summarize = (messages, code) =>
  messages.map(({ ruleId, line, column, severity, message }) => {
    const isOnArrow = code.split('\n')[line - 1]?.startsWith('_$=>', column - 3);
    return `${line}:${isOnArrow ? column - 2 : column} ${severity} ${ruleId} ${message}`;
  });

async function lint(config, filePath, code, { Engine = ESLint, ...options } = {}) {
  const eslint = new Engine({ overrideConfigFile: true, overrideConfig: config, ...options });
  const [result] = await eslint.lintText(code, { filePath });
  return { output: code, ...result };
}

const SCRIPT = `§
let rows = [{ a: 1 }].map(«¤['a'] == missing»);
rows.forEach(«¤.run()»);
// eslint-disable-next-line eqeqeq
rows.map(«¤ == 1»);
// eslint-disable-next-line no-undef, eqeqeq
rows.map(«¤ == 2»);
/* eslint-disable-next-line */
rows.map(«¤ + 3»);`;
const IN_SCRIPT = ['prefer-const', 'dot-notation', 'eqeqeq', 'no-undef', 'array-callback-return'];

const ANGULAR = [
  {
    files: ['**/*.ts'],
    languageOptions: { parser: ts.parser },
    processor: angular.processors['extract-inline-html'],
  },
  {
    files: ['**/*.html'],
    languageOptions: { parser: angularParser },
    plugins: { '@angular-eslint/template': angular },
    rules: {
      '@angular-eslint/template/banana-in-box': 'error',
      '@angular-eslint/template/alt-text': 'error',
    },
  },
];

const SVELTE_TS = [
  ...svelte.configs.recommended,
  { languageOptions: { parserOptions: { parser: ts.parser } } },
];

const HOSTS = {
  Vue: {
    file: 'TheList.vue',
    config: [
      ...vue.configs['flat/essential'],
      {
        files: ['**/*.vue'],
        rules: {
          'vue/comment-directive': ['error', { reportUnusedDisableDirectives: true }],
          'vue/html-quotes': 'error',
        },
      },
    ],
    text: `<script setup>
${SCRIPT}
</script>
<template>
  <!-- eslint-disable-next-line vue/require-v-for-key -->
  <b v-for="row in rows">{{ row }}</b>
  <i v-for='row in rows'>{{ row }}</i>
  <!-- eslint-disable-next-line vue/no-v-html -->
  <br />
</template>
`,
    rules: ['vue/require-v-for-key', 'vue/html-quotes', 'vue/comment-directive'],
  },
  'Vue with TypeScript and two scripts': {
    file: 'TheList.vue',
    config: [
      ...vue.configs['flat/essential'],
      { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: ts.parser } } },
    ],
    text: `<template><i v-for="row in rows">{{ row }}</i></template>
<script lang="ts">
${SCRIPT}
</script>
<script setup lang="ts">
import { computed } from 'vue';
const first: unknown = computed(«rows.push(¤)»);
</script>
`,
    rules: ['vue/require-v-for-key'],
  },
  Svelte: {
    file: 'List.svelte',
    config: [
      ...svelte.configs.recommended,
      { rules: { 'svelte/comment-directive': ['error', { reportUnusedDisableDirectives: true }] } },
    ],
    text: `<script>
${SCRIPT}
</script>
<!-- eslint-disable-next-line svelte/no-at-html-tags -->
{@html rows}
{@html rows}
<!-- eslint-disable-next-line svelte/no-at-debug-tags -->
<br />
`,
    rules: ['svelte/no-at-html-tags', 'svelte/comment-directive'],
  },
  'Svelte with TypeScript': {
    file: 'List.svelte',
    config: SVELTE_TS,
    text: `<script lang="ts">
export let size: number;
${SCRIPT}
$: total = rows.map(«size ? ¤: '$1'»);
</script>
{@html total} {size} $
`,
    rules: ['svelte/no-at-html-tags'],
  },
  Astro: {
    file: 'list.astro',
    config: [...astro.configs.recommended, { rules: { 'astro/no-set-html-directive': 'error' } }],
    text: `---
${SCRIPT}
---
<p set:html={rows} />
{/* eslint-disable-next-line astro/no-set-html-directive */}
<p set:html={rows} />
<ul>{rows.map(«<li>{¤['b'] == 1}</li>»)}</ul>
<script>
  ${SCRIPT.replaceAll('\n', '\n  ')}
</script>
`,
    rules: ['astro/no-set-html-directive'],
  },
  Angular: {
    file: 'list.component.ts',
    config: ANGULAR,
    text: `import { Component } from '@angular/core';
${SCRIPT}
@Component({ providers: rows.map(«¤.b»), template: \`<input ([a])="b" />
  <!-- eslint-disable-next-line @angular-eslint/template/alt-text -->
  <img src="a" />
  <img src="b" />\` })
export class List {}
`,
    rules: ['@angular-eslint/template/banana-in-box', '@angular-eslint/template/alt-text'],
  },
  GraphQL: {
    file: 'query.js',
    config: [
      { files: ['**/*.js'], processor: graphql.processor },
      {
        files: ['**/*.graphql'],
        languageOptions: { parser: graphql.parser },
        plugins: { '@graphql-eslint': graphql },
        rules: { '@graphql-eslint/no-anonymous-operations': 'error' },
      },
    ],
    text: `import { gql } from 'graphql-tag';
${SCRIPT}
rows.map(«¤.send(gql\`
  query { a }
\`)»);
export default gql\`
  # eslint-disable-next-line @graphql-eslint/no-anonymous-operations
  query { b }
\`;
`,
    rules: ['@graphql-eslint/no-anonymous-operations'],
  },
  Markdown: {
    file: 'README.md',
    config: [...markdown.configs.processor, { rules: { 'no-undef': 'error' } }],
    text: `# Title

\`\`\`js
${SCRIPT}
\`\`\`

<!-- eslint-disable eqeqeq -->

\`\`\`js
§
[1].map(«¤ == 1»);
\`\`\`

- In a list:

  \`\`\`js
  §
  [1].map(«¤['c'] == 1»);
  \`\`\`
`,
    rules: [],
  },
};

describe.for(Object.entries(HOSTS))('%s', ([, { file, config: own, text, rules }]) => {
  const config = [RULES, ...own];

  test.for([
    ['LF', text],
    ['CRLF and a BOM', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ])('has the reports of its twin, with %s', async ([, text]) => {
    const ours = await lint(fn.compose(config), file, withCalls(text));
    const twin = await lint(config, file, withArrows(text));
    for (const list of ['messages', 'suppressedMessages'])
      expect(summarize(ours[list], '').sort()).toEqual(
        summarize(twin[list], withArrows(text)).sort(),
      );
    expect(ours.messages.map(({ ruleId }) => ruleId)).toEqual(
      expect.arrayContaining([...IN_SCRIPT, ...rules, null]),
    );
  });

  test('has the fixes of its twin, and keeps its calls', async () => {
    const { output } = await lint(fn.compose(config), file, withCalls(text), { fix: true });
    const twin = await lint(config, file, withArrows(text), { fix: true });
    const asArrows = output
      .replaceAll(IMPORT.trim(), '')
      .replaceAll('$ ', '_$')
      .replace(/fn\( ((?:[^()]|\([^()]*\))*)\)/g, (_, body) => `_$=>${body} `);
    expect(asArrows).toBe(twin.output);
    expect(output).toContain('const rows = [{ a: 1 }].map(fn( $ .a == missing));');
    expect(output.split('fn(')).toHaveLength(text.split('«').length);
  });

  test.for([false, true])('without calls, is linted just as before (fix: %s)', async fix => {
    const code = withArrows(text);
    expect(await lint(fn.compose(config), file, code, { fix })).toEqual(
      await lint(config, file, code, { fix }),
    );
  });

  test('reports an error in a call, and nothing false', async () => {
    const code = withCalls(text.replace('«¤ + 3»', '«¤ + 3»,\n«¤ + $2»'));
    const { messages } = await lint(fn.compose(config), file, code);
    expect(messages.map(({ messageId }) => messageId)).toContain('mixed-placeholders');
    expect(messages.filter(({ message }) => message.includes("'$' is not"))).toEqual([]);
  });
});

test.for(['eslint-8', ...RELEASES])('%s wraps a processor', async name => {
  const { loadESLint } = await import(name);
  const Engine = await loadESLint({ useFlatConfig: true });
  const { file, text, config: own } = HOSTS.Vue;
  const config = [
    { rules: { eqeqeq: 2, 'no-undef': 2, 'array-callback-return': [2, { checkForEach: true }] } },
    ...own,
  ];
  const ours = await lint(fn.compose(config), file, withCalls(text), { Engine });
  const twin = await lint(config, file, withArrows(text), { Engine });
  expect(summarize(ours.messages, '')).toEqual(summarize(twin.messages, withArrows(text)));
  expect(ours.messages.length).toBeGreaterThan(4);
});

test.for([
  ['Vue', '<script setup>\n§\n</script>\n<template>{{ [1].map(«¤») }}</template>'],
  ['Svelte with TypeScript', '<script lang="ts">\n§\n</script>\n{[1].map(«¤»)}'],
  ['Svelte', '<script>\n§\n</script>\n{[1].map(«¤»)}'],
])('a call in a %s template is reported, as in the build', async ([host, text]) => {
  const { file, config } = HOSTS[host];
  const { messages } = await lint(fn.compose(config), file, withCalls(text));
  expect(messages).toMatchObject([{ ruleId: 'fn/valid', messageId: 'call-in-template', line: 4 }]);
});

test("no placeholder is taken for one of Svelte's stores", async () => {
  const component = lambdas =>
    `<script lang="ts">\n${IMPORT}export const all = [${lambdas}];\n</script>\n`;
  const rules = { 'no-extra-parens': 2, 'no-undef': 2, 'fn/prefer-arrow': 2 };
  const config = fn.compose(SVELTE_TS, { rules });
  const code = component("fn({ $ }), fn(($1 + $2)), fn($rest), fn('$' + $1 + $2 + $3)");
  expect(await lint(config, 'a.svelte', code, { fix: true })).toMatchObject({
    output: component("fn({ $ }), fn($1 + $2), fn($rest), (a, b, c) => '$' + a + b + c"),
    messages: [],
  });
});

test('type-aware rules see the type of a placeholder in a component', async () => {
  const code = `<script setup lang="ts">
${IMPORT}const names = [{ name: '' }].map(fn($.name.trim()));
names.map(fn(JSON.parse($)));
</script>\n`;
  const { dir, path } = createProject({
    'tsconfig.json': tsconfig({}, { include: ['*.vue'] }),
    'TheList.vue': code,
  });
  const parserOptions = {
    parser: ts.parser,
    projectService: true,
    tsconfigRootDir: dir,
    extraFileExtensions: ['.vue'],
  };
  const config = fn.compose([
    ...ts.configs.recommendedTypeChecked,
    ...vue.configs['flat/essential'],
    { languageOptions: { parserOptions } },
  ]);
  const { messages } = await lint(config, path('TheList.vue'), code, { cwd: dir });
  expect(messages.map(({ line, ruleId }) => `${line} ${ruleId}`)).toEqual([
    '4 @typescript-eslint/no-unsafe-return',
  ]);
});

describe('layout rules check the text as written', () => {
  const script = `import fn from "fn.macro";\n\nexport const names = [].map(fn($.name));\n`;
  const component = `<script>\n${script}</script>\n`;
  const PRETTIER = {
    plugins: { prettier },
    rules: { 'prettier/prettier': ['error', {}, { usePrettierrc: false }] },
  };
  const oxfmtAs = name => ({
    plugins: { [name]: oxfmt },
    rules: { [`${name}/oxfmt`]: ['error', { useConfig: false }] },
  });
  const released = config => [...config, fn.configs.recommended, fn.configs.expanded];

  test.for([
    ['Prettier', fn.compose([PRETTIER]), 'a.js', script],
    ['Prettier in Vue', fn.compose(vue.configs['flat/base'], PRETTIER), 'a.vue', component],
    ['oxfmt, under configs.expanded', released([oxfmtAs('oxfmt')]), 'a.js', script],
    ['a rule that says it is one', fn.compose([oxfmtAs('unheard-of')]), 'a.js', script],
  ])('%s', async ([, config, file, code]) => {
    expect((await lint(config, file, code)).messages).toEqual([]);
    const untidy = code.replace('$.name', ' $.name ');
    expect((await lint(config, file, untidy)).messages).not.toEqual([]);
    expect(await lint(config, file, untidy, { fix: true })).toMatchObject({
      output: code,
      messages: [],
    });
  });
});

describe('what compose takes', () => {
  const { file, text } = HOSTS.Angular;
  const list = [RULES, ...ANGULAR];
  const reports = async config =>
    summarize((await lint(await config, file, withCalls(text))).messages, '');
  const { recommended, expanded, typed } = fn.configs;

  test.for([
    ['nested lists', () => fn.compose([[RULES], [ANGULAR]])],
    ['several arguments', () => fn.compose(RULES, ANGULAR)],
    ['a promise', () => fn.compose(Promise.resolve(list))],
    ['the result of defineConfig', () => fn.compose(defineConfig({ extends: [list] }))],
    ['its own result', () => fn.compose(fn.compose(list))],
    ['a shared config that it made', () => fn.compose([...list, ...fn.compose([])])],
    ['the configs of earlier versions', () => fn.compose([...list, recommended, expanded, typed])],
  ])('%s', async ([, config]) => {
    expect(await reports(config())).toEqual(await reports(fn.compose(list)));
  });

  test('it changes nothing that it is given, and the user has the last word', async () => {
    const config = Object.freeze([Object.freeze({ rules: { 'fn/valid': 'warn' } })]);
    const { messages } = await lint(fn.compose(config), 'a.js', `${IMPORT}fn($ + $2);`);
    expect(messages).toMatchObject([{ ruleId: 'fn/valid', severity: 1 }]);
  });

  test('it adds no file to those that are linted', async () => {
    const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: fn.compose([]) });
    for (const name of ['a.ts', 'a.vue', 'a.md'])
      expect(await eslint.calculateConfigForFile(name)).toBeUndefined();
  });

  test('its result can be cached and printed', async () => {
    const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: fn.compose(list) });
    expect(JSON.stringify(await eslint.calculateConfigForFile(file))).toContain(
      '"processor":"fn/expanded(extract-inline-html)@',
    );
  });

  test.for(['0.js', '0.mjs'])('a processor may return the whole file as %s', async filename => {
    const processor = {
      preprocess: text => [{ text, filename }],
      postprocess: lists => lists.flat(),
    };
    const config = fn.compose([RULES, { files: ['a.js'], processor }]);
    const { messages } = await lint(config, 'a.js', withCalls('§\n[].forEach(«¤.a»);'));
    expect(messages).toMatchObject([{ ruleId: 'array-callback-return', line: 2, column: 12 }]);
  });

  test('a processor that allows no fixes still allows none', async () => {
    const processor = { preprocess: text => [text], postprocess: lists => lists.flat() };
    const code = withCalls(SCRIPT);
    const { output } = await lint(fn.compose([RULES, { processor }]), 'a.js', code, { fix: true });
    expect(output).toBe(code);
  });

  test('it says what is wrong with its input', async () => {
    expect(() => fn.compose([{ extends: [list] }])).toThrow('fn.compose(defineConfig(...))');
    expect(() => fn.compose([undefined])).toThrow('was given undefined');
    await expect(lint(fn.compose([{ processor: 'no/such' }]), 'a.js', '')).rejects.toThrow(
      'Could not find "such" in plugin "no"',
    );
  });
});
