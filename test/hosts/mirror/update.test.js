// What a tool finds in the mirror.
import {
  existsSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import {
  ARROWS,
  CALLS,
  create,
  IMPORT,
  manyFilesIn,
  paused,
  read,
  readTree,
} from '../../mirror/support.js';

test.for([
  ['a.js', CALLS, ARROWS],
  ['a.ts', `\uFEFF// @ts-expect-error\n${IMPORT}f(fn($));`, '\uFEFF\nexport {};\nf($ => $);'],
  ['a.ts', `${IMPORT}type T = typeof fn;`, "import type fn from 'fn.macro';\ntype T = typeof fn;"],
  ['a.vue', `<script setup>${CALLS}</script>`, `<script setup>${ARROWS}</script>`],
  ['a.html', `<script type="module">${CALLS}</script>`, `<script type="module">${ARROWS}</script>`],
  [
    'a.astro',
    `---\n${CALLS}---\n<p {...a} b={f(fn($))}>{a.map(fn(<i>it's {$}</i>))}</p><script>${CALLS}</script>`,
    `---\n${ARROWS}---\n<p {...a} b={f($ => $)}>{a.map($ => <i>it's {$}</i>)}</p><script>${ARROWS}</script>`,
  ],
  ['bin/tool', `#!/usr/bin/env node\n${CALLS}`, `#!/usr/bin/env node\n${ARROWS}`],
  ['.env', 'A=1', 'A=1'],
  ['.svelte-kit/a.js', CALLS, ARROWS],
])('%s: %j', ([name, source, expected]) => {
  expect(create({ [name]: source, '.gitignore': '.env\n.svelte-kit' }).ask(read(name))).toBe(
    expected,
  );
});

test('a mistake stops the command, each time, unless it is in output', () => {
  const wrong = `${IMPORT}fn($ + $2);`;
  const project = create({ 'src/a.js': wrong, 'dist/a.js': wrong, '.gitignore': 'dist' });
  for (let round = 0; round < 2; round++) {
    const run = project.tool("console.log('ran')");
    expect(run).toMatchObject({ status: 1, stdout: '' });
    expect(run.stderr.match(/^\S+: `\$2`/gm)).toEqual(['src/a.js:2:8: `$2`']);
  }
  project.write('src/a.js', CALLS);
  succeeds(project.tool('0'));
});

test('a file that cannot be expanded is named', () => {
  const run = create({ 'a.mdx': `# A\n\n${IMPORT}` }).tool('0');
  expect(run).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('a.mdx:3:11: This imports fn.macro'),
  });
});

test('the copy follows changes that keep size and time, deletions, and changes of kind', () => {
  const project = create({ 'a.js': CALLS, 'gone/b.js': '', c: '', 'd/e': '' });
  utimesSync(project.path('a.js'), 1000, 1000);
  const look = () =>
    project.ask(`[${read('a.js')}, fs.readdirSync('.', { recursive: true }).sort()]`);
  look();
  project.write('a.js', CALLS.replace('+', '-'));
  utimesSync(project.path('a.js'), 1000, 1000);
  for (const name of ['gone', 'c', 'd']) rmSync(project.path(name), { recursive: true });
  project.write('c/f', '');
  project.write('d', '');
  expect(look()).toBe(`${ARROWS.replace('+', '-')},a.js,c,c/f,d,package.json`);
});

test('only what changed is written again', () => {
  const project = create({ 'a.js': CALLS, 'b.js': CALLS });
  const times = () =>
    project.ask("['a.js', 'b.js'].map(name => fs.statSync(name).ctimeMs)").split(',');
  const [a, b] = times();
  project.write('b.js', `${CALLS}//`);
  const [laterA, laterB] = times();
  expect([laterA === a, laterB === b]).toEqual([true, false]);
});

test.for([
  ['a changed file', copy => writeFileSync(join(copy, 'src/a.js'), 'wrong')],
  ['a deleted folder', copy => rmSync(join(copy, 'src'), { recursive: true })],
  ['a stray file', copy => writeFileSync(join(copy, 'src/stray.js'), '')],
  [
    'a link for a folder',
    (copy, { path }) => {
      rmSync(join(copy, 'src'), { recursive: true });
      symlinkSync(path('src'), join(copy, 'src'));
    },
  ],
  [
    'a broken manifest',
    (_, { home }) =>
      writeFileSync(join(home, readdirSync(home)[0], 'manifest.json'), '{"entries":1'),
  ],
  ['no cache at all', (_, { home }) => rmSync(home, { recursive: true })],
])('%s in the cache does no harm', ([, damage]) => {
  const project = create({ 'src/a.js': CALLS });
  damage(project.ask('process.cwd()'), project);
  expect(project.ask(`[${read('src/a.js')}, fs.readdirSync('src')]`)).toBe(`${ARROWS},a.js`);
  expect([project.read('src/a.js'), readdirSync(project.path('src'))]).toEqual([CALLS, ['a.js']]);
});

