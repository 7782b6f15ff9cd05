// "Set up" means in effect for that command, and no edit is one that the installed tools cannot take.
import { describe, expect, test } from 'vitest';
import { apply, create, listChanged, manifest, roundTrip, snapshot } from './set-up.js';

const BLANK = 'export default { a };\n';
const blanks = names =>
  Object.fromEntries(names.map(name => [name, /\.json$|rc$/.test(name) ? '{ "a": 1 }' : BLANK]));
const withScript = (script, files, packages) => ({
  'package.json': manifest(packages, { scripts: { a: script } }),
  ...files,
});

/** Runs `init` alone, for projects that had a set-up before. */
async function initOnly(files) {
  const project = create(files);
  const before = snapshot(project);
  const printed = await apply('init', project);
  const after = snapshot(project);
  const under = heading =>
    new RegExp(`^${heading}.*\\n((?:  .*\\n)*)`, 'm').exec(printed)?.[1] ?? '';
  return {
    changed: listChanged(before, after),
    read: project.read,
    listed: under('Changed'),
    done: under('Already set up'),
    steps: under('Left to do'),
  };
}

describe('the config that the command loads', () => {
  // The first file is the one to edit. The rest are there to mislead.
  test.for([
    ['vite build', 'vite.config.mjs vite.config.ts'],
    ['vite build web -c other.js', 'other.js web/other.js web/vite.config.js'],
    ['vite build --app web', 'web/vite.config.js vite.config.js'],
    ['vite-node -r web a.ts', 'web/vite.config.js vite.config.js'],
    ['vite-node a.ts -- --config own.js', 'vite.config.js own.js'],
    ['react-router build web', 'web/vite.config.js vite.config.js'],
    ['vitest', 'vitest.config.ts vitest.config.js'],
    ['vitest -r web', 'web/vitest.config.js vitest.config.js'],
    ['vitest --root web --config unit.js', 'web/unit.js unit.js'],
    ['astro build', 'astro.config.mjs astro.config.js'],
    ['astro build --root web --config own.mjs', 'web/own.mjs own.mjs'],
    ['nuxt build', '.config/nuxt.ts .config/nuxt.config.ts'],
    ['nuxt build', '.config/nuxt.config.ts'],
    ['nuxt build', 'nuxt.config.ts nuxt.config.mjs .config/nuxt.ts'],
    ['nuxi dev --cwd web', 'web/nuxt.config.js web/a.js'],
    ['next dev web', 'next.config.mjs web/a.js'],
    ['next dev', 'next.config.ts next.config.cjs'],
    ['rollup -c', 'rollup.config.mjs rollup.config.js'],
    ['rollup -wc own.js', 'own.js rollup.config.js'],
    ['rolldown -c', 'rolldown.config.mjs rolldown.config.ts'],
    ['webpack', '.webpack/webpack.config.js'],
    ['webpack', 'webpack.config.babel.js'],
    ['webpack', 'webpack.config.mjs webpack.config.ts'],
    ['rsbuild build', 'rsbuild.config.ts rsbuild.config.js'],
    ['rsbuild build -r web -c own.js', 'web/own.js own.js'],
    ['babel src --config-file ./build.json', 'build.json babel.config.json'],
    ['babel-node --config-file=./build.json a.js', 'build.json .babelrc'],
    ['cd web && babel src', 'web/babel.config.json babel.config.json'],
    ['cd web && babel src --root-mode upward', 'babel.config.json web/a.js'],
    ['expo start', '.babelrc', ['expo']],
    ['eslint .', 'eslint.config.mjs eslint.config.ts'],
    ['cd web && eslint .', 'eslint.config.js web/.eslintrc.json'],
    ['cd client\\app && vite build', 'client/app/vite.config.js'],
    ['cd /d .\\client\\ && vite.cmd build', 'client/vite.config.js'],
    ['pushd client && vite build --config ..\\tools\\own.js', 'tools/own.js'],
    ['.\\node_modules\\.bin\\webpack --config "tools\\\\own.js"', 'tools/own.js'],
  ])('`%s`, among %s', async ([script, names, packages]) => {
    const files = names.split(' ');
    const { changed, steps } = await roundTrip(withScript(script, blanks(files), packages));
    expect({ changed, steps }).toEqual({ changed: [files[0]], steps: '' });
  });

  test.for([
    ['webpack -c a.js -c b.js', ['a.js', 'b.js']],
    ['webpack --config a.js b.js', ['a.js', 'b.js']],
    ['webpack -c a.js -c b.js --merge', ['b.js']],
  ])('`%s` has several', async ([script, expected]) => {
    const { changed } = await roundTrip(withScript(script, blanks(['a.js', 'b.js'])));
    expect(changed).toEqual(expected);
  });

  test.for([
    ['rspack.config.ts', '^2'],
    ['rspack.config.js', '^1'],
  ])('%s comes first in Rspack %s', async ([file, version]) => {
    const files = blanks(['rspack.config.js', 'rspack.config.ts']);
    const { changed } = await roundTrip(withScript('rspack', files, { '@rspack/core': version }));
    expect(changed).toEqual([file]);
  });

  test.for(['npm run a -- --config own.js', 'yarn a -c own.js', 'pnpm run a --config=own.js'])(
    '`%s` gives another script a config',
    async b => {
      const { changed } = await roundTrip({
        'package.json': manifest([], { scripts: { a: 'tsc && vite build', b } }),
        ...blanks(['vite.config.js', 'own.js']),
      });
      expect(changed).toEqual(['own.js', 'package.json', 'vite.config.js']);
    },
  );

  test.for([
    'vite build --config $CONFIG',
    'vite build --config vite.%MODE%.js',
    'vite build apps/$APP',
    'cd "$APP" && vite build',
    'cd missing && vite build',
    'pnpm --filter web exec vite build',
    'astro build --root $(pwd)/web',
    'babel src --config-file $CONFIG',
    'rollup -c node:shared',
  ])('`%s` leaves it open, so that is a manual step', async script => {
    const files = blanks(['vite.config.js', 'babel.config.json', 'rollup.config.js']);
    const { steps, listed } = await initOnly(withScript(script, files));
    expect(steps).toMatch(/Import fn|Add 'fn\.macro\/babel'/);
    expect(listed).not.toContain(
      script.includes('astro') ? 'astro' : /vite|babel|rollup/.exec(script)[0],
    );
  });

  test('Babel without its .babelrc has no config to edit', async () => {
    const { read, changed } = await roundTrip(
      withScript('babel src --no-babelrc', blanks(['.babelrc'])),
    );
    expect(changed).toEqual(['package.json']);
    expect(read('package.json')).toContain('fn-macro run babel');
  });

  test.for([
    ['jest', { jest: './tools/own.json' }, 'tools/own.json'],
    ['jest --config tools', {}, 'tools/jest.config.json'],
    ['cd tools/deep && jest', {}, 'tools/jest.config.json'],
  ])('`%s` with %j', async ([a, more, file]) => {
    const { changed } = await roundTrip({
      'package.json': manifest([], { scripts: { a }, ...more }),
      [file]: '{ "preset": "ts-jest" }',
      'tools/deep/a.js': '',
    });
    expect(changed).toEqual([file]);
  });

  test.for([
    ['bun --config=own.toml test', 'own.toml'],
    ['bun --cwd web test', 'web/bunfig.toml'],
  ])('`%s`', async ([script, file]) => {
    const { changed } = await roundTrip(withScript(script, { [file]: 'smol = true\n' }));
    expect(changed.filter(name => name.endsWith('.toml'))).toEqual([file]);
  });

  const HOOK = '{ "require": "fn.macro/register" }';
  test.for([
    ['mocha', { '.mocharc.json': HOOK }, false],
    ['mocha --config own.json', { 'own.json': HOOK }, false],
    ['mocha --config own.json', { 'own.json': '{}', '.mocharc.json': HOOK }, true],
    ['mocha --no-config', { '.mocharc.json': HOOK }, true],
    ['mocha', { '.mocharc.yml': 'bail: true', '.mocharc.json': HOOK }, true],
  ])('`%s` with %j needs the hook: %s', async ([script, files, needsHook]) => {
    const { changed } = await initOnly(withScript(script, files, { mocha: '^10' }));
    expect(changed).toEqual(needsHook ? ['package.json'] : []);
  });

  test("Wrangler's own config says whether it compiles sources", async () => {
    const { read } = await roundTrip(
      withScript('wrangler deploy -c api/own.toml', {
        'wrangler.json': '{ "assets": {} }',
        'api/own.toml': 'main = "a.ts"',
        'api/a.ts': '',
      }),
    );
    expect(read('package.json')).toContain('--in-place wrangler');
  });

  test('build output is known by a Windows path too', async () => {
    expect((await roundTrip(withScript('node dist\\index.js'))).changed).toEqual([]);
  });
});

