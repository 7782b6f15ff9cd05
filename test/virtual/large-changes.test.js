import { expect, test } from 'vitest';
import { formatHunks } from '../../src/setup/project/hunks.js';
import { findDifferences } from '../../src/support/differences.js';
import { mapChangeToSource } from '../../src/virtual/edits.js';
import { expandBytes, writeBack } from '../../src/virtual/write-back.js';

test('the differences turn any short list into any other', () => {
  const lists = Array.from({ length: 200 }, (_, n) => [...n.toString(3).slice(1)]);
  const wrong = lists.flatMap(before =>
    lists.filter(after => {
      const result = [...before];
      for (const { start, end, newStart, newEnd } of findDifferences(before, after).reverse())
        result.splice(start, end - start, ...after.slice(newStart, newEnd));
      return result.join() !== after.join();
    }),
  );
  expect(wrong).toEqual([]);
});

test('a diff shows two lines of context, and joins hunks that touch', () => {
  const lines = text => [...text].join('\n');
  expect(formatHunks(lines('abcdefghijklm'), `${lines('aBcdefhijklm')}\n`).join('|')).toBe(
    '@@ -1,9 +1,8 @@| a|-b|+B| c| d| e| f|-g| h| i|@@ -11,3 +10,3 @@| k| l|-m|\\ No newline at end of file|+m',
  );
  expect(formatHunks('', 'a\n')).toEqual(['@@ -1,0 +1,1 @@', '+a']);
});

const LINES = {
  different: n => `var a${n} = xs.map(fn($ + '😀${n}'))\n`,
  equal: () => "var a = xs.map(fn($ + '😀'))\n",
};
const FIXES = {
  'a keyword': text => text.replaceAll('var ', 'const '),
  semicolons: text => text.replaceAll(')\n', ');\n'),
  'text in each call': text => text.replaceAll("'😀", "'😁"),
  'a new line above each': text => text.replaceAll('var ', '// Why.\nlet '),
};

test.for(Object.keys(LINES).flatMap(lines => Object.keys(FIXES).map(fix => [lines, fix])))(
  'on many %s lines, a fix to %s keeps the calls',
  ([lines, fix]) => {
    const source = `import fn from 'fn.macro';\nexport {};\n${Array.from({ length: 200 }, (_, n) => LINES[lines](n)).join('')}`;
    const written = FIXES[fix](expandBytes(Buffer.from(source), 'a.js').text);
    const result = writeBack(Buffer.from(source), Buffer.from(written), 'a.js', mapChangeToSource);
    expect(String(result)).toBe(FIXES[fix](source));
  },
);
