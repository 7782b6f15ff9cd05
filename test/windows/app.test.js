// Apps from `init` to `remove`, compared with their twins.
import { rmSync, symlinkSync } from 'node:fs';
import { expect, onTestFailed, test } from 'vitest';
import { ALL_PACKAGES, createProject, FN_MACRO, hostPath, IMPORT, withCrlf } from './project.js';

const NAMES = `export const users = [{ name: 'Ada' }];\nconsole.log(users.map(fn($.name)));\n`;
const TWIN = NAMES.replace('fn($.name)', () => '$ => $.name');
const PRINTED = "[ 'Ada' ]\n";
const TSC_CONFIGS = {
  'tsconfig.json': {
    compilerOptions: { module: 'nodenext', rootDir: 'src', outDir: 'dist', lib: ['es5'] },
    include: ['src'],
  },
  'src/console.d.ts': 'declare const console: { log(value: unknown): void };\n',
};

const BUILDS = [
  {
    name: 'tsc',
    build: 'tsc',
    source: 'src/main.ts',
    configs: TSC_CONFIGS,
    packages: ['typescript'],
  },
  {
    name: 'Babel',
    build: 'babel src --out-dir dist',
    source: 'src/main.js',
    configs: { 'babel.config.json': { comments: false } },
    packages: ALL_PACKAGES.filter(name => name !== 'typescript'),
  },
];

test.for(BUILDS)(
  'after init, $name and the Node hook work, and remove undoes it',
  async ({ name, build, source, configs, packages }) => {
    const scripts = { build, dev: String.raw`node scripts\main.js` };
    const sources = [source, 'scripts/main.js'];
    const app = createProject(
      name,
      {
        'package.json': { type: 'module', scripts, devDependencies: { 'fn.macro': '*' } },
        ...configs,
        ...Object.fromEntries(sources.map(file => [file, IMPORT + NAMES])),
      },
      packages,
    );
    const readConfigs = () => Object.keys(configs).map(app.read);
    const original = readConfigs();
    const cwd = app.dir.toLowerCase();

    await app.succeeds(`${FN_MACRO} init --yes`, { cwd });
    for (const text of [app.read('package.json'), ...readConfigs()])
      expect(text).toBe(withCrlf(text));
    expect(await app.succeeds('npm run --silent dev', { cwd })).toBe(PRINTED);
    await app.succeeds('npm run build', { cwd });
    expect(await app.succeeds('node dist/main.js')).toBe(PRINTED);
    const built = app.read('dist/main.js');
    rmSync(app.path('dist'), { recursive: true });

    await app.succeeds(`${FN_MACRO} remove --yes`, { cwd });
    const removed = withCrlf(NAMES.replace('fn($.name)', 'user => user.name'));
    expect(sources.map(app.read)).toEqual([removed, removed]);
    expect([readConfigs(), JSON.parse(app.read('package.json')).scripts]).toEqual([
      original,
      scripts,
    ]);
    app.write(source, TWIN);
    await app.succeeds(`node_modules\\.bin\\${build}`);
    expect(built).toBe(app.read('dist/main.js'));
  },
);

test('check and run tsc give one result, however a path is spelled', async () => {
  const typo = IMPORT + NAMES.replace('$.name', '$.age');
  const app = createProject('Spelled', { ...TSC_CONFIGS, 'src/main.ts': typo }, ['typescript']);
  // Wine makes no junctions, but follows a link of Linux as if it were one.
  symlinkSync(app.path('.'), hostPath(String.raw`C:\Junction`));
  const error =
    "src/main.ts(3,28): error TS2339: Property 'age' does not exist on type '{ name: string; }'.\n";
  const lower = app.dir.toLowerCase();

  for (const [command, cwd] of [
    ['check --noEmit', lower],
    [
      `check --noEmit -p "${lower}\\TSCONFIG.json" --rootDir "${lower}/src"`,
      String.raw`C:\Junction`,
    ],
    [`run tsc --noEmit -p "${lower}"`, String.raw`C:\Junction`],
  ]) {
    const { status, output } = await app.run(`${FN_MACRO} ${command}`, { cwd });
    expect([command, output, status > 0]).toEqual([command, error, true]);
  }
});

test('a watch builds again after a save', async () => {
  const app = createProject('Watched', { ...TSC_CONFIGS, 'src/main.ts': IMPORT + NAMES }, [
    'typescript',
  ]);
  // Wine has no Ctrl-C to send, so tsc ends itself once the file `stop` has reached the mirror.
  app.write(
    'stop.cjs',
    "if (/tsc$/.test(process.argv[1])) setInterval(() => require('fs').existsSync('stop') && process.exit(), 100);",
  );
  const env = { NODE_OPTIONS: '--require ./stop.cjs' };
  // Wine's recursive watch misses new folders below one that another process watched first, so tsc polls.
  const polling = '--watchFile fixedPollingInterval --watchDirectory fixedPollingInterval';
  const watch = app.start(`${FN_MACRO} run tsc --watch ${polling}`, {
    cwd: app.dir.toLowerCase(),
    env,
  });
  onTestFailed(() => console.error(watch.output()));
  await expect.poll(watch.output).toContain('Found 0 errors');
  await expect.poll(() => app.read('dist/main.js')).toContain('Ada');
  app.write('src/main.ts', IMPORT + NAMES.replace('$.name', '$.name.length'));
  await expect.poll(() => app.read('dist/main.js')).toContain('length');
  expect(await app.succeeds('node dist/main.js')).toBe('[ 3 ]\n');
  app.write('stop', '');
  expect(await watch.ended).toMatchObject({ status: 0 });
});