describe('a new config hides no other', () => {
  test.for(['nuxt.config.yaml', '.config/nuxt.toml', 'nuxt.config.yml'])('%s', async file => {
    const { changed, steps } = await initOnly(withScript('nuxt build', { [file]: '{}' }));
    expect(changed).toEqual([]);
    expect(steps).toContain(`${file} was not edited`);
  });

  test('nor one that another tool finds further up', async () => {
    const { changed, steps } = await initOnly({
      'package.json': manifest([], {
        scripts: { a: 'cd web && vite build', b: 'cd web && vitest' },
      }),
      'vitest.config.js': BLANK,
      'web/a.js': '',
    });
    expect(changed).toEqual(['vitest.config.js']);
    expect(steps).toMatch(/web\/vite\.config\.js.*would hide vitest\.config\.js/);
  });
});

describe('conditions', () => {
  const vite = body => ({ 'vite.config.js': `import fn from 'fn.macro/vite';\n${body}` });
  const next = body => ({
    'next.config.js': `import fn from 'fn.macro/webpack';\nexport default { webpack(config, { dev }) { ${body} } };`,
  });

  test.for([
    [
      'vitest run',
      vite("export default ({ command }) => ({ plugins: [command === 'build' && fn()] });"),
    ],
    ['vite', vite('export default { plugins: [...(on ? [fn()] : [])] };')],
    ['vite', vite('export default on ? { plugins: [fn()] } : {};')],
    ['vite', vite('const plugins = [];\nif (on) plugins.push(fn());\nexport default { plugins };')],
    ['vite', vite('export default () => { if (on) return {}; return { plugins: [fn()] }; };')],
    ['vite', vite("export default { plugins: [{ ...fn(), apply: 'build' }] };")],
    ['vite', vite('export default { plugins: [when(on, fn())] };')],
    ['vite', vite('export default { plugins: [fn()], ...(on && { plugins: [] }) };')],
    [
      'vite',
      vite('const all = { plugins: [fn()] };\nif (on) all.plugins = [];\nexport default all;'),
    ],
    ['vite', vite('const loop = () => loop(fn);\nexport default loop();')],
    ['next dev --webpack', next('if (!dev) config.plugins.push(fn()); return config;')],
    [
      'next dev --webpack',
      {
        'next.config.js':
          "export default { webpack(c) { if (on) c.module.rules.push({ loader: 'fn.macro/loader' }); return c; } };",
      },
    ],
    [
      'next dev --webpack',
      next('if (dev) return config; config.plugins.push(fn()); return config;'),
    ],
    [
      'next dev',
      {
        'next.config.js':
          "export default { turbopack: on ? { rules: { '*': { loaders: ['fn.macro/loader'] } } } : {} };",
      },
    ],
    [
      'babel src',
      {
        'babel.config.js': "export default { plugins: [on && 'fn.macro/babel'].filter(Boolean) };",
      },
    ],
    ['babel src', { '.babelrc': '{ "plugins": [["fn.macro/babel", false]] }' }],
    [
      'eslint',
      {
        'eslint.config.js':
          "import fn from 'fn.macro/eslint';\nexport default on ? fn.compose([]) : [];",
      },
    ],
    [
      'jest',
      { 'jest.config.js': "export default { transform: on ? { ts: 'fn.macro/jest' } : {} };" },
    ],
    [
      'rollup -c',
      {
        'rollup.config.js':
          "import fn from 'fn.macro/rollup';\nexport default [{ plugins: [fn()] }, make()];",
      },
    ],
    [
      'node a.js',
      {
        'a.js':
          "import { build } from 'esbuild';\nimport fn from 'fn.macro/esbuild';\nbuild({ plugins: on ? [fn()] : [] });",
      },
    ],
  ])('`%s` may run without the plugin: %j', async ([script, files]) => {
    const { changed, done, steps } = await initOnly(withScript(script, files));
    expect({ changed, done }).toEqual({ changed: [], done: '' });
    expect(steps).toContain(Object.keys(files)[0]);
  });

  test.for([
    ['vite', vite('export default { plugins: on ? [a(), fn()] : [fn()] };')],
    [
      'vite',
      vite(
        'export default () => { if (on) return { plugins: [fn()] }; return { plugins: [[fn()]] }; };',
      ),
    ],
    [
      'vite',
      vite(
        'const plugins = [];\nplugins.push(fn());\nif (on) plugins.push(a());\nexport default { plugins };',
      ),
    ],
    ['vite', vite('export default make({ plugins: list().concat(fn()), ...(on && { base }) });')],
    ['vite', vite('export default { plugins: list() };\nfunction list() { return [fn()]; }')],
    ['vite', { 'vite.config.js': "module.exports = { plugins: [require('fn.macro/vite')()] };" }],
    [
      'vite',
      {
        'vite.config.js': "import { all } from './own';\nexport default { plugins: [...all] };",
        'own.ts': "import fn from 'fn.macro/vite';\nexport const all = [fn()];",
      },
    ],
    [
      'vitest',
      {
        ...vite('export default { plugins: [fn()] };'),
        'vitest.config.js':
          "import base from './vite.config.js';\nexport default { ...base, test: {} };",
      },
    ],
    ['next dev --webpack', next('config.plugins = [...config.plugins, fn()]; return config;')],
  ])('`%s` has the plugin on every branch: %j', async ([script, files]) => {
    const { changed, done, steps } = await initOnly(withScript(script, files));
    expect({ changed, steps }).toEqual({ changed: [], steps: '' });
    expect(done).toContain('config.js');
  });

  test.for([
    [
      'vite',
      vite('export default { worker: { plugins: () => [fn()] } };'),
      'vite.config.js',
      '}, plugins: [fn()] }',
    ],
    [
      'rollup -c',
      {
        'rollup.config.js':
          "import fn from 'fn.macro/rollup';\nexport default [{ plugins: [fn()] }, { a }];",
      },
      'rollup.config.js',
      '[{ plugins: [fn()] }, { a, plugins: [fn()] }]',
    ],
    [
      'vitest',
      {
        ...vite('export default { plugins: [fn()] };'),
        'vitest.config.js':
          "import base from './vite.config.js';\nexport default { ...base, plugins: [] };",
      },
      'vitest.config.js',
      'plugins: [fn()]',
    ],
  ])('`%s` gets the plugin where it is only elsewhere: %j', async ([script, files, file, text]) => {
    expect((await initOnly(withScript(script, files))).read(file)).toContain(text);
  });
});

