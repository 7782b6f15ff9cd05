// The rule for databases, on files that only look like them. The host tests use real ones.
import {
  chmodSync,
  closeSync,
  futimesSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { enter, startRun } from './in-process.js';
import { create, readTree } from './support.js';

vi.mock('node:fs', async original => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync), futimesSync: vi.fn(fs.futimesSync) };
});

const page = text => text.padEnd(512, '\0');
const sqlite = rows => page(`SQLite format 3\0${rows}`);
const lmdb = rows => page(`${'\0'.repeat(16)}\xde\xc0\xef\xbe${rows}`);
/** It starts with no zero, so it counts as a part of the database. */
const journal = rows => `journal ${rows}`;

/** `undefined` deletes a file. */
function write(dir, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    if (text === undefined) rmSync(join(dir, name));
    else writeFileSync(join(dir, name), text, 'latin1');
  }
}

function start(files) {
  const project = create({});
  write(project.dir, files);
  enter(project);
  return { project, run: startRun(project) };
}

const filesIn = dir =>
  Object.fromEntries(
    Object.entries(readTree(dir)).filter(
      ([name, text]) => text !== null && name !== 'package.json',
    ),
  );
const printed = () => console.error.mock.calls.flat();

test.for([
  ['SQLite under any name', { 'a/.b/rows': sqlite(1), 'a/.b/rows-wal': '', 'a/.b/rows-shm': 's' }],
  ['LMDB in a folder', { 'cache/data.mdb': lmdb(1), 'cache/lock.mdb': 'l' }],
  ['LMDB in a file', { cache: lmdb(1), 'cache-lock': 'l' }],
  ['an empty file with a journal', { rows: '', 'rows-journal': journal(1) }],
  ['an encrypted file', { 'dev.sqlite': page('secret') }],
])('%s arrives only once the tool has ended', ([, files]) => {
  const { project, run } = start({});
  write(run.dir, files);
  run.sync();
  run.sync();
  expect(filesIn(project.dir)).toEqual({});
  expect(run.end()).toBe(true);
  expect(filesIn(project.dir)).toEqual(files);
  expect(printed()).toEqual([expect.stringContaining('`fn-macro run --in-place <command>`')]);
});

test('files that are only named like a database are synced as ever', () => {
  const { project, run } = start({});
  const files = { 'a.db': 'text'.repeat(128), my: 'text', 'my-journal': 'text', 'b-lock': '' };
  write(run.dir, files);
  run.sync();
  expect([filesIn(project.dir), printed()]).toEqual([files, []]);
});

test("the user's writes reach the next run, and a reader's files go nowhere", () => {
  const { project, run } = start({ 'a.db': sqlite(1) });
  write(run.dir, { 'a.db-wal': '', 'a.db-shm': 'tool' });
  write(project.dir, { 'a.db': sqlite(2) });
  run.sync(true);
  expect(filesIn(run.dir)['a.db']).toBe(sqlite(1));
  expect(run.end()).toBe(true);
  expect(filesIn(project.dir)).toEqual({ 'a.db': sqlite(2) });
  expect([filesIn(startRun(project).dir), printed()]).toEqual([{ 'a.db': sqlite(2) }, []]);
});

test('changes to different files of one database conflict, and the trash gets all of it', () => {
  const { project, run } = start({ 'a.db': sqlite(1) });
  write(run.dir, { 'a.db-journal': journal(1) });
  write(project.dir, { 'a.db': sqlite(2) });
  expect(run.end()).toBe(false);
  expect(filesIn(project.dir)).toEqual({ 'a.db': sqlite(2) });
  expect(project.trashed()).toEqual([
    ['refused', 'a.db', sqlite(1)],
    ['refused', 'a.db-journal', journal(1)],
  ]);
});

test.for([
  ["the user's reader made an empty file", '', sqlite(1)],
  ["the tool's reader made an empty file", sqlite(1), ''],
  ['both wrote the same', sqlite(1), sqlite(1)],
])('a new database is no conflict if %s', ([, users, tools]) => {
  const { project, run } = start({});
  write(run.dir, { 'a.db': tools });
  write(project.dir, { 'a.db': users });
  expect([run.end(), filesIn(project.dir)]).toEqual([true, { 'a.db': sqlite(1) }]);
});

test('a deleted database goes to the trash whole, and its folder goes too', () => {
  const { project, run } = start({ 'data/a.db': sqlite(1), 'data/a.db-journal': journal(1) });
  rmSync(join(run.dir, 'data'), { recursive: true });
  expect(run.end()).toBe(true);
  expect(Object.keys(readTree(project.dir))).toEqual(['package.json']);
  expect(project.trashed().map(([, , text]) => text)).toEqual([sqlite(1), journal(1)]);
});

