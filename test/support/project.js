import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { afterAll } from 'vitest';
import { ROOT } from './pack.js';

const made = [];
afterAll(() => made.forEach(dir => rmSync(dir, { recursive: true, force: true })));

/** Makes projects in `parent`. One inside the repository sees the packages installed above it. */
export function projectsIn(parent) {
  return files => {
    mkdirSync(parent, { recursive: true });
    const dir = mkdtempSync(join(parent, 'fn-app-'));
    made.push(dir);
    const project = {
      dir,
      path: name => join(dir, name),
      read: name => readFileSync(join(dir, name), 'utf8'),
      write(name, content) {
        mkdirSync(dirname(join(dir, name)), { recursive: true });
        const isData = typeof content === 'object' && !Buffer.isBuffer(content);
        writeFileSync(join(dir, name), isData ? JSON.stringify(content) : content);
      },
      run: (command, args, options) => run(command, args, { cwd: dir, ...options }),
      node: (...args) => project.run(process.execPath, args),
    };
    for (const [name, content] of Object.entries({
      'package.json': { type: 'module' },
      ...files,
    })) {
      project.write(name, content);
    }
    return project;
  };
}

export const createProject = projectsIn(join(ROOT, 'test/.tmp'));

/** The environment without what the test runner added. */
export function userEnv(extra) {
  const kept = Object.entries(process.env).filter(
    ([name]) =>
      !/^(VITEST|NODE_ENV$|NODE_PATH$|TEST$|npm_(package|lifecycle|config_(local_)?prefix))/.test(
        name,
      ),
  );
  return { ...Object.fromEntries(kept), NO_COLOR: '1', ...extra };
}

function run(command, args, { env, ...options }) {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 280_000,
    env: userEnv(env),
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr, output: stripVTControlCharacters(`${stdout}${stderr}`) };
}

/** The standard output of a run that must have succeeded. */
export function succeeds({ status, stdout, output }) {
  if (status !== 0) throw new Error(`Exited with ${status}:\n${output}`);
  return stdout;
}