test("a first run, and one after a checkout, copy more scripts than Node's heap holds", () => {
  const project = create({});
  const env = { ...project.env, NODE_OPTIONS: '--max-old-space-size=48' };
  for (const letter of ['x', 'y']) {
    const comment = `// ${letter.repeat(200_000)}`;
    for (let n = 0; n < 400; n++) writeFileSync(project.path(`${n}.js`), CALLS + comment);
    expect(project.ask(read('399.js'), { env })).toBe(ARROWS + comment);
  }
});

test('from a member of a workspace, links and relative paths lead to copies', () => {
  const project = create(
    {
      'all/package.json': { workspaces: ['packages/*'] },
      'all/packages/app/package.json': {},
      'all/packages/app/src/a.js': "import '../../../../lone.js';",
      'all/packages/app/tsconfig.json': { include: ['../../../common/**/*'] },
      'all/packages/lib/index.js': CALLS,
      'all/node_modules/installed/index.js': CALLS,
      'common/a.js': CALLS,
      'linked/index.js': CALLS,
      'lone.js': "import './next.js';",
      'next.ts': CALLS,
    },
    {
      'all/node_modules/@our/lib': '../../packages/lib',
      'all/packages/app/node_modules/linked': '../../../../linked',
      'all/packages/app/alias': '../lib',
    },
  );
  const cwd = project.path('all/packages/app/src');
  for (const path of [
    "require.resolve('@our/lib')",
    "require.resolve('linked')",
    "'../alias/index.js'",
    "'../../../../common/a.js'",
    "'../../../../next.ts'",
  ])
    expect(project.ask(`fs.readFileSync(${path})`, { cwd }), path).toBe(ARROWS);
  expect(project.ask("require.resolve('installed')", { cwd })).toBe(
    project.path('all/node_modules/installed/index.js'),
  );
});

test('an absolute path in an argument or a tsconfig leads to the copy', () => {
  const project = create({ 'a.js': CALLS });
  project.write('tsconfig.json', { files: [project.path('a.js')] });
  expect(succeeds(project.mirror(['cat', project.path('a.js')]))).toBe(ARROWS);
  expect(project.ask("fs.readFileSync(require('./tsconfig.json').files[0])")).toBe(ARROWS);
});

test.for([
  ['base.json', () => ({ include: ['src', '../common'] })],
  ['tsconfig.json', () => ({ include: ['..'] })],
  ['tsconfig.json', () => ({ include: ['../common/i?dex.ts'] })],
  ['tsconfig.json', () => ({ extends: 'base/tsconfig.json' })],
  ['tsconfig.json', () => ({ compilerOptions: { baseUrl: '..' } })],
  ['tsconfig.json', () => ({ compilerOptions: { baseUrl: '..', paths: { '@/*': ['app/*'] } } })],
  ['types.json', ({ path }) => ({ compilerOptions: {}, include: [path('common')] })],
  ['package.json', () => ({ scripts: { build: 'tool --in=../common' } })],
  ['a.ts', () => "import(/* webpackChunkName: 'a' */ '../common');"],
  ['a.ts', () => "import '../common/users.$id';"],
  ['a.ts', () => "import '..';"],
])('what %s names outside the package is copied: %s', ([name, contentIn]) => {
  const project = create({
    'app/package.json': { workspaces: null },
    'app/node_modules/base/tsconfig.json': { include: ['${configDir}/../common'] },
    'node_modules/above/index.js': '',
    '.git/HEAD': '',
    'index.ts': "import './common';",
    'common/index.ts': CALLS,
    'common/users.$id.ts': "import './index.js';",
  });
  project.write(`app/${name}`, contentIn(project));
  for (let round = 0; round < 2; round++)
    expect(project.ask(read('../common/index.ts'), { cwd: project.path('app') })).toBe(ARROWS);
});

test('data that has the keys of a tsconfig stays as it is', () => {
  const routes = '{"include":["/api/*"]}';
  expect(create({ 'routes.json': routes }).ask(read('routes.json'))).toBe(routes);
});

test('a workspace that is itself installed is copied, and its output arrives', () => {
  const project = create({
    'node_modules/lib/package.json': {},
    'node_modules/lib/a.js': CALLS,
    'node_modules/lib/node_modules/inner/index.js': '1',
  });
  const cwd = project.path('node_modules/lib');
  for (const name of ['b.js', 'c.js']) {
    const run = project.tool(`require('inner'); fs.copyFileSync('a.js', '${name}')`, { cwd });
    expect(run).toMatchObject({ status: 0, output: '' });
  }
  expect(
    ['a.js', 'c.js', 'node_modules/inner/index.js'].map(name =>
      project.read(`node_modules/lib/${name}`),
    ),
  ).toEqual([CALLS, ARROWS, '1']);
});

