import importX from 'eslint-plugin-import-x';
import perfectionist from 'eslint-plugin-perfectionist';
import simpleSort from 'eslint-plugin-simple-import-sort';
import fn from 'fn.macro/eslint';
import ts from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { createProject, installed } from '../support.js';
import { configsWith, IMPORT, PARSERS, VERSIONS } from './versions.js';

const TAKEN = [
  ['users.map(u => u.name)', 'users.map(fn($.name))'],
  ['xs.filter(x => x > 0)', 'xs.filter(fn($ > 0))'],
  ['xs.map((x) => x * 2)', 'xs.map(fn($ * 2))'],
  ['xs.map(x => Math.abs(x))', 'xs.map(fn(Math.abs($)))'],
  ['xs.sort((a, b) => a.age - b.age)', 'xs.sort(fn($1.age - $2.age))'],
  ['xs.sort((a, b) => b.localeCompare(a))', 'xs.sort(fn($2.localeCompare($1)))'],
  ['xs.reduce((sum, x) => sum + x, 0)', 'xs.reduce(fn($1 + $2), 0)'],
  ['xs.reduce((a, b) => Math.max(a, b))', 'xs.reduce(fn(Math.max($1, $2)))'],
  ['uniqWith(xs, (a, b) => a.id === b.id)', 'uniqWith(xs, fn($1.id === $2.id))'],
  ['p.then(r => r.json())', 'p.then(fn($.json()))'],
  ['pick(users, u => u.name)', 'pick(users, fn($.name))'],
  ['xs.map(id => ({ id })).map($ => ({ $ }))', 'xs.map(fn({ id: $ })).map(fn({ $ }))'],
  ['xs.map(x => x.map(y => y.z))', 'xs.map(x => x.map(fn($.z)))'],
  ['s.replace(/a/g, m => m.toUpperCase())', 's.replace(/a/g, fn($.toUpperCase()))'],
  ['useMemo(() => xs.map(x => x.a), [xs])', 'useMemo(() => xs.map(fn($.a)), [xs])'],
  ['for (const k of ks) xs.map(x => x[k])', 'for (const k of ks) xs.map(fn($[k]))'],
  ['q => xs.find(x => x === q.trim())', 'q => xs.find(fn($ === q.trim()))'],
  ['class A { m() { f(x => this.a[x]) } }', 'class A { m() { f(fn(this.a[$])) } }'],
];

