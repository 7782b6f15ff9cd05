import react from '@eslint-react/eslint-plugin';
import stylistic from '@stylistic/eslint-plugin';
import { Linter } from 'eslint';
import importX from 'eslint-plugin-import-x';
import prettier from 'eslint-plugin-prettier';
import hooks from 'eslint-plugin-react-hooks';
import { builtinRules } from 'eslint/use-at-your-own-risk';
import fn from 'fn.macro/eslint';
import { describe, expect, test } from 'vitest';
import { isKnownLayoutRule } from '../../../src/eslint/processor/layout-rules.js';
import { IMPORT, RELEASES } from './versions.js';

const plugins = {
  '@stylistic': stylistic,
  'react-hooks': hooks,
  '@eslint-react': react,
  import: importX,
  prettier,
};
const configWith = (rules, more) => [
  {
    files: ['**/*.*'],
    plugins,
    rules,
    languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
    ...more,
  },
  fn.configs.recommended,
  fn.configs.expanded,
];
const on = (...names) => Object.fromEntries(names.map(name => [name, 'error']));
const ownRule = create => ({
  plugins: { own: { rules: { rule: { meta: { fixable: 'code' }, create } } } },
});

/** `«body»` is a call, and in the twin an arrow whose body has the same place. */
const withCalls = text => IMPORT + text.replaceAll('«', 'fn(').replaceAll('»', ')');
const twinOf = text => `\n${text.replaceAll('«', '$=>').replaceAll('»', ' ')}`;
const brief = ({ ruleId, line, column }) => `${line}:${column} ${ruleId}`;

