// A file that a tool moves is in the project at every moment, and keeps its calls.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { enter, startRun } from './in-process.js';
import { ARROWS, CALLS, create, readTree } from './support.js';

const disk = vi.hoisted(() => ({ before: undefined }));

vi.mock('node:fs', async original => {
  const fs = await original();
  const intercept =
    name =>
    (...args) => {
      disk.before?.(args);
      return fs[name](...args);
    };
  const names = ['writeFileSync', 'renameSync', 'unlinkSync', 'mkdirSync', 'rmdirSync'];
  return { ...fs, ...Object.fromEntries(names.map(name => [name, intercept(name)])) };
});

const FILES = { 'src/a.js': CALLS, 'src/b.txt': 'plain', 'lib/c.txt': 'other' };
const rename = (path, to) => ({ kind: 'rename', path, to });
const append = (path, text) => ({ kind: 'write', path, text });

function start(files, edits) {
  const project = create(files);
  enter(project);
  onTestFinished(() => void (disk.before = undefined));
  const run = startRun(project);
  for (const edit of edits) run.tool(edit);
  const filesNow = () =>
    Object.fromEntries(
      Object.entries(readTree(project.dir)).filter(
        ([name, text]) => text && name !== 'package.json',
      ),
    );
  return { project, run, filesNow };
}

test.for([
  ['a file with calls', [rename('src/a.js', 'lib/a.js')]],
  ['a plain file', [rename('src/b.txt', 'lib/b.txt')]],
  ['a folder', [rename('src', 'lib/src')]],
  ['a file whose name is reused', [rename('src/a.js', 'lib/a.js'), append('src/a.js', '// new')]],
  [
    'a plain file whose name is reused',
    [rename('src/b.txt', 'lib/b.txt'), append('src/b.txt', 'new')],
  ],
  ['a folder whose name is reused', [rename('src', 'lib/src'), append('src', 'new')]],
])('%s stays if its new place cannot be written', ([, edits]) => {
  const { project, run, filesNow } = start(FILES, edits);
  disk.before = ([path]) => {
    if (String(path).startsWith(project.path('lib')))
      throw Object.assign(new Error('EROFS: read-only'), { code: 'EROFS', syscall: 'open' });
  };
  expect([run.end(), filesNow()]).toEqual([false, FILES]);
});

test.for([
  ['src', 'moved', { 'moved/a.js': CALLS, 'moved/b.txt': 'plain' }],
  ['src', 'SRC', { 'SRC/a.js': CALLS, 'SRC/b.txt': 'plain' }],
  ['src/a.js', 'src/A.js', { 'src/A.js': CALLS, 'src/b.txt': 'plain' }],
])(
  'a kill at any step of moving %s to %s would leave each file in the project',
  ([from, to, moved]) => {
    const { run, filesNow } = start(FILES, [rename(from, to)]);
    const seen = [];
    disk.before = () => seen.push(Object.values(filesNow()));
    expect([run.end(), filesNow()]).toEqual([true, { ...moved, 'lib/c.txt': 'other' }]);
    expect(seen.length).toBeGreaterThan(0);
    for (const texts of seen) expect(texts).toEqual(expect.arrayContaining(Object.values(FILES)));
  },
);

/** As most tools move a file: read it, write the new one, and delete the old. */
function moveAndEdit({ dir }, from, to, edit) {
  mkdirSync(dirname(join(dir, to)), { recursive: true });
  writeFileSync(join(dir, to), edit(readFileSync(join(dir, from), 'utf8')));
  rmSync(join(dir, from));
}

test('files that are moved and edited keep their calls, and get the edits', () => {
  const other = CALLS.replace('+', '-');
  const fix = text => text.replace('let', 'const');
  const { run, filesNow } = start({ ...FILES, 'src/d.js': other, 'src/e.js': CALLS }, [
    rename('src/e.js', 'f.js'),
    append('f.js', '// more'),
  ]);
  moveAndEdit(run, 'src/a.js', 'lib/a.js', fix);
  moveAndEdit(run, 'src/d.js', 'lib/d.js', fix);
  run.sync(false);
  expect(run.end()).toBe(true);
  expect(filesNow()).toEqual({
    'f.js': `${CALLS}// more`,
    'lib/a.js': fix(CALLS),
    'lib/d.js': fix(other),
    'lib/c.txt': 'other',
    'src/b.txt': 'plain',
  });
});

test('if the edit of a moved file does not map back, nothing lands at the new name', () => {
  const { project, run, filesNow } = start(FILES, [append('new.js', 'export {};')]);
  const addBraces = text => text.replace('$ + 1', () => '{ return $ + 1 }');
  moveAndEdit(run, 'src/a.js', 'lib/z.js', addBraces);
  expect([run.end(), filesNow()]).toEqual([false, { ...FILES, 'new.js': 'export {};' }]);
  expect(project.trashed().map(([section, , text]) => [section, text])).toEqual([
    ['refused', addBraces(ARROWS)],
  ]);
});

test.for([
  ['src/a.js', 'dist/a.js'],
  ['src/a.js', 'ignored/deep/a.js'],
  ['src/a.js', 'src/a.min.js'],
  ['src/a.ts', 'lib/a.js'],
])('a build that deletes %s has not moved it to %s', ([source, built]) => {
  const files = { '.gitignore': 'ignored\n*.min.js', [source]: CALLS };
  const { run, filesNow } = start(files, []);
  moveAndEdit(run, source, built, text => `${text}// built`);
  expect([run.end(), filesNow()]).toEqual([false, { ...files, [built]: `${ARROWS}// built` }]);
});

test('a deleted source has not been moved to a file that was like it before', () => {
  const files = { 'a.js': CALLS, 'b.js': ARROWS };
  const { run, filesNow } = start(files, [append('b.js', '// more')]);
  rmSync(join(run.dir, 'a.js'));
  expect([run.end(), filesNow()]).toEqual([false, { ...files, 'b.js': `${ARROWS}// more` }]);
});

test('a generated file keeps its calls if it is renamed during a watch', () => {
  const { project, run: generator, filesNow } = start({}, [append('a.js', CALLS)]);
  generator.end();
  const run = startRun(project);
  run.tool(rename('a.js', 'b.js'));
  run.sync(false);
  expect([run.end(), filesNow()]).toEqual([true, { 'b.js': CALLS }]);
});

test("a tool's own file follows a folder whose case the tool changes during a watch", () => {
  const { run, filesNow } = start({ 'src/b.txt': 'plain' }, [append('src/new.txt', 'new')]);
  run.sync(false);
  run.tool(rename('src', 'SRC'));
  run.sync(false);
  run.tool(rename('SRC/new.txt', 'SRC/NEW.txt'));
  expect([run.end(), filesNow()]).toEqual([true, { 'SRC/b.txt': 'plain', 'SRC/NEW.txt': 'new' }]);
});

test("the user's file follows a tool's own folder whose case the tool changes during a watch", () => {
  const { project, run, filesNow } = start({}, [append('made/new.txt', 'new')]);
  run.sync(false);
  writeFileSync(project.path('made/mine.txt'), 'mine');
  run.sync(false);
  run.tool(rename('made', 'MADE'));
  run.sync(false);
  run.tool(append('MADE/mine.txt', ' and more'));
  expect([run.end(), filesNow()]).toEqual([
    true,
    { 'MADE/mine.txt': 'mine and more', 'MADE/new.txt': 'new' },
  ]);
});
