import { expect, test } from 'vitest';
import { readSource } from '../../../src/transform/read/source.ts';
import { applyEdits } from '../../../src/transform/write/edit.ts';
import { removeMacroEdits } from '../../../src/transform/write/file-edits.ts';
import edgeCases from '../../../test/fixtures/edge-cases.js';
import language from '../../../test/fixtures/language.json';
import { compile } from '../src/compiler/compile.ts';
import { expandText } from '../src/compiler/expansion.ts';

const IMPORT = "import fn from 'fn.macro';\n";

test("keeps the user's layout", () => {
  const chain = (filter, map) => `const names = users
    .filter(${filter}) // adults

    .map( ${map} )
`;
  expect(compile(`${IMPORT}\n${chain('fn($.age>17)', 'fn($["name"])')}`).expansion).toBe(
    chain('$ => $.age>17', '$ => $["name"]'),
  );
});

test("writes the same text from Babel's tree as the package does from oxc's", () => {
  const sources = [...language, ...edgeCases]
    // The playground takes no decorators.
    .filter(({ source }) => !/^@/m.test(source))
    .map(({ source }) => readSource(source, 'case.tsx'))
    .filter(source => source?.problems.length === 0 && !source.plan.needsEmptyExport);
  expect(sources.length).toBeGreaterThan(100);
  for (const source of sources) {
    const expected = applyEdits(source.code, removeMacroEdits([source], { keepLines: false }));
    expect(expandText(source.code).trimStart(), source.code).toBe(expected.trimStart());
  }
});

test.each([
  ['[1].map(fn.call(f, $));', 8, '`fn` is not imported'],
  [`${IMPORT}[1].map($.name);`, 8, '`$` is outside `fn(...)`'],
])('gives a hint for %j', (source, column, hint) => {
  expect(compile(source)).toMatchObject({
    runnable: expect.any(String),
    mistake: { message: expect.stringContaining(hint), place: { column } },
  });
});

test.each([
  'const fn = ($: number) => $; fn(1);',
  'type F = (fn: number) => typeof $; ({ fn: 1 }).fn;',
  `${IMPORT}fn([$, $rest, fn($2)]);`,
])('gives no hint for %j', source => {
  expect(compile(source).mistake).toBeUndefined();
});
