// One awkward project through every bundler: with calls and our plugin, and as its twin with neither.
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { MISTAKE } from '../support.js';
import { HOSTS, projectFor } from './drivers.js';

const IMPORT = "import fn from 'fn.macro';";
const TEXT = `${IMPORT} export default fn($ + 1);`;
const LIKE_WEBPACK = ['webpack', 'rspack'];

/** `§` is the import, `¶` its `require`, and `«…»` a call. Each part prints one line. */
const PARTS = {
  'a file with no macro': {
    main: "import plain from './plain.js'; console.log(plain);",
    files: { 'src/plain.js': "\uFEFFexport default 'no fn.macro here, é';" },
    prints: 'no fn.macro here, é',
  },
  CommonJS: {
    main: "import one from './one.cjs'; console.log(one);",
    files: {
      'src/one.cjs': "¶ module.exports = [require('./two.cjs')].map(«$ * 2»).join();",
      'src/two.cjs': 'module.exports = 21;',
    },
    prints: '42',
  },
  'JSX in .js': {
    main: "import tag from './jsx.js'; console.log(tag('x'));",
    files: {
      'src/jsx.js': '§ const h = (tag, _, child) => tag + child; export default «<b>{$}</b>»;',
    },
    prints: 'bx',
  },
  'a linked package': {
    main: "import { twice } from 'linked'; console.log(twice(4));",
    files: {
      'packages/linked/package.json': { name: 'linked', type: 'module', main: 'index.js' },
      'packages/linked/index.js': '§ export const twice = «$ * 2»;',
    },
    prints: '8',
  },
  'a query': {
    hosts: ['vite', 'esbuild', ...LIKE_WEBPACK],
    main: "import next from './query.js?v=1.2'; console.log(next(1));",
    files: { 'src/query.js': '§ export default «$ + 1»;' },
    prints: '2',
  },
  'a query that only starts like `raw`, and a fragment': {
    hosts: ['vite', 'esbuild', ...LIKE_WEBPACK],
    main: "import a from './query.js?raw-data=1'; import b from './part.js#x'; console.log(a(1), b(1));",
    files: { 'src/part.js': '§ export default «$ + 2»;' },
    prints: '2 3',
  },
  'a text import': {
    hosts: ['esbuild', 'bun', ...LIKE_WEBPACK],
    main: "import text from './text.js' with { type: 'text' }; console.log(text);",
    files: { 'src/text.js': TEXT },
    prints: TEXT,
  },
  'a raw import': {
    hosts: ['vite', ...LIKE_WEBPACK],
    main: "import raw from './text.js?raw'; console.log(raw);",
    files: { 'src/text.js': TEXT },
    prints: TEXT,
  },
  'a text loader': {
    hosts: ['esbuild', 'rolldown'],
    main: "import loaded from './a.txt.js'; console.log(loaded);",
    files: { 'src/a.txt.js': TEXT },
    prints: TEXT,
  },
  // Vite builds workers for browsers, and its own tests have one.
  'a worker': {
    hosts: LIKE_WEBPACK,
    main: "import * as threads from 'node:worker_threads'; globalThis.Worker = threads.Worker; new Worker(new URL('./worker.js', import.meta.url));",
    files: { 'src/worker.js': '§ console.log([2].map(«$ * 3»).join());' },
    prints: '6',
  },
};

const SPELLINGS = {
  calls: text =>
    text
      .replace('§', IMPORT)
      .replace('¶', "const fn = require('fn.macro');")
      .replace(/«(.*?)»/g, 'fn($1)'),
  arrows: text => text.replace(/[§¶]/, '').replace(/«(.*?)»/g, '$$ => $1'),
  // Not even the texts name it.
  unaware: text => SPELLINGS.arrows(text).replaceAll(IMPORT, ''),
};