test.for(['lib/a.db', 'A.db'])('a database that is moved to %s arrives with its log', to => {
  const { project, run } = start({ 'a.db': sqlite(1), 'a.db-journal': journal(1) });
  write(run.dir, { [to]: sqlite(1), [`${to}-journal`]: journal(1) });
  write(run.dir, { 'a.db': undefined, 'a.db-journal': undefined });
  expect(run.end()).toBe(true);
  expect(filesIn(project.dir)).toEqual({ [to]: sqlite(1), [`${to}-journal`]: journal(1) });
});

test.for([
  ['a database', { 'a.db': sqlite(1) }, { 'b.db': sqlite(1) }],
  ['a database that is packed', { 'a.db': sqlite(1) }, { 'a.gz': 'packed' }],
  ['a file that is imported', { 'a.csv': 'rows' }, { 'b.db': sqlite(1) }],
])('%s stays if its new place is taken meanwhile', ([, old, moved]) => {
  const { project, run } = start(old);
  const taken = { [Object.keys(moved)[0]]: 'mine' };
  write(run.dir, { ...moved, [Object.keys(old)[0]]: undefined });
  write(project.dir, taken);
  expect([run.end(), filesIn(project.dir)]).toEqual([false, { ...old, ...taken }]);
});

test('a database stays if its new place cannot be written', () => {
  const files = { 'a.db': sqlite(1), 'a.db-journal': journal(1) };
  const { project, run } = start(files);
  for (const name of Object.keys(files))
    renameSync(join(run.dir, name), join(run.dir, name.replace('a', 'b')));
  renameSync.mockImplementationOnce(() => {
    throw Object.assign(new Error('EROFS: read-only'), { code: 'EROFS', syscall: 'rename' });
  });
  expect([run.end(), filesIn(project.dir)]).toEqual([false, files]);
});

test('a new mode of a database arrives', () => {
  const { project, run } = start({ 'a.db': sqlite(1) });
  chmodSync(join(run.dir, 'a.db'), 0o444);
  expect([run.end(), statSync(project.path('a.db')).mode & 0o777]).toEqual([true, 0o444]);
});

test('a log that a temp cleaner may have removed is not deleted', () => {
  const files = { 'a.db': sqlite(1), 'a.db-journal': journal(1) };
  const { project, run } = start(files);
  write(run.dir, { 'a.db-journal': undefined });
  write(project.home, {
    [Object.keys(readTree(project.home)).find(name => name.endsWith('/canary'))]: undefined,
  });
  expect(run.end()).toBe(false);
  expect(filesIn(project.dir)).toEqual(files);
});

test('at no step of a delivery does a log lie beside another main file', async () => {
  const { project, run } = start({ 'a.db': sqlite(1), 'a.db-journal': journal(1) });
  write(run.dir, { 'a.db': sqlite(2), 'a.db-journal': journal(2) });
  const fs = await vi.importActual('node:fs');
  const states = [];
  renameSync.mockImplementation((from, to) => {
    fs.renameSync(from, to);
    const files = filesIn(project.dir);
    if (dirname(to) === project.dir) states.push([files['a.db'], files['a.db-journal']]);
  });
  run.end();
  renameSync.mockImplementation(fs.renameSync);
  expect(states).toEqual([
    [sqlite(2), undefined],
    [sqlite(2), journal(2)],
  ]);
});

test.for([
  [2, []],
  [Infinity, [expect.stringContaining('a.db, so its copy may be damaged')]],
])('a database that changes during %s copies is copied again, or named', ([limit, messages]) => {
  const { project, run } = start({});
  run.end();
  write(project.dir, { 'a.db': sqlite(0) });
  let writes = 0;
  let next;
  // The last step in copying a file.
  futimesSync.withImplementation(
    () => writes < limit && write(project.dir, { 'a.db': sqlite(++writes) }),
    () => void (next = startRun(project)),
  );
  expect(printed()).toEqual(messages);
  expect(filesIn(next.dir)).toEqual({ 'a.db': sqlite(writes - messages.length) });
});

// Windows does not tell which files are open.
test.skipIf(process.platform === 'win32')('git sees a database once the tool has closed it', () => {
  const { project, run } = start({ 'a.db': sqlite(1) });
  write(run.dir, { 'a.db': sqlite(2) });
  const handle = openSync(join(run.dir, 'a.db'), 'r+');
  run.sync(true);
  closeSync(handle);
  expect(filesIn(project.dir)).toEqual({ 'a.db': sqlite(1) });
  run.sync(true);
  expect(filesIn(project.dir)).toEqual({ 'a.db': sqlite(2) });
  write(run.dir, { 'a.db': sqlite(3) });
  expect([run.end(), filesIn(project.dir)]).toEqual([true, { 'a.db': sqlite(3) }]);
});