describe("Vitest's projects", () => {
  const PACKAGES = { 'packages/a/vite.config.js': BLANK, 'packages/b/b.test.js': '' };
  const BOTH = ['packages/a/vite.config.js', 'packages/b/vitest.config.js'];
  const root = projects => ({
    'vitest.config.js': `export default { test: { projects: ${projects} } };`,
  });

  test.for([
    ['^4', root("['packages/*']"), BOTH],
    ['^4', root("['./packages/*', '!packages/b']"), [BOTH[0]]],
    ['^4', root("['<rootDir>/packages/*/vite.config.js', 'packages/b/']"), BOTH],
    ['^4', root("[{ extends: './packages/a/vite.config.js' }]"), [BOTH[0]]],
    ['^3', { 'vitest.workspace.json': '["packages/*"]' }, BOTH],
    ['^2', { 'vitest.projects.ts': "export default defineWorkspace(['packages/*']);" }, BOTH],
    ['^3', { 'own.js': "export default ['packages/*'];" }, BOTH, 'vitest --workspace own.js'],
    ['^4', { 'vitest.workspace.json': '["packages/*"]' }, []],
  ])('Vitest %s with %j', async ([vitest, files, expected, script = 'vitest']) => {
    const { changed, steps } = await roundTrip(
      withScript(script, { ...PACKAGES, ...files }, { vitest }),
    );
    expect(changed.filter(name => name.startsWith('packages'))).toEqual(expected);
    expect(steps).toBe('');
  });

  test.for([
    ['^4', '{ extends: false, plugins: [fn()] }, { a, plugins: [fn()] }'],
    ['^5', '{ extends: false, plugins: [fn()] }, { a }'],
  ])(
    'an inline project of Vitest %s gets the plugin unless it inherits it',
    async ([vitest, text]) => {
      const { read } = await roundTrip(
        withScript('vitest', root('[{ extends: false }, { a }]'), { vitest }),
      );
      expect(read('vitest.config.js')).toContain(text);
    },
  );

  test.for(['list()', '[...more]', "['packages/*']"])('%s is not called set up', async projects => {
    const { done, steps } = await initOnly(
      withScript('vitest', {
        'vitest.config.js': `import fn from 'fn.macro/vite';\nexport default { plugins: [fn()], test: { projects: ${projects} } };`,
        'packages/other/package.json': {},
      }),
    );
    expect(done).toBe('');
    expect(steps).toMatch(/^ {2}Vitest/);
  });
});

