import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { createProject, installed } from '../support.js';

const MODULE = "import fn from 'fn.macro'; export default fn($ + 1);";

describe.for([
  ['8', installed('vite')],
  ['7', installed('astro/node_modules/vite')],
])('Vite %s', ([, vite]) => {
  function create(options, config, main) {
    const project = createProject({
      'vite.config.js': `import fn from 'fn.macro/vite';
        export default { cacheDir: 'node_modules/.vite', plugins: [fn(${options})], ${config} };`,
      'index.html': '<script type="module" src="/main.js"></script>',
      'main.js': main,
      'linked/package.json': { name: 'linked', type: 'module', main: 'index.js' },
      'linked/index.js': MODULE,
      'node_modules/modern/package.json': {
        name: 'modern',
        type: 'module',
        exports: './lib/main.js',
      },
      'node_modules/modern/lib/main.js': MODULE,
      'node_modules/@old/style/package.json': { name: '@old/style' },
      'node_modules/@old/style/index.js':
        "const fn = require('fn.macro'); module.exports = fn($ * 2);",
      'dev.js': `import { createServer } from '${vite}/dist/node/index.js';
        const server = await createServer({ server: { middlewareMode: true, ws: false }, logLevel: 'error' });
        try {
          if (process.argv[2] === 'ssr') await server.ssrLoadModule('/main.js');
          else {
            const { code } = await server.transformRequest('/main.js');
            for (const [, url] of code.matchAll(/from "(.*?)"/g)) await server.transformRequest(url);
          }
        } finally { await server.close(); }`,
    });
    symlinkSync('../linked', project.path('node_modules/linked'));
    return project;
  }

  /** What the dev server's bundle of a dependency makes of 3. */
  function served(project, name) {
    succeeds(project.node('dev.js'));
    const code = `import f from './node_modules/.vite/deps/${name}.js'; console.log(f(3))`;
    return succeeds(project.node('--input-type=module', '--eval', code));
  }

  test('the scan follows `import.meta.glob` in a file with calls', () => {
    const project = create('', '', `${MODULE} console.log(import.meta.glob('./pages/*.js'));`);
    project.write('pages/a.js', "import 'plain';");
    project.write('node_modules/plain/package.json', { name: 'plain', type: 'module' });
    project.write('node_modules/plain/index.js', 'export default 1;');
    succeeds(project.node(`${vite}/bin/vite.js`, 'optimize'));
    const { optimized } = JSON.parse(project.read('node_modules/.vite/deps/_metadata.json'));
    expect(Object.keys(optimized)).toEqual(['plain']);
  });

  test('a workspace package in `optimizeDeps.include` is served expanded', () => {
    const project = create(
      '',
      "optimizeDeps: { include: ['linked'] }",
      "import f from 'linked'; f(1);",
    );
    expect(served(project, 'linked')).toBe('4\n');
  });

  test.for(['[]', 'null'])('with `exclude: %s`, a `main` may name a folder', exclude => {
    const main = "import a from 'dotted'; import b from 'plain'; console.log(a(1), b(2));";
    const project = create(`{ exclude: ${exclude} }`, '', main);
    for (const [name, folder] of Object.entries({ dotted: 'chart.js', plain: 'lib' })) {
      project.write(`node_modules/${name}/package.json`, { name, type: 'module', main: folder });
      project.write(`node_modules/${name}/${folder}/index.js`, MODULE);
    }
    succeeds(project.node(`${vite}/bin/vite.js`, 'build', '--ssr', 'main.js'));
    expect(succeeds(project.node('dist/main.js'))).toBe('2 3\n');
  });

  test('`exclude: []` expands dependencies for the browser, and for SSR in a build and in the server', () => {
    const main = "import a from 'modern'; import b from '@old/style'; console.log(a(1), b(2));";
    const project = create('{ exclude: [] }', '', main);
    expect([served(project, 'modern'), served(project, '@old_style')]).toEqual(['4\n', '6\n']);
    expect(succeeds(project.node('dev.js', 'ssr'))).toBe('2 4\n');
    succeeds(project.node(`${vite}/bin/vite.js`, 'build', '--ssr', 'main.js'));
    expect(succeeds(project.node('dist/main.js'))).toBe('2 4\n');
  });
});