describe.for(HOSTS)('%s', host => {
  const parts = Object.values(PARTS).filter(({ hosts = HOSTS }) => hosts.includes(host));
  const printed = parts.map(({ prints }) => `${prints}\n`).join('');

  function awkward(spelling, options) {
    const files = Object.assign(
      { 'src/main.js': parts.map(({ main }) => main).join('\n') },
      ...parts.map(part => part.files),
    );
    const spelt = Object.entries(files).map(([name, text]) => [
      name,
      typeof text === 'string' ? SPELLINGS[spelling](text) : text,
    ]);
    const project = projectFor(host, Object.fromEntries(spelt), options);
    mkdirSync(project.path('node_modules'));
    symlinkSync('../packages/linked', project.path('node_modules/linked'));
    return project;
  }

  function built(spelling, options, ...flags) {
    const project = awkward(spelling, options);
    succeeds(project.build(...flags));
    expect(succeeds(project.node('dist/main.js'))).toBe(SPELLINGS[spelling](printed));
    const names = readdirSync(project.path('dist')).sort();
    return names.map(name =>
      project.read(`dist/${name}`).replaceAll(project.dir.split('/').at(-1), ''),
    );
  }

  test("the output is the twin's, and the plugin leaves the twin's alone", () => {
    expect(built('unaware')).toEqual(built('unaware', { plugins: '[]' }));
    // Rspack's numbers for modules depend on their loaders.
    const text = (...args) => built(...args, '--named').map(each => each.replace(/\s+/g, ''));
    expect(text('calls', {})).toEqual(text('arrows', { plugins: '[]' }));
  });

  test('two instances each take their own files', () => {
    built('calls', {
      plugins:
        "[fn({ include: 'src/**/*.{js,cjs}' }), fn({ include: [/packages/g, '**/one.cjs'] })]",
    });
  });

  test.for([
    [
      { plugins: "[fn({ include: './src/**' })]" },
      /linked\/index\.js imports fn\.macro.*`include` or `exclude`/,
    ],
    [{ plugins: "[fn({ exclude: '**/one.cjs' })]" }, /one\.cjs imports fn\.macro/],
    [
      { plugins: '[fn({ exclude: /linked/ })]', external: "['fn.macro']" },
      /linked\/index\.js imports fn\.macro/,
    ],
  ])('a module that is left unexpanded fails the build: %j', ([options, message]) => {
    const { status, output } = awkward('calls', options).build();
    expect(output).toMatch(message);
    expect(status).toBe(1);
  });

  test('`null`, `false` and an empty string stand for no pattern', () => {
    const files = {
      'src/main.js': "import next from '../node_modules/dep/index.js'; console.log(next(1));",
      'node_modules/dep/index.js': TEXT,
    };
    for (const none of ['null', 'false', "''"]) {
      const plugins = `[fn({ include: ${none}, exclude: ${none} })]`;
      const project = projectFor(host, files, { plugins });
      succeeds(project.build());
      expect(succeeds(project.node('dist/main.js'))).toBe('2\n');
    }
  });

  test('a pattern that starts with `!` matches nothing', () => {
    const build = options =>
      projectFor(host, { 'src/main.js': TEXT }, { plugins: `[fn(${options})]` }).build();
    succeeds(build("{ exclude: '!src/**' }"));
    expect(build("{ include: '!src/**' }").output).toContain('`include` or `exclude`');
  });

  test('a dependency with a call needs `exclude: []`, and the build says so', () => {
    const files = {
      'src/main.js': "import next from '../node_modules/dep/index.js'; console.log(next(1));",
      'node_modules/dep/index.js': TEXT,
    };
    expect(projectFor(host, files).build().output).toMatch(
      /dep\/index\.js imports fn\.macro.*`exclude: \[\]`/,
    );
    const project = projectFor(host, files, { plugins: '[fn({ exclude: [] })]' });
    succeeds(project.build());
    expect(succeeds(project.node('dist/main.js'))).toBe('2\n');
  });

  // Bun's watcher for builds takes no plugins.
  if (host !== 'bun') {
    test('watch mode follows an edit, a mistake and its repair', async () => {
      const project = awkward('calls');
      const { child, prints } = project.start(['build.js', '--watch']);
      await prints(/built/);
      let log = '';
      child.stdout.on('data', text => (log += text));

      // A watcher may drop a change that follows a build too closely, so save until it builds.
      let saves = 0;
      async function edit(text, wanted) {
        log = '';
        function saveUnlessBuilt() {
          if (!wanted.test(log))
            project.write('packages/linked/index.js', `${text}\n// ${++saves}`);
          return log;
        }
        await expect.poll(saveUnlessBuilt, { interval: 500, timeout: 60_000 }).toMatch(wanted);
      }
      await edit(MISTAKE, /cannot be mixed/);
      await edit(`${IMPORT} export const twice = fn($ * 200);`, /built/);
      await expect
        .poll(() => project.node('dist/main.js').stdout, { timeout: 30_000 })
        .toContain('\n800\n');
    });
  }

  if (!LIKE_WEBPACK.includes(host)) return;

  test('the plugin can be applied to a compiler that is already made', () => {
    const project = projectFor(host, {
      'src/main.js': `${IMPORT} console.log([1].map(fn($ + 1)).join());`,
      'build.js': `import fn from 'fn.macro/${host}';
        import compile from '${host === 'rspack' ? '@rspack/core' : host}';
        const compiler = compile({ mode: 'none', entry: './src/main.js' });
        fn().apply(compiler);
        compiler.run((error, stats) => console.log(error ?? stats.toString('errors-only')));`,
    });
    expect(succeeds(project.build())).not.toContain('fn.macro');
    expect(succeeds(project.node('dist/main.js'))).toBe('2\n');
  });

  test('beside a worker pool', () => {
    const pool =
      "{ test: /\\.c?js$/, exclude: /jsx|text/, use: ['thread-loader', { loader: 'babel-loader', options: { configFile: false } }] }";
    built('calls', { rules: `[${pool}]` });
  });

  test('raw-loader gets the text as written, and a language that we do not know fails the build', () => {
    const files = {
      'src/main.js': "import text from 'raw-loader!./text.js'; console.log(text);",
      'src/text.js': TEXT,
    };
    const project = projectFor(host, { ...files, 'src/a.es': TEXT });
    succeeds(project.build());
    expect(project.node('dist/main.js').stdout).toBe(`${TEXT}\n`);
    project.write('src/main.js', "import './a.es';");
    expect(project.build().output).toMatch(/a\.es imports fn\.macro.*does not know its language/);
  });

  test('with vue-loader, `include` matches a component whatever its query', () => {
    const project = projectFor(
      host,
      {
        'src/main.js': `import { createSSRApp } from 'vue'; import { renderToString } from 'vue/server-renderer';
          import App from './App.vue'; renderToString(createSSRApp(App)).then(console.log);`,
        'src/App.vue': `<script setup>${IMPORT} const all = [1].map(fn($ + 1));</script><template><p>{{ all[0] }}</p></template>`,
      },
      {
        imports: "import { VueLoaderPlugin } from 'vue-loader';",
        plugins: "[fn({ include: 'src/**/*.{js,vue}' }), new VueLoaderPlugin()]",
        rules: "[{ test: /\\.vue$/, loader: 'vue-loader' }]",
        external: "['vue', 'vue/server-renderer']",
      },
    );
    succeeds(project.build());
    expect(succeeds(project.node('dist/main.js'))).toBe('<p>2</p>\n');
  });
});
