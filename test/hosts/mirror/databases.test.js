// Real SQLite and LMDB databases, which a tool in the mirror and the user's programs share.
import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { create, paused } from '../../mirror/support.js';
import { succeeds } from '../../support/project.js';
import { installed } from '../support.js';

const ADVICE = /The tool writes to a copy of the database .*`fn-macro run --in-place <command>`/g;
const KILL = "process.kill(process.pid, 'SIGKILL')";
const COUNT = "db.prepare('select count(*) n from t').get().n";
const open = file => `var db = new (require('node:sqlite').DatabaseSync)(${JSON.stringify(file)});`;
const insert = count =>
  `for (let n = 0; n < ${count}; n++) db.exec('insert into t values (randomblob(3000))');`;
const script = text => ['--no-warnings', '--input-type=commonjs', '-e', text];
const keptPath = output => /The tool's version is (.*)/.exec(output)[1];

async function start(running) {
  const printed = await running.prints(/started/);
  return {
    ...running,
    async finish() {
      running.child.stdin.write('\n');
      const { status } = await running.exited;
      return { status, output: printed + (await running.prints(/^/)) };
    },
  };
}

/** Waits until a sync has seen all that the tool has written. */
const mark = "fs.writeFileSync('mark.txt', '')";
const synced = project =>
  expect.poll(() => existsSync(project.path('mark.txt')), { timeout: 30_000 }).toBe(true);

function createWithSqlite(mode, file = 'dev.db') {
  const project = create({ '.gitignore': '.wrangler', '.wrangler/state/keep': '' });
  const user = (text, path = file) => project.node(...script(open(path) + text));
  const setUp = `db.exec('pragma journal_mode = ${mode}; create table t (b)');`;
  return {
    ...project,
    setUp,
    user,
    serve: (before, after) => start(project.startTool(paused(open(file) + before, after))),
    hold: (before, after) => start(project.start(script(paused(open(file) + before, after)))),
    rows(path) {
      const check = "db.prepare('pragma integrity_check').get().integrity_check";
      const [state, count] = succeeds(user(`console.log(${check}, ${COUNT})`, path)).split(' ');
      expect(state).toBe('ok');
      return Number(count);
    },
  };
}

describe.for(['wal', 'delete'])('SQLite with the journal mode %s', mode => {
  test('every row arrives, although the user reads meanwhile', async () => {
    const project = createWithSqlite(mode, '.wrangler/state/rows');
    project.user(project.setUp + insert(1) + KILL);
    const server = await project.serve(insert(5) + mark, insert(10));
    await synced(project);
    expect(project.rows()).toBe(1);
    const { status, output } = await server.finish();
    expect(output.match(ADVICE)).toHaveLength(1);
    expect([status, project.rows()]).toEqual([0, 16]);
  });

  test('if the user writes too, the run fails and both versions are whole', async () => {
    const project = createWithSqlite(mode);
    project.user(project.setUp);
    const server = await project.serve(insert(5) + mark, insert(10) + KILL);
    await synced(project);
    succeeds(project.user(insert(40)));
    const { output } = await server.finish();
    expect(output.match(/\S+ was left as it is: both/g)).toEqual([
      'dev.db was left as it is: both',
    ]);
    expect([project.rows(), project.rows(keptPath(output))]).toEqual([40, 15]);
    const next = project.tool(`${open('dev.db')} console.log(${COUNT})`);
    expect([next.status, next.stdout]).toEqual([0, '40\n']);
    expect(next.stderr).not.toContain('fn-macro');
  });

  test('a database is not replaced under a program that has it open', async () => {
    const project = createWithSqlite(mode);
    const holder = await project.hold(project.setUp + insert(1), insert(2));
    const { status, output } = project.tool(open('dev.db') + insert(10));
    expect(output).toContain('dev.db was left as it is: another program has this database open');
    expect([status, (await holder.finish()).status]).toEqual([1, 0]);
    expect([project.rows(), project.rows(keptPath(output))]).toEqual([3, 11]);
  });

  test('a tool that only reads passes in silence, beside a program that writes', async () => {
    const project = createWithSqlite(mode);
    const holder = await project.hold(project.setUp + insert(3), insert(2));
    const reader = await project.serve(`console.log('rows', ${COUNT}); db.close()`, '');
    await holder.finish();
    const { status, output } = await reader.finish();
    const next = project.tool(`${open('dev.db')} console.log('rows', ${COUNT})`);
    expect((output + next.output).match(/rows \d+|fn-macro.*/g)).toEqual(['rows 3', 'rows 5']);
    expect([status, project.rows()]).toEqual([0, 5]);
  });

  test('a killed tool keeps its commits, and not its open transaction', () => {
    const project = createWithSqlite(mode);
    const spill = `db.exec('pragma cache_size = 1; begin'); ${insert(100)}`;
    project.tool(open('dev.db') + project.setUp + insert(1) + spill + KILL);
    succeeds(project.tool(`${open('dev.db')} ${insert(50)} db.close()`));
    expect(readdirSync(project.dir).filter(name => name.startsWith('dev'))).toEqual(['dev.db']);
    expect(project.rows()).toBe(51);
  });

  test('the rows of a killed run arrive with the next', async () => {
    const project = createWithSqlite(mode);
    project.user(project.setUp + insert(1));
    const server = await project.serve(`${insert(5)} process.stdin.on('end', () => ${KILL})`, '');
    server.child.kill('SIGKILL');
    server.child.stdin.end();
    await server.exited;
    // The tool outlives the run by a moment, and its mirror is locked until then.
    await expect.poll(() => succeeds(project.tool('')) + project.rows()).toBe('6');
  });
});

test('a database outside the workspace is copied with its log', () => {
  const project = create({ 'app/package.json': {} });
  const setUp = "db.exec('pragma journal_mode = wal; create table t (b)');";
  project.node(...script(open('dev.db') + setUp + insert(2) + KILL));
  const tool = ['node', ...script(open('../dev.db') + insert(3)), '../dev.db'];
  succeeds(project.mirror(tool, { cwd: project.path('app') }));
  expect(succeeds(project.node(...script(`${open('dev.db')} console.log(${COUNT})`)))).toBe('5\n');
});

test.for(['cache', 'cache.db'])('two runs share the LMDB database %s', async name => {
  const project = create({});
  const openLmdb = path =>
    `var db = require(${JSON.stringify(installed('lmdb'))}).open(${JSON.stringify(path)});`;
  const put = key => `db.putSync('${key}', 'x'.repeat(50000));`;
  const list = 'console.log([...db.getKeys()].join())';
  const keys = path => succeeds(project.node(...script(openLmdb(path) + list))).trim();
  succeeds(project.tool(openLmdb(name) + put('a')));

  const reader = await start(project.startTool(paused(openLmdb(name), list)));
  const server = await start(project.startTool(paused(openLmdb(name) + put('b') + mark, put('d'))));
  await synced(project);
  succeeds(project.tool(openLmdb(name) + put('c')));
  expect(await reader.finish()).toEqual({ status: 0, output: 'started\na\n' });
  const { status, output } = await server.finish();
  expect(status).toBe(1);
  expect([keys(name), keys(keptPath(output).replace('/data.mdb', ''))]).toEqual(['a,c', 'a,b,d']);
});
