import { describe, expect, test } from 'vitest';
import { command } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { createProject, MISTAKE, NODE_24 } from '../support.js';

const FLAGS = command('Node').split(' ').slice(1, -1);
const THROWS = "console.log([1].map(fn($ + 1)));\n['é😀'].map(fn(fn($1 + $2), null[$]));";
const COLUMN = THROWS.split('\n')[1].indexOf('[$]') + 1;
const FILES = {
  'a.js': `import fn from 'fn.macro';\n${THROWS}`,
  'a.cjs': `const fn = require('fn.macro');\n${THROWS}`,
  'a.ts': `import fn from 'fn.macro'; type T = typeof fn;\n${THROWS}`,
  'a.cts': `const fn = require('fn.macro'); let a: number;\n${THROWS}`,
  'requires.cjs': "require('./a.cjs');",
  'imports.js': "import './data.json' with { type: 'json' }; await import('./a.cjs');",
  'data.json': { name: 'fn.macro' },
  'bad.js': MISTAKE,
};

describe.for([
  ['this Node', process.execPath, []],
  ['Node 24', NODE_24, ['a.ts', 'a.cts']],
])('%s', ([, node, typed]) => {
  const run = file => createProject(FILES).run(node, [...FLAGS, file]);

  test.for(['a.js', 'a.cjs', 'requires.cjs', 'imports.js', ...typed])(
    'runs %s, with an exact stack trace',
    file => {
      const { stdout, stderr } = run(file);
      expect(stdout).toBe('[ 2 ]\n');
      expect(/^ +at .*/m.exec(stderr)[0]).toMatch(new RegExp(`/a\\.\\w+:3:${COLUMN}\\)?$`));
    },
  );

  test('shows a mistake at its place', () => {
    expect(run('bad.js').stderr).toContain('bad.js:3:27: `$2` cannot be mixed');
  });

  test('leaves a program without the macro alone', () => {
    const project = createProject({
      'a.js': "import b from './b.cjs'; console.log(b);",
      'b.cjs': 'module.exports = 1;',
    });
    expect(succeeds(project.run(node, [...FLAGS, 'a.js']))).toBe('1\n');
  });
});
