import { describe, expect, test } from 'vitest';
import { command } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { createProject, MISTAKE, NODE_24 } from '../support.js';
import { CALL, createAwkward, IMPORT, NODE, REQUIRE, twinOf } from './awkward.js';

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

const COVERED = `${IMPORT}
export const sum = xs => xs.reduce(fn($1 + $2));
export function never() {
  return ${CALL};
}
export const unused = fn(
  [$,
    1]
);
export function called(a) {
  if (a) {
    return 1;
  }
  return fn($ + 1);
}
`;

describe.for([
  ['this Node', NODE, []],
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

  test.for([
    ['once', FLAGS],
    ['by --require', ['--require', FLAGS[1]]],
    ['twice', [...FLAGS, '--import', './again.js']],
  ])('registered %s, runs a project as its twin runs', ([, flags]) => {
    const again = {
      'again.js': "await import(import.meta.resolve('fn.macro/register') + '?again');",
    };
    const twin = succeeds(createAwkward({}, twinOf).run(node, ['main.js']));
    expect(twin).toContain('"posted":[2]');
    expect(succeeds(createAwkward(again).run(node, [...flags, 'main.js']))).toBe(twin);
  });

  test.for([
    ['module', IMPORT],
    ['commonjs', REQUIRE],
  ])('runs a script with no extension as %s', ([type, header]) => {
    const project = createProject({
      'package.json': { type },
      good: `#!/usr/bin/env node\n${header}\nconsole.log(${CALL});`,
      bad: `${header}\nfn($ + $2);`,
    });
    expect(succeeds(project.run(node, [...FLAGS, 'good']))).toBe('[ 2 ]\n');
    expect(project.run(node, [...FLAGS, 'bad']).stderr).toContain('/bad:2:8: `$2` cannot be mixed');
  });

  test.for([
    ['as documented', flags => flags],
    ['with source maps', flags => ['--enable-source-maps', ...flags]],
    ['in one process', flags => [...flags.filter(flag => flag !== '--test'), 'a.test.js']],
  ])("gives the twin's coverage %s", ([, change]) => {
    const project = createProject({
      'calls.js': COVERED,
      'twin.js': twinOf(COVERED)
        .replace('fn($1 + $2)', '($1, $2) => $1 + $2')
        .replace('fn(', '$ => ('),
      'a.test.js': `import { test } from 'node:test';
        import * as calls from './calls.js';
        import * as twin from './twin.js';
        test('both', () => [calls, twin].forEach(m => [m.sum([1, 2]), m.called(0)]));`,
    });
    const flags = change(command("Node's test runner").split(' ').slice(1));
    const report = succeeds(project.run(node, flags));
    const row = name => new RegExp(`${name}\\.js +\\|(.*)`).exec(report)?.[1].trim();
    expect(row('twin'), report).toMatch(/\| 4-5 7-8 12-13$/);
    expect(row('calls'), report).toBe(row('twin'));
  });

  test('restarts under --watch', async () => {
    const project = createProject({
      'main.js': "import a from './a.js'; import b from './b.cjs'; console.log(a + b);",
      'a.js': `${IMPORT}\nexport default ${CALL};`,
      'b.cjs': "module.exports = 'x';",
    });
    const watch = JSON.stringify([...FLAGS, '--watch', 'main.js']);
    const { prints } = project.start([
      '-e',
      `const child = require('child_process').spawn(${JSON.stringify(node)}, ${watch}, { stdio: 'inherit' });
      process.on('SIGTERM', () => child.kill());`,
    ]);
    await prints(/2x[^]*Completed/);
    project.write('a.js', project.read('a.js').replace('+ 1', '+ 2'));
    await prints(/3x[^]*Completed/);
    project.write('b.cjs', "module.exports = 'y';");
    await prints(/3y/);
  });
});