const LEFT = {
  'has no context': [
    'const a = x => x.a, b = [x => x.a], c = { d: x => x.a }; (x => x.a)(1)',
    'define(a, "b", x => x.a); setCount(n => n + 1); fs.push(x => x.a)',
  ],
  'belongs to React': [
    'useCallback(x => x.a, []); React.useMemo(x => x.a); useStore(s => s.a); memo(p => p.children)',
    '<a b={x => x.a} c={xs.map(x => x.a)} />; xs.map(x => <b>{x}</b>)',
  ],
  'reads worse as a call': [
    'f(() => 1, x => 1); f((a, b) => a.x); xs.sort((_, b) => b.x); xs.map((x, i) => x * i)',
    'f(x => x); xs.map(g => g()); xs.reduce((acc, g) => g(acc)); f((c, next) => next())',
    'xs.map(g => g.call(null)); mapKeys(o, (v, k) => v + k); xs.mapIndexed((x, i) => x * i)',
    'p.catch(error => error.message); p.then(null, error => error.message)',
    'f(x => x.a = 1); f(x => x.a++); f(x => delete x.a); f(x => (a, x))',
    String.raw`s.replace(/(\w)-(\w)/, (_, $1, $2) => $2 + $1); s.replace(/(a)/, m => m + 1)`,
    'f(x => `${x}`); `${xs.map(x => x.a)}`; f(x => x.$el); xs.map(x => /a$/.test(x))',
    'f(x => [x]); xs.map(x => g(a, x, b)); f(x => x ? x.a : x.b); f((a, b) => a.x + b)',
    'f(x => fn($ + x)); fn($.map(x => x.a)); f(x => y => x + y)',
    `f(x => x + '${'-'.repeat(50)}'); f(x =>\n x.a)`,
  ],
  'runs for its effect': [
    'xs.forEach(x => x.run()); xs.map(x => out.push(x)); xs.map(x => console.log(x))',
    'p.then(r => save(r)); p.then(r => r.end(1)); p.catch(e => fail(e)); setTimeout(x => g(x))',
    'a.addEventListener("b", e => e.preventDefault())',
  ],
  'would be misread by a linter': [
    'xs.map(x => x + Math.random()); xs.map(x => useThing(x)); xs.map(x => x + box.current)',
    'for (var i = 0; i < 2; i++) f(x => x + i)',
    'let a = 1; f(x => x + a); a = 2',
    'f(x => x + a); const a = 1, b = f(x => x + b)',
    'class A extends B { a = f(x => this[x]); constructor() { super(x => this[x]) } }',
  ],
  'has a comment that speaks of it': [
    '/** @param {number} n */ export const double = memoize(n => n * 2)',
    'xs.map(/** @param {number} n */ n => n * 2); xs.map(/** @type {F} */ (n => n * 2))',
    'xs.map(\n/** @param {number} n */\nn => n * 2)',
    '// @ts-expect-error\nf(x => x.a)\n\nf(x /* why */ => x.a)',
  ],
  'would mean something else': [
    'f(async x => x.a); f(({ a }) => a.b); f((a = 1) => a.b); f((...a) => a.b)',
    'xs.map(x => $(x)); xs.map(x => eval(x)); f(__proto__ => ({ __proto__ }))',
    'function g(fn) { f(x => x.a) }',
    'function g($) { f(x => x.a) }',
  ],
};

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

    test.for(TAKEN)('%s becomes %s', ([before, after]) => {
      expect(fixed(IMPORT + before)).toBe(IMPORT + after);
    });

    test.for(Object.entries(LEFT))('leaves an arrow that %s', ([, cases]) => {
      for (const code of cases) expect(fixed(IMPORT + code)).toBe(IMPORT + code);
    });

    // What stands between « and » is added.
    test.for([
      'import a from "a" // why\r\n«import fn from "fn.macro"\r\n»§',
      "«import fn from 'fn.macro'\n\n»export default §\n",
      '«import fn from "fn.macro";\n\n»export const a = "a";\n§;',
      `#!/bin/node\n// @ts-check\n«${IMPORT}\n»/** Docs. */\nexport const a = §;`,
      `/** Helpers for users. */\n\n«${IMPORT}\n»// Names.\nexport const a = §;`,
      `// Copyright A\n// All rights reserved.\n«${IMPORT}\n»export const a = §;`,
      `// Copyright\n«${IMPORT}\n»// @ts-ignore\n\nexport default §;`,
      `// Helpers.\n«${IMPORT}»import z from 'z';\n§;`,
      `'use client';\n\n«${IMPORT}\n»export default §;`,
      `'use client'; // why\n«${IMPORT}\n»export default §;`,
      `«${IMPORT}\n»/** Returns the license of a package. */\nexport const a = §;`,
      `/** MIT License */\n«${IMPORT}\n»export const a = §;`,
      `«${IMPORT}\n»export function g() { return §; }`,
      `import './setup.js';\n«${IMPORT}»\n§;`,
      `import 'setup';\n«${IMPORT}»import a from './a.js';\n§;`,
      `import p from 'node:path';\nimport b from '@z/b';\n«${IMPORT}»import r from 'react';\n§;`,
      "import a from 'a'\n«import fn from 'fn.macro'\n»;[§]",
      "«const fn = require('fn.macro')\n\n»module.exports = §",
      "«const fn = require('fn.macro');\n\n»(module.exports = §)",
      "const a = require('a');\n«const fn = require('fn.macro');\n»\nmodule.exports = §;",
    ])('gets the macro into %j', text => {
      const withPair = (code, lambda) => code.replace('§', () => `f(${lambda}, ${lambda})`);
      expect(fixed(withPair(text.replace(/«[^]*»/, ''), 'x => x.a'))).toBe(
        withPair(text.replace(/[«»]/g, ''), 'fn($.a)'),
      );
    });

    test('the import that it needs is not removed as unused in the same pass', () => {
      const create = ({ report, sourceCode }) => ({
        ImportDeclaration(node) {
          if (sourceCode.getDeclaredVariables(node)[0].references.length === 0)
            report({ node, message: 'Unused.', fix: fixer => fixer.remove(node) });
        },
      });
      const own = { rules: { unused: { meta: { fixable: 'code' }, create } } };
      const both = [...config({ 'fn/prefer-fn': 2, 'own/unused': 2 }), { plugins: { own } }];
      const { output } = new Linter().verifyAndFix(`${IMPORT}export default f(x => x.a);`, both);
      expect(output.trimStart()).toBe(`${IMPORT}\nexport default f(fn($.a));`);
    });

    test("uses the file's name for the macro", () => {
      const head = "import { fn as f } from 'fn.macro';\n";
      expect(fixed(`${head}g(x => x.a);`)).toBe(`${head}g(f($.a));`);
    });

    test.for([
      'f(x => x.a);',
      "if (typeof module === 'object') module.exports = f(x => x.a);",
      'export default [fn, f(x => x.a)];',
      'export default [$1, f(x => x.a)];',
      "export default $('a').map(x => x.a);",
      'export const fn = f(x => x.a);',
      'export default [fn => fn(), f(x => x.a)];',
      "import fn, { $ as it } from 'fn.macro';\nf(x => x.a);",
      "import fn, { $ } from 'fn.macro';\nf((a, b) => a - b);",
    ])('cannot get the macro into %j', code => {
      expect(fixed(code)).toBe(code);
    });
  });

  test('prefer-fn leaves arrows with types', () => {
    const arrows = [
      '(x: T) => x.a',
      '(x): T => x.a',
      '<T>(x) => x.a',
      '(x?) => x.a',
      'x => 0 as typeof x',
      'x => x!()',
    ];
    const code = IMPORT + arrows.map(arrow => `xs.map(${arrow});`).join('');
    const config = [
      { files: ['*.ts'], languageOptions: { parser: ts.parser }, rules: { 'fn/prefer-fn': 2 } },
      fn.configs.recommended,
    ];
    expect(new Linter().verify(code, config, 'a.ts')).toEqual([]);
  });
});

