// What containers, caches and small machines do to a run.
import { cpSync, existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openMirror } from '../../src/mirror/mirror.js';
import { enter, startRun } from './in-process.js';
import { ARROWS, CALLS, create, createTemporary, paused, read, readTree } from './support.js';

/** The environment in which one of Node's functions fails as the system would make it. */
function withFailing(project, module, name, code) {
  const { path } = createTemporary({
    'fail.js': `import builtin from 'node:${module}';
      import { syncBuiltinESMExports } from 'node:module';
      builtin.${name} = () => { throw Object.assign(new Error('${code}'), { code: '${code}' }) };
      syncBuiltinESMExports();`,
  });
  return Object.assign(project.env, { NODE_OPTIONS: `--import ${pathToFileURL(path('fail.js'))}` });
}

test('a temp folder that is restored from an archive is no damage', () => {
  const project = create({ 'a.js': CALLS, 'b.txt': 'b', 'c.bin': Buffer.alloc(5 * 2 ** 20, 1) });
  enter(project);
  const first = startRun(project);
  first.tool({ kind: 'write', path: 'dist/a.js', text: 'built' });
  first.end();
  const archive = `${project.home}-archive`;
  renameSync(project.home, archive);
  // An archive keeps a folder's mode, which Node 24's cpSync does not.
  mkdirSync(project.home, { mode: 0o700 });
  cpSync(archive, project.home, { recursive: true });
  project.write('b.txt', 'later');

  const second = startRun(project);
  expect(readTree(second.dir)).toMatchObject({ 'a.js': ARROWS, 'b.txt': 'later' });
  expect([second.end(), project.trashed(), console.error.mock.calls]).toEqual([true, [], []]);
});

test('secrets are in the mirror only while a tool runs, and never for check', () => {
  const names = ['.env', '.env.local', 'certs/a.pem', '.env.ts'];
  const project = create(Object.fromEntries(names.map(name => [name, '// secret'])));
  const presentIn = folder => names.filter(name => existsSync(join(folder, name)));
  enter(project);
  for (let round = 0; round < 2; round++) {
    const run = startRun(project);
    expect(presentIn(run.dir)).toEqual(names);
    expect([run.end(), presentIn(run.dir), presentIn(project.dir)]).toEqual([
      true,
      ['.env.ts'],
      names,
    ]);
  }
  const { directory } = openMirror(project.dir, 'check', []);
  expect(presentIn(directory.toMirror(project.dir))).toEqual(['.env.ts']);

  rmSync(project.path('.env'));
  const run = startRun(project);
  expect([presentIn(run.dir), run.end(), project.trashed()]).toEqual([names.slice(1), true, []]);
});

test('secrets leave the mirror even if the command is not found', () => {
  const project = create({ '.env': 'secret', 'a.txt': 'public' });
  expect(project.mirror(['no-such-tool']).status).not.toBe(0);
  const texts = Object.values(readTree(project.home));
  expect(['public', 'secret'].filter(text => texts.includes(text))).toEqual(['public']);
});

test('a Latin-1 file with calls keeps its bytes', () => {
  const rest = "console.log('café');";
  const project = create({ 'a.js': Buffer.from(CALLS + rest, 'latin1') });
  enter(project);
  const run = startRun(project);
  expect([readTree(run.dir)['a.js'], run.errors(), run.end()]).toEqual([ARROWS + rest, [], true]);
});

test('a user with no home folder has a trash in the temp folder', () => {
  const project = create({ 'a.txt': 'old' });
  const env = withFailing(project, 'os', 'homedir', 'ERR_SYSTEM_ERROR');
  const run = project.tool("fs.writeFileSync('a.txt', 'new')", {
    env: { ...env, XDG_STATE_HOME: undefined, LOCALAPPDATA: undefined },
  });
  expect([run.output, run.status, project.read('a.txt')]).toEqual(['', 0, 'new']);
  expect(Object.values(readTree(`${project.home}-trash`))).toContain('old');
});

test('with no watches left, a tool goes on, and changes still go both ways', async () => {
  const project = create({ 'a.txt': '' });
  withFailing(project, 'fs', 'watch', 'ENOSPC');
  const { child, prints, exited } = project.startTool(
    paused(
      `setInterval(() => console.log(${read('a.txt')}), 50); fs.writeFileSync('b.txt', '')`,
      '',
    ),
  );
  await expect.poll(() => existsSync(project.path('b.txt')), { timeout: 30_000 }).toBe(true);
  project.write('a.txt', 'saved');
  await prints('saved');
  child.stdin.write('\n');
  expect((await exited).status).toBe(0);
});
