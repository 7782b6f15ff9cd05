// What becomes of the files that a tool writes.
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
import { ARROWS, CALLS, create, IMPORT, paused, read, readTree } from '../../mirror/support.js';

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
  "fs.rmSync('a.js')",
  "fs.rmSync('a.js'); fs.mkdirSync('a.js')",
  "fs.rmSync('a.js'); fs.symlinkSync('package.json', 'a.js')",
])('a file with calls is left, and the run fails, after: %s', script => {
  const project = create({ 'a.js': CALLS });
  expect(project.tool(script)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^fn-macro: a\.js was left as it is/),
  });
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

test.for(['log.txt', 'site/style.css'])(
  '%s outside the mirror is left, and is mirrored from then on',
  name => {
    const project = create({ 'app/package.json': {}, [name]: 'old' });
    const script = `const file = path.join('..', '${name}');
    fs.mkdirSync(path.dirname(file), { recursive: true }); fs.appendFileSync(file, '+')`;
    const append = () => project.tool(script, { cwd: project.path('app') });
    expect(append()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/was left.*run the command again/),
    });
    expect([append().output, append().output, project.read(name)]).toEqual(['', '', 'old++']);
  },
);

test('old output at a path that the tool computes is replaced, named and kept', () => {
  const project = create({ 'app/package.json': {}, 'dist/a.js': 'old' });
  const script = "process.chdir('..'); fs.mkdirSync('dist'); fs.writeFileSync('dist/a.js', 'new')";
  expect(project.tool(script, { cwd: project.path('app') })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Replaced ../dist/a.js'),
  });
  expect([project.read('dist/a.js'), project.trashed()]).toEqual([
    'new',
    [['replaced', 'dist/a.js', 'old']],
  ]);
});

test('old output outside the copy is replaced at once', () => {
  const names = ['dist/a.json', 'site/index.html'];
  const project = create({ 'app/package.json': {}, [names[0]]: 'old', [names[1]]: 'old' });
  const script = 'mkdir -p ../dist ../site; echo new | tee ../dist/a.json > ../site/index.html';
  expect(project.mirror(['sh', '-c', script], { cwd: project.path('app') }).output).toBe('');
  expect(names.map(project.read)).toEqual(['new\n', 'new\n']);
});

/** A project with an ignored folder that is too large to copy. */
function createWithHuge(folder, files) {
  const project = create({
    '.gitignore': folder,
    [`${folder}/a`]: 'a',
    [`${folder}/film`]: '',
    ...files,
  });
  truncateSync(project.path(`${folder}/film`), 51 * 2 ** 20);
  return project;
}

test.for([
  ['site', 'rm -rf site/ && mkdir site && touch site/new'],
  ['dist', 'D=di; rm -rf ${D}st/ && mkdir ${D}st && touch ${D}st/new'],
])('a huge %s that is named, or is for builds, is cleaned', ([folder, script]) => {
  const project = createWithHuge(folder);
  expect(project.mirror(['sh', '-c', script])).toMatchObject({ status: 0, output: '' });
  expect(readdirSync(project.path(folder))).toEqual(['new']);
  expect(project.trashed().map(([, name]) => name)).toEqual([`${folder}/a`, `${folder}/film`]);
});

test.for([
  ['mv "data" backup', ['backup']],
  ['cp -R "data" backup', ['backup', 'data']],
  ['mkdir backup; tar c "data" | tar x -C backup --strip-components 1; rm -r "data"', ['backup']],
])('a linked folder is left, and the next run can %s', ([script, expected]) => {
  const project = createWithHuge('data');
  const run = () => project.mirror(['sh', '-c', script]);
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('only a link') });
  expect(project.read('data/a')).toBe('a');
  rmSync(project.path('backup'), { recursive: true, force: true });
  succeeds(run());
  expect(readdirSync(project.dir)).toEqual(['.gitignore', ...expected, 'package.json']);
  expect([lstatSync(project.path('backup')).isDirectory(), project.read('backup/a')]).toEqual([
    true,
    'a',
  ]);
});

