// Real tools that write, watch and call git, and real disks that fill up.
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CALLS, create, createTemporary, readTree } from '../../mirror/support.js';
import { codeBlocks, section } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { CLI, createProject, createTypedProject, installed, tsconfig } from '../support.js';
import { createTwins, filesIn } from './twins.js';

const IMPORT = "import fn from 'fn.macro';\n";
const COMMIT = 'git add -A; git commit -qm change';
const POLL = { timeout: 60_000 };

function initGit(project) {
  const sh = script => succeeds(project.run('sh', ['-ec', script]));
  sh(
    `git init -qb main; git config user.name Test; git config user.email test@example.com; ${COMMIT}`,
  );
  return sh;
}

test('vitest --watch writes an inline snapshot into a file that the user has saved', async () => {
  const spec = name =>
    `test('${name}', () => {\n  expect([1].map(fn($ + 1)).join()).toMatchInlineSnapshot();\n});\n`;
  const project = createProject({
    'vitest.config.js': "export default { cacheDir: 'node_modules/.vite' };",
    'a.test.js': `import { expect, test } from 'vitest';\n${IMPORT}\n${spec('first')}`,
  });
  const { child, prints, exited } = project.start([CLI, 'run', 'vitest', '--watch'], {
    CI: undefined,
    GITHUB_ACTIONS: undefined,
  });
  const countSnapshots = () =>
    project.read('a.test.js').match(/fn\(\$ \+ 1\)\).join\(\)\).toMatchInlineSnapshot\(`"2"`\)/g)
      ?.length;
  await prints(/Waiting for file changes/);
  await expect.poll(countSnapshots, POLL).toBe(1);
  project.write('a.test.js', project.read('a.test.js') + spec('second'));
  await expect.poll(countSnapshots, POLL).toBe(2);
  expect(await prints(/2 passed/)).not.toContain('fn-macro:');
  child.kill();
  await exited;
});

test.for(['6.0', '7.1'])(
  'tsc %s -w follows branch switches, and the tree stays clean',
  async version => {
    const modules = branch =>
      Object.fromEntries(
        Array.from({ length: 20 }, (_, n) => [`src/parts/${branch}${n}.ts`, CALLS]),
      );
    const project = createTypedProject(version, {
      '.gitignore': 'dist\nnode_modules',
      'tsconfig.json': tsconfig({ outDir: 'dist', rootDir: 'src' }),
      'src/branch.ts': '',
      ...modules('main'),
    });
    const sh = initGit(project);
    sh('git checkout -qb other; git rm -rq src/parts');
    for (const [name, text] of Object.entries(modules('other'))) project.write(name, text);
    sh(COMMIT);

    const { child, prints, exited } = project.start([
      CLI,
      'run',
      'tsc',
      '-w',
      '--preserveWatchOutput',
    ]);
    await prints(/Found 0 errors/);
    for (let round = 0; round < 12; round++) {
      const branch = round % 2 === 0 ? 'main' : 'other';
      sh(`git checkout -q ${branch}`);
      project.write('src/branch.ts', `export const round = ${round};`);
      const built = () =>
        existsSync(project.path('dist/branch.js')) && project.read('dist/branch.js');
      await expect.poll(built, POLL).toContain(`= ${round};`);
      // tsc looks for new files only after a second without changes.
      const hasPart = () => existsSync(project.path(`dist/parts/${branch}19.js`));
      await expect.poll(hasPart, POLL).toBe(true);
      expect(sh('git status --porcelain')).toBe(' M src/branch.ts\n');
    }
    child.kill();
    await exited;
    expect(sh('git status --porcelain')).toBe(' M src/branch.ts\n');
    expect(project.read('dist/parts/main19.js')).toContain('$ => $ + 1');
  },
);

