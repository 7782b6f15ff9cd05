import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CALLS, ARROWS, create } from '../../mirror/support.js';
import { CLI } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';

test('finds programs as npm run does, and arguments stay text', () => {
  const project = create({
    'node_modules/.bin/show': '#!/bin/sh\nprintf "[%s]" "$@"',
    'src/a.js': '',
  });
  chmodSync(project.path('node_modules/.bin/show'), 0o755);
  const args = ['--help', '-v', '$HOME', '*', 'a b; c', '', '--'];
  expect(succeeds(project.mirror(['show', ...args], { cwd: project.path('src') }))).toBe(
    args.map(arg => `[${arg}]`).join(''),
  );
});

test('finds a program that is installed in another project, by its relative path', () => {
  const project = create({
    'app/package.json': '{}',
    'tools/node_modules/.bin/show': '#!/bin/sh\ncat "$1"',
    'tools/node_modules/data/a.txt': 'text',
  });
  chmodSync(project.path('tools/node_modules/.bin/show'), 0o755);
  const words = ['../tools/node_modules/.bin/show', '../tools/node_modules/data/a.txt'];
  expect(succeeds(project.mirror(words, { cwd: project.path('app') }))).toBe('text');
});

test("a cache that an argument names in the workspace's node_modules is not shared", () => {
  const project = create({
    'package.json': { workspaces: ['app'] },
    'app/package.json': '{}',
    'node_modules/.cache/info': 'plain',
  });
  const script = 'mkdir -p "${1%/*}"; echo mirrored > "$1"';
  const words = ['sh', '-c', script, 'sh', '../node_modules/.cache/info'];
  succeeds(project.mirror(words, { cwd: project.path('app') }));
  expect(project.read('node_modules/.cache/info')).toBe('plain');
});

test.for([
  [[], 2, 'No command was given'],
  [['no-such-tool'], 127, 'There is no command "no-such-tool"'],
])('refuses %j', ([args, status, message]) => {
  expect(create({}).mirror(args)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

test('the exit code, standard input and any bytes pass through', () => {
  const project = create({});
  const input = Buffer.from(Array.from({ length: 3_000_000 }, (_, n) => n % 251));
  const { status, stdout } = project.mirror(['sh', '-c', 'cat; exit 7'], {
    input,
    encoding: 'latin1',
  });
  expect([status, stdout === input.toString('latin1')]).toEqual([7, true]);
});

test('a prompt is shown, a signal reaches the tool, and its last output arrives', async () => {
  const project = create({});
  const { child, prints, exited } = project.startTool(`setInterval(() => {}, 1000);
    process.on('SIGINT', () => { fs.writeFileSync('last.txt', 'bye'); process.exit(3) }); process.stdout.write('Go on? ')`);
  await prints('Go on? ');
  child.kill('SIGINT');
  expect([(await exited).status, project.read('last.txt')]).toEqual([3, 'bye']);
});

test('a row of dots that never pauses is shown as it grows', async () => {
  const { prints } = create({}).startTool("setInterval(() => process.stdout.write('.'), 2)");
  expect(await prints('...')).toMatch(/^\.+$/);
});

test('a daemon that keeps the pipe open does not keep the command', () => {
  expect(create({}).mirror(['sh', '-c', 'sleep 20 & echo $!'], { timeout: 10_000 }).stdout).toMatch(
    /^\d+\n$/,
  );
});

test('a background child that goes on printing does not keep the command', () => {
  const script = '(while echo tick; do sleep 0.05; done) & echo done';
  const { status, stdout } = create({}).mirror(['sh', '-c', script], { timeout: 10_000 });
  expect([status, stdout.replaceAll('tick\n', '')]).toEqual([0, 'done\n']);
});

test('on a terminal the tool is asked for colours', () => {
  const project = create({});
  const command = `"${process.execPath}" "${CLI}" run printenv FORCE_COLOR`;
  const env = {
    ...project.env,
    NO_COLOR: undefined,
    CI: undefined,
    FORCE_COLOR: undefined,
    TERM: 'xterm-256color',
  };
  expect(succeeds(project.run('script', ['-qec', command, '/dev/null'], { env })).trim()).toMatch(
    /^[23]$/,
  );
});

test('a slow copy shows its progress on a terminal, and wipes it before the tool starts', () => {
  const project = create({
    'a.js': CALLS,
    // Each look at the clock finds it two seconds later.
    'clock.cjs': 'let now = 0; performance.now = () => (now += 2000);',
  });
  const slow = ['-r', './clock.cjs', CLI, 'run', 'echo', 'ran'];
  const onTerminal = args => {
    const command = [process.execPath, ...args].map(word => `"${word}"`).join(' ');
    return succeeds(project.run('script', ['-qec', command, '/dev/null'], { env: project.env }));
  };
  const lines = onTerminal(slow).split('\r');
  expect(lines.at(1)).toBe('fn-macro: copying the workspace, 1 file so far');
  expect(lines.slice(-2)).toEqual(['\x1b[Kran', '\n']);

  project.write('b.js', CALLS);
  expect(project.run(process.execPath, slow, { env: project.env }).output).toBe('ran\n');
});

test('a run inside a run uses the same mirror', () => {
  expect(
    succeeds(create({ 'a.js': CALLS }).mirror([process.execPath, CLI, 'run', 'cat', 'a.js'])),
  ).toBe(ARROWS);
});

test("locations have the user's paths and columns", () => {
  const project = create({ 'my src/é.js': CALLS, 'lib/only.js': CALLS, 'é.js': '' });
  const [ours, theirs] = [CALLS, ARROWS].map(text => text.split('\n')[1].indexOf('b =') + 1);
  const lines = (column, root) =>
    [
      `my src/é.js(2,${column}): error`,
      `    at f (${root}/my src/é.js:2:${column})`,
      `\x1b[96mmy src/é.js\x1b[0m:\x1b[93m2\x1b[0m:\x1b[93m${column}\x1b[0m - error`,
      `,-[only.js:2:${column}] é.js:2:${theirs}`,
      `${root}/lib/only.js`,
      `  2:${column}  error  Unused`,
      '',
      `  2:${theirs}  something else`,
    ].join('\n');
  const { stdout } = project.tool(
    `process.stdout.write(${JSON.stringify(lines(theirs, '§'))}.replaceAll('§', process.cwd()))`,
  );
  expect(stdout).toBe(lines(ours, project.dir));
});

test.for([
  ['now and then', 'while echo tick; do sleep 0.05; done'],
  ['without a pause', 'yes tick-tick-tick-tick-tick-tick-tick-tick-tick-tick'],
])('a background child that prints %s does not keep the command', ([, child]) => {
  const project = create({ 'tool.sh': `seq 50000; (${child}) &` });
  // The shell's `read` is slow, so the pipes are full when the tool ends.
  const reader = 'while read line; do [ "$line" = $((n + 1)) ] && n=$line; done; echo $n';
  expect(succeeds(project.run('sh', ['-c', `node '${CLI}' run sh tool.sh | (${reader})`]))).toBe(
    '50000\n',
  );
});
