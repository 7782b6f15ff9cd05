// What `init` does about an install and a start without development dependencies.
import { describe, expect, test } from 'vitest';
import { apply, create, manifest, roundTrip, snapshot } from './set-up.js';

const HOOKED = 'node --import fn.macro/register a.js';
const PRELOAD_FLAG = '--preload=./fn-macro.preload.js';
const BUN = { bun: '1.5.0' };

async function withScripts(scripts, more = {}, files = {}) {
  const result = await roundTrip({ 'package.json': manifest([], { scripts, ...more }), ...files });
  return { ...result, scripts: JSON.parse(result.read('package.json')).scripts };
}

/** The scripts that are said to need fn.macro in production. */
const named = printed =>
  Array.from(
    printed.matchAll(
      /^ +(?:.* \()?script "(.*?)"(?: in (\S+?))?\)?: It runs (?!.*not expanded).*"dependencies"/gm,
    ),
    match => match.slice(1).filter(Boolean).join(' in '),
  );

const CALLS = [
  'npm run go:a',
  'npm run-script --silent go:a -- --port 1',
  'pnpm go:a',
  'yarn run go:a',
  'bun run go:a',
  'node --run go:a',
  'cross-env A=1 npm run middle',
  'run-s go:*',
  'run-p "go:** -- --x"',
  'npm-run-all --parallel go:{a,b}',
  'concurrently npm:go:a',
  'concurrently -n x "pnpm:go*"',
  'concurrently "npm run go:a"',
];
const CALLED = {
  middle: 'npm run go:a && npm run middle',
  'go:a': 'node a.js',
  other: 'node a.js',
};

test.for(CALLS)('a start is followed through `%s`', async start => {
  const { printed, scripts } = await withScripts({ start, ...CALLED });
  expect(scripts).toMatchObject({ 'go:a': 'node a.js', other: HOOKED });
  expect(named(printed)).toEqual(['go:a']);
  expect(printed).toContain('when the app starts, through script "start"');
});

test.for(CALLS)('an install is followed through `%s`', async prepare => {
  const { printed, scripts } = await withScripts({ prepare, ...CALLED });
  expect(scripts).toMatchObject({ 'go:a': 'node a.js', other: HOOKED });
  expect(printed).toMatch(/script "go:a".*during installs, through script "prepare"/);
});

test("npm's pre and post scripts count, and `run-s`'s star stops at a colon", async () => {
  const reached = ['prestart', 'poststart', 'prego:a', 'go:a', 'postgo:a', 'start:prod'];
  const { printed } = await withScripts({
    start: 'run-s go:*',
    ...Object.fromEntries([...reached, 'go:a:b', 'start:dev'].map(name => [name, 'node a.js'])),
  });
  expect(named(printed)).toEqual(reached);
});

test.for([
  'npm run go -w server',
  'npm run go --workspace=apps/server',
  'npm --prefix apps/server run go',
  'cd apps/server && npm run go',
  'pnpm --filter server... go',
  'yarn workspace @app/server go',
])('a start is followed into another package: `%s`', async start => {
  const member = name => ({ name: `@app/${name}`, scripts: { go: 'node a.js' } });
  const { printed } = await withScripts(
    { start, go: 'node a.js' },
    { workspaces: ['apps/*'] },
    { 'apps/server/package.json': member('server'), 'apps/web/package.json': member('web') },
  );
  expect(named(printed)).toEqual(['go in apps/server']);
});

test('a start gets the hook and a note once the project has calls', async () => {
  const project = create({
    'package.json': manifest([], { scripts: { start: 'node a.js' } }),
    'lib/b.js': "import fn from 'fn.macro';\nexport default fn($ + 1);\n",
  });
  const printed = await apply('init', project);
  expect(JSON.parse(project.read('package.json')).scripts.start).toBe(HOOKED);
  expect(named(printed)).toEqual(['start']);
  expect(printed).not.toContain('by hand');
});

