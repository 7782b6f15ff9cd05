import { Linter } from 'eslint';
import svelte from 'eslint-plugin-svelte';
import vue from 'eslint-plugin-vue';
import fn from 'fn.macro/eslint';
import ts from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { IMPORT, PARSERS } from './versions.js';

const lint = (code, configs, file = 'a.js') =>
  new Linter()
    .verify(code, configs, file)
    .filter(({ ruleId }) => ruleId === null || ruleId.startsWith('fn/'))
    .map(({ ruleId, severity, line, column }) => `${ruleId} ${severity} ${line}:${column}`);

const STRAY = 'users.map($.name);';
const IGNORED = `${IMPORT}users.filter(fn(teams.some(fn($.id === $.teamId))));`;

describe.for(PARSERS)('with %s', parser => {
  const base = parser === 'espree' ? {} : { languageOptions: { parser: ts.parser } };

  test('fn.compose warns', () => {
    const configs = fn.compose([base]);
    expect(lint(STRAY, configs)).toEqual(['fn/no-stray-placeholder 1 1:11']);
    expect(lint(`${IMPORT}f(fn($)); ${STRAY}`, configs)).toEqual([
      'fn/no-stray-placeholder 1 2:21',
    ]);
    expect(lint(IGNORED, configs)).toEqual(['fn/no-ignored-item 1 2:14']);
  });

  test('a misplaced `await` asks for an async arrow', () => {
    const code = `${IMPORT}const f = () => fn.async(await save($));`;
    expect(new Linter().verify(code, fn.compose([base]), 'a.js')).toMatchObject([
      { line: 2, column: 26, message: expect.stringContaining('Write an async arrow') },
    ]);
  });
});

test('the earlier configs do not warn', () => {
  expect(lint(IGNORED + STRAY, [fn.configs.recommended, fn.configs.expanded])).toEqual([]);
});

test.for([
  [['$'], 0],
  [['$', '$9', '$rest'], 1],
  [['$', '$9', '$rest', 'jQuery'], 0],
])('with the globals %j, a stray has %i warnings', ([names, count]) => {
  const globals = Object.fromEntries(names.map(name => [name, 'readonly']));
  expect(lint(STRAY, fn.compose([{ languageOptions: { globals } }]))).toHaveLength(count);
});

test.for([
  ['a.vue', vue.configs['flat/base'], ''],
  ['a.svelte', svelte.configs.base, ''],
  ['a.svelte', svelte.configs.base, `${IMPORT.trim()} f(fn($));`],
])('in %s', ([file, configs, head]) => {
  const code = `<script>${head}\n${STRAY}\n</script>`;
  expect(lint(code, fn.compose(configs), file)).toEqual(['fn/no-stray-placeholder 1 2:11']);
});

test("Svelte's labels, runes and stores are not strays", () => {
  const code =
    '<script>import { rest } from "a"; let a = $state($rest);\n$: b = a;</script>{$rest}';
  expect(lint(code, fn.compose(svelte.configs.base), 'a.svelte')).toEqual([]);
});
