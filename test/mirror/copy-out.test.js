// What becomes of the files that a tool writes.
import { existsSync, lstatSync, readdirSync, readlinkSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeeds } from '../support/project.js';
import { ARROWS, CALLS, create, IMPORT, manyFilesIn, paused, read } from './support.js';

const edit = (name, change) => `fs.writeFileSync('${name}', (text => ${change})(${read(name)}))`;

test('files, modes, links and deletions arrive, and do not name the copy', () => {
  const project = create({
    'app/package.json': {},
    'app/dist/old/a.js': '',
    'app/node_modules/a/index.js': '',
  });
  const map =
    "'//# sourceMappingURL=data:application/json;base64,' + btoa(JSON.stringify([process.cwd()]))";
  const script = `fs.rmSync('dist', { recursive: true }); fs.mkdirSync('dist/empty', { recursive: true });
    fs.writeFileSync('dist/a.js', [process.cwd(), url.pathToFileURL('é'), path.relative('dist', require.resolve('a')), ${map}].join('\\n'), { mode: 0o755 });
    fs.writeFileSync('dist/b.bin', Buffer.from([0, 255])); fs.symlinkSync(path.resolve('dist/a.js'), 'dist/link');
    fs.mkdirSync('../reports'); fs.writeFileSync('../reports/r.txt', 'é')`;
  const cwd = project.path('app');
  expect(project.tool(script, { cwd })).toMatchObject({ status: 0, output: '' });
  expect(readdirSync(project.path('app/dist'))).toEqual(['a.js', 'b.bin', 'empty', 'link']);
  expect(project.read('app/dist/a.js').split('\n')).toEqual([
    cwd,
    `file://${cwd}/%C3%A9`,
    '../node_modules/a/index.js',
    `//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify([cwd]))}`,
  ]);
  expect(statSync(project.path('app/dist/a.js')).mode & 0o111).toBe(0o111);
  expect(readlinkSync(project.path('app/dist/link'))).toBe(project.path('app/dist/a.js'));
  expect(project.read('reports/r.txt')).toBe('é');
});

test.for([
  [
    "text.replace('let', 'const').replace('1)', '10)')",
    CALLS.replace('let', 'const').replace('1)', '10)'),
  ],
  ["'// Header\\n' + text", `// Header\n${CALLS}`],
  ['text', CALLS],
])('a change to an expansion is carried over: %s', ([change, expected]) => {
  const project = create({ 'a.js': CALLS });
  expect(project.tool(edit('a.js', change)).output).toBe('');
  expect(project.read('a.js')).toBe(expected);
});

test.for([
  edit('a.js', "text.replace('$ =>', () => '($) =>')"),
  edit('a.js', "text.replace('$ + 1', () => '{ return $ + 1 }')"),
  edit('a.js', 'text.trim()'),
  "fs.renameSync('a.js', 'b.js')",
  "fs.rmSync('a.js'); fs.mkdirSync('a.js')",
  "fs.rmSync('a.js'); fs.symlinkSync('package.json', 'a.js')",
])('a file with calls is left, and named, after: %s', script => {
  const project = create({ 'a.js': CALLS });
  expect(project.tool(script).stderr).toMatch(/^fn-macro: a\.js was left as it is/);
  expect(project.read('a.js')).toBe(CALLS);
  expect(project.ask(read('a.js'))).toBe(ARROWS);
});

test('output that plain tsc left with calls in it is replaced', () => {
  const project = create({
    'tsconfig.json': { compilerOptions: { outDir: 'lib' } },
    'src/a.ts': CALLS,
    'lib/a.js': CALLS,
    'b.ts': CALLS,
    'b.js': CALLS,
  });
  succeeds(project.tool(`${edit('lib/a.js', 'text')}; ${edit('b.js', 'text')}`));
  expect(['lib/a.js', 'b.js', 'b.ts'].map(project.read)).toEqual([ARROWS, ARROWS, CALLS]);
});

test('a hand-written file in the folder for output keeps its calls', () => {
  const project = create({
    'tsconfig.json': { compilerOptions: { outDir: 'lib' } },
    'lib/legacy.js': CALLS,
  });
  succeeds(project.tool(edit('lib/legacy.js', "text.replace('let', 'const')")));
  expect(project.read('lib/legacy.js')).toBe(CALLS.replace('let', 'const'));
});

test('an ignored file with calls, which may be old output, is named when a tool writes it', () => {
  const project = create({ '.gitignore': 'lib', 'lib/a.js': CALLS });
  expect(project.tool(edit('lib/a.js', 'text')).stderr).toMatch(/lib\/a\.js was left.*delete it/);
  expect(project.read('lib/a.js')).toBe(CALLS);
});

