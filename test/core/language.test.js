import { describe, expect, test } from 'vitest';
import { testCorpus, thrownBy } from '../support/corpus.js';
import { evaluate } from '../support/evaluate.js';
import { HOSTS } from '../support/hosts.js';

describe.for(Object.keys(HOSTS))('%s', host => {
  const expand = HOSTS[host];
  testCorpus(expand, { throughMacros: host === 'macro' });

  test('a module stays a module, and a script a script', () => {
    expect(expand("import fn from 'fn.macro';\nf(fn($));", 'a.js')).toContain('export {};');
    expect(expand("import fn from 'fn.macro';\nexport let f = fn($);", 'a.js')).not.toContain('{}');
    expect(expand("const fn = require('fn.macro');\nf(fn($));", 'a.cjs').trim()).toBe('f($ => $);');
  });

  test('parameters keep their written names, and the type argument is the result type', () => {
    const source = `import fn, { $2 as b } from 'fn.macro';
      export const f = fn<string>(b + $rest), g = fn.async<number>($);`;
    const code = expand(source, 'a.ts');
    expect(code).toContain('(_1, b, ...$rest): string => b + $rest');
    expect(code).toContain('async ($): Promise<number> => $');
  });

  test('comments around the import and in a body stay', () => {
    const code = expand("/*! licence */\nimport fn from 'fn.macro';\nf(fn(/* why */ $));", 'a.js');
    expect(code).toContain('/*! licence */');
    expect(code).toContain('/* why */');
  });

  test('a string after the import does not become a directive', () => {
    const code = expand(
      "const fn = require('fn.macro');\n'use strict';\nvar f = fn(!this);",
      'a.cjs',
    );
    const isStrict = new Function(`${code}\nreturn f()`)();
    expect(isStrict).toBe(false);
  });

  test('a byte-order mark has no column', () => {
    expect(thrownBy(() => expand("\uFEFFimport fn from 'fn.macro'; fn($0);", 'a.js')).loc).toEqual({
      line: 1,
      column: 30,
    });
  });

  test('100 levels of nesting and a sum of 500 terms', async () => {
    const nested = `${'fn($ + '.repeat(100)}0${')(1)'.repeat(100)}`;
    const sum = `fn(${Array(500).fill('$').join(' + ')})(2)`;
    const code = expand(`import fn from 'fn.macro';\nexport default [${nested}, ${sum}];`, 'a.js');
    expect(await evaluate(code)).toEqual([100, 1000]);
  });
});