describe.for(RELEASES)('%s', async name => {
  const { Linter } = await import(name);
  const lint = (code, ...config) => new Linter().verify(code, configWith(...config), 'a.jsx');
  const fix = (code, ...config) =>
    new Linter().verifyAndFix(code, configWith(...config), 'a.jsx').output;

  test("React's rules judge the arrow", () => {
    const text = `import { useCallback, useState } from 'react';
export function Form({ items, save }) {
  const [text, setText] = useState('');
  const submit = useCallback(«save($)», [save]);
  const stale = useCallback(«save($, text)», [save]);
  return <ul onBlur={stale} onClick={submit} onChange={«setText($.target.value)»}>
    {items.map(«<li>{$.name}</li>»)}
  </ul>;
}`;
    const rules = { ...hooks.configs.recommended.rules, ...on('@eslint-react/no-missing-key') };
    const found = lint(withCalls(text), rules).map(brief);
    expect(found).toEqual(lint(twinOf(text), rules).map(brief));
    expect(found).toEqual([
      '6:48 react-hooks/exhaustive-deps',
      '8:19 @eslint-react/no-missing-key',
    ]);
  });

  test('a rule that we have never heard of sees the arrow, and is heard at the call', () => {
    const create = ({ report }) => ({
      'ArrowFunctionExpression, VariableDeclaration': node => report({ node, message: 'Seen.' }),
    });
    const own = { plugins: { own: { rules: { any: { create } } } } };
    const found = lint(
      `\uFEFF${IMPORT}let a = fn($ + 1), b = fn.call('*', $, 2)`,
      on('own/any'),
      own,
    );
    expect(found.map(each => [each.line, each.column, each.endColumn])).toEqual([
      [2, 1, 42],
      [2, 9, 18],
      [2, 24, 42],
    ]);
  });

  test.for(['a.jsx', 'a.ts'])('nothing is said of text that only the expansion has: %s', file => {
    const rules = {
      ...on(
        'no-undef',
        'no-undefined',
        'no-empty',
        'no-shadow',
        'arrow-parens',
        '@stylistic/arrow-parens',
        'import/no-unresolved',
        'import/unambiguous',
      ),
      ...on('no-confusing-arrow', 'no-extra-parens', 'no-trailing-spaces', 'vars-on-top'),
      'no-warning-comments': ['error', { terms: ['eslint-disable-next-line'] }],
      'no-unused-vars': ['error', { args: 'all' }],
      'no-restricted-syntax': ['error', 'ExportNamedDeclaration', 'ImportDeclaration'],
      ...on('import/no-empty-named-blocks', 'import/no-unassigned-import', 'no-empty-pattern'),
      'no-multiple-empty-lines': ['error', { max: 1, maxBOF: 0 }],
    };
    const code = `${IMPORT}\nvar a = [].map(fn($.map(fn($ ? 1 : 2))), fn($3), fn());\na('eslint-disable');\n`;
    expect(new Linter().verify(code, configWith(rules), file)).toEqual([]);
  });

  test.for([
    ['above', 'import b from "b";\n', '', 'import b from "b";\n¶'],
    ['below', '', '\nimport b from "b";', '¶\nimport b from "b";'],
  ])('in TypeScript, a fix may add an import %s ours', ([, before, after, expected]) => {
    const create = ({ report, sourceCode }) => ({
      'Identifier[name=b]'(node) {
        const [first] = sourceCode.ast.body;
        if (sourceCode.text.includes('import b')) return;
        const fix = fixer =>
          before ? fixer.insertTextBefore(first, before) : fixer.insertTextAfter(first, after);
        report({ node, message: 'Import it.', fix });
      },
    });
    const inFile = imports =>
      `${imports.replace('¶', 'import fn from "fn.macro";')}\nf(fn(b + $));\n`;
    const { output } = new Linter().verifyAndFix(
      inFile('¶'),
      configWith(on('own/rule'), ownRule(create)),
      'a.ts',
    );
    expect(output).toBe(inFile(expected));
  });

  test.for(['a.js', 'a.ts'])('a fix may remove the line above our import: %s', file => {
    const own = ownRule(({ report }) => ({
      'ImportDeclaration[source.value=a]': node =>
        report({
          node,
          message: 'Unused.',
          fix: () => ({ range: [0, node.range[1] + 1], text: '' }),
        }),
    }));
    const [rest, config] = [withCalls('f(«$»);'), configWith(on('own/rule'), own)];
    expect(new Linter().verifyAndFix(`import 'a';\n${rest}`, config, file).output).toBe(rest);
  });

  test("a fix that reaches the file's end adds only its own text", () => {
    const own = ownRule(({ report, sourceCode: { text } }) => ({
      DebuggerStatement(node) {
        const [start, end] = node.range;
        const fix = () => ({ range: [start, text.length], text: `${text.slice(end)}\nend();` });
        report({ node, message: 'Move it.', fix });
      },
    }));
    const code = withCalls('f(«$ == 1»); // eslint-disable-line eqeqeq\n');
    const config = configWith(on('own/rule', 'eqeqeq'), own);
    const options = { reportUnusedDisableDirectives: 'off' };
    const { output } = new Linter().verifyAndFix(`${code}debugger;g();`, config, options);
    expect(output).toBe(`${code}g();\nend();`);
  });

  test('a report on a parameter stands on the line where a comment disables it', () => {
    const rules = { 'no-restricted-syntax': ['error', 'Identifier.params'] };
    const places = comment => lint(withCalls(`f(«$.a»);\nf(«${comment}\n$.a»);`), rules).map(brief);
    expect(places('')).toEqual(['2:6 no-restricted-syntax', '3:3 no-restricted-syntax']);
    expect(places('// eslint-disable-line')).toEqual(['2:6 no-restricted-syntax']);
  });

  test('layout, spelling and the order of imports are judged as written', () => {
    const rules = {
      ...on('@stylistic/space-in-parens', 'import/order', 'sort-imports'),
      'id-length': ['error', { min: 3 }],
      'prettier/prettier': ['error', { singleQuote: true }, { usePrettierrc: false }],
    };
    const code = `${IMPORT}import path from 'node:path';\n\npath.map(fn( $+1 ));\n`;
    const asWritten = new Linter().verify(code, configWith(rules).slice(0, -1), 'a.jsx');
    expect(new Set(asWritten.map(each => each.ruleId)).size).toBe(4);
    expect(lint(code, rules)).toEqual(asWritten);
    expect(fix(code, rules)).toBe(
      `import path from 'node:path';\n${IMPORT}\npath.map(fn($ + 1));\n`,
    );
  });

  test('a comment between the arguments of a call is judged at its place', () => {
    const code = `${IMPORT}f(fn( // todo\n  // todo\n  $, /* todo */ 1,\n  // todo\n));\nf(fn.call('+', $, // todo\n 1));`;
    const rules = on('no-warning-comments');
    const asWritten = new Linter().verify(code, configWith(rules).slice(0, -1), 'a.jsx');
    expect(asWritten).toHaveLength(5);
    expect(lint(code, rules)).toEqual(asWritten);
  });

  test('an unused name in the import is reported', () => {
    const code = "import fn, { $2 } from 'fn.macro';\nexport default fn($);";
    expect(lint(code, on('no-unused-vars')).map(brief)).toEqual(['1:14 no-unused-vars']);
  });

  test.for([
    ['no-var', 'for (var i = 0; i < 2; i++) fs.push(«i + $»);'],
    ['no-var', 'var f = «$ + 1»', 'let f = «$ + 1»'],
    ['prefer-const', 'let f = «$ + 1», g = «$»;', 'const f = «$ + 1», g = «$»;'],
    ['curly', 'if (a) b = «$.c»', 'if (a) {b = «$.c»}'],
    ['dot-notation', "f(«$['a']», «$.b['c'].d»)", 'f(«$.a», «$.b.c.d»)'],
    ['yoda', 'f(«1 === $»)', 'f(«$ === 1»)'],
    ['prefer-template', "f(«'a' + $»)", 'f(«`a${  $}`»)'],
    ['object-shorthand', 'f({ a: a, b: «{ $: $ }» })', 'f({ a, b: «{ $ }» })'],
    // The operator is the expansion's.
    ['yoda', "f(fn.call('<', 1, $))"],
    ['prefer-template', "f(fn.call('+', 'a', $))"],
    // With a mistake in the file, no fix can be proved right.
    ['no-var', 'for (var i = 0; i < 2; i++) fs.push(«i + $ + $2»);'],
  ])('--fix of %s on %s', ([rule, before, after = before]) => {
    const code = withCalls(before);
    expect(lint(code, on(rule)).map(each => each.ruleId)).toContain(rule);
    expect(fix(code, on(rule))).toBe(withCalls(after));
  });

  test('a suggestion is offered only if it leaves the call whole', () => {
    const suggested = (code, rule) =>
      lint(code, { [rule[0]]: ['error', ...rule.slice(1)] }).flatMap(({ suggestions = [] }) =>
        suggestions.map(
          ({ fix: { range, text } }) => code.slice(0, range[0]) + text + code.slice(range[1]),
        ),
      );
    expect(suggested(withCalls('f(«!$ in a»)'), ['no-unsafe-negation', {}])).toEqual([
      withCalls('f(«!($ in a)»)'),
      withCalls('f(«(!$) in a»)'),
    ]);
    expect(suggested(withCalls('async () => fn.async(await $)'), ['require-await'])).toEqual([]);
    // The other one would put braces around the body.
    const forEach = ['array-callback-return', { checkForEach: true, allowVoid: true }];
    expect(suggested(withCalls('a.forEach(«f($)»)'), forEach)).toEqual([
      withCalls('a.forEach(«void f($)»)'),
    ]);
  });

  test('beside a mistake, the other calls are still arrows', () => {
    const code = withCalls('export const a = [«$ + $2», «<b>{$ == 1}</b>»];');
    expect(lint(code, on('no-undef', 'no-unused-vars', 'no-empty', 'eqeqeq')).map(brief)).toEqual([
      '2:26 fn/valid',
      '2:40 eqeqeq',
    ]);
    expect(lint(withCalls('f(«$ +»)'), {}).map(each => each.fatal)).toEqual([true]);
  });

  // In the expansion alone `arrow-parens` reports, and in the call alone `own/calls` does.
  const create = ({ report }) => ({
    'CallExpression[callee.name=fn]': node => report({ node, message: 'A call.' }),
  });
  const own = { plugins: { own: { rules: { calls: { create } } } } };
  test.for([
    '// eslint-disable-next-line\nf(«$ + 1»);',
    '// eslint-disable-next-line -- a reason\nf(«$ == 1»);',
    '// eslint-disable-next-line\nf(«$ + "a"»);',
    'f(«$ + 1»); // eslint-disable-line own/calls, arrow-parens, eqeqeq',
    'f(«$ == "a"»); /* eslint-disable-line eqeqeq, quotes */',
    'f(«$ == 1»); // eslint-disable-line quotes, eqeqeq , "no-var" -- a reason',
    'f(«$ + "a"»); // eslint-disable-line quotes, own/calls, no-var',
    '/* eslint-disable eqeqeq,\n own/calls */\nf(«$ == 1»); // eslint-disable-line eqeqeq\n/* eslint-enable */\nf(«$ == 1»);',
    '/* eslint-disable */\nf(«$ + 1»);\n/* eslint-enable */\n/* eslint-enable */',
    'f(«$ == 1»); // eslint-disable-line eqeqeq, eqeqeq',
    'f(«$ == 1»); // eslint-disable-line no/such-rule',
    "f('// eslint-disable-next-line');\n// eslint-disable\nf(«$ == 1»);",
  ])('disable comments work as in the twin: %j', text => {
    const rules = { ...on('eqeqeq', 'own/calls'), quotes: ['error', 'single'] };
    const [ours, twin] = [
      configWith({ ...rules, ...on('arrow-parens') }, own),
      configWith(rules, own),
    ];
    const results = (code, config, options) => {
      const linter = new Linter();
      const messages = linter.verify(code, config, { filename: 'a.js', ...options });
      return [messages, linter.getSuppressedMessages()].map(list =>
        list.map(each => `${brief(each)} ${each.severity} ${each.message}`),
      );
    };
    for (const options of [
      {},
      { reportUnusedDisableDirectives: 'off' },
      { reportUnusedDisableDirectives: 'error', ruleFilter: ({ ruleId }) => ruleId !== 'quotes' },
    ])
      expect(results(withCalls(text), ours, options)).toEqual(results(twinOf(text), twin, options));

    const comments = (code, config) =>
      new Linter().verifyAndFix(code, config, 'a.js').output.match(/\/[/*].*|^ own.*/gm);
    expect(comments(withCalls(text), ours)?.join().replaceAll(' ', '')).toEqual(
      comments(twinOf(text), twin)?.join().replaceAll(' ', ''),
    );
  });

  test('a file without calls is linted once, and no file is added to those linted', () => {
    let passes = 0;
    const count = { plugins: { own: { rules: { count: { create: () => (passes++, {}) } } } } };
    for (const code of ['f($ => $);', "f('fn.macro');", IMPORT]) lint(code, on('own/count'), count);
    expect(passes).toBe(3);

    const [unlinted] = new Linter().verify('let a: 1', [fn.configs.expanded], 'a.ts');
    expect(unlinted.message).toMatch(/No matching configuration/);
  });
});

test("a framework's processor keeps its files", () => {
  const processor = { preprocess: () => ['a == b'], postprocess: lists => lists.flat() };
  const config = [{ files: ['**/*.vue'], processor, rules: on('eqeqeq') }, fn.configs.expanded];
  expect(new Linter().verify('<template/>', config, 'src/a.vue').map(brief)).toEqual([
    '1:3 eqeqeq',
  ]);
});

test("every layout rule of ESLint's is known", () => {
  const layout = [...builtinRules].filter(([, { meta }]) => meta.type === 'layout');
  expect(layout.length).toBeGreaterThan(50);
  expect(layout.map(([name]) => name).filter(name => !isKnownLayoutRule(name))).toEqual([]);
});