test("a long climb in the user's own text is left as it is", () => {
  const climbs = Array.from({ length: 15 }, (_, n) => '../'.repeat(n + 1))
    .flatMap(up => [`${up}..`, `${up}usr`])
    .join('\n');
  const project = create({ 'a.txt': climbs });
  expect(succeeds(project.mirror(['sh', '-c', 'cp a.txt b.txt; cat a.txt']))).toBe(climbs);
  expect(project.read('b.txt')).toBe(climbs);
});

test('a copy of a large file arrives as a file, each time', () => {
  const project = create({});
  for (const filler of ['a', 'b']) {
    const film = filler.repeat(5 * 2 ** 20);
    project.write('public/film.mp4', film);
    expect(project.mirror(['sh', '-c', 'rm -rf site; cp -R public site']).output).toBe('');
    expect(lstatSync(project.path('site/film.mp4')).isFile()).toBe(true);
    expect(project.read('site/film.mp4') === film).toBe(true);
  }
});

test('a link that the tool points elsewhere follows, and the others stay', () => {
  const project = create({ 'v1/a': '', 'v2/a': '' }, { latest: 'v1', first: 'v1' });
  expect(project.mirror(['ln', '-sfn', 'v2', 'latest']).output).toBe('');
  expect(['latest', 'first'].map(name => readlinkSync(project.path(name)))).toEqual(['v2', 'v1']);
});

test('a file that replaces a link leaves what the link led to', () => {
  const project = create(
    { 'a.js': CALLS, 'b.txt': 'b' },
    { 'to-a.js': 'a.js', 'to-b.txt': 'b.txt' },
  );
  const { stderr } = project.mirror(['sed', '-i', 's/b/c/', 'to-a.js', 'to-b.txt']);
  expect(stderr.match(/\S+(?= was left)/g)).toEqual(['to-a.js']);
  expect(['a.js', 'b.txt', 'to-b.txt'].map(project.read)).toEqual([CALLS, 'b', 'c']);
});

test('a file replaces a folder', () => {
  const project = create({ 'out/deep/a.txt': '' });
  expect(project.mirror(['sh', '-c', 'rm -r out; echo new > out']).output).toBe('');
  expect(project.read('out')).toBe('new\n');
});

test('a file outside the copy is left, and is in the copy from then on', () => {
  const project = create({ 'app/package.json': {}, 'log.txt': 'old' });
  const append = () =>
    project.tool("fs.appendFileSync('../log.txt', '+')", { cwd: project.path('app') }).stderr;
  expect(append()).toMatch(/log\.txt was left.*run the command again/);
  expect([append(), append(), project.read('log.txt')]).toEqual(['', '', 'old++']);
});

test('old output outside the copy is replaced at once', () => {
  const names = ['dist/a.json', 'site/index.html'];
  const project = create({ 'app/package.json': {}, [names[0]]: 'old', [names[1]]: 'old' });
  const script = 'mkdir -p ../dist ../site; echo new | tee ../dist/a.json > ../site/index.html';
  expect(project.mirror(['sh', '-c', script], { cwd: project.path('app') }).output).toBe('');
  expect(names.map(project.read)).toEqual(['new\n', 'new\n']);
});

test('a linked folder that the tool cleans is named, and is cleaned the next time', () => {
  const project = create({ '.gitignore': 'site', ...manyFilesIn('site') });
  const build = () =>
    project.mirror(['sh', '-c', 'rm -rf site; mkdir site; touch site/new']).stderr;
  expect(build()).toMatch(/site was left.*Run the command again/);
  build();
  expect(readdirSync(project.path('site'))).toEqual(['new']);
});

test('packages that stay in the copy are named, and caches are not', () => {
  const project = create({ 'node_modules/@a/b/index.js': '' });
  const { stderr } = project.mirror([
    'mkdir',
    '-p',
    'node_modules/.cache',
    'out/node_modules/@a/b',
  ]);
  expect(stderr.match(/\S+(?= was left)/g)).toEqual(['out/node_modules']);
});

test('build info is forgotten if a killed run never delivered its output', () => {
  const project = create({});
  const build = text => `echo ${text} > out.js; touch a.tsbuildinfo`;
  succeeds(project.mirror(['sh', '-c', build('old')]));
  project.mirror(['sh', '-c', `${build('newer')}; kill -9 $PPID`]);
  // The tool's lock would send the next run to another copy, until the system has reaped it.
  const [copy] = readdirSync(project.home);
  for (const name of readdirSync(join(project.home, copy)))
    if (name.startsWith('lock-')) rmSync(join(project.home, copy, name));
  expect(project.ask("fs.existsSync('a.tsbuildinfo')")).toBe('false');
});

