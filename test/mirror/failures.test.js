// A kill, a full disk or the user's save, at each step that changes a disk.
import { rmSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { ALL_CASES } from '../support/sample.js';
import { enter, startRun } from './in-process.js';
import { CALLS, create, readTree } from './support.js';

const disk = vi.hoisted(() => ({ before: undefined }));

vi.mock('node:fs', async original => {
  const fs = await original();
  const changes =
    /^(?:write|copyFile|cp|f?chmod|chown|f?utimes|fsync|ftruncate|link|symlink|mkdir|rename|rm|unlink)\w*Sync$/;
  const intercept =
    name =>
    (...args) => {
      disk.before?.(name, args, fs);
      return fs[name](...args);
    };
  const names = Object.keys(fs).filter(name => changes.test(name));
  return { ...fs, ...Object.fromEntries(names.map(name => [name, intercept(name)])) };
});

// The steps here follow one another in a fixed order, and no write keeps a file's size.
vi.mock('../../src/mirror/files.js', async original => ({
  ...(await original()),
  waitForClockTick() {},
}));

// Each test runs its scenario once for every step, which takes a minute on a slow disk.
vi.setConfig({ testTimeout: 600_000 });

const FILES = {
  'a.js': `${CALLS}// user-a`,
  'b.js': `${CALLS}// user-b`,
  'c.txt': 'user-c',
  d: 'user-d',
  'e.txt': 'user-e',
};
const EDITS = [
  { kind: 'write', path: 'a.js', text: ' tool-a' },
  { kind: 'rename', path: 'b.js', to: 'B.js' },
  { kind: 'delete', path: 'c.txt' },
  { kind: 'replace', path: 'd', to: 'd/d.txt', text: 'tool-d' },
];
const DIRECT = {
  'a.js': `${FILES['a.js']} tool-a`,
  'B.js': FILES['b.js'],
  d: null,
  'd/d.txt': 'tool-d',
  'e.txt': 'user-e, saved',
};

/** A write that is cut short leaves part of a file. */
function writeHalf(name, [target, second, options], fs) {
  if (name === 'writeFileSync')
    fs.writeFileSync(target, second.slice(0, second.length / 2), options);
  if (name === 'copyFileSync') fs.writeFileSync(second, '');
}
const noSpace = () =>
  Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC', syscall: 'write' });
const TAKES_ROOM = /^(?:write|copyFile|cp|link|symlink|mkdir|fsync)/;

/** Each is called at the chosen step and at all that follow. */
const FAILURES = {
  'a kill'(isFirst, ...call) {
    if (isFirst) writeHalf(...call);
    throw new Error('Killed');
  },
  'a full disk'(_, name, ...rest) {
    if (!TAKES_ROOM.test(name)) return;
    writeHalf(name, ...rest);
    throw noSpace();
  },
  'one failed call'(isFirst) {
    if (isFirst) throw noSpace();
  },
};

/** Runs the scenario with `onStep` before each change to a disk. Returns whether it succeeded. */
function runWith(project, onStep) {
  const run = startRun(project);
  for (const edit of EDITS) run.tool(edit);
  project.write('e.txt', DIRECT['e.txt']);
  disk.before = onStep;
  try {
    run.sync(false);
    return run.end();
  } catch {
    return false;
  } finally {
    disk.before = undefined;
  }
}

/** It is odd, so that a sample has both even and odd steps. */
const STRIDE = ALL_CASES ? 1 : 5;

function eachStep(check) {
  const project = create({});
  enter(project);
  let step = 0;
  for (let isReached = true; isReached; step += STRIDE) {
    process.chdir(project.env.TMPDIR);
    for (const path of [project.dir, project.home, project.trash, `${project.home}-trash`])
      rmSync(path, { recursive: true, force: true });
    for (const [name, text] of Object.entries({ ...FILES, 'package.json': '{}' }))
      project.write(name, text);
    process.chdir(project.dir);
    isReached = check(project, step);
  }
  expect(step).toBeGreaterThan(40);
}

function textsIn(project) {
  return [project.dir, project.trash, `${project.home}-trash`]
    .flatMap(folder => Object.values(readTree(folder)))
    .join('\n');
}

test.for(Object.keys(FAILURES))('%s at any step loses nothing, and is no success', name => {
  eachStep((project, step) => {
    let calls = 0;
    const hasSucceeded = runWith(
      project,
      (...call) => calls++ >= step && FAILURES[name](calls === step + 1, ...call),
    );
    const message = `step ${step}`;
    if (hasSucceeded)
      expect(readTree(project.dir), message).toEqual({ ...DIRECT, 'package.json': '{}' });
    for (const text of Object.values(FILES)) expect(textsIn(project), message).toContain(text);

    // The next run delivers the rest, or keeps it in the trash.
    expect(startRun(project).end(), message).toBe(true);
    for (const text of [...Object.values(FILES), 'tool-a', 'tool-d'])
      expect(textsIn(project), message).toContain(text);
    const whole = [...Object.values(FILES), ...Object.values(DIRECT), '{}'];
    for (const [path, text] of Object.entries(readTree(project.dir)))
      expect(whole, `${message}: ${path}`).toContain(text);
    return calls > step;
  });
});

test("the user's save at any step is not lost", () => {
  eachStep((project, step) => {
    let calls = 0;
    runWith(project, (name, [from, to], fs) => {
      // No program can close the gap before its last call. A save in place there is kept only by
      // the trash's hard link, so with the trash on another disk the save comes one step later.
      const isLastCall =
        /^(?:rename|unlink)/.test(name) && [from, to].includes(project.path('a.js'));
      if (isLastCall && fs.statSync(project.dir).dev !== fs.statSync(project.env.TMPDIR).dev)
        return;
      if (calls++ !== step) return;
      // An editor saves in place or by a rename.
      if (step % 2 === 0 && !isLastCall) fs.rmSync(project.path('a.js'));
      fs.writeFileSync(project.path('a.js'), `${CALLS}// saved again`);
    });
    if (calls > step) expect(textsIn(project), `step ${step}`).toContain('// saved again');
    return calls > step;
  });
});
