// A script that a bundler ships as a file or a data URL, for the program to run later.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { createProject, installed } from '../support.js';
import { projectFor } from './drivers.js';

const SCRIPT = "import fn from 'fn.macro'; console.log([1].map(fn($ + 1)).join());";
const BY_URL = "import(/* webpackIgnore: true */ new URL('./a.url.js', import.meta.url).href);";
const INLINE = "[{ test: /url\\.js$/, type: 'asset/inline' }]";

test.for([
  ['webpack', 'a file', BY_URL],
  ['webpack', 'a data URL', BY_URL, INLINE],
  ['rspack', 'a file', BY_URL],
  ['rspack', 'a data URL', BY_URL, INLINE],
  ['esbuild', 'a file', "import url from './a.url.js'; import(url);"],
])('%s expands a script that it ships as %s', ([host, , main, rules]) => {
  const project = projectFor(host, { 'src/main.js': main, 'src/a.url.js': SCRIPT }, { rules });
  succeeds(project.build());
  expect(succeeds(project.node('dist/main.js'))).toBe('2\n');
});

test('Bun fails the build for a script that it would ship as a file', () => {
  const { status, output } = projectFor('bun', {
    'src/main.js': "import url from './a.js' with { type: 'file' }; import(url);",
    'src/a.js': SCRIPT,
  }).build();
  expect(output).toMatch(/a\.js imports fn\.macro.*entry point/);
  expect(status).toBe(1);
});

describe.for([
  ['8', installed('vite')],
  ['7', installed('astro/node_modules/vite')],
])('Vite %s', ([, vite]) => {
  function build(main, options, script = SCRIPT) {
    const project = createProject({
      'vite.config.js': `import fn from 'fn.macro/vite'; export default { plugins: [fn()], build: { ${options} } };`,
      'index.html': '<script type="module" src="/main.js"></script>',
      'main.js': `${main} console.log(url);`,
      'script.js': script,
    });
    return { project, ...project.node(`${vite}/bin/vite.js`, 'build') };
  }
  const IMPORTED = "import url from './script.js?url';";
  const NAMED = "const url = new URL('./script.js', import.meta.url);";

  test.for([
    [IMPORTED, ''],
    [IMPORTED, 'assetsInlineLimit: 0'],
    [NAMED, ''],
    [NAMED, 'assetsInlineLimit: 0'],
    [NAMED, "lib: { entry: 'main.js', formats: ['es'], fileName: 'main' }"],
  ])('fails the build for %s %s', ([main, options]) => {
    const { status, output } = build(main, options);
    expect(output).toMatch(/script\.js imports fn\.macro.*`\?worker&url`/);
    expect(status).toBe(1);
  });

  test('the fix that it names works', () => {
    const { project, ...run } = build("import url from './script.js?worker&url';", '');
    succeeds(run);
    const name = readdirSync(project.path('dist/assets')).find(each => each.startsWith('script'));
    expect(succeeds(project.node(`dist/assets/${name}`))).toBe('2\n');
  });

  test('a script that only quotes an import is shipped', () => {
    for (const options of ['', 'assetsInlineLimit: 0'])
      succeeds(build(IMPORTED, options, `console.log("${SCRIPT}");`));
  });
});
