import { transform } from 'fn.macro/transform';
import { describe, expect, test } from 'vitest';
import { PROGRAMS, thrownBy } from '../support/corpus.js';

const IMPORT = "import fn from 'fn.macro';";
const expand = (code, filename = 'a.ts') => transform(code, { filename }).code;
const lineEnds = text => text.match(/\r\n|[\n\r\u2028\u2029]/g);

describe('files', () => {
  test.for([
    ['a.js', '<b />'],
    ['a.jsx', '<b />'],
    ['a.mjs', 'await b'],
    ['a.cjs', 'return'],
    ['a.ts', '<T>b'],
    ['a.mts', 'let b: T'],
    ['a.cts', 'export = 1'],
    ['a.tsx', '<b<T> />'],
    ['a.ts?v=1.js', 'let b: T'],
    ['a.vue?vue&type=script&lang.ts', 'let b: T'],
    ['index.html?html-proxy&index=0.js', 'b'],
  ])('%s takes %s', ([filename, syntax]) => {
    const source = `const fn = require('fn.macro');f(fn($));${syntax}`;
    expect(expand(source, filename)).toBe(`f($ => $);${syntax}`);
  });

  test('decorators on classes, members and parameters', () => {
    const source =
      '@a(§) export class A { @b(§) c; m(@d(§) e, @f(§) ...g) {} constructor(@h(§) private i) {} } j = @k(§) class {}; @l(§) class M { n(@o(§) p = 1) {} }';
    expect(expand(IMPORT + source.replaceAll('§', () => 'fn($)'))).toBe(
      source.replaceAll('§', () => '$ => $'),
    );
  });

  test.for([
    ['no mention', 'this is ( not parsed', 'a.js'],
    ['another entry', "import fn from 'fn.macro/vite'; fn($1", 'a.js'],
    ['a mention in a string', "const name = 'fn.macro'; fn($1);", 'a.js'],
    ['a type-only import', "import type fn from 'fn.macro'; let a: typeof fn;", 'a.ts'],
    ['another language', '{ "fn.macro": "1" }', 'package.json'],
    ["a mention in a component's text", "<p>import fn from 'fn.macro'</p>", 'a.vue'],
  ])('%s gives null', ([, code, filename]) => {
    expect(transform(code, { filename })).toBeNull();
  });

  test('a BOM, a hashbang, directives, comments and CRLF stay', () => {
    for (const start of ['\uFEFF', '#!/usr/bin/env node\r\n']) {
      const head = `${start}'use client'\r\n/** é😀 */\r\n`;
      const source = `${head}import {\r\n  fn, // why\r\n} from 'fn.macro'\r\nexport const f = fn(\r\n$)\r\n`;
      expect(expand(source)).toBe(`${head}\r\n  // why\r\n\r\nexport const f = $ =>\r\n$\r\n`);
    }
  });

  test.for(PROGRAMS)('every line keeps its number: $name', ({ source, file }) => {
    expect(lineEnds(expand(source, file))).toEqual(lineEnds(source));
  });
});

test("the user's own syntax error has a place and a frame", () => {
  const error = thrownBy(() => expand(`${IMPORT}\n\tlet a = 'é😀' + ;`, 'src/a.js?v=1'));
  expect(error).toMatchObject({ code: 'syntax-error', loc: { line: 2, column: 17 } });
  expect(error.message).toMatch(/^src\/a\.js:2:18: /);
  expect(error.message).toContain(`> 2 | \tlet a = 'é😀' + ;\n    | \t${' '.repeat(16)}^`);
});

test('a syntax error in CommonJS is not blamed on its top-level return', () => {
  const source = "const fn = require('fn.macro')\nif (a) return\nlet b = ;";
  expect(thrownBy(() => expand(source, 'a.cjs')).loc.line).toBe(3);
});

test.for([
  ['/what?/a.vue', '/what?/a.vue'],
  ['/v1.x?y/a.vue?vue&src=/b.ts', '/v1.x?y/a.vue'],
  ['/next.js?/a.vue', '/next.js?/a.vue'],
  ['/a/what?.vue', '/a/what?.vue'],
])('the ? of a name starts no query in %s', ([filename, path]) => {
  const { code, map } = transform(`<script>${IMPORT}f(fn($))</script>`, { filename });
  expect([code, map.sources]).toEqual(['<script>f($ => $)</script>', [path]]);
});

describe("what is for the user's compiler to judge", () => {
  test.for([
    'function g(a?: number, b: number) { return § }',
    'class A { get a(b) { return § } private async static c() {} }',
    'type A = [a?: 1, b: 2]; /* fn($) */ f("fn($)", §)',
    'function g() { await §(1) }',
  ])('is passed on: %s', source => {
    const [macro, twin] = ['fn($)', '$ => $'].map(each => source.replace('§', () => `[${each}]`));
    expect(expand(`${IMPORT}export {};${macro}`)).toBe(`export {};${twin}`);
  });

  test.for(['class A extends B, fn($) {}', 'function g() { return fn.async(await $) }'])(
    'is refused if the parser lost a call, or the expansion would hide it: %s',
    source => expect(thrownBy(() => expand(IMPORT + source)).code).toBe('syntax-error'),
  );
});

describe.for(['// @flow\ntype A = {| a: 1 |};', 'function f(a: ?string) {}'])('Flow: %s', flow => {
  test('is sent to Babel', () => {
    expect(thrownBy(() => expand(IMPORT + flow, 'a.js')).message).toContain('through Babel only');
  });

  test('is left alone if it only names the package', () => {
    const source = `${flow}\n// ${IMPORT}\nconst name = 'fn.macro', text = "${IMPORT}";`;
    expect(transform(source, { filename: 'a.js' })).toBeNull();
  });
});
