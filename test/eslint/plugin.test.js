import { Linter } from 'eslint';
import fn from 'fn.macro/eslint';
import { describe, expect, test } from 'vitest';
import { testValid } from './valid.js';

const IMPORT = "import fn from 'fn.macro';\n";
const languageOptions = { parserOptions: { ecmaFeatures: { jsx: true } } };

const lint = (code, rules) =>
  new Linter()
    .verify(code, fn.compose([{ rules }]), 'a.js')
    .map(({ ruleId, line, column }) => `${ruleId} ${line}:${column}`);
const fix = (code, rules) =>
  new Linter().verifyAndFix(code, fn.compose([{ rules }]), 'a.js').output;

describe('fn/valid', () =>
  testValid(Linter, 'espree', rules => [
    { files: ['**/*.*'], languageOptions, rules },
    fn.configs.recommended,
  ]));

test("other rules see arrows, and report and fix at the user's places", () => {
  const rules = { eqeqeq: 'error', 'dot-notation': 'error', 'no-loop-func': 'error' };
  const code = `${IMPORT}for (var n of ns) xs.map(fn($1['a'] == n + $2));`;
  expect(lint(code, rules)).toEqual(['no-loop-func 2:26', 'dot-notation 2:32', 'eqeqeq 2:37']);
  expect(fix(code, rules)).toBe(code.replace("['a']", '.a'));
});

test('layout rules and directives apply to the text as written', () => {
  const rules = { 'arrow-parens': 'error', 'space-infix-ops': 'error', eqeqeq: 'error' };
  const code = `${IMPORT}xs.map(fn($+1));\nxs.map(fn($ == 1)); // eslint-disable-line eqeqeq`;
  expect(lint(code, rules)).toEqual(['space-infix-ops 2:12']);
});

test('a forgotten `fn` and an ignored item are warned of', () => {
  const code = `${IMPORT}users.filter(fn(teams.some(fn($.id === $.teamId))));\nusers.map($.name);`;
  expect(lint(code, {})).toEqual(['fn/no-ignored-item 2:14', 'fn/no-stray-placeholder 3:11']);
});

test('fn/prefer-fn writes calls and their import, and leaves an arrow that reads better', () => {
  const kept = 'xs.forEach(x => save(x));\n';
  const module = (one, two) => `export const a = k => xs.map(${one}).sort(${two});\n${kept}`;
  expect(fix(module('x => x[k]', '(a, b) => a.n - b.n'), { 'fn/prefer-fn': 'error' })).toBe(
    `${IMPORT}\n${module('fn($[k])', 'fn($1.n - $2.n)')}`,
  );
});

test('fn/prefer-arrow writes an arrow, and takes the import with the last call', () => {
  expect(fix(`${IMPORT}export default f(fn($1 + $2 + $3));`, { 'fn/prefer-arrow': 'error' })).toBe(
    'export default f((a, b, c) => a + b + c);',
  );
});
