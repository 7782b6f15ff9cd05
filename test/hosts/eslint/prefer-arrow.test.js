import svelte from 'eslint-plugin-svelte';
import vue from 'eslint-plugin-vue';
import fn from 'fn.macro/eslint';
import { transform } from 'fn.macro/transform';
import { describe, expect, test } from 'vitest';
import { PROGRAMS } from '../../support/corpus.js';
import { recipe, section } from '../../support/docs.js';
import { evaluate } from '../../support/evaluate.js';
import { succeeds } from '../../support/project.js';
import { createProject, installed } from '../support.js';
import { configsWith, IMPORT, PARSERS, VERSIONS } from './versions.js';

const RULE = { 'fn/prefer-arrow': 'error' };
/** With a call that stays, so does the import. */
const HEAD = `${IMPORT}export default fn($);\n`;

describe.for(Object.entries(VERSIONS))('ESLint %s', ([, [Linter]]) => {
  describe.for(PARSERS)('with %s', parser => {
    const config = rules => fn.compose(configsWith(parser)(rules));
    const lint = code => new Linter().verify(code, config(RULE), 'a.js');
    const fix = (code, rules = RULE, file = 'a.js') => {
      const { output, messages } = new Linter().verifyAndFix(code, config(rules), file);
      expect(messages).toEqual([]);
      return output;
    };

    test.for([
      ['nested', 'f(fn($.map(fn($.id))))', 'f(value => value.map(fn($.id)))'],
      ['nested', 'f(fn(g(fn($1 + $2), $)))', 'f(value => g(fn($1 + $2), value))'],
      ['nested', 'f(fn(<$>{fn($)}</$>))', 'f(Value => <Value>{fn($)}</Value>)'],
      ['multiline', 'f(fn({\n  a: $, // why\n}))', 'f(value => ({\n  a: value, // why\n}))'],
      ['multiline', 'f(fn.async(await $\n  .json()))', 'f(async value => await value\n  .json())'],
      ['placeholders', 'f(fn($1 + $2 + $3))', 'f((a, b, c) => a + b + c)'],
      ['placeholders', 'fn([$1, $2, $rest]).name', '((a, b, ...rest) => [a, b, rest]).name'],
    ])('%s: %j', ([messageId, before, after]) => {
      expect(lint(HEAD + before)).toMatchObject([{ messageId, line: 3 }]);
      expect(fix(HEAD + before)).toBe(HEAD + after);
    });

    test.for([
      'f(fn(Math.abs(g($))), fn($ + $ + $), fn($9), fn())',
      'f(fn($1.a - $2.a || $1.b - $2.b))',
      'f(\n  fn($.a),\n  fn($.b),\n)',
    ])('allows %j', code => {
      expect(lint(HEAD + code)).toEqual([]);
    });

    test.for([1, 2, 15])('the import goes with the last of %i calls', count => {
      const lines = lambda => `export {};\n${`f(${lambda});\n`.repeat(count)}`;
      expect(fix(IMPORT + lines('fn($1 + $2 + $3)'))).toBe(lines('(a, b, c) => a + b + c'));
    });

    test('beside prefer-fn, the import stays for the new call, and the result is stable', () => {
      const both = { ...RULE, 'fn/prefer-fn': 'error', 'no-undef': 'error' };
      const file = (first, second) => `${IMPORT}\nexport const a = ${first};\n[].map(${second});\n`;
      expect(fix(file('fn($1 + $2 + $3)', 'x => x.a'), both).trimStart()).toBe(
        file('(x, y, z) => x + y + z', 'fn($.a)'),
      );
    });

    test('a file with an error gets the report and no fix', () => {
      const [report, error] = lint(`${IMPORT}f(fn($1 + $2 + $3), fn($ + $2));`);
      expect([report.messageId, report.fix, error.ruleId]).toEqual([
        'placeholders',
        undefined,
        'fn/valid',
      ]);
    });
  });
});

const [Linter] = VERSIONS[10];

test('the fixed corpus computes the same values', async () => {
  const config = fn.compose(configsWith('typescript-eslint')(RULE));
  let fixedCount = 0;
  for (const { name, source, file, value } of PROGRAMS) {
    const { output, fixed, messages } = new Linter().verifyAndFix(source, config, file);
    if (!fixed) continue;
    fixedCount++;
    expect(messages, name).toEqual([]);
    const code = transform(output, { filename: file })?.code ?? output;
    expect(await evaluate(code, file), name).toEqual(value);
  }
  expect(fixedCount).toBeGreaterThan(15);
});

test.for([
  ['a.vue', vue.configs['flat/base'], 'value => value\n  .a'],
  ['a.svelte', svelte.configs.base, 'value => value\n  .a'],
])('it fixes %s', ([file, framework, arrow]) => {
  const config = fn.compose(framework, { rules: RULE });
  const code = `<script>\n${IMPORT}f(fn($\n  .a));\n</script>\n`;
  expect(new Linter().verifyAndFix(code, config, file).output).toBe(
    `<script>\nf(${arrow});\n</script>\n`,
  );
});

test('the recipe fixes the examples in the docs', () => {
  const heading = '`fn/prefer-arrow`';
  const rows = [...section('docs/eslint.md', heading).matchAll(/\| `(.+?)` +\| `(.+?)` +\|/g)];
  const column = index => HEAD + rows.map(row => `${row[index]};\n`).join('');
  const project = createProject({ ...recipe(heading, 'docs/eslint.md'), 'a.js': column(1) });
  succeeds(project.node(installed('eslint/bin/eslint.js'), 'a.js', '--fix'));
  expect([rows.length, project.read('a.js')]).toEqual([2, column(2)]);
});