test("the recipe fixes scripts, and does not reach a component's style block", () => {
  const project = createProject({
    'recipe.js': recipe('`fn/prefer-fn`', 'docs/eslint.md')['eslint.config.js'],
    'eslint.config.js': `import recipe from './recipe.js';
      const processor = { preprocess: text => [{ text, filename: 'style.css' }], postprocess: lists => lists.flat() };
      export default [...recipe, { files: ['**/*.astro'], processor }];`,
    'src/a.js': 'export default xs.map(x => x.a);\n',
    'src/b.astro': 'a > b { color: red }',
  });
  succeeds(project.node(installed('eslint/bin/eslint.js'), 'src', '--fix'));
  expect(project.read('src/a.js')).toBe(`${IMPORT}\nexport default xs.map(fn($.a));\n`);
});

describe.for([
  ['simple-import-sort', { s: simpleSort }, { 's/imports': 2 }],
  ['Perfectionist', { p: perfectionist }, { 'p/sort-imports': 2 }],
  [
    'import/order',
    { i: importX },
    { 'i/order': [2, { alphabetize: { order: 'asc' }, 'newlines-between': 'always' }] },
  ],
  ['sort-imports', {}, { 'sort-imports': 2 }],
])('imports that are sorted for %s', ([name, plugins, rules]) => {
  const [Linter] = VERSIONS[10];
  const sorter = { plugins, rules };

  // ESLint's own rule cannot sort, so the bindings are in its order already.
  test.for([
    ['node:url', 'eslint', 'react', '@a/b', './c.js'],
    ['./a.js', 'zod', 'path', 'axios', 'glob', 'node:fs'],
    ['vue', 'react', 'axios'],
  ])('stay sorted: %j', sources => {
    const imports = sources.map((source, index) => `import ${'abmnyz'[index]} from '${source}';\n`);
    const code = `${imports.join('')}\nexport default [].map(x => x.a);\n`;
    const sorted = new Linter().verifyAndFix(code, sorter);
    expect(sorted.messages, name).toEqual([]);
    const config = fn.compose({ rules: { 'fn/prefer-fn': 2 } });
    const { output } = new Linter().verifyAndFix(sorted.output, config);
    expect(output).toContain(IMPORT);
    expect(new Linter().verify(output, sorter), output).toEqual([]);
  });
});
