import { cpSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { codeBlocks, recipe, section } from '../support/docs.js';
import { ROOT, TARBALL } from '../support/pack.js';
import { projectsIn, succeeds } from '../support/project.js';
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

test("the README's first steps work in an empty folder", () => {
  const app = createOutside(recipe('Try it', 'README.md'));
  rmSync(app.path('package.json'));
  const [install, run] = codeBlocks(section('README.md', 'Try it')).filter(
    ({ language }) => language === 'sh',
  );
  succeeds(app.run('sh', ['-ec', install.code.replace('git+file:///path/to/fn.macro', gitUrl())]));
  expect(succeeds(app.run('sh', ['-ec', run.code]))).toBe('[ 2, 4, 6 ]\n');
  expect(succeeds(app.run('npx', ['fn-macro', 'expand', 'app.mjs']))).toContain('map($ => $ * 2)');
});

test('publint finds nothing', () => {
  const run = createProject({}).run(installed('.bin/publint'), ['run', TARBALL, '--strict']);
  expect(run.status, run.output).toBe(0);
});

test.for([
  ['the macro in every resolution mode', ['--entrypoints', '.']],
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
