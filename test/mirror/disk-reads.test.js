// What a later run asks of the disk, which is most of its cost on a large workspace.
import { lstatSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test, vi } from 'vitest';
import { enter, startRun } from './in-process.js';
import { CALLS, create } from './support.js';

vi.mock('node:fs', async original => {
  const fs = await original();
  return { ...fs, lstatSync: vi.fn(fs.lstatSync) };
});

test.for(['a.ts', 'a.js'])(
  'a later run starts with one look at each side of an unchanged file: %s',
  name => {
    const project = create({ 'package.json': {}, [name]: CALLS });
    enter(project);
    startRun(project).end();
    lstatSync.mockClear();
    const run = startRun(project);
    const seen = lstatSync.mock.calls.map(([path]) => basename(path));
    expect(seen.filter(each => each === name)).toHaveLength(2);
    run.end();
  },
);
