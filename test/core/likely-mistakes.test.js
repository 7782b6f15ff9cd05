// Mistakes that compile, and the misplaced `await` that a parser would explain wrongly.
import { describe, expect, test } from 'vitest';
import { findIgnoredItems } from '../../src/core/callbacks.js';
import { readSource } from '../../src/transform/read/source.js';
import { findCheckedStrays, findOtherGlobals } from '../../src/virtual/strays.js';
import { thrownBy } from '../support/corpus.js';
import { HOSTS } from '../support/hosts.js';

const IMPORT = "import fn from 'fn.macro';\n";

/** Puts `»` before each report. A case passes if that restores its own marks. */
function mark(marked, find) {
  const code = marked.replaceAll('»', '');
  return find(code).reduceRight(
    (text, { start }) => `${text.slice(0, start)}»${text.slice(start)}`,
    code,
  );
}

describe('a stray placeholder', () => {
  const strays = (marked, file = 'a.tsx', checksJs = false) =>
    mark(marked, code => findCheckedStrays(code, file, () => checksJs));

  const CASES = [
    'users.map(»$.name)',
    'f($ => $); g({ »$ }, [...»$], `${»$}`, <a b={»$.c} />)',
    'xs.filter(typeof »$ === "string")',
    'fs.map(»$(1))',
    'const $ = 1; f($.name)',
    'import $ from "jquery"; f($.name)',
    'declare const $: any; f($.name)',
    'declare global { var $: any } f($.name)',
    'if (typeof $ !== "undefined") f($.name)',
    'window.$ = load(); f($.name)',
    '$ = load(); f($.name)',
    '/* global a, $:readonly */ f($.name)',
    '$("a").hide(); f($.name)',
    '_.map($("a"), f)',
    'await $`ls`',
    'f($.ajax(url))',
    '$: a = $state($store, $$props, a.$, { $: 1 }, "$", /^($)/)',
    'let a: typeof $',
    '// @ts-ignore\nf($.name);\nf(»$.name)',
    'f($.name',
  ];
  test.for(CASES.flatMap(code => [code, IMPORT + code]))('in %j', code => {
    expect(strays(code)).toBe(code);
  });

  test.for([
    'xs.sort(»$1 - »$2); f(...»$rest, $0, $10)',
    `${IMPORT}xs.map(fn($.a)).map(»$.b)`,
    // These have an error of the language instead.
    `${IMPORT}f($1); fn(...$)`,
    'xs.map(fn($.importIsMissing))',
    '// @ts-nocheck\nf($.name)',
  ])('in %j', code => expect(strays(code)).toBe(code));

  test.for([
    ['a.js', 'f($.a)', false],
    ['a.js', 'f(»$.a)', true],
    ['a.js', '// @ts-check\nf(»$.a)', false],
    ['a.js', `${IMPORT}f(»$.a)`, false],
    ['a.vue', '<template>{{ $.uid }}</template><script lang="ts">f(»$.a)</script>', false],
  ])('is reported where TypeScript checks: %s, %j, %s', ([file, code, checksJs]) => {
    expect(strays(code, file, checksJs)).toBe(code);
  });

  test.for([
    ['declare const jQuery: J, $: J;', ['$']],
    ['declare function $(a: string): E; declare var $1: any;', ['$', '$1']],
    ['export {}; declare global { var $: any }', ['$']],
    ['export = cash; export as namespace $;', ['$']],
    ['export {}; globalThis.$ = a;', ['$']],
    ['export declare const $: any;', []],
    ['declare module "bun" { const $: any }', []],
    ['const $ = require("a");', []],
    ['function f(a, $) {}', []],
  ])('is excused by the globals of %j', ([text, names]) => {
    expect([...findOtherGlobals([{ fileName: 'a.d.ts', text }])].sort()).toEqual(names);
  });
});

test.for([
  'users.filter(»fn(teams.some(fn($.id === $.teamId))))',
  'users?.flatMap((»fn(teams.map(»fn(tags.map(fn($1)))))))',
  'Object.groupBy(users, »fn(teams.find(fn($.id))))',
  'source.pipe(map(»fn(teams.find(fn($.id)))))',
  'users.map(»fn(<a onClick={fn(open($.id))} />))',
  'users.filter(fn($.teams.some(fn($.id))))',
  'users.filter(user => teams.some(fn($.id === user.teamId)))',
  'rows.map(fn(columns.map(fn(0))))',
  'useMemo(fn(users.map(fn($.name))), [users])',
  'saved.then(fn(users.map(fn($.name))))',
  'steps.reduce(chain, fn(users.map(fn($.name))))',
  'Array.from({ length: 3 }, fn(columns.map(fn($.empty))))',
  'Array.from({ length: 3 }).map(fn(columns.map(fn($.empty))))',
  '[...Array(3)].map(fn(columns.map(fn($.empty))))',
  'new Array(3).fill(0).map(fn(columns.map(fn($.empty))))',
])('an ignored item in %j', marked => {
  const find = code => findIgnoredItems(readSource(code, 'a.tsx').plan).map(({ node }) => node);
  expect(mark(IMPORT + marked, find)).toBe(IMPORT + marked);
});

describe.for(['transform', 'plugin'])('a misplaced `await`, in the %s', host => {
  const messageOf = code => thrownBy(() => HOSTS[host](code, 'a.tsx')).message;

  test.for([
    'const A = () => <a onClick={fn.async(await save($))} />;',
    'function f() { return fn.async(1, (await $).a); }',
    'function f() { return fn.async(await (await $).json()); }',
    'function* f() { fn.async($.map(fn.async(await $))); }',
    'class A { a = fn.async(await $); }',
  ])('asks for an async arrow: %s', code => {
    expect(messageOf(IMPORT + code)).toContain('Write an async arrow');
  });

  test("keeps the parser's message in an ordinary function inside a call", () => {
    expect(messageOf(`${IMPORT}fn.async(() => await $);`)).not.toContain('Write an async arrow');
  });
});