test('a huge folder is copied if any tsconfig sends output into it', () => {
  const project = createWithHuge('built', {
    'libs/a/tsconfig.json': { compilerOptions: { outDir: '../../built/a' } },
  });
  expect(project.ask("fs.lstatSync('built').isDirectory()")).toBe('true');
});

test('a computed folder outside the workspace is named once, and cleaned from then on', () => {
  const project = create({ 'app/package.json': {}, 'site/old.js': '' });
  const script = `process.chdir('..'); fs.rmSync('site', { recursive: true, force: true });
    fs.mkdirSync('site'); fs.writeFileSync('site/new.js', '')`;
  const build = () => project.tool(script, { cwd: project.path('app') }).output;
  expect([build(), build()]).toEqual([
    expect.stringContaining('../site was not in the mirror'),
    '',
  ]);
  expect(readdirSync(project.path('site'))).toEqual(['new.js']);
});

test('two runs that write the same output at once both succeed', async () => {
  const project = create({});
  const build =
    "fs.mkdirSync('dist'); for (let n = 0; n < 100; n++) fs.writeFileSync(`dist/${n}.js`, 'same')";
  const marks = ['first', 'second'].map(name => join(project.env.TMPDIR, name));
  const runs = marks.map(mark =>
    project.startTool(paused('', `${build}; fs.writeFileSync(${JSON.stringify(mark)}, '')`)),
  );
  for (const { prints } of runs) await prints('started');
  for (const { child } of runs) child.kill('SIGSTOP');
  for (const { child } of runs) child.stdin.write('\n');
  await expect.poll(() => marks.every(existsSync), { timeout: 20_000 }).toBe(true);
  for (const { child } of runs) child.kill('SIGCONT');
  for (const { exited } of runs) expect((await exited).status).toBe(0);
  expect(readdirSync(project.path('dist'))).toHaveLength(100);
});

test('old output keeps its time when only its mode is changed', () => {
  const project = create({ '.gitignore': 'dist', 'dist/a.d.ts': '' });
  utimesSync(project.path('dist/a.d.ts'), 5000, 5000);
  succeeds(project.mirror(['chmod', '+x', 'dist/a.d.ts']));
  expect(statSync(project.path('dist/a.d.ts')).mtimeMs).toBe(5_000_000);
});

test('a package that the tool installs fails the run and is kept, and a cache does neither', () => {
  const project = create({ 'node_modules/@a/b/index.js': '' });
  succeeds(project.mirror(['sh', '-c', 'mkdir node_modules/.cache; touch node_modules/.cache/a']));
  const { status, stderr } = project.mirror([
    'sh',
    '-c',
    'mkdir node_modules/@a/c; echo c > node_modules/@a/c/c.js',
  ]);
  expect([status, stderr.match(/\S+(?= was left)/g)]).toEqual([1, ['node_modules/@a/c']]);
  expect(project.trashed()).toEqual([['refused', 'node_modules/@a/c/c.js', 'c\n']]);
  expect(project.ask("fs.readdirSync('node_modules/@a')")).toBe('b');
});

test.for(['dist', 'server'])('a node_modules below %s arrives, each time', folder => {
  const project = create({ 'node_modules/a/index.js': '' });
  for (const name of ['first', 'second']) {
    const build = `rm -rf ${folder}; mkdir -p ${folder}/node_modules/${name}; cd ${folder}; echo {} > package.json; touch node_modules/${name}/a.js`;
    expect(project.mirror(['sh', '-c', build])).toMatchObject({ status: 0, output: '' });
    expect(Object.keys(readTree(project.path(`${folder}/node_modules`)))).toEqual([
      name,
      `${name}/a.js`,
    ]);
  }
});

test("output whose path holds the mirror's folders fails the run", () => {
  const run = create({}).mirror(['sh', '-c', 'mkdir -p "dist$PWD"; touch "dist$PWD/a.js"']);
  expect(run).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('wrote a bundled package'),
  });
});