describe('a tool that production has', () => {
  const installed = (name, program) => ({
    [`node_modules/${name}/package.json`]: { version: '6.0.0', bin: { [program]: 'cli.js' } },
  });
  const dependencies = (...names) => ({
    dependencies: Object.fromEntries(names.map(name => [name, '*'])),
  });

  test.for([
    ['start', 'nest start', '@nestjs/cli', 'needs `fn-macro run`'],
    ['start', 'vite preview', 'vite', 'through vite.config.js'],
    ['start', 'astro preview', 'astro', 'through astro.config.js'],
    ['postinstall', 'nuxt prepare', 'nuxt', 'through nuxt.config.js'],
    ['start', 'babel-node a.js', '@babel/node', 'through babel.config.js'],
  ])('is named: "%s": "%s"', async ([script, command, name, need]) => {
    const config = /through (.*)/.exec(need)?.[1];
    const files = {
      ...installed(name, command.split(' ')[0]),
      ...(config && { [config]: 'export default { a };' }),
    };
    const scripts = { [script]: command };
    const { printed } = await withScripts(scripts, dependencies(name), files);
    expect(named(printed)).toEqual([script]);
    expect(printed).toContain(need);

    // It did not run there before, or it will find fn.macro there.
    for (const more of [{}, dependencies(name, 'fn.macro')])
      expect(named((await withScripts(scripts, more, files)).printed)).toEqual([]);
  });

  test.for([
    ['node a.js', 'zod', HOOKED],
    ['tsx a.ts', 'tsx', 'tsx --import fn.macro/register a.ts'],
    ['tsc && node dist/a.js', 'typescript', 'fn-macro run tsc && node dist/a.js'],
  ])(
    'stays as it is in a start until fn.macro is there too: `%s`',
    async ([start, name, after]) => {
      const run = (...more) =>
        withScripts({ start }, dependencies(name, ...more), installed(name, start.split(' ')[0]));
      const { scripts, steps } = await run();
      expect(scripts.start).toBe(start);
      expect(named(steps)).toEqual(['start']);
      expect(await run('fn.macro')).toMatchObject({ scripts: { start: after }, steps: '' });
    },
  );

  test('is not named if its config did not load there before', async () => {
    const { printed } = await withScripts(
      { start: 'vite preview' },
      { ...manifest(['@vitejs/plugin-vue']), ...dependencies('vite') },
      { 'vite.config.js': "import vue from '@vitejs/plugin-vue';\nexport default { a: vue() };" },
    );
    expect(named(printed)).toEqual([]);
  });

  test('gets no `fn-macro run` during an install, unless fn.macro is there too', async () => {
    const run = more =>
      withScripts(
        { postinstall: 'npm run build', build: 'tsc' },
        more,
        installed('typescript', 'tsc'),
      );
    const { scripts, steps } = await run(dependencies('typescript'));
    expect(scripts.build).toBe('tsc');
    expect(steps).toMatch(/script "build".*through script "postinstall".*"dependencies"/);
    for (const more of [{}, dependencies('typescript', 'fn.macro')])
      expect((await run(more)).scripts.build).toBe('fn-macro run tsc');
  });
});

test('a program with calls that an install runs is a manual step', async () => {
  const project = create({
    'package.json': manifest([], { scripts: { prepare: 'node a.js' } }),
    'a.js': "import fn from 'fn.macro';\n[1].map(fn($ + 1));",
  });
  expect(await apply('init', project)).toMatch(/by hand.*\n.*script "prepare".*"dependencies"/);
});

