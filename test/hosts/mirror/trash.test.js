import { existsSync, mkdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { create, readTree } from '../../mirror/support.js';

const DAY = 24 * 60 * 60 * 1000;

/** Puts a file in the trash as a run would have, some days ago. It takes no room on disk. */
function plant({ trash }, days, name, size = 0) {
  const time = new Date(Date.now() - days * DAY).toISOString().replaceAll(':', '-');
  const path = join(trash, `${time}-1`, name);
  mkdirSync(join(path, '..'), { recursive: true });
  writeFileSync(path, '');
  truncateSync(path, size);
  return path;
}

test("holds what a run replaces or deletes, but not the run's own earlier output", () => {
  const project = create({ 'a.txt': 'a', 'src/b.txt': 'b' }, { link: 'a.txt' });
  succeeds(project.mirror(['sh', '-c', 'echo 1 > a.txt; rm -r src link; echo 1 > out.txt']));
  succeeds(project.mirror(['sh', '-c', 'echo 2 > out.txt']));
  project.write('out.txt', 'mine');
  succeeds(project.mirror(['sh', '-c', 'echo 3 > out.txt']));
  expect(project.trashed()).toEqual([
    ['replaced', 'a.txt', 'a'],
    ['replaced', 'link', '-> a.txt'],
    ['replaced', 'src/b.txt', 'b'],
    ['replaced', 'out.txt', 'mine'],
  ]);
});

test('only its owner can read it, and git does not see it', () => {
  const project = create({ 'a.txt': 'a' });
  succeeds(project.mirror(['rm', 'a.txt']));
  expect(statSync(project.trash).mode & 0o077).toBe(0);
  const cwd = project.env.XDG_STATE_HOME;
  expect(succeeds(project.run('sh', ['-c', 'git init -q; git status --porcelain'], { cwd }))).toBe(
    '',
  );
});

test('keeps files for a week', () => {
  const project = create({});
  const files = [6.9, 7.1].map(days => plant(project, days, 'a.txt'));
  succeeds(project.mirror(['true']));
  expect(files.map(existsSync)).toEqual([true, false]);
});

test('drops its largest files beyond 1 GB, and says so', () => {
  const project = create({ 'a.txt': 'a' });
  const files = [100, 700 * 2 ** 20, 500 * 2 ** 20].map((size, n) =>
    plant(project, 3 - n, 'file', size),
  );
  expect(project.mirror(['rm', 'a.txt'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(files[1]),
  });
  expect(files.map(existsSync)).toEqual([true, false, true]);
});

test('lies beside the mirrors if the home folder cannot be written', () => {
  const project = create({ 'a.txt': 'mine' });
  const env = { ...project.env, XDG_STATE_HOME: project.path('package.json') };
  succeeds(project.mirror(['rm', 'a.txt'], { env }));
  expect(Object.values(readTree(`${project.home}-trash`))).toContain('mine');
});

test("a file that a tool has only moved is still the user's", () => {
  const project = create({ 'a.txt': 'mine' });
  succeeds(project.mirror(['mv', 'a.txt', 'a.md']));
  succeeds(project.mirror(['rm', 'a.md']));
  expect(project.trashed().at(-1)).toEqual(['replaced', 'a.md', 'mine']);
});