test('a mistake is not printed again for a change elsewhere, such as to a log of the run', async () => {
  const project = create({ 'log.txt': '' });
  const { child, prints } = project.startTool(
    `console.log('started'); setInterval(() => process.stdout.write(${read('log.txt')}), 20)`,
  );
  await prints('started');
  project.write('a.js', `${IMPORT}fn($0)`);
  await prints('a.js:2:4');
  let printed = '';
  for (const line of ['first', 'second']) {
    project.write('log.txt', line);
    printed += await prints(line);
  }
  child.kill();
  expect(printed).not.toContain('a.js:2:4');
});

test.for([0, 1500])(
  'a file that the user saved %s ms before the tool wrote it wins',
  async wait => {
    const project = create({ 'a.js': CALLS, 'b.txt': 'old', 'c.txt': 'old' });
    const writes =
      "for (const name of ['a.js', 'b.txt', 'new.txt']) fs.writeFileSync(name, 'tool'); fs.rmSync('c.txt')";
    const { child, prints, exited } = project.startTool(paused('', writes));
    await prints('started');
    const names = ['a.js', 'b.txt', 'c.txt', 'new.txt'];
    for (const name of names) project.write(name, '"user"');
    await new Promise(done => setTimeout(done, wait));
    child.stdin.write('\n');
    await exited;
    expect(names.map(project.read)).toEqual(names.map(() => '"user"'));
    expect((await prints('left')).match(/\S+(?= was left)/g).sort()).toEqual(names);
  },
);

test('a save wins over a tool that has fixed the same file before', async () => {
  const project = create({ 'a.js': CALLS });
  const fixed = CALLS.replace('let', 'const');
  const { child, prints, exited } = project.startTool(
    `const text = ${read('a.js')}.replace('let', 'const'); fs.writeFileSync('a.js', text);
    setInterval(() => ${read('a.js')}.includes('mine') && console.log('seen'), 20);
    ${paused('', "fs.writeFileSync('a.js', text + '// tool')")}`,
  );
  await expect.poll(() => project.read('a.js'), { timeout: 20_000 }).toBe(fixed);
  project.write('a.js', `${fixed}// mine`);
  await prints('seen');
  child.stdin.write('\n');
  await exited;
  expect(project.read('a.js')).toBe(`${fixed}// mine`);
});

test("a copy that is emptied or deleted during the run takes none of the user's files along", async () => {
  const project = create({ 'src/a.js': CALLS, 'src/b.txt': 'b' });
  project.tool("fs.rmSync('src', { recursive: true })");
  const { child, prints, exited } = project.startTool(paused('', ''));
  await prints('started');
  rmSync(project.home, { recursive: true });
  child.stdin.write('\n');
  expect((await exited).status).toBe(2);
  expect(readdirSync(project.path('src'))).toEqual(['a.js', 'b.txt']);
});

test('build info and caches are kept apart, and forgotten when output changes behind the tool', () => {
  const names = ['a.tsbuildinfo', 'node_modules/.tmp/b.json', 'c.json'];
  const info = '{"root":["./a.ts"],"version":"6.0.3"}';
  const project = create(Object.fromEntries(names.map(name => [name, info])));
  const present = () => project.ask(`${JSON.stringify(names)}.map(fs.existsSync)`);
  expect(present()).toBe('false,false,false');

  const written = JSON.stringify(info.replace('a.ts', 'b.ts'));
  succeeds(
    project.tool(
      `fs.mkdirSync('node_modules/.tmp'); for (const name of ${JSON.stringify([...names, 'out.js'])}) fs.writeFileSync(name, name === 'out.js' ? '' : ${written})`,
    ),
  );
  expect(names.map(project.read)).toEqual([info, info, info]);
  expect(present()).toBe('true,true,true');
  rmSync(project.path('out.js'));
  expect(present()).toBe('false,false,false');
});

test('while a tool runs, changes go in and output comes out', async () => {
  const project = create({ 'src/a.js': CALLS });
  const { child, prints, exited } = project.startTool(`setInterval(() => {
    const text = fs.readdirSync('src', { recursive: true }).filter(name => name.endsWith('.js')).map(name => fs.readFileSync('src/' + name)).join();
    if (text !== globalThis.last) fs.writeFileSync('out.txt', (globalThis.last = text));
  }, 20)`);
  const shows = text =>
    expect
      .poll(() => existsSync(project.path('out.txt')) && project.read('out.txt'), {
        timeout: 20_000,
      })
      .toBe(text);
  await shows(ARROWS);
  project.write('src/new/b.js', CALLS);
  await shows(`${ARROWS},${ARROWS}`);
  project.write('src/a.js', `${IMPORT}fn($0)`);
  await prints('src/a.js:2:4: `$0`');
  await shows(`${IMPORT}fn(\\ $0),${ARROWS}`);
  rmSync(project.path('src/a.js'));
  await shows(ARROWS);
  child.kill();
  expect((await exited).signal).toBe('SIGTERM');
  expect(readdirSync(project.path('src'))).toEqual(['new']);
});
