import { expect, test } from 'vitest';
import { CLI } from '../support/pack.js';
import { succeeds } from '../support/project.js';
import { sample } from '../support/sample.js';
import { create, EXPANSION, SOURCE } from './support.js';

const INVALID = "import fn from 'fn.macro';\n\nexport const bad = fn($ + $2);\n";
const READ = "process.stdout.write(require('fs').readFileSync('a.js'))";

test('the tool has the real folder, its input, its exit code and the NODE_OPTIONS of the user', () => {
  const project = create({
    'own.cjs': "globalThis.own = require('fs').readFileSync('a.js', 'utf8')",
  });
  const { status, stdout } = project.tool(
    `import { a } from './a.js';
    console.log(JSON.stringify([process.cwd(), fs.readFileSync(0, 'utf8'), a, own]));
    process.exitCode = 7;`,
    { input: 'typed', env: { NODE_OPTIONS: '--require ./own.cjs' } },
  );
  expect([status, JSON.parse(stdout)]).toEqual([7, [project.dir, 'typed', [2], EXPANSION]]);
});

test('children and workers see the arrows, even with an environment of their own', () => {
  const printed = create().tool(`import { execFile, spawnSync } from 'node:child_process';
    import { once } from 'node:events';
    import { promisify } from 'node:util';
    import { Worker } from 'node:worker_threads';
    const seen = [];
    for (const options of [undefined, { env: { ...process.env, NODE_OPTIONS: '--no-warnings' } }]) {
      const args = ['-e', ${JSON.stringify(READ)}];
      seen.push(String(spawnSync(process.execPath, args, options).stdout));
      seen.push((await promisify(execFile)(process.execPath, args, options)).stdout);
      const worker = new Worker(args[1], { ...options, eval: true, stdout: true });
      seen.push(String(await once(worker.stdout, 'data')));
    }
    console.log(JSON.stringify(seen));`);
  expect(JSON.parse(succeeds(printed))).toEqual(Array(6).fill(EXPANSION));
});

test("a user's script may have a native reader's name, and an environment may inherit", () => {
  const script = `import { execFileSync } from 'node:child_process';
    const env = Object.create({ ...process.env, KEPT: 'yes' });
    execFileSync(process.execPath, ['-p', 'process.env.KEPT'], { env, stdio: 'inherit' });`;
  const printed = create({ 'esbuild.js': script }).inPlace([process.execPath, 'esbuild.js']);
  expect(succeeds(printed)).toBe('yes\n');
});

test('a nested command guards what the outer tool read', () => {
  const project = create({ 'write.cjs': "require('fs').writeFileSync('a.js', process.argv[2])" });
  succeeds(
    project.tool(`import { execFileSync } from 'node:child_process';
      const text = fs.readFileSync('a.js', 'utf8').replace('first', 'second');
      const node = process.execPath;
      execFileSync(node, [${JSON.stringify(CLI)}, 'run', '--in-place', node, 'write.cjs', text]);`),
  );
  expect(project.read('a.js')).toBe(SOURCE.replace('first', 'second'));
});

test('installed packages are read as they are', () => {
  const project = create({ 'node_modules/x/a.js': SOURCE });
  const printed = project.tool("process.stdout.write(fs.readFileSync('node_modules/x/a.js'))");
  expect(succeeds(printed)).toBe(SOURCE);
});

test('our own commands below it read the real text', () => {
  const project = create();
  succeeds(project.inPlace([process.execPath, CLI, 'expand', '--write', 'a.js']));
  expect(project.read('a.js')).toBe(EXPANSION.trimStart());
});

test('an invalid call is shown once with its location, and fails a tool that takes no notice', () => {
  const { status, stderr } = create({ 'a.js': INVALID }).tool(
    "fs.readFileSync('a.js'); fs.readFileSync('a.js')",
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/^.*a\.js:3:27: /);
  expect(stderr.match(/> 3 \|/g)).toHaveLength(1);
});

test('a watcher recovers once the call is fixed', async () => {
  const project = create({ 'a.js': INVALID });
  const watcher = `process.stdin.on('data', () => ${READ})`;
  const { child, prints, exited } = project.start([
    CLI,
    'run',
    '--in-place',
    process.execPath,
    '-e',
    watcher,
  ]);
  child.stdin.write('\n');
  await prints('a.js:3:27');
  project.write('a.js', SOURCE);
  child.stdin.end('\n');
  await prints('$ => $ + 1');
  expect((await exited).status).toBe(0);
});

const NATIVE_READERS = [
  ['oxlint'],
  ['bun', 'build'],
  ['tsgo'],
  ['biome', 'lint'],
  ['esbuild', 'a.js'],
];

test.for(sample(NATIVE_READERS))(
  '%s is refused, also when a tool starts it and swallows the error',
  words => {
    const project = create();
    const starts = [
      `spawn('${words[0]}', ${JSON.stringify(words.slice(1))})`,
      `execSync('echo && A=1 ${words.join(' ')}')`,
    ].map(call => `import c from 'node:child_process'; try { c.${call} } catch {}`);
    const results = [project.inPlace(words), ...starts.map(code => project.tool(code))];
    expect(results.map(({ status }) => status)).toEqual([2, 1, 1]);
    for (const { stderr } of results)
      expect(stderr).toContain(`plain \`fn-macro run ${words[0]}\``);
  },
);

test('a command that starts no Node process gets a warning', () => {
  expect(create().inPlace(['git', '--version']).stderr).toContain('started no Node process');
});
