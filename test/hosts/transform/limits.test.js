import { expect, test } from 'vitest';
import { createProject, succeeds } from '../../support/project.js';

/** Runs in a process of its own, with a 1 GB heap, so that a crash shows as one. */
function attempt(statements, inWorker = false) {
  const project = createProject({
    'input.ts': `const fn = require('fn.macro');\nlet result = 0;\n${statements}`,
    'main.js': `import { readFileSync } from 'node:fs';
      import { transform } from 'fn.macro/transform';
      try {
        const { code } = transform(readFileSync('input.ts', 'utf8'), { filename: 'input.ts' });
        console.log(code.includes('// not to be run') ? !code.includes('fn') : eval(code + ';result'));
      } catch (error) {
        console.log(error.code, error.message.split(':')[0], error.message.length < 2000);
      }`,
    'worker.js': "new (await import('node:worker_threads')).Worker('./main.js');",
  });
  const script = inWorker ? 'worker.js' : 'main.js';
  return succeeds(project.node('--max-old-space-size=1024', script)).trim();
}

const nest = (open, close, levels) => `result = ${open.repeat(levels)}0${close.repeat(levels)}`;
const sum = (terms, plus = ' + ') => `result = fn(${Array(terms).fill('$').join(plus)})(1)`;

test.for([
  ['50,000 calls', 'result = fn($ + 1)(result)\n'.repeat(50_000), '50000'],
  ['100 levels', nest('fn($ + ', ')(1)', 100), '100'],
  ['1,000 levels', `${nest('fn(', ')', 1000)} // not to be run`, 'true'],
  ['a sum of 2,000 terms', sum(2000), '2000'],
  ['a sum of 10,000 terms', sum(10_000), '10000'],
  [
    '6,000 imports',
    `${Array.from({ length: 6000 }, (_, n) => `import { a${n} } from 'm${n}';`).join('\n')} // not to be run`,
    'true',
  ],
  [
    '1,990 imports of 8 names',
    `${Array.from({ length: 1990 }, (_, n) => `import { ${[...'abcdefgh'].map(name => name + n)} } from 'm${n}';`).join('\n')} // not to be run`,
    'true',
  ],
  [
    '900 bare imports beside one of 30,000 names',
    `${"import 'm';".repeat(900)}import { ${Array.from({ length: 30_000 }, (_, n) => `a${n}`)} } from 'm'; // not to be run`,
    'true',
  ],
  ['10 MB of data', `result = fn([${'"abcdefghijklmnopq",'.repeat(500_000)}].length)()`, '500000'],
  ['brackets that are only text', `result = fn(\`${'('.repeat(30_000)}\`.length)()`, '30000'],
])('expands %s', ([, statements, printed]) => {
  expect(attempt(statements)).toBe(printed);
});

test.for([
  ['20,000 levels', nest('fn(', ')', 20_000)],
  ['200,000 terms', sum(200_000)],
  ['200,000 terms, one to a line', sum(200_000, '\n+ ')],
  ['20,000 objects', nest('{ a: 1, b: ', '}', 20_000)],
  ['20,000 arrows', nest('a => ', '', 20_000)],
  ['20,000 conditions', nest('a ? b : ', '', 20_000)],
  ['20,000 else-ifs', `${'if (a) b;\nelse '.repeat(20_000)}c`],
  ['20,000 type arguments', `let a: ${'M<K, '.repeat(20_000)}V${'>'.repeat(20_000)}`],
  ['20,000 else-ifs without semicolons', `${'if (a)\n  b()\nelse '.repeat(20_000)}c`],
  [
    '20,000 levels after text that looks like a comment',
    `a = [\`\${b}/*\`, /c\\/*/];${nest('fn(', ')', 20_000)} /** d */`,
  ],
  ['a sum of 100,000 templates', `a = ${'`b,c` + '.repeat(100_000)}d`],
  ['100,000 chained calls', `a${'\n.b(c, d)'.repeat(100_000)}`],
])('refuses %s, and names the file', ([, statements]) => {
  expect(attempt(statements)).toBe('too-deep input.ts true');
});

test("refuses what would overflow a worker thread's smaller stack", () => {
  expect(attempt(nest('fn(', ')', 5000), true)).toBe('too-deep input.ts true');
});

test.for(['()', '[]', '{}'])(
  'a text too short to be scanned is safe, even if all %s',
  ([open, close]) => {
    expect(attempt(open.repeat(3450))).toBe('syntax-error input.ts true');
    const valid = `${open.repeat(1700)}0${close.repeat(1700)} // not to be run`;
    expect(attempt(valid, true)).toBe('true');
  },
);
