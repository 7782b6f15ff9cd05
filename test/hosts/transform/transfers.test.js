import { expect, test } from 'vitest';
import { MISTAKES, PROGRAMS } from '../../support/corpus.js';
import { createProject, succeeds } from '../../support/project.js';

test("the parser's two transfers give the same results", () => {
  const cases = [...PROGRAMS, ...MISTAKES].map(({ source, file = 'a.js' }) => [source, file]);
  const project = createProject({
    'cases.json': JSON.stringify(cases),
    'main.js': `import { readFileSync } from 'node:fs';
      import { transform } from 'fn.macro/transform';
      // A text this long asks for the fast one.
      transform("import 'fn.macro';" + ' '.repeat(1_000_000), { filename: 'a.js' });

      // The slow one hands its tree over as JSON.
      let slowTrees = 0;
      const cases = JSON.parse(readFileSync('cases.json', 'utf8'));
      const { parse } = JSON;
      JSON.parse = text => ((slowTrees += text.includes('"Program"')), parse(text));
      const results = cases.map(([source, filename]) => {
        try {
          return transform(source, { filename });
        } catch (error) {
          return error.message;
        }
      });
      console.log(JSON.stringify({ slowTrees, results }));`,
  });
  const run = prefix =>
    JSON.parse(succeeds(project.run('sh', ['-c', `${prefix}"$0" main.js`, process.execPath])));

  // Capped address space has no room for the fast one's buffer.
  const [fast, slow] = [run(''), run('ulimit -v 3000000; ')];
  expect(fast.slowTrees).toBe(0);
  expect(slow.slowTrees).toBeGreaterThan(cases.length / 2);
  expect(slow.results).toEqual(fast.results);
});