test('a named pipe can be read', () => {
  const project = create({});
  succeeds(project.run('mkfifo', ['.env']));
  expect(project.ask("fs.statSync('.env').isFIFO()")).toBe('true');
});

test('a huge ignored folder is linked, and a large file or a huge source folder is copied', () => {
  const files = { ...manyFilesIn('data'), ...manyFilesIn('src') };
  const project = create({ ...files, '.gitignore': 'data', 'film.mp4': Buffer.alloc(5 * 2 ** 20) });
  expect(
    project.ask("['data', 'film.mp4', 'src'].map(name => fs.lstatSync(name).isSymbolicLink())"),
  ).toBe('true,false,false');
});

test('only its owner can read the copy, and a shared folder is refused', () => {
  const project = create({});
  succeeds(project.tool('0'));
  expect(statSync(project.home).mode & 0o077).toBe(0);
  succeeds(project.run('chmod', ['777', project.home]));
  expect(project.tool('0')).toMatchObject({ status: 2, stderr: expect.stringContaining('TMPDIR') });
});

test('the copy of a workspace that is gone, or that is long unused, is removed', () => {
  const [project, gone, idle] = [create({}), create({}), create({})];
  const [, goneCopy, idleCopy] = [project, gone, idle].map(each =>
    each.ask('process.cwd()', { env: project.env }),
  );
  rmSync(gone.dir, { recursive: true });
  utimesSync(join(idleCopy.slice(0, -idle.dir.length), '../workspace'), 1000, 1000);
  succeeds(project.tool('0'));
  expect([existsSync(goneCopy), existsSync(idleCopy), readdirSync(project.home).length]).toEqual([
    false,
    false,
    1,
  ]);
});

test('two runs at once, and a tool that outlives a killed run, each have a copy', async () => {
  const project = create({ 'a.js': CALLS });
  const first = project.startTool(paused("fs.writeFileSync('own.tsbuildinfo', '')", ''));
  await first.prints('started');
  expect(project.ask("fs.existsSync('own.tsbuildinfo')")).toBe('false');
  expect(readdirSync(project.home)).toHaveLength(2);

  first.child.kill('SIGKILL');
  first.child.stdin.end();
  await first.exited;
  expect(project.ask(read('a.js'))).toBe(ARROWS);
  expect(project.read('a.js')).toBe(CALLS);
});

test('a comment in pnpm-workspace.yaml is not a pattern', () => {
  const project = create({
    'pnpm-workspace.yaml': "# tools is not a member\npackages:\n  - 'packages/*' # nor is tools\n",
    'packages/a/package.json': {},
    'tools/package.json': {},
    'other.txt': '',
  });
  const seesRoot = (folder, up) =>
    project.ask(`fs.existsSync(path.join(${JSON.stringify(up)}, 'other.txt'))`, {
      cwd: project.path(folder),
    });
  expect([seesRoot('tools', '..'), seesRoot('packages/a', '../..')]).toEqual(['false', 'true']);
});

test('a rename that only changes case reaches the mirror, and the project keeps its files', () => {
  const project = create({ 'button.js': CALLS, 'Parts/a.js': CALLS });
  succeeds(project.tool('0'));
  renameSync(project.path('button.js'), project.path('Button.js'));
  renameSync(project.path('Parts'), project.path('parts'));
  const names = ['Button.js', 'package.json', 'parts', 'parts/a.js'];
  for (let round = 0; round < 2; round++)
    expect(project.ask("fs.readdirSync('.', { recursive: true }).sort()")).toBe(names.join());
  expect(Object.keys(readTree(project.dir)).sort()).toEqual(names);
  expect(project.trashed()).toEqual([]);
});

test('build info is dropped if a source was saved while the last run was reading it', async () => {
  const project = create({ 'a.ts': 'old' });
  const { child, prints, exited } = project.startTool(
    paused('', "fs.writeFileSync('a.tsbuildinfo', '')"),
  );
  await prints('started');
  child.kill('SIGSTOP');
  project.write('a.ts', 'new');
  child.stdin.write('\n');
  child.kill('SIGCONT');
  await exited;
  const isTrusted =
    "fs.existsSync('a.tsbuildinfo') && fs.statSync('a.tsbuildinfo').mtimeMs > fs.statSync('a.ts').mtimeMs";
  expect(project.ask(isTrusted)).toBe('false');
});
