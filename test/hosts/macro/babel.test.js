import * as core7 from '@babel/core';
import plugin from 'fn.macro/babel';
import { describe, expect, test } from 'vitest';
import { babelOptions } from '../../support/babel.js';
import { testCorpus, thrownBy } from '../../support/corpus.js';
import { evaluate } from '../../support/evaluate.js';
import * as babel8 from '../babel-8/index.js';
import { HERE } from '../support.js';

const BABELS = {
  7: {
    core: core7,
    env: '@babel/preset-env',
    react: '@babel/preset-react',
    typescript: '@babel/preset-typescript',
  },
  8: babel8,
};
const IMPORT = "import fn from 'fn.macro';\n";

describe.for(['7', '8'])('Babel %s', version => {
  const { core, env, react, typescript } = BABELS[version];
  const compile = (source, file, options) =>
    core.transformSync(source, babelOptions(`hosts/${file}`, { cwd: HERE, ...options })).code;

  test('is that version', () => expect(core.version.split('.')[0]).toBe(version));

  test.for(['plugins', 'presets'])("runs before another plugin's `pre`, from `%s`", list => {
    const seen = [];
    const early = () => ({
      pre: file => file.path.traverse({ Function: ({ type }) => void seen.push(type) }),
    });
    const options =
      list === 'plugins'
        ? { plugins: [early, 'fn.macro/babel'] }
        : { plugins: [early], presets: [() => ({ plugins: [plugin] })] };
    compile(`${IMPORT}f(fn($ + 1));`, 'a.js', options);
    expect(seen).toEqual(['ArrowFunctionExpression']);
  });

  describe.for(['macros', 'fn.macro/babel'])('%s', ours => {
    const throughMacros = ours === 'macros';

    describe('alone', () => {
      testCorpus((source, file) => compile(source, file, { plugins: [ours] }), { throughMacros });
    });

    describe('with the presets, down to ES5', () => {
      const es5 = [env, { targets: 'ie 11', modules: 'commonjs' }];
      const jsx = [react, { runtime: 'classic', pragma: 'h', development: false }];
      const expand = (source, file) =>
        compile(source, file, {
          plugins: [ours],
          presets: [es5, file.endsWith('.ts') ? typescript : jsx],
        });
      // The presets do not compile decorators.
      testCorpus(expand, { throughMacros, except: ({ name }) => name.includes('decorator') });

      test('leaves no arrow', () => {
        expect(expand(`${IMPORT}f(fn([$2, $rest, this]));`, 'a.js')).not.toMatch(/=>|\.\.\./);
      });
    });

    test('with parentheses kept as nodes', async () => {
      const source = `${IMPORT}export default (fn).call(('*'), ($ + 1), 2)(1);`;
      const parserOpts = { createParenthesizedExpressions: true };
      expect(await evaluate(compile(source, 'a.js', { plugins: [ours], parserOpts }))).toBe(4);
    });

    test("keeps Flow's type argument", () => {
      const source = `// @flow\n${IMPORT}f(fn<string>($), fn.async<number>($));`;
      const code = compile(source, 'a.js', { plugins: [ours], parserOpts: { plugins: ['flow'] } });
      expect(code).toContain('($): string => $, async ($): Promise<number> => $');
    });
  });

  // The macro must come first. The plugin is tried in both orders.
  describe.for([
    ['macro first', other => ['macros', other]],
    ['plugin first', other => ['fn.macro/babel', other]],
    ['plugin last', other => [other, 'fn.macro/babel']],
  ])('%s', ([, around]) => {
    test('Istanbul counts the lambda', async () => {
      const source = `${IMPORT}const never = fn($ - 1);\nexport default [1, 2, 3].map(fn($ * 2));`;
      const code = compile(source, 'covered.js', { plugins: around('istanbul') });
      delete globalThis.__coverage__;
      expect(await evaluate(code)).toEqual([2, 4, 6]);
      const [{ f, fnMap }] = Object.values(globalThis.__coverage__);
      expect(Object.values(f)).toEqual([0, 3]);
      expect(Object.values(fnMap).map(({ line }) => line)).toEqual([2, 3]);
    });

    test('Fast Refresh registers a component', () => {
      const plugins = around(['react-refresh/babel', { skipEnvCheck: true }]);
      const code = compile(`${IMPORT}export const Item = fn(<li>{$.name}</li>);`, 'a.jsx', {
        plugins,
      });
      expect(code).toMatch(/\$RefreshReg\$\(_c, "Item"\)/);
    });

    test('React Compiler memoizes a component, which still renders', async () => {
      const code = compile(LIST, 'a.jsx', { plugins: around('babel-plugin-react-compiler') });
      const runtime = "const _c = n => Array(n).fill(Symbol.for('react.memo_cache_sentinel'));";
      const runnable = code.replace(/import .*compiler-runtime";/, runtime);
      expect(runnable).toContain(runtime);
      expect(await evaluate(runnable)).toEqual([
        'ul',
        null,
        [
          ['li', null, 1],
          ['li', null, 2],
        ],
      ]);
    });
  });

  describe('the macro after another plugin', () => {
    const refusal = (source, other) =>
      thrownBy(() => compile(source, 'a.jsx', { plugins: [other, 'macros'] }));

    test('refuses a placeholder that React Compiler moved', () => {
      const error = refusal(LIST, 'babel-plugin-react-compiler');
      expect(error).toMatchObject({ code: 'moved-by-plugin', loc: { line: 4, column: 32 } });
      expect(error.message).toContain("'fn.macro/babel'");
    });

    test('refuses a call whose later assignment React Compiler dropped', () => {
      const source = `${IMPORT}export function A({ o }) {
        let x = o.a; const f = fn(x); x = o.b; return <p onClick={f} />; }`;
      const error = refusal(source, 'babel-plugin-react-compiler');
      expect(error).toMatchObject({ code: 'moved-by-plugin', loc: { line: 3 } });
    });

    const beforeMacros = visitor => api => ({
      visitor: { Program: program => program.traverse(visitor(api.types)) },
    });

    test.for([
      ['$ to the top', 'f(fn([$]));'],
      ['$1 to the top', 'f(fn([$1]));'],
      ['$ to an outer call', 'fn(() => { f(fn([$])); });'],
    ])('refuses a plugin that hoists %s', ([, statement]) => {
      const hoist = beforeMacros(t => ({
        ArrayExpression(path) {
          if (!path.parentPath.isCallExpression()) return;
          const declarator = t.variableDeclarator(t.identifier('hoisted'), path.node);
          path.getStatementParent().insertBefore(t.variableDeclaration('const', [declarator]));
          path.replaceWith(t.identifier('hoisted'));
        },
      }));
      expect(refusal(IMPORT + statement, hoist)).toMatchObject({
        code: 'moved-by-plugin',
        loc: { line: 2, column: statement.indexOf('$') },
      });
    });

    test('accepts a call that was copied whole', async () => {
      const copy = beforeMacros(t => ({
        ArrayExpression: ({ node }) => void node.elements.push(t.cloneNode(node.elements[0])),
      }));
      const source = `${IMPORT}export default [fn($ + fn($1)(1))].map(f => f(1));`;
      expect(await evaluate(compile(source, 'a.js', { plugins: [copy, 'macros'] }))).toEqual([
        2, 2,
      ]);
    });
  });
});

const LIST = `${IMPORT}const h = (...node) => node;
function List({ items }) {
  return <ul>{items.map(fn(<li>{$}</li>))}</ul>;
}
export default List({ items: [1, 2] });`;
