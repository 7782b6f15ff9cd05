// ESLint 8 with the old config format, which cannot load our plugin.
import { mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { createProject, installed, tsconfig } from '../support.js';
import { IMPORT } from './versions.js';

const BIN = installed('eslint-8/bin/eslint.js');

const ESLINTRC = {
  root: true,
  extends: ['eslint:recommended', 'plugin:vue/essential'],
  plugins: ['prettier'],
  parserOptions: { ecmaVersion: 2022, sourceType: 'module' },
  rules: {
    'prettier/prettier': ['error', { singleQuote: true }, { usePrettierrc: false }],
    'no-multiple-empty-lines': ['error', { max: 1, maxBOF: 0 }],
    'arrow-parens': 'error',
  },
  overrides: [
    {
      files: ['*.ts'],
      parser: '@typescript-eslint/parser',
      parserOptions: { project: true },
      plugins: ['@typescript-eslint'],
      rules: { '@typescript-eslint/no-unsafe-member-access': 'error' },
    },
  ],
};

const script = `${IMPORT}\nexport const names = [].map(fn($1.name + $2 + missing));\n`;
const SOURCES = {
  'tsconfig.json': tsconfig(),
  'src/a.js': script,
  'src/TheList.vue': `<script>\n${script}</script>\n`,
  'src/typed.ts': `${IMPORT}\nexport const names = [{ name: '' }].map(fn($.name));\n`,
};
const TRUE_ERRORS = ['TheList.vue no-undef missing', 'a.js no-undef missing'];

function lint(project, ...args) {
  const { stdout, output } = project.node(BIN, 'src', '--format=json', ...args);
  expect(stdout, output).toMatch(/^\[/);
  return JSON.parse(stdout)
    .flatMap(({ filePath, messages }) =>
      messages.map(({ ruleId, message }) =>
        [filePath.split('/').at(-1), ruleId, /'(.*?)'/.exec(message)?.[1]].join(' ').trim(),
      ),
    )
    .sort();
}

test('loaded from a flat config, it gives no false error', () => {
  const project = createProject({
    ...SOURCES,
    ...recipe('Exact results on ESLint 8.57', 'docs/eslint.md'),
    '.eslintrc.json': ESLINTRC,
  });
  // The versions that come with ESLint 8.
  mkdirSync(project.path('node_modules/@eslint'), { recursive: true });
  for (const name of ['@eslint/js', '@eslint/eslintrc']) {
    const folder = dirname(createRequire(BIN).resolve(`${name}/package.json`));
    symlinkSync(folder, project.path(`node_modules/${name}`));
  }
  expect(lint(project)).toEqual(TRUE_ERRORS);
});

test('with the placeholders as globals, only a type-aware rule is wrong', () => {
  const globals = JSON.parse(recipe('Without a flat config', 'docs/eslint.md')['.eslintrc.json']);
  const project = createProject({ ...SOURCES, '.eslintrc.json': { ...ESLINTRC, ...globals } });
  expect(lint(project, '--ext=.js,.ts,.vue')).toEqual([
    ...TRUE_ERRORS,
    'typed.ts @typescript-eslint/no-unsafe-member-access',
  ]);
});