test("a killed run's writes arrive with the next run, its deletions do not, and its build info is dropped", async () => {
  const project = create({ 'a.txt': 'a' });
  const { exited } = project.start(
    [CLI, 'run', 'sh', '-c', 'echo new > out.js; rm a.txt; touch a.tsbuildinfo; kill -9 $PPID'],
    project.env,
  );
  await exited;
  // A compiler has a mirror of its own.
  succeeds(project.mirror(['echo', 'tsc']));
  expect(['out.js', 'a.txt'].map(project.read)).toEqual(['new\n', 'a']);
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

test('in a true conflict the run fails, and the message says where the other version is', async () => {
  const project = create({ 'a.js': CALLS, 'b.txt': 'old', 'c.txt': 'old', 'touched.txt': 'old' });
  const writes = `for (const name of ['a.js', 'b.txt', 'new.txt', 'same.txt', 'touched.txt']) fs.writeFileSync(name, 'tool');
    fs.rmSync('c.txt'); fs.writeFileSync(${JSON.stringify(project.path('done'))}, '')`;
  const { child, prints, exited } = project.startTool(paused('', writes));
  await prints('started');
  // Nothing is synced between the two writes.
  child.kill('SIGSTOP');
  const names = ['a.js', 'b.txt', 'c.txt', 'new.txt'];
  for (const name of names) project.write(name, '"user"');
  project.write('same.txt', 'tool');
  project.write('touched.txt', 'old');
  child.stdin.write('\n');
  await expect.poll(() => existsSync(project.path('done')), { timeout: 20_000 }).toBe(true);
  child.kill('SIGCONT');

  expect((await exited).status).toBe(1);
  expect(names.map(project.read)).toEqual(names.map(() => '"user"'));
  expect(project.read('touched.txt')).toBe('tool');
  const printed = await prints('left');
  expect(printed.match(/\S+(?= was left)/g).sort()).toEqual(names);
  const kept = printed.match(/(?<=The tool's version is ).*/g);
  expect(kept.map(path => readFileSync(path, 'utf8'))).toEqual(['tool', 'tool', 'tool']);
});

test("a save reaches a running tool, and the tool's later write comes back", async () => {
  const project = create({ 'a.js': CALLS });
  const { child, prints, exited } = project.startTool(
    `setInterval(() => ${read('a.js')}.includes('mine') && console.log('seen'), 20);
    ${paused('', "fs.appendFileSync('a.js', '// tool')")}`,
  );
  await prints('started');
  project.write('a.js', `${CALLS}// mine\n`);
  await prints('seen');
  child.stdin.write('\n');
  expect((await exited).status).toBe(0);
  expect(project.read('a.js')).toBe(`${CALLS}// mine\n// tool`);
  expect(project.trashed()).toEqual([['replaced', 'a.js', `${CALLS}// mine\n`]]);
});

test("a temp cleaner takes none of the user's files along", async () => {
  const project = create({ 'a.js': CALLS, '.env': 'secret', 'notes/a.md': 'notes' });
  const { child, prints, exited } = project.startTool(paused('', ''));
  await prints('started');
  const before = readTree(project.dir);
  for (const name of ['.env', 'notes/a.md']) {
    const [copy] = readdirSync(project.home);
    utimesSync(join(project.home, copy, 'copy', project.path(name)), 1000, 1000);
  }
  succeeds(project.run('find', [project.home, '-type', 'f', '-mtime', '+30', '-delete']));
  child.stdin.write('\n');
  expect((await exited).status).toBe(1);
  expect(readTree(project.dir)).toEqual(before);
  expect(project.ask(read('.env'))).toBe('secret');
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
    try {
      const text = fs.readdirSync('src', { recursive: true }).filter(name => name.endsWith('.js')).map(name => fs.readFileSync('src/' + name)).join();
      if (text !== globalThis.last) fs.writeFileSync('out.txt', (globalThis.last = text));
    } catch (error) {
      // A file can be deleted between the listing and the read.
      if (error.code !== 'ENOENT') throw error;
    }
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

test.for([
  ['mv a.js b.js', { 'b.js': CALLS }],
  ['mkdir lib; cp a.js lib/a.js; rm a.js', { lib: null, 'lib/a.js': CALLS }],
  ['mv a.js b.js; printf // >> b.js', { 'b.js': `${CALLS}//` }],
  ['mv a.js x; mv x A.js', { 'A.js': CALLS }],
  ['sed -i.bak s/let/var/ a.js', { 'a.js': CALLS.replace('let', 'var'), 'a.js.bak': CALLS }],
  ['mkdir dist; cp a.js dist', { 'a.js': CALLS, dist: null, 'dist/a.js': ARROWS }],
])('a moved file keeps its calls, and a copy is expanded: %s', ([script, expected]) => {
  const project = create({ 'a.js': CALLS });
  expect(project.mirror(['sh', '-c', script])).toMatchObject({ status: 0, output: '' });
  expect(readTree(project.dir)).toEqual({ ...expected, 'package.json': expect.any(String) });
});

test('a generator may write a file with calls again', () => {
  const project = create({});
  for (const text of [CALLS, CALLS, CALLS.replace('+', '-')]) {
    succeeds(project.tool(`fs.writeFileSync('made.js', ${JSON.stringify(text)})`));
    expect(project.read('made.js')).toBe(text);
  }
});

test('a tracked file in an ignored build folder keeps its calls', () => {
  const project = create({ '.gitignore': 'build', 'build/index.js': CALLS, 'src/index.js': CALLS });
  succeeds(project.run('sh', ['-c', 'git init -q; git add -f .']));
  succeeds(project.tool(edit('build/index.js', "text.replace('let', 'const')")));
  succeeds(project.mirror(['mv', 'build/index.js', 'build/main.js']));
  expect(project.read('build/main.js')).toBe(CALLS.replace('let', 'const'));
});

test('a large file that is renamed and written again keeps both contents', () => {
  const old = 'o'.repeat(5 * 2 ** 20);
  const project = create({ 'app.db': old });
  succeeds(project.mirror(['sh', '-c', 'mv app.db app.db.bak; echo new > app.db']));
  expect([project.read('app.db.bak') === old, project.read('app.db')]).toEqual([true, 'new\n']);
});

test('a file that grows to 10 MB while the tool runs arrives whole', () => {
  const project = create({});
  // Halfway, the tool waits until a part of the file has been delivered.
  const script = `const file = fs.openSync('log', 'a'); let n = 0;
    setInterval(() => {
      if (n === 10 && !fs.existsSync(${JSON.stringify(project.path('log'))})) return;
      n++ < 20 ? fs.writeSync(file, Buffer.alloc(2 ** 19, n)) : process.exit();
    }, 20)`;
  succeeds(project.tool(script));
  const parts = Array.from({ length: 20 }, (_, n) => Buffer.alloc(2 ** 19, n + 1));
  expect(readFileSync(project.path('log')).equals(Buffer.concat(parts))).toBe(true);
});

test.for([10, 5 * 2 ** 20])(
  'a file of %i bytes keeps its mode and time, in both directions',
  size => {
    const project = create({ a: Buffer.alloc(size, 0xe9) });
    chmodSync(project.path('a'), 0o750);
    utimesSync(project.path('a'), 1000, new Date(1_600_000_000_123));
    succeeds(project.mirror(['cp', '-p', 'a', 'b']));
    const [a, b] = ['a', 'b'].map(name => statSync(project.path(name)));
    expect([b.mode, b.mtime, b.size]).toEqual([a.mode, a.mtime, size]);

    succeeds(project.mirror(['sh', '-c', 'chmod 600 a; touch -d @2000 a']));
    const { mode, mtimeMs } = statSync(project.path('a'));
    expect([mode & 0o777, mtimeMs, project.trashed()]).toEqual([0o600, 2_000_000, []]);
  },
);