describe("Bun's preload", () => {
  const withBun = scripts => withScripts({ dev: 'bun --hot src/a.ts', ...scripts }, manifest(BUN));

  test.for([
    { start: 'bun dist/a.js' },
    { start: 'bun --bun next start' },
    { postinstall: 'bun run scripts/a.ts' },
    { build: 'fn-macro run bun build src/a.ts --compile' },
  ])('goes on the command beside %j', async more => {
    const project = create({
      'package.json': manifest(BUN, { scripts: { dev: 'bun --hot src/a.ts', ...more } }),
    });
    await apply('init', project);
    expect(JSON.parse(project.read('package.json')).scripts).toEqual({
      dev: `bun ${PRELOAD_FLAG} --hot src/a.ts`,
      ...more,
    });
    expect(Object.keys(snapshot(project))).toEqual(['fn-macro.preload.js', 'package.json']);
  });

  test("stays in the test runner's own list", async () => {
    const { read } = await withBun({ start: 'bun dist/a.js', test: 'bun test' });
    expect(read('bunfig.toml')).toBe('[test]\npreload = ["./fn-macro.preload.js"]\n');
  });

  test('is named where a start runs the sources', async () => {
    expect(named((await withBun({ start: 'bun src/a.ts' })).printed)).toEqual(['start']);
  });
});

describe('what an earlier release wrote', () => {
  /** Also holds that `remove` gives the same from either form. */
  async function upgrade(files) {
    const [project, untouched] = [create(files), create(files)];
    const printed = await apply('init', project);
    const written = snapshot(project);
    expect(await apply('init', project)).toMatch(/^There is nothing to change/);
    for (const each of [project, untouched])
      expect(await apply('remove', each)).not.toContain('by hand');
    expect(snapshot(project)).toEqual(snapshot(untouched));
    return { printed, written, scripts: JSON.parse(written['package.json']).scripts };
  }

  test.for([
    ["console.log('hooks');", 'node a.js', []],
    ["import './has-calls.js';", HOOKED, ['hooks']],
  ])('the hook in an install, on `%s`', async ([source, expected, notes]) => {
    const { printed, scripts } = await upgrade({
      'package.json': manifest([], { scripts: { prepare: 'npm run hooks', hooks: HOOKED } }),
      'a.js': source,
    });
    expect(scripts.hooks).toBe(expected);
    expect(named(printed)).toEqual(notes);
  });

  test('the hook in a start stays, and is named', async () => {
    const { printed, scripts } = await upgrade({
      'package.json': manifest([], { scripts: { start: HOOKED } }),
    });
    expect(scripts.start).toBe(HOOKED);
    expect(named(printed)).toEqual(['start']);
  });

  test("Bun's preload leaves bunfig.toml", async () => {
    const { written, scripts } = await upgrade({
      'package.json': manifest(BUN, { scripts: { dev: 'bun src/a.ts', start: 'bun dist/a.js' } }),
      'bunfig.toml': 'preload = ["./fn-macro.preload.js"]\n',
      'fn-macro.preload.js':
        "import fn from 'fn.macro/bun';\n\nawait Bun.plugin(fn());\n\nexport default fn();\n",
    });
    expect(scripts.dev).toBe(`bun ${PRELOAD_FLAG} src/a.ts`);
    expect(written).not.toHaveProperty(['bunfig.toml']);
  });

  const next = plugin => ({
    'package.json': manifest([], {
      scripts: { build: 'next build', start: 'next start' },
      dependencies: { next: '^15' },
    }),
    'next.config.mjs': `import fn from 'fn.macro/webpack';\n\nexport default {\n  a,\n  webpack(config) {\n    config.plugins.push(${plugin});\n    return config;\n  },\n};\n`,
  });

  test("Next's plugin gives way to the loader", async () => {
    const { printed, written } = await upgrade(next('fn()'));
    expect(written['next.config.mjs']).toContain("loader: 'fn.macro/loader'");
    expect(written['next.config.mjs']).not.toContain('import');
    expect(named(printed)).toEqual([]);
  });

  test("Next's plugin stays if it has options, and is named", async () => {
    const { printed } = await upgrade(next('fn({ exclude: [] })'));
    expect(printed).toMatch(/^There is nothing to change/);
    expect(named(printed)).toEqual(['start']);
  });
});

test('Next.js gets a rule for each of its bundlers', async () => {
  for (const scripts of [
    { dev: 'next dev', build: 'next build --webpack' },
    { build: 'next build --webpack', dev: 'next dev' },
  ]) {
    const { read } = await withScripts(scripts);
    expect(read('next.config.mjs').match(/fn\.macro\/loader/g)).toHaveLength(2);
  }
});
