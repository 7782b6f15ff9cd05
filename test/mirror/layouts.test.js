// How a file is mirrored depends on the files around it, and never on what earlier runs saw.
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { succeeds } from '../support/project.js';
import { sampleSize } from '../support/sample.js';
import { enter, startRun } from './in-process.js';
import { ARROWS, CALLS, create, IMPORT, read, readTree, readTreeWithTimes } from './support.js';

const ERROR = `${IMPORT}export const f = fn;`;
const UNCHANGED = {
  'app/package.json': {},
  'app/a.js': CALLS,
  'app/dist/b.js': CALLS,
  'app/dist/c.js': "import '../../lib/a.js';",
  'app/dist/error.js': ERROR,
  'app/.cache/error.js': ERROR,
  'lib/a.js': CALLS,
};
/** What can come and go around those files while they stay as they are. */
const OTHER_FILES = [
  ['a.ts', CALLS],
  ['.gitignore', 'dist'],
  ['.gitignore', '.cache'],
  ['tsconfig.json', { compilerOptions: { outDir: 'dist' } }],
  ['tsconfig.json', { extends: './base.json' }],
  ['base.json', { compilerOptions: { outDir: '${configDir}/dist' } }],
  ['base.json', { include: ['${configDir}/../lib'] }],
];

test('a later run finds the same mirror and errors as a first one, when the files around have changed', () => {
  const project = create(UNCHANGED);
  const app = { ...project, dir: project.path('app') };
  enter(app);
  let written = {};
  const observe = otherFiles => {
    const wanted = Object.fromEntries(otherFiles);
    for (const [name] of OTHER_FILES) {
      const path = `app/${name}`;
      if (!(name in wanted)) rmSync(project.path(path), { force: true });
      else if (wanted[name] !== written[name]) project.write(path, wanted[name]);
    }
    written = wanted;
    const run = startRun(app);
    const seen = { files: readTreeWithTimes(dirname(run.dir)), errors: run.errors().sort() };
    expect(run.end()).toBe(true);
    return seen;
  };

  expect(observe([]).errors).toHaveLength(2);

  const check = (before, after) => {
    observe(before);
    const later = observe(after);
    rmSync(project.home, { recursive: true });
    expect(later).toEqual(observe(after));
  };
  const [extending, ...bases] = OTHER_FILES.slice(-3);
  const examples = [
    ...OTHER_FILES.map(each => [[], [each]]),
    ...bases.map(base => [[extending], [extending, base]]),
  ].flatMap(pair => [pair, pair.toReversed()]);
  const some = fc.subarray(OTHER_FILES);
  fc.assert(fc.property(some, some, check), {
    seed: 1,
    numRuns: examples.length + sampleSize(42),
    examples,
  });
});

test('a file with calls is protected again once the source beside it is gone', () => {
  const project = create({ 'package.json': {}, 'a.ts': CALLS, 'a.js': CALLS });
  succeeds(project.tool(''));
  rmSync(project.path('a.ts'));
  expect(project.tool("fs.rmSync('a.js')").status).toBe(1);
  expect(readTree(project.dir)['a.js']).toBe(CALLS);
});

test('a path outside the workspace that a generated file names is mirrored if the command names it', () => {
  const project = create({ 'app/package.json': {}, 'lib/a.js': CALLS });
  const options = { cwd: project.path('app') };
  const generate = "fs.writeFileSync('made.js', `import '${path.join('..', 'lib/a.js')}';`)";
  succeeds(project.tool(generate, options));
  expect(project.ask(read('../lib/a.js'), options)).toBe(ARROWS);
});

test('a workspace below a .git folder is mirrored like any other', () => {
  const project = create({ '.git/trees/app/package.json': {}, '.git/trees/app/a.js': CALLS });
  const options = { cwd: project.path('.git/trees/app') };
  expect(project.ask(read('a.js'), options)).toBe(ARROWS);
  succeeds(project.tool("fs.writeFileSync('b.txt', 'new')", options));
  expect(readTree(options.cwd)).toMatchObject({ 'a.js': CALLS, 'b.txt': 'new' });
});
