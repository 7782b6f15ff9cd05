// The cases of `expand` that need a POSIX shell or file system. The others are in test/cli.
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { CLI } from '../../support/pack.js';
import { projectsIn, succeeds } from '../../support/project.js';

const IMPORT = "import fn from 'fn.macro';";
const BEFORE = `${IMPORT}\nexport const a = xs.map(fn($ + 1));\n`;
const AFTER = 'export const a = xs.map($ => $ + 1);\n';
const WRITE = ['--write', '.'];

function create(files) {
  const project = projectsIn(tmpdir())(files);
  const expand = (args, options) =>
    project.run(process.execPath, [CLI, 'expand', ...args], options);
  return { ...project, expand };
}

test('in a repository, git says which files count', () => {
  const taken = ['built/tracked.js', 'new.js', 'what?/a.js', 'inner/a.js'];
  const skipped = ['built/untracked.js', 'local.js', 'inner/b.js', 'node_modules/a.js'];
  const project = create({
    ...Object.fromEntries(
      [...taken, ...skipped, 'gone.js', 'was/a.js'].map(name => [name, BEFORE]),
    ),
    '.gitignore': 'built\n',
    'inner/.gitignore': 'b.js\n',
    'more-ignores': 'local.js\n',
  });
  const git = 'git init; git init inner; git config core.excludesFile more-ignores';
  succeeds(
    project.run('sh', [
      '-ec',
      `${git}; git add -f built/tracked.js gone.js was; rm -r gone.js was; touch was`,
    ]),
  );
  succeeds(project.expand(WRITE));
  expect([...taken, ...skipped].filter(name => project.read(name) === AFTER)).toEqual(taken);

  succeeds(project.expand(['--write', 'built']));
  expect(project.read('built/untracked.js')).toBe(AFTER);
});

test('names each file that still imports the package, and is not held up by a mention', () => {
  const project = create({
    'a.js': BEFORE,
    'b.marko': `<p/>\n${BEFORE}`,
    'c.html': `<script>require('fn.macro')</script>`,
    'd.ipynb': { source: ['import fn from "fn.macro";'] },
    'flow.js': "// @flow\n// Like 'fn.macro'.\ntype A = {| a: 1 |};",
    'notes.txt': 'We used fn.macro.',
  });
  succeeds(project.run('sh', ['-c', String.raw`cp a.js "$(printf 'caf\351.js')"`]));
  const { status, stderr } = project.expand(WRITE);
  expect([status, project.read('a.js')]).toEqual([0, AFTER]);
  expect(stderr.match(/^\S+ \w+ \w+/gm)).toEqual([
    'caf\uFFFD.js: This was',
    'c.html:1:17: This still',
    'flow.js:2:9: This still',
    'b.marko:2:11: This imports',
    'd.ipynb:1:23: This imports',
  ]);
});

test('keeps modes and links, and leaves nothing behind', () => {
  const project = create({ 'src/run.js': BEFORE, 'real/a.js': BEFORE });
  chmodSync(project.path('src/run.js'), 0o775);
  for (const [target, name] of [
    ['../real/a.js', 'a.js'],
    ['run.js', 'again.js'],
    ['gone.js', 'broken.js'],
    ['.', 'loop'],
  ]) {
    symlinkSync(target, project.path(`src/${name}`));
  }
  expect(succeeds(project.expand(['--write', 'src']))).toMatch(
    /^Expanded 2 calls in 2 files, of 2 read\.\n/,
  );
  expect(statSync(project.path('src/run.js')).mode & 0o777).toBe(0o775);
  expect(lstatSync(project.path('src/a.js')).isSymbolicLink()).toBe(true);
  expect(project.read('real/a.js')).toBe(AFTER);
  expect(readdirSync(project.path('src'))).toEqual([
    'a.js',
    'again.js',
    'broken.js',
    'loop',
    'run.js',
  ]);
});