test.for(['delete', 'wal'])(
  'a SQLite file that grows to 10 MB is sound, with the journal mode %s',
  mode => {
    const project = create({});
    const open = "const db = new (require('node:sqlite').DatabaseSync)('app.db');";
    const fill = `${open} db.exec('pragma journal_mode = ${mode}; create table t (b)'); let n = 0;
    setInterval(() => n++ < 40 ? db.exec('insert into t values (randomblob(262144))') : (db.close(), process.exit()), 100)`;
    succeeds(project.tool(fill));
    const check = `${open} JSON.stringify(['pragma integrity_check', 'select count(*) n from t'].map(sql => db.prepare(sql).get()))`;
    expect(JSON.parse(succeeds(project.node('--input-type=commonjs', '-p', check)))).toEqual([
      { integrity_check: 'ok' },
      { n: 40 },
    ]);
    expect(Object.keys(readTree(project.dir))).toEqual(['app.db', 'package.json']);
  },
);

test.for([
  ['around the task', 'fn-macro run eslint --fix', 'lint-staged'],
  ['around lint-staged', 'eslint --fix', 'fn-macro run lint-staged'],
])('lint-staged, with run %s', ([, task, hook]) => {
  const project = createTypedProject('6.0', {
    '.gitignore': 'node_modules',
    '.lintstagedrc.json': { 'src/*.js': task },
    'eslint.config.js':
      "export default [{ rules: { 'prefer-const': 2, 'no-undef': 2, 'arrow-parens': 0 } }];",
  });
  const sh = initGit(project);
  symlinkSync(installed('eslint/bin/eslint.js'), project.path('node_modules/.bin/eslint'));
  const PATH = [project.path('node_modules/.bin'), installed('.bin'), process.env.PATH].join(
    delimiter,
  );
  const lintStaged = () => project.run('sh', ['-c', hook], { env: { PATH } });

  // The file is staged in part.
  const rest = '\n\n\n\n\n\n';
  project.write('src/a.js', CALLS + rest);
  sh('git add -A');
  project.write('src/a.js', `${CALLS}${rest}// not staged\n`);
  succeeds(lintStaged());
  const fixed = CALLS.replace('let', 'const') + rest;
  expect([sh('git show :src/a.js'), project.read('src/a.js')]).toEqual([
    fixed,
    `${fixed}// not staged\n`,
  ]);

  // A fix that cannot be mapped back must stop the commit.
  project.write(
    'eslint.config.js',
    project.read('eslint.config.js').replace("'arrow-parens': 0", "'arrow-parens': 2"),
  );
  project.write('src/a.js', CALLS);
  sh('git add -A');
  const { status, output } = lintStaged();
  expect([status, output]).toEqual([1, expect.stringContaining('does not map back')]);
  expect([sh('git show :src/a.js'), project.read('src/a.js')]).toEqual([CALLS, CALLS]);
});

test.for([
  ['tsdown --unbundle --log-level error', 'dist/index.mjs'],
  ['rollup -c --silent', 'dist/index.js'],
])('%s builds as for the twin, or fails if it bundles a package', ([command, entry]) => {
  const files = name => ({
    'src/index.js': `§\nimport { one } from '${name}';\nconsole.log([one].map(«$ + 1»));`,
    'src/one.js': 'export const one = Number(1);',
    'node_modules/bundled/index.js': 'export const one = Date.now();',
    'node_modules/bundled/package.json': { name: 'bundled', type: 'module' },
    'tsdown.config.js': "export default { entry: 'src/index.js' };",
    'rollup.config.js': `import resolve from '@rollup/plugin-node-resolve';
      export default { input: 'src/index.js', plugins: [resolve()], output: { dir: 'dist', preserveModules: true, preserveModulesRoot: 'src' } };`,
  });
  const [macro, twin] = createTwins(files('./one.js'));
  succeeds(macro.mirror(...command.split(' ')));
  succeeds(twin.run('sh', ['-c', installed(`.bin/${command}`)]));
  expect(filesIn(macro, 'dist')).toEqual(filesIn(twin, 'dist'));
  expect(succeeds(macro.node(entry))).toBe('[ 2 ]\n');

  const [bundling] = createTwins(files('bundled'));
  expect(bundling.mirror(...command.split(' '))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Keep dependencies external'),
  });
});