describe('each item is under one heading', () => {
  test('a config that takes one edit and not another', async () => {
    const { listed, steps } = await initOnly(
      withScript('next build', {
        'tsconfig.json': '{}',
        'next.config.js': 'export default { turbopack: make() };',
      }),
    );
    expect(listed).not.toContain('next.config.js');
    expect(steps).toContain('next.config.js is set up only in part');
  });

  test('a config in package.json that two scripts use', async () => {
    const { listed, done } = await initOnly({
      'package.json': manifest([], {
        scripts: { test: 'jest', watch: 'jest --watch' },
        jest: { transform: { ts$: 'ts-jest' } },
      }),
    });
    expect({ listed, done }).toEqual({ listed: '  Jest: package.json\n', done: '' });
  });
});

describe('a version that is too old stops the edit, whichever command led to it', () => {
  const storybook = framework => ({
    '.storybook/main.js': `export default { framework: '@storybook/${framework}' };`,
  });
  const installed = (path, version) => ({ [`node_modules/${path}/package.json`]: { version } });

  test.for([
    ['jest', { ...blanks(['.babelrc']), ...installed('@babel/core', '7.7.0') }, 'Babel 7.7.0'],
    [
      'babel src',
      { ...blanks(['.babelrc']), ...installed('babel-core', '6.26.3') },
      'Babel 6.26.3',
    ],
    ['vitest', { ...blanks(['vite.config.js']), ...installed('vite', '4.5.0') }, 'Vite 4.5.0'],
    [
      'storybook build',
      { ...storybook('react-vite'), ...installed('vite', '4.5.0') },
      'Vite 4.5.0',
    ],
    [
      'storybook build',
      { ...storybook('react-webpack5'), ...installed('webpack', '4.0.0') },
      'webpack 4.0.0',
    ],
    [
      'astro build',
      {
        ...installed('astro', '2.0.0'),
        ...installed('astro/node_modules/vite', '4.5.0'),
        ...installed('vite', '7.0.0'),
      },
      'Vite 4.5.0',
    ],
  ])('`%s` with %j', async ([script, files, version]) => {
    const { changed, steps } = await initOnly(withScript(script, files));
    expect(changed).toEqual([]);
    expect(steps).toContain(`${version} is not supported`);
  });

  test('an old copy that the tool does not load stops nothing', async () => {
    const files = {
      ...installed('astro', '6.0.0'),
      ...installed('astro/node_modules/vite', '7.0.0'),
      ...installed('vite', '4.5.0'),
    };
    expect((await initOnly(withScript('astro build', files))).changed).toEqual(['astro.config.js']);
  });
});
