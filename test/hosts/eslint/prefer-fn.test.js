import fn from 'fn.macro/eslint';
import ts from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { configsWith, IMPORT, PARSERS, VERSIONS } from './versions.js';

describe.for(Object.entries(VERSIONS))('ESLint %s', ([, [Linter]]) => {
  describe.for(PARSERS)('with %s', parser => {
    const config = configsWith(parser);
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
      expect(fixed(before.replace('g(§)', 'g(x => x, x => x)').replace('§', pair('x => x')))).toBe(
        after.replace('§', () => pair('fn($)')),
      );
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

  test('prefer-fn leaves arrows with types', () => {
    const code = `${IMPORT}f((x: T) => x, (x): T => x, <T>(x) => x, (x?) => x, (...x: T) => x, x => 0 as typeof x);`;
    const config = [
      { files: ['*.ts'], languageOptions: { parser: ts.parser }, rules: { 'fn/prefer-fn': 2 } },
      fn.configs.recommended,
    ];
    expect(new Linter().verify(code, config, 'a.ts')).toEqual([]);
  });
});
