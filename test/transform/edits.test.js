import { transform } from 'fn.macro/transform';
import { expect, test } from 'vitest';

const IMPORT = "import fn from 'fn.macro';";
const expand = (code, filename = 'a.ts') => transform(code, { filename }).code;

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

// prettier-ignore
test.for([
  ["fn.call('<', <A/>, $)", '$ => (<A/>) < $'],
  ["fn.call('<=', <></>, $)", '$ => (<></>) <= $'],
  ["fn.call('<', a + <A></A>, $)", '$ => (a + <A></A>) < $'],
  ["fn.call('+', -f<T>, $)", '$ => (-f<T>) + $'],
  ["fn.call('===', <A/>, $)", '$ => <A/> === $'],
])('an operand that ends in `>`: %s', ([source, expected]) => {
  expect(expand(`${IMPORT}export default ${source}`, 'a.tsx').trim()).toBe(`export default ${expected}`);
});
