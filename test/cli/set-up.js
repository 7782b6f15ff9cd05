// What the tests of `init` and `remove` share.
import { readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { expect, vi } from 'vitest';
import { run as runInit } from '../../src/cli/init/command.ts';
import { run as runRemove } from '../../src/cli/remove/command.ts';
import { CLI } from '../support/pack.js';
import { projectsIn } from '../support/project.js';

/** Outside the repository, whose packages and .gitignore would count. */
export const create = projectsIn(tmpdir());

/** `packages` lists names, or maps them to versions. */
export const manifest = (packages = [], more = {}) => ({
  type: 'module',
  devDependencies: {
    'fn.macro': '*',
    ...(Array.isArray(packages) ? Object.fromEntries(packages.map(name => [name, '*'])) : packages),
  },
  ...more,
});

export const init = (project, ...args) => project.node(CLI, 'init', ...args);
export const remove = (project, ...args) => project.node(CLI, 'remove', ...args);

/** Runs a command with `--yes` in this process, which is many times faster, and gives what it printed. */
export async function apply(command, { dir }) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const cwd = process.cwd();
  process.chdir(dir);
  try {
    await { init: runInit, remove: runRemove }[command](['--yes']);
    return log.mock.calls.map(([line]) => `${line}\n`).join('');
  } finally {
    process.chdir(cwd);
    log.mockRestore();
  }
}

/** The bytes of every file, by path. */
export function snapshot({ dir }) {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter(entry => entry.isFile())
    .map(entry => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    files.map(file => [relative(dir, file).replaceAll('\\', '/'), readFileSync(file, 'latin1')]),
  );
}

export const EXTENSION = '.vscode/extensions/fn-macro/package.json';

/** The files that differ between two snapshots, apart from the extension, which has its own tests. */
export const listChanged = (before, after) =>
  Object.keys(after)
    .filter(name => after[name] !== before[name] && !name.endsWith(EXTENSION))
    .sort();

/**
 * Runs `init`, and gives what it printed and wrote. It also holds that a second run changes nothing
 * and asks for the same steps, and that `remove` then restores every byte.
 */
export async function roundTrip(files) {
  const project = create(files);
  const before = snapshot(project);
  const printed = await apply('init', project);
  const written = snapshot(project);
  const steps = text =>
    /^(?:Left to do|Commands that)[^]*?(?=^Note:|$(?![^]))/m.exec(text)?.[0] ?? '';

  const again = await apply('init', project);
  expect(again).toMatch(/^There is nothing to change/);
  expect(steps(again)).toBe(steps(printed));
  expect(await apply('remove', project)).not.toContain('by hand');
  expect(snapshot(project)).toEqual(before);

  return {
    printed,
    steps: steps(printed),
    changed: listChanged(before, written),
    read: name => Buffer.from(written[name], 'latin1').toString(),
  };
}
