import { Linter as Linter10 } from 'eslint';
import { Linter as Linter9 } from 'eslint-9';
import fn from 'fn.macro/eslint';
import ts from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { MISTAKES, PROGRAMS } from '../support/corpus.js';
import { recipe } from '../support/docs.js';
import { createTypedProject, installed, tsconfig } from './support.js';

const IMPORT = "import fn from 'fn.macro';\n";
const VERSIONS = { 9: [Linter9, 'eslint-9'], 10: [Linter10, 'eslint'] };

describe.for(Object.entries(VERSIONS))('ESLint %s', ([, [Linter, name]]) => {
  describe.for(['espree', 'typescript-eslint'])('with %s', parser => {
    const languageOptions = {
      parserOptions: { ecmaFeatures: { jsx: true } },
      ...(parser !== 'espree' && { parser: ts.parser }),
    };
    const config = rules => [{ files: ['**/*.*'], languageOptions, rules }, fn.configs.recommended];
    const lint = (code, rules = {}, file = 'a.js') =>
      new Linter().verify(code, config(rules), file);
    const canParse = ({ file }) => parser !== 'espree' || !file.endsWith('.ts');

    test.for(MISTAKES.filter(canParse))(
      'reports $name where the compiler does',
      ({ source, file, error: { code, loc } }) => {
        const [first] = lint(source, {}, file);
        expect(first).toMatchObject({
          ruleId: 'fn/valid',
          line: loc.line,
          ...(code && { messageId: code, column: loc.column + 1 }),
        });
      },
    );

    test('reports nothing on the programs that compile', () => {
      const placeholders = { 'no-undef': ['error'] };
      for (const { name, source, file } of PROGRAMS.filter(canParse)) {
        // Its types really are undefined.
        if (name.includes('heritage')) continue;
        const messages = lint(source, placeholders, file).filter(
          ({ ruleId, message }) => ruleId !== 'no-undef' || message.includes('$'),
        );
        expect(messages, name).toEqual([]);
      }
    });

    test('reports every problem at once', () => {
      const found = lint(`${IMPORT}fn($ + $2, $0);\nxs(fn, $1);`, { 'no-undef': 'error' });
      expect(found.map(({ messageId, line, column }) => [messageId, line, column])).toEqual([
        ['mixed-placeholders', 2, 8],
        ['placeholder-out-of-range', 2, 12],
        ['undef', 3, 1],
        ['macro-as-value', 3, 4],
        ['placeholder-outside-call', 3, 8],
      ]);
    });

    test('no-undef and no-unused-vars are right about placeholders', () => {
      const rules = { 'no-undef': 'error', 'no-unused-vars': 'error' };
      const messages = code => lint(code, rules).map(({ message }) => message);
      expect(
        messages(
          "import fn, { $3, $4 } from 'fn.macro';\nexport default fn([$1, $rest, $3, <$4.A />, { $2 }]);",
        ),
      ).toEqual([]);
      expect(messages(`${IMPORT}fn($);\n$('a');`)).toEqual(["'$' is not defined."]);
      expect(messages('const fn = x => x;\nfn($);')).toEqual(["'$' is not defined."]);
    });

    test('no-useless-assignment knows that a body runs later', () => {
      const code = `${IMPORT}let n = 0;\nexport const read = fn(n);\nn = 1;`;
      expect(lint(code, { 'no-useless-assignment': 'error' })).toEqual([]);
    });

    test.for([
      ['fn({ $, a: $ + $2, b: fn($) })', 'fn({ $: $1, a: $1 + $2, b: fn($) })'],
      ['fn(1, await $)', 'fn.async(1, await $)'],
      ['fn.call("!=", $, 1)', 'fn.call("!==", $, 1)'],
    ])('suggests a remedy for %s', ([wrong, right]) => {
      const code = IMPORT + wrong;
      const [{ fix, suggestions }] = lint(code);
      const { range, text } = suggestions[0].fix;
      expect(fix).toBeUndefined();
      expect(code.slice(0, range[0]) + text + code.slice(range[1])).toBe(IMPORT + right);
    });

    describe('prefer-fn', () => {
      const fixed = (code, file = 'a.js') => {
        const { output, messages } = new Linter().verifyAndFix(
          code,
          config({ 'fn/prefer-fn': 'error' }),
          file,
        );
        expect(messages).toEqual([]);
        return output;
      };

      test.for([
        ['f(x => x + 1)', 'f(fn($ + 1))'],
        ['f((a, b) => a - b, (a, b) => b)', 'f(fn($1 - $2), fn($2))'],
        ['f((a, ...more) => g(a, ...more))', 'f(fn(g($, ...$rest)))'],
        ['f(id => ({ id }), $ => ({ $ }))', 'f(fn({ id: $ }), fn({ $ }))'],
        ['f(x => (g(x), x))', 'f(fn((g($), $)))'],
        ['f(x => x.map(y => y.z))', 'f(fn($.map(fn($.z))))'],
        ['f(x => x.map(y => y + x))', 'f(fn($.map(y => y + $)))'],
        ['f(x => <b x={x}>{x}</b>)', 'f(fn(<b x={$}>{$}</b>))'],
        ['function g() { return(x) => x }', 'function g() { return fn($) }'],
      ])('%s becomes %s', ([before, after]) => {
        expect(fixed(IMPORT + before)).toBe(IMPORT + after);
      });

      test.for([
        'f(() => 1, x => 1, (a, b) => a, (a, ...b) => a, (a, ...b) => b)',
        'f(async x => x, ({ a }) => a, (a = 1) => a, x => { return x; }, x /* why */ => x)',
        'f(x => $(x), x => eval(x), x => (x = () => {}), X => <X a={X} />, x => <x.A b={x} />)',
        'f(x => fn($ + x), x => ($ => { return $ + x; }))',
        'f(__proto__ => ({ __proto__ }))',
        'function g(fn) { return x => x; }',
        'function g($) { return x => x; }',
        'f((a, b, c, d, e, g, h, i, j, k) => k)',
        'let g = x => x.a++\n[1].map(g)',
        `f(x => x + '${'-'.repeat(60)}')`,
      ])('leaves %s', code => {
        expect(fixed(IMPORT + code)).toBe(IMPORT + code);
      });

      test.for([
        [
          'import a from "a" // why\r\nf(§)',
          'import a from "a" // why\r\nimport fn from "fn.macro"\r\nf(§)',
        ],
        [
          '#!/bin/node\n// @ts-check\n/** Docs. */\nexport const a = §;',
          `#!/bin/node\n// @ts-check\n${IMPORT}/** Docs. */\nexport const a = §;`,
        ],
        ["'use client';\nexport default §;", `'use client';\n${IMPORT}export default §;`],
        ["import a from 'a'\n;[§]", `${IMPORT}import a from 'a'\n;[§]`],
        [
          '// Copyright\n// @ts-ignore\n\nexport default §;',
          `// Copyright\n${IMPORT}// @ts-ignore\n\nexport default §;`,
        ],
        ['module.exports = §;', "const fn = require('fn.macro');\nmodule.exports = §;"],
        [
          "import { fn as f } from 'fn.macro';\ng(§);",
          "import { fn as f } from 'fn.macro';\ng(f($), f($));",
        ],
      ])('gets the macro into %j', ([before, after]) => {
        const pair = lambda => `[${lambda}, ${lambda}]`;
        expect(
          fixed(before.replace('g(§)', 'g(x => x, x => x)').replace('§', pair('x => x'))),
        ).toBe(after.replace('§', () => pair('fn($)')));
      });

      test.for([
        'f(x => x);',
        "if (typeof module === 'object') module.exports = x => x;",
        'export default [fn, x => x];',
        'export default [$1, x => x];',
        'export const fn = x => x;',
        "import fn, { $ as it } from 'fn.macro';\nf(x => x);",
        "import fn, { $ } from 'fn.macro';\nf((a, b) => b);",
      ])('cannot get the macro into %j', code => {
        expect(fixed(code)).toBe(code);
      });
    });
  });

  test('prefer-fn leaves arrows with types', () => {
    const code = `${IMPORT}f((x: T) => x, (x): T => x, <T>(x) => x, (x?) => x, (...x: T) => x, x => 0 as typeof x);`;
    const config = [
      { files: ['*.ts'], languageOptions: { parser: ts.parser }, rules: { 'fn/prefer-fn': 2 } },
      fn.configs.recommended,
    ];
    expect(new Linter().verify(code, config, 'a.ts')).toEqual([]);
  });

  describe('from the command line', () => {
    function lint(files, ...args) {
      const project = createTypedProject('6.0', { 'tsconfig.json': tsconfig(), ...files });
      const { stdout, output } = project.node(
        installed(`${name}/bin/eslint.js`),
        'src',
        '--format=json',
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

    test('the recipe', () => {
      const files = {
        'src/a.js': `${IMPORT}export default fn($ + $2);`,
        'src/b.js': 'export default $;',
      };
      expect(lint({ ...recipe('Set-up', 'docs/eslint.md'), ...files }).found).toEqual([
        'a.js:2:23 valid',
        'b.js:1:16 no-undef',
      ]);
    });

    const TYPED = recipe('Type-aware rules', 'docs/eslint.md')['eslint.config.js'];
    const SOURCE = `\uFEFF${IMPORT}declare const users: { name: string }[];
let names = users.map(fn($.name.trim())), size = names[0].length;
export { names, size };
export const unsafe = ['é😀', names.map(fn(size + $2, JSON.parse($1).a))];
// eslint-disable-next-line @typescript-eslint/no-unsafe-return
names.map(fn(JSON.parse($)));
`;

    test('type-aware rules report only what is unsafe, and --fix is sound', () => {
      const without = lint({
        'eslint.config.js': TYPED.replace('fn.configs.typed,', ''),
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
      expect(
        lint({ 'eslint.config.js': config, 'src/a.ts': source }, '--fix').project.read('src/a.ts'),
      ).toBe(source);
    });
  });
});

test("ESLint's and typescript-eslint's declarations accept the configs", () => {
  const project = createTypedProject('6.0', {
    'tsconfig.json': tsconfig(),
    'eslint.config.ts': `import { defineConfig } from 'eslint/config'; import fn from 'fn.macro/eslint'; import ts from 'typescript-eslint';
      export default [defineConfig(fn.configs.recommended, fn.configs.typed, { plugins: { fn } }), ts.config(fn.configs.recommended)];`,
  });
  expect(project.tsc('--noEmit').output).toBe('');
});
