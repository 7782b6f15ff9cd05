import { SourceMap } from 'node:module';
import { transform } from 'fn.macro/transform';
import { describe, expect, test } from 'vitest';
import { PROGRAMS, thrownBy } from './support/corpus.js';

const IMPORT = "import fn from 'fn.macro';";
const expand = (code, filename = 'a.ts') => transform(code, { filename }).code;
const lineEnds = text => text.match(/\r\n|[\n\r\u2028\u2029]/g);

// prettier-ignore
test.for([
  ['xs.map(fn($ + 1))', 'xs.map($ => $ + 1)'],
  ['xs.map(fn( $ , ))', 'xs.map($ => $)'],
  ['f = fn([$2, $rest])', 'f = (_1, $2, ...$rest) => [$2, $rest]'],
  ['f = fn(log($), $)', 'f = $ => (log($), $)'],
  ['f = fn({ $ })', 'f = $ => ({ $ })'],
  ['f = fn(({ $ }))', 'f = $ => ({ $ })'],
  ['f = fn(fn($))', 'f = () => $ => $'],
  ['f = a ? fn($) : fn()', 'f = a ? $ => $ : () => undefined'],
  ['f = a ?? fn($)', 'f = a ?? ($ => $)'],
  ['f = (fn($))(1)', 'f = ($ => $)(1)'],
  ['f = `${fn($)}`', 'f = `${$ => $}`'],
  ['f = fn.async($)', 'f = async $ => $'],
  ['f = fn.call(a.b, $, 1)', 'f = $ => a.b($, 1)'],
  ['f = fn.call(a)', 'f = () => a()'],
  ["f = fn.call('+', $ * 2, a - b, c)", 'f = $ => $ * 2 + (a - b) + c'],
  ["f = fn.call('-', $ - 1, -a)", 'f = $ => $ - 1 - -a'],
  ["f = fn.call('-', $.a)", 'f = $ => -$.a'],
  ["f = fn.call('===', $ < 1, a + b)", 'f = $ => $ < 1 === a + b'],
  ['f = fn(/* a */ $ /* b */)', 'f = $ => /* a */ $ /* b */'],
  ['f = fn(\n  $ + 1, // b\n)', 'f = $ =>\n  $ + 1 // b\n'],
  ['f(fn($ < a), b > c)', 'f($ => $ < a, b > c)'],
  ['f(a < b, fn($ > (c)))', 'f(a < b, $ => ($ > (c)))'],
  ['a ? b ? fn($, c) : y => y : d', 'a ? b ? ($ => ($, c)) : y => y : d'],
  ['a\nfn($)(1)', 'a\n;($ => $)(1)'],
  ['a;\nfn($)(1)', 'a;\n($ => $)(1)'],
  ['if (a) {}\nfn($)(1)', 'if (a) {}\n($ => $)(1)'],
  ['if (a)\n  fn($)(1)', 'if (a)\n  ($ => $)(1)'],
])('%j becomes %j', ([source, expected]) => {
  expect(expand(`${IMPORT}\n${source}\nexport {}`)).toBe(`\n${expected}\nexport {}`);
});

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

describe('components', () => {
  test('only scripts change, and an import in one block serves the other', () => {
    const component = (head, call) => `<!-- <script>fn($1</script> -->
      <script>${head}\nlet a = 1</script><script setup>${call}(a)</script>
      <script type="application/ld+json">{ "a": 1 }</script>
      <template><p :a="'fn($)' + x.fn(1)">fn($)</p></template><style>a { b: fn($) }</style>`;
    expect(expand(component(IMPORT, 'fn($)'), 'a.vue')).toBe(component('', '($ => $)'));
  });

  test.for([
    ['a.svelte', '{@html `<script>${x}</script>`}<div><script>var $ = 1</script></div><br>'],
    [
      'a.svelte',
      "<!-- <svelte:head> --><svelte:head><script>var $</script></svelte:head><p a={b > 1}>it's</p>",
    ],
    ['a.svelte', '{#each list as fn}<p onclick={() => fn()}></p>{/each}'],
    ['a.svelte', '{#snippet fn(a)}{/snippet}{@render fn(1)}'],
    [
      'a.vue',
      '<docs><script>var $</script></docs><template>{{ "<script>" }}<p title="<style>" /></template>',
    ],
    ['a.vue', '<template><template v-for="fn in list"><p @click="fn()" /></template></template>'],
    ['a.vue', '<template><p v-pre><b>{{ fn($) }}</b></p></template>'],
  ])('%s is not misled by %s', ([filename, markup]) => {
    const component = script => `${markup}\n<script setup>${script}</script><style></style>`;
    expect(expand(component(`${IMPORT}f(fn($1))`), filename)).toBe(component('f($1 => $1)'));
  });

  test("Svelte's `$` gets a name that the file does not use", () => {
    const source = `<script lang="ts">${IMPORT}f(fn({ $, a: _$ as typeof $ }));</script>`;
    expect(expand(source, 'a.svelte')).toBe(
      '<script lang="ts">f(__$ => ({ $: __$, a: _$ as typeof __$ }));</script>',
    );
  });

  test.for([
    ['a.vue', '<p @click="fn.call(f, $)" />'],
    ['a.vue', "<p v-if='fn($)(1)' />"],
    ['a.vue', '<p :a=fn($) />'],
    ['a.vue', '<template lang="pug">p= xs.map(fn($))'],
    ['a.svelte', '{"{"} {fn(1)}'],
    ['a.svelte', "{`it's ${fn($)} it's`}"],
    ['a.svelte', '<p a="b {f({}, fn($))}" />'],
  ])('%s refuses %s', ([filename, template]) => {
    expect(
      thrownBy(() => expand(`<script>${IMPORT}</script>\n${template}`, filename)),
    ).toMatchObject({
      code: 'call-in-template',
      loc: { line: 2, column: template.indexOf('fn') },
    });
  });
});

test('the map is exact to the column, also after text outside ASCII', () => {
  const source = `${IMPORT} const é = 'é😀'\nfirst('😀', fn.call('+', second($), third), fourth)\n  fn($2.fifth)(sixth)`;
  const { code, map } = transform(source, { filename: '/src/a.js?v=1' });
  expect(map).toMatchObject({ sources: ['/src/a.js'], sourcesContent: [source] });

  const placeOf = (text, word) => {
    const lines = text.slice(0, text.indexOf(word)).split('\n');
    return [lines.length - 1, lines.at(-1).length];
  };
  for (const word of ['const', 'first', 'second', '$)', 'third', 'fourth', 'fifth', 'sixth']) {
    const { originalLine, originalColumn } = new SourceMap(map).findEntry(...placeOf(code, word));
    expect([originalLine, originalColumn], word).toEqual(placeOf(source, word));
  }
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
