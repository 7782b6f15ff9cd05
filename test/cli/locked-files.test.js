// On Windows, a file that another program has open can be neither replaced nor removed.
import { renameSync, unlinkSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { writeAllOrNone } from '../../src/support/transaction.js';
import { enter, startRun } from '../mirror/in-process.js';
import { create, readTree } from '../mirror/support.js';

vi.mock('node:fs', async original => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync), unlinkSync: vi.fn(fs.unlinkSync) };
});

const fs = await vi.importActual('node:fs');
const { platform } = process;
const setPlatform = value => Object.defineProperty(process, 'platform', { value });

afterEach(() => {
  setPlatform(platform);
  vi.restoreAllMocks();
  for (const mock of [renameSync, unlinkSync]) mock.mockReset();
});

const BEFORE = { 'package.json': '{}', 'a.txt': 'old a', 'b.txt': 'old b', 'c.txt': 'old c' };
const AFTER = { 'package.json': '{}', 'a.txt': 'new a', 'b.txt': 'new b' };

/** Each changes BEFORE to AFTER, and tells whether it succeeded. */
const WRITERS = {
  'a transaction'() {
    const bytes = text => text && Buffer.from(text);
    const names = ['a.txt', 'b.txt', 'c.txt'];
    const changes = names.map(name => [
      name,
      { before: bytes(BEFORE[name]), after: bytes(AFTER[name]) },
    ]);
    try {
      writeAllOrNone(new Map(changes));
      return true;
    } catch (error) {
      expect(error.message).toMatch(/Nothing was changed|nothing was written/);
      return false;
    }
  },
  'the mirror'(project) {
    const run = startRun(project);
    for (const name of ['a.txt', 'b.txt']) fs.writeFileSync(`${run.dir}/${name}`, AFTER[name]);
    fs.rmSync(`${run.dir}/c.txt`);
    return run.end();
  },
};

/** Refuses the first `times` changes to each of b.txt and c.txt. Pauses take no real time. */
function start({ code = 'EPERM', times, system = 'win32', meanwhile }) {
  const project = create(BEFORE);
  enter(project);
  let skipped = 0;
  const now = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => now() + skipped);
  const { wait } = Atomics;
  const left = { [project.path('b.txt')]: times, [project.path('c.txt')]: times };
  let isRefused = false;
  vi.spyOn(Atomics, 'wait').mockImplementation((...args) => {
    if (!isRefused) return wait(...args);
    isRefused = false;
    skipped += args[3];
  });
  const refuse = path => {
    if (!(left[path]-- > 0)) return;
    isRefused = true;
    // Only the code that handles this error is told of the other system. Paths stay those of this one.
    Object.defineProperty(process, 'platform', { get: () => (setPlatform(platform), system) });
    meanwhile?.(path);
    throw Object.assign(new Error(`${code}: ${path}`), { code, syscall: 'rename' });
  };
  renameSync.mockImplementation((from, to) => (refuse(to), fs.renameSync(from, to)));
  unlinkSync.mockImplementation(path => (refuse(path), fs.unlinkSync(path)));
  return project;
}

const names = Object.keys(WRITERS);

test.for(names.flatMap(name => ['EPERM', 'EACCES', 'EBUSY'].map(code => [name, code])))(
  '%s waits out %s',
  ([name, code]) => {
    const project = start({ code, times: 30 });
    expect(WRITERS[name](project)).toBe(true);
    expect(readTree(project.dir)).toEqual(AFTER);
  },
);

test.for(names)('%s keeps what the user saves while it waits', name => {
  const project = start({ times: 1, meanwhile: path => fs.writeFileSync(path, 'saved meanwhile') });
  expect(WRITERS[name](project)).toBe(false);
  expect(project.read('b.txt')).toBe('saved meanwhile');
});

test.for(names)('%s does not wait on another system', name => {
  const project = start({ times: 1, system: 'linux' });
  expect(WRITERS[name](project)).toBe(false);
  expect(project.read('b.txt')).toBe('old b');
});

// These come last, since a wait in vain shortens those that follow it.
test.for([
  ['a transaction', BEFORE],
  ['the mirror', { ...BEFORE, 'a.txt': 'new a' }],
])('%s gives up on a file that stays locked, and leaves nothing behind', ([name, files]) => {
  const project = start({ times: Infinity });
  expect(WRITERS[name](project)).toBe(false);
  expect(readTree(project.dir)).toEqual(files);
});