/** Mounting needs root. */
function mountSmallDisk(project, folder) {
  mkdirSync(folder, { recursive: true });
  succeeds(project.run('mount', ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs', folder]));
  onTestFinished(() => void succeeds(project.run('umount', ['-l', folder])));
  return folder;
}

const GROW = "try { fs.writeFileSync('notes.txt', Buffer.alloc(2 ** 21, 'x')) } catch {}";

test("a full temporary disk fails the run, and the user's file stays whole", () => {
  const project = create({ 'notes.txt': 'mine' });
  const env = {
    ...project.env,
    TMPDIR: mountSmallDisk(project, createTemporary({}).path('small')),
  };
  expect(project.tool(GROW, { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('temporary folder is full'),
  });
  expect([project.read('notes.txt'), project.ask("fs.readFileSync('notes.txt')", { env })]).toEqual(
    ['mine', 'mine'],
  );
});

test('a full project disk fails the run, and both versions exist', () => {
  const project = create({});
  const cwd = mountSmallDisk(project, project.path('app'));
  for (const [name, text] of [
    ['package.json', '{}'],
    ['notes.txt', 'mine'],
  ])
    project.write(`app/${name}`, text);
  const { status, stderr } = project.tool(GROW, { cwd });
  expect([status, readTree(cwd)]).toEqual([1, { 'package.json': '{}', 'notes.txt': 'mine' }]);
  expect(readFileSync(/version is (.*)/.exec(stderr)[1]).length).toBe(2 ** 21);
});

test('check keeps a declaration that it replaces, and not its own', () => {
  const { env, trash } = create({});
  const project = createTypedProject('7.1', {
    'tsconfig.json': tsconfig({ outDir: 'types', rootDir: 'src' }, { include: ['src'] }),
    'types/a.d.ts': '// by hand',
  });
  for (const name of ['first', 'second']) {
    project.write('src/a.ts', CALLS.replace('let a', `let ${name}`));
    succeeds(project.run(process.execPath, [CLI, 'check', '--emitDeclarationOnly'], { env }));
    expect(project.read('types/a.d.ts')).toContain(`${name}: number[]`);
  }
  const kept = Object.entries(readTree(trash)).filter(([name]) => name.endsWith('a.d.ts'));
  expect(kept.map(([, text]) => text)).toEqual(['// by hand']);
});

// The disk that ignores case allows no such name, so this is not with the other deliveries.
test('a file whose name is not UTF-8 fails the run, and does not break the next', () => {
  const project = create({});
  const run = project.tool("fs.writeFileSync(Buffer.from([0x61, 0xe9]), '')");
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('not valid UTF-8') });
  expect(project.tool('0')).toMatchObject({ status: 0, output: '' });
});

test('the sample session in the docs', () => {
  const blocks = codeBlocks(section('docs/run.md', 'A sample session'));
  const { env, trash } = create({});
  const project = createTypedProject('6.0', { 'src/a.js': blocks[0].code.replace(/.*\n/, '') });
  const PATH = [project.path('node_modules/.bin'), process.env.PATH].join(delimiter);
  const steps = blocks[1].code.split(/^\$ /m).slice(1);
  expect(steps.length).toBeGreaterThan(3);
  for (const step of steps) {
    const [, command, expected] = /(.*)\n([^]*)/.exec(step);
    const { output } = project.run(
      'sh',
      ['-c', command.replace('npx ', '').replace('~/.local/state', env.XDG_STATE_HOME)],
      { env: { ...env, PATH } },
    );
    const shown = output
      .replaceAll(trash, '~/.local/state/fn-macro/trash')
      .replaceAll(project.dir, '/app')
      .replace(/\d{4}-[^/]+/g, '<time>');
    expect(shown).toBe(expected);
  }
});

test('a read-only folder does not break later runs of a user who is not root', () => {
  const project = create({});
  // It may read Node and the package wherever they are, and write only what it owns.
  const nobody = [
    '--reuid=65534',
    '--inh-caps=+dac_read_search',
    '--ambient-caps=+dac_read_search',
  ];
  succeeds(project.run('chown', ['-R', '65534', project.dir, project.env.TMPDIR]));
  const { env } = project;
  const run = script =>
    project.run('setpriv', [...nobody, process.execPath, CLI, 'run', 'sh', '-c', script], { env });

  succeeds(run('mkdir out; echo x > out/f; echo x > out/a.pem; chmod -R a-w out'));
  rmSync(project.path('out'), { recursive: true });
  expect(run('ls')).toMatchObject({ status: 0, output: 'package.json\n' });
});
