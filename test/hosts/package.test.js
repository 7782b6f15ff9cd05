import { cpSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { command, recipe } from '../support/docs.js';
import { ROOT, TARBALL } from '../support/pack.js';
import { projectsIn, succeeds } from '../support/project.js';
import { managerEnv, MANAGERS } from './package-managers.js';
import { createProject, installed } from './support.js';

const createOutside = projectsIn(tmpdir());

/** A repository with the files of the working tree, which may not be committed yet. */
function gitUrl() {
  const repository = createOutside({});
  const git = (...args) => succeeds(repository.run('git', args));
  const files = git('-C', ROOT, 'ls-files', '--cached', '--others', '--exclude-standard', '-z');
  for (const file of files.split('\0').filter(Boolean))
    cpSync(join(ROOT, file), repository.path(file));
  git('init');
  git('add', '.');
  git('-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Copy');
  return `git+${pathToFileURL(repository.dir)}`;
}

test.for([
  ['the tarball', () => TARBALL],
  ['a git URL', gitUrl],
])('installed outside the checkout from %s, the macro runs', ([, specifier]) => {
  const app = createOutside({
    ...recipe('babel-plugin-macros'),
    'app.js': "import fn from 'fn.macro';\nconsole.log([1, 2].map(fn($ * 2)));",
    'build.js': `import { transformFileSync } from '@babel/core';
      console.log(transformFileSync('app.js', { caller: { name: 'test', supportsStaticESM: true } }).code);`,
  });
  const packages = [specifier(), '@babel/core@7', '@babel/preset-env@7', 'babel-plugin-macros'];
  succeeds(app.run('npm', ['install', '--save-dev', '--prefer-offline', ...packages]));
  app.write('out.js', succeeds(app.node('build.js')));
  expect(succeeds(app.node('out.js'))).toBe('[ 2, 4 ]\n');
});

test.for(Object.keys(MANAGERS))("the README's first steps work with %s", name => {
  const [install, run] = ['Install', 'Try it'].map(heading => command(heading, 'README.md'));
  const { command: manager, files } = MANAGERS[name];
  const app = createOutside({
    ...recipe('Try it', 'README.md'),
    'package.json': { scripts: { check: 'tsc' } },
    ...(files?.['yarn.lock'] !== undefined && files),
  });
  const steps = install.replace(/\/path\/to\/\S+/, TARBALL);
  const own = manager.join(' ');
  const script =
    name === 'npm'
      ? `${steps}\n${run}`
      : `${steps.replace('npm install --save-dev', `${own} add -D`).replace('npx', own)}\n${own} exec ${run}`;
  const printed = succeeds(app.run('sh', ['-ec', script], { input: 'y\n', env: managerEnv(app) }));
  expect(printed).toContain('[ 2, 4, 6 ]\n');
  expect(app.read('package.json')).toContain('fn-macro run tsc');
});

test('publint finds nothing', () => {
  const run = createProject({}).run(installed('.bin/publint'), ['run', TARBALL, '--strict']);
  expect(run.status, run.output).toBe(0);
});

test.for([
  ['the macro in every resolution mode', ['--entrypoints', '.']],
  // Only editors load the two that are left out. The rule is about `require`, as below.
  [
    'the entries that code imports, where `exports` is not read',
    ['--exclude-entrypoints', 'typescript', 'vue', '--ignore-rules', 'cjs-resolves-to-esm'],
  ],
  // The other entries are ES modules, which the supported versions of Node can also `require`.
  ['every entry', ['--profile', 'esm-only']],
])('are-the-types-wrong passes %s', ([, args]) => {
  const run = createProject({}).run(installed('.bin/attw'), [
    TARBALL,
    '--no-definitely-typed',
    ...args,
  ]);
  expect(run.status, run.output).toBe(0);
});
