// The names that `remove`, `fn/prefer-arrow` and "Convert to arrow function" give to parameters.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPrograms } from '../../src/transform/read/pages.js';
import { convertCall } from '../../src/transform/write/convert-call.js';
import { applyEdits } from '../../src/transform/write/edit.js';
import { removeMacroEdits } from '../../src/transform/write/file-edits.js';
import { nameParameters } from '../../src/transform/write/naming/name-parameters.js';
import { singular } from '../../src/transform/write/naming/singular.js';
import { PROGRAMS } from '../support/corpus.js';
import { section } from '../support/docs.js';
import { evaluate } from '../support/evaluate.js';
import { calls } from '../support/generate.js';
import { sampleSize } from '../support/sample.js';

const IMPORT = "import fn from 'fn.macro';\n";

/** As `remove` does. */
function convertAll(code, file) {
  const programs = readPrograms(code, file);
  expect(programs.flatMap(({ problems }) => problems)).toEqual([]);
  return applyEdits(code, removeMacroEdits(programs, { keepLines: false, rename: nameParameters }));
}

/** As a user of the refactoring does. `pick` chooses the next call. */
function convertEach(code, file, pick) {
  const [source] = readPrograms(code, file);
  if (!source) return code;
  expect(source.problems).toEqual([]);
  const call = source.plan.calls[pick % source.plan.calls.length];
  return convertEach(applyEdits(code, convertCall(source, call).edits), file, pick);
}

const named = (code, file = 'a.tsx') =>
  convertAll(`${IMPORT}export {};\n${code}`, file).split('export {};\n')[1];

test('the examples in the manual', () => {
  const table = section('docs/uninstalling.md', 'Parameter names');
  const rows = [...table.matchAll(/\| `(.+?)` +\| `(.+?)` +\|/g)];
  expect(rows).toHaveLength(6);
  for (const [, call, arrow] of rows) expect(named(call)).toBe(arrow);
});

test.for([
  ['this.#users?.filter(Boolean).map(fn($.id))', 'user => user.id'],
  ['[...(await getUsers() ?? [])].find(fn($.id))', 'user => user.id'],
  ['todos.value.some(fn($.done))', 'todo => todo.done'],
  ['Object.entries(o).map(fn($[0]))', 'entry => entry[0]'],
  ['Object.groupBy(users, fn($.age))', 'user => user.age'],
  ['Array.from({ length: 3 }, fn($2))', '(_, index) => index'],
  ['users.map(fn($3))', '(_user, _index, array) => array'],
  ['users.map(fn($.id)).filter(fn($ > 0))', 'item => item > 0'],
  [
    'users.reduce(fn({ ...$1, [$2.id]: 1 }), {})',
    '(result, user) => ({ ...result, [user.id]: 1 })',
  ],
  ['fetch(url).then(fn($.json()))', 'response => response.json()'],
  ['load().then(f, fn(log($)))', 'error => log(error)'],
  ["el.addEventListener('click', fn($.x))", 'event => event.x'],
  ['<a onClick={fn($.x)} />', 'event => event.x'],
  ['setCount(fn($ + 1))', 'previous => previous + 1'],
  ['new Promise(fn(setTimeout($, 1)))', 'resolve => setTimeout(resolve, 1)'],
  ['f(fn(g(...$rest)))', '(...args) => g(...args)'],
  ['f(fn(g($, $rest)))', '(value, ...rest) => g(value, rest)'],
  // Keys and tags
  ['users.map(fn({ $, user: $, id: $.user }))', 'user => ({ $: user, user, id: user.user })'],
  ['users.map(fn({ user: /* all */ $ }))', 'user => ({ user: /* all */ user })'],
  ['icons.map(fn(<$1 icon="a">{$2}</$1>))', '(Icon, index) => <Icon icon="a">{index}</Icon>'],
  ['icons.map(fn(<$.Big></$.Big>))', 'icon => <icon.Big></icon.Big>'],
  // Names that are taken
  ['users.map(fn($ === user))', 'item => item === user'],
  ['users.map(fn({ user, a: $ }))', 'item => ({ user, a: item })'],
  ['users.map(fn($ as typeof user))', 'item => item as typeof user'],
  ['users.map(fn(f as (user: 1) => typeof $, $))', 'item => (f as (user: 1) => typeof item, item)'],
  ['icons.map(fn(<Icon><$ /></Icon>))', 'Item => <Icon><Item /></Icon>'],
  ['users.map(fn(ids.map(user => user + $)))', 'item => ids.map(user => user + item)'],
  ['items.map(fn($.items.map(fn($.id))))', 'item => item.items.map(element => element.id)'],
  ['const user = users.find(fn($.id))', 'item => item.id'],
  ['function f() { users.map(fn($.id)); { var user } }', 'item => item.id'],
  ['function f(user) { user } users.map(fn($.id))', 'user => user.id'],
  ['let item, element, entry; items.map(fn($))', 'item2 => item2'],
  ['let b; users.sort(fn($1 - $2))', '(x, y) => x - y'],
  ["import _ from 'lodash'; users.map(fn($2))", '(_user, index) => index'],
  ['users.map(fn($ + eval("$ + user")))', '$ => $ + eval("$ + user")'],
  ['users.map(fn($ + $user))', 'item => item + $user', 'a.svelte.ts'],
])('%s has %s', ([code, arrow, file]) => {
  expect(named(code, file)).toContain(arrow);
});

