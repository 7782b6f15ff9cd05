import { describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { createProject, createTypedProject, installed, MISTAKE, tsconfig } from '../support.js';
import { IMPORT } from './versions.js';

describe.for(['eslint-9.10', 'eslint-9', 'eslint'])('%s', name => {
  function lint(files, ...args) {
    const project = createTypedProject('6.0', { 'tsconfig.json': tsconfig(), ...files });
    const { stdout, output } = project.node(
      installed(`${name}/bin/eslint.js`),
      'src',
      '--format=json',
      // typescript-eslint builds it on the rule of ESLint 10, whichever runs.
      '--rule={"@typescript-eslint/no-unused-expressions": "off"}',
      ...args,
    );
    expect(stdout, output).toMatch(/^\[/);
    const found = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
      messages.map(
        ({ ruleId, line, column }) =>
          `${filePath.split('/').at(-1)}:${line}:${column} ${ruleId?.split('/').at(-1)}`,
      ),
    );
    return { project, found };
  }

  // The installed `js.configs.recommended` has rules that 9.10 lacks.
  if (name !== 'eslint-9.10')
    test('the recipe', () => {
      const files = {
        'src/a.js': `${IMPORT}export default fn($ + $2);`,
        'src/b.js': 'export default $;',
      };
      expect(lint({ ...recipe('Set-up', 'docs/eslint.md'), ...files }).found).toEqual([
        'a.js:2:23 valid',
        'b.js:1:16 no-stray-placeholder',
        'b.js:1:16 no-undef',
      ]);
    });

  const TYPED = recipe('Type-aware rules', 'docs/eslint.md')['eslint.config.js'];
  const typedWith = (...names) =>
    TYPED.replace(
      'fn.compose(',
      `(list => [...list, ${names.map(each => `fn.configs.${each}`)}])(`,
    );
  const SOURCE = `\uFEFF${IMPORT}declare const users: { name: string }[];
let names = users.map(fn($.name.trim())), size = names[0].length;
export { names, size };
export const unsafe = ['é😀', names.map(fn(size + $2, JSON.parse($1).a))];
// eslint-disable-next-line @typescript-eslint/no-unsafe-return
names.map(fn(JSON.parse($)));
`;

  test('type-aware rules report only what is unsafe, and --fix is sound', () => {
    const without = lint({
      'eslint.config.js': typedWith('recommended'),
      'src/a.ts': SOURCE,
    });
    expect(without.found).toContain('a.ts:3:26 no-unsafe-call');

    const importer = "import { names } from './a.js';\nnames[0].trim();";
    const { project, found } = lint(
      { 'eslint.config.js': TYPED, 'src/a.ts': SOURCE, 'src/b.ts': importer },
      '--fix',
    );
    expect(found).toEqual([
      'a.ts:5:44 no-unsafe-return',
      'a.ts:5:70 no-unsafe-member-access',
      // What remains, as the docs say.
      'b.ts:2:1 no-unsafe-call',
      'b.ts:2:10 no-unsafe-member-access',
    ]);
    expect(project.read('src/a.ts')).toBe(SOURCE.replace('let', 'const'));
  });

  test.for(['compose', 'expanded', 'typed'])(
    'under %s, a floating promise is found, and --fix keeps a comment in use',
    config => {
      const source = `${IMPORT}declare const jobs: { run(): Promise<void> }[];
jobs.map(fn($.run()));
// eslint-disable-next-line
['1'].map(fn(JSON.parse('1')));
['{}'].map(fn(JSON.parse($)));\n`;
      const files = {
        'eslint.config.js': config === 'compose' ? TYPED : typedWith('recommended', config),
        'src/a.ts': source,
      };
      const { project, found } = lint(files, '--fix');
      expect(found).toEqual(['a.ts:3:1 no-floating-promises', 'a.ts:6:15 no-unsafe-return']);
      expect(project.read('src/a.ts')).toBe(source);
    },
  );

  test.for(['projectService: true', 'project: true'])(
    '--fix keeps the assertions that are needed, with %s',
    mode => {
      const source = last => `${IMPORT}declare const rows: { a?: string; b: string }[];
declare function take(text: string): number;
export const a = rows.map(fn(take($.a!))), b = take(rows[0].b${last});\n`;
      const files = {
        'eslint.config.js': TYPED.replace('projectService: true', mode),
        'src/a.ts': source('!'),
      };
      const { project, found } = lint(files, '--fix');
      expect([found, project.read('src/a.ts')]).toEqual([[], source('')]);
    },
  );

  test('--fix damages nothing with `programs` either', () => {
    const config = `import { createProgram } from '@typescript-eslint/parser';\n${TYPED}`.replace(
      'projectService: true',
      "programs: [createProgram('tsconfig.json')]",
    );
    const source = SOURCE.replace('let', 'const').replace(/\/\/ eslint.*\n/, '');
    const { project, found } = lint({ 'eslint.config.js': config, 'src/a.ts': source }, '--fix');
    expect([found[0], project.read('src/a.ts')]).toEqual(['a.ts:1:1 undefined', source]);
  });
});

test('the recipe for a framework', () => {
  const project = createProject({
    ...recipe('Frameworks and other processors', 'docs/eslint.md'),
    'TheList.vue': `<script setup>
${IMPORT}const rows = [];
rows.map(fn($.a + missing));
</script>
<template><b v-for="row in rows">{{ row }}</b></template>`,
  });
  const { stdout } = project.node(installed('eslint/bin/eslint.js'), '--format=json', '*.vue');
  expect(JSON.parse(stdout)[0].messages.map(({ ruleId }) => ruleId)).toEqual([
    'no-undef',
    'vue/require-v-for-key',
  ]);
});

test("ESLint's and typescript-eslint's declarations accept the configs", () => {
  const project = createTypedProject('6.0', {
    'tsconfig.json': tsconfig(),
    'eslint.config.ts': `import type { Linter } from 'eslint'; import { defineConfig } from 'eslint/config'; import fn from 'fn.macro/eslint'; import ts from 'typescript-eslint';
      export default [defineConfig(fn.configs.recommended, fn.configs.expanded, fn.configs.typed, { plugins: { fn } }), ts.config(fn.configs.recommended)];
      export const composed: Linter.Config[][] = [
        fn.compose(defineConfig({ rules: {} })),
        fn.compose([ts.configs.recommended, { rules: { eqeqeq: 'error' } }]),
        defineConfig(fn.compose(ts.config({ files: ['a'] }))),
        await fn.compose(Promise.resolve([])),
      ];`,
  });
  expect(project.tsc('--noEmit').output).toBe('');
});

test('under `fn-macro run`, an export has its exact type in other files', () => {
  const project = createTypedProject('6.0', {
    ...recipe('Type-aware rules', 'docs/eslint.md'),
    'tsconfig.json': tsconfig(),
    'src/a.ts': "import { names } from './b.js';\nnames[0].trim();",
    'src/b.ts': `${IMPORT}export const names = [{ name: '' }].map(fn($.name));`,
  });
  expect(project.mirror('eslint', 'src')).toMatchObject({ status: 0, output: '' });
});

test('the recipe for oxlint, and what native linters get wrong without `run`', () => {
  const files = recipe('Other linters', 'docs/eslint.md');
  const config = JSON.parse(files['.oxlintrc.json']);
  const project = createTypedProject('6.0', {
    ...files,
    '.oxlintrc.json': {
      ...config,
      plugins: ['react'],
      categories: { correctness: 'error', suspicious: 'off' },
    },
    'biome.json': { linter: { domains: { react: 'recommended' } } },
    'src/a.jsx': `${IMPORT}import { useCallback, useState } from 'react';
export function Form({ items, save }) {
  const [text, setText] = useState('');
  const submit = useCallback(fn(save($)), [save]);
  return <input value={text} onBlur={submit} onChange={fn(setText($.target.value))} list={items.map(fn(<li>{$.name}</li>))} />;
}`,
  });
  const rules = ({ output }) => [
    ...new Set(output.match(/set-state-in-render|exhaustive-deps|jsx-key|fn\(valid\)/g)),
  ];
  const oxlint = () => project.node(installed('oxlint/bin/oxlint'), 'src/a.jsx');
  expect(rules(oxlint()).sort()).toEqual(['exhaustive-deps', 'set-state-in-render']);
  expect(rules(project.run('npm', ['run', 'lint', 'src/a.jsx']))).toEqual(['jsx-key']);

  project.node(installed('@biomejs/biome/bin/biome'), 'lint', '--write', '--unsafe', 'src');
  expect(project.read('src/a.jsx')).toContain('useCallback(fn(save($)), [])');
  project.write('src/a.jsx', MISTAKE);
  expect(rules(oxlint())).toEqual(['fn(valid)']);
});
