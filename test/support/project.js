import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { afterAll, expect, onTestFinished } from 'vitest';
import { ROOT } from './pack.js';

/** A mistake on line 3, at column 27 if the first is 1. */
export const MISTAKE = "import fn from 'fn.macro';\n\nexport const bad = fn($ + $2);\n";

const made = [];
afterAll(() => made.forEach(dir => rmSync(dir, { recursive: true, force: true, maxRetries: 9 })));

/** Makes projects in `parent`. One inside the repository sees the packages installed above it. */
export function projectsIn(parent) {
  return files => {
    mkdirSync(parent, { recursive: true });
    // The temporary folder is a link on macOS, and may have a short name on Windows.
    const dir = realpathSync.native(mkdtempSync(join(parent, 'fn-app-')));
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
      start: (args, env) => start(args, dir, env),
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
  // The tests must not fill the developer's own trash.
  const XDG_STATE_HOME = join(ROOT, 'test/.tmp/state');
  return { ...Object.fromEntries(kept), NO_COLOR: '1', XDG_STATE_HOME, ...extra };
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

/** Starts Node, and leaves it running until the test ends. */
function start(args, cwd, env) {
  const child = spawn(process.execPath, args, { cwd, env: userEnv(env) });
  const exited = new Promise(done =>
    child.on('close', (status, signal) => done({ status, signal })),
  );
  onTestFinished(() => void child.kill());
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', text => (printed += text));
  return {
    child,
    exited,
    /** Waits for output that matches, and gives all that came since the last wait. */
    async prints(pattern) {
      await expect.poll(() => printed, { timeout: 30_000 }).toMatch(pattern);
      const all = printed;
      printed = '';
      return all;
    },
  };
}

/** The standard output of a run that must have succeeded. */
export function succeeds({ status, stdout, output }) {
  if (status !== 0) throw new Error(`Exited with ${status}:\n${output}`);
  return stdout;
}