test.for(
  'classes cases functions imports packages interfaces yields awaits evals lets enums'.split(' '),
)('the singular of %s is reserved', plural =>
  expect(named(`${plural}.map(fn($))`)).toBe(`${plural}.map(item => item)`),
);

test('singulars', () => {
  const wanted = {
    activeUsers: 'user',
    USER_LIST: 'user',
    getUsersById: 'user',
    userIDs: 'id',
    $todos: 'todo',
    xs: 'x',
    children: 'child',
    categories: 'category',
    cookies: 'cookie',
    boxes: 'box',
    matches: 'match',
    caches: 'cache',
    statuses: 'status',
    addresses: 'address',
    responses: 'response',
    indices: 'index',
  };
  for (const [plural, one] of Object.entries(wanted)) expect(singular(plural)).toBe(one);
  for (const name of ['status', 'address', 'series', 'data', 'list', 's', '$', 'cafés'])
    expect(singular(name), name).toBeUndefined();
});

test.for([
  [
    'a.vue',
    '<script setup>\n«»const ids = users.map(§);\n</script>\n<template>{{ ids }}</template>',
    'user',
  ],
  ['a.vue', '<script>\nlet user;\n</script>\n<script setup>\n«»users.map(§);\n</script>', 'item'],
  ['a.svelte', '<script>\n«»$: ids = $users.map(§);\n</script>\n{ids}', 'user'],
  ['a.svelte', '<script>\n«»$: user = users.find(§);\n</script>\n{user}', 'item'],
  ['a.astro', '---\n«»const { user } = Astro.props;\n---\n<p>{users.map(§)}</p>', 'item'],
  ['a.html', '<script type="module">\n«»users.map(§);\n</script>', 'user'],
])('in %s: %j', ([file, page, name]) => {
  const code = page.replace('«»', IMPORT).replace('§', () => 'fn($.id)');
  expect(convertAll(code, file)).toBe(page.replace('«»', '').replace('§', `${name} => ${name}.id`));
});

test('the corpus computes the same values with names', async () => {
  for (const { name, source, file, value } of PROGRAMS)
    expect(await evaluate(convertAll(source, file), file), name).toEqual(value);
});

/** Each calls the function in place of `§` with `args`. Beside it are the names that it suggests. */
const PLACES = [
  ['(§)(...args)', 'value a b x rest'],
  ['users.map(§)', 'user item index _'],
  ['users.reduce(§, 0)', 'sum result user'],
  ['users.sort(§)', 'a b x'],
  ['users.catch(§)', 'error err value'],
  ['classes.map(§)', 'item element index'],
  ['({ onClick: § }).onClick(...args)', 'event evt value'],
];

/** What the expression gives and logs. The `outer` variables are globals to it. */
function observe(statements, args, outer) {
  const logged = [];
  const log = (...values) => (logged.push(values), values[0]);
  const apply = f => [f.length, f(...args)];
  const list = { map: apply, reduce: apply, sort: apply, catch: apply };
  const globals = { log, args, users: list, classes: list, ...outer };
  const run = new Function(...Object.keys(globals), `'use strict'; ${statements}\nreturn got`);
  return { got: run(...Object.values(globals)), logged };
}

test('a generated call behaves as its hand-written arrow, whatever names its body uses', () => {
  const places = fc
    .constantFrom(...PLACES)
    .chain(([place, names]) =>
      fc.tuple(fc.constant(place), fc.shuffledSubarray(names.split(' '), { minLength: 3 })),
    );
  const numbers = fc.uniqueArray(fc.integer({ min: -9, max: 9 }), { minLength: 5, maxLength: 6 });
  fc.assert(
    fc.property(
      calls(2),
      places,
      numbers,
      fc.nat(),
      (call, [place, [first, second, inner]], args, pick) => {
        // The generator's free and inner variables get names that we would like to choose.
        const swaps = { _1: first, _2: second, x: inner };
        const write = text =>
          `const got = ${place.replace('§', () => text.replace(/\b(?:_1|_2|x)\b/g, name => swaps[name]))}`;
        const outer = { [first]: 100, [second]: 200 };
        const wanted = observe(write(call.twin), args, outer);

        const code = `const fn = require('fn.macro')\n${write(call.macro)}`;
        for (const converted of [convertAll(code, 'a.cjs'), convertEach(code, 'a.cjs', pick)]) {
          expect(converted).not.toMatch(/\$(?![237])|\$2(?!')/);
          expect(observe(converted, args, outer)).toEqual(wanted);
        }
      },
    ),
    { seed: 20_261_225, numRuns: sampleSize(400) },
  );
});
