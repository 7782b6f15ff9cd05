// An upgrade from git keeps the version number, so each cache must notice the new build.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PACKAGE } from '../support/pack.js';
import { succeeds } from '../support/project.js';
import { createProject, installed } from './support.js';

/** Each prints `works` unless it takes the result from its cache. */
const HOSTS = {
  ESLint: {
    args: [installed('eslint/bin/eslint.js'), '--cache', 'main.js'],
    files: {
      'eslint.config.js': `import fn from 'fn.macro/eslint';
        const tell = { create: () => (console.log('works'), {}) };
        export default fn.compose([{ plugins: { own: { rules: { tell } } }, rules: { 'own/tell': 2 } }]);`,
    },
  },
  webpack: {
    args: ['build.js'],
    files: {
      'tell.cjs': "module.exports = code => (console.log('works'), code);",
      'build.js': `import webpack from 'webpack';
        import fn from 'fn.macro/webpack';
        webpack({ mode: 'none', entry: './main.js', plugins: [fn()], cache: { type: 'filesystem' },
          module: { rules: [{ loader: './tell.cjs' }] } }, error => { if (error) throw error; });`,
    },
  },
  Vite: {
    args: [installed('vite/bin/vite.js'), 'optimize'],
    files: {
      'node_modules/dependency/index.js': 'module.exports = 1;',
      'node_modules/dependency/package.json': { name: 'dependency' },
      'vite.config.js': `import fn from 'fn.macro/vite';
        const tell = { name: 'tell', transform: () => void console.log('works') };
        export default { plugins: [fn()], cacheDir: '.cache',
          optimizeDeps: { include: ['dependency'], rolldownOptions: { plugins: [tell] } } };`,
    },
  },
};

test.for(Object.keys(HOSTS))("%s's cache holds until our build changes", name => {
  const { args, files } = HOSTS[name];
  const app = createProject({
    'main.js': "import fn from 'fn.macro';\nconsole.log([1].map(fn($ + 1)));\n",
    ...files,
  });
  cpSync(PACKAGE, app.path('node_modules/fn.macro'), { recursive: true });
  const works = () => succeeds(app.node(...args)).includes('works');

  expect([works(), works()]).toEqual([true, false]);
  app.write('node_modules/fn.macro/dist/build-id', 'another');
  expect(works()).toBe(true);
});
