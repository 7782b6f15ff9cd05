import { cpSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { command, recipe } from '../support/docs.js';
import { ROOT, TARBALL } from '../support/pack.js';
import { projectsIn, succeeds } from '../support/project.js';
import { cloneAlone, commitAll } from './clone.js';
import { managerEnv, MANAGERS } from './package-managers.js';
import { installNode } from './install-node.js';
import { createProject, installed } from './support.js';

const createOutside = projectsIn(tmpdir());

/** A repository with the files of the working tree, which may not be committed yet. */
function createRepository() {
  const repository = createOutside({});
  const git = (...args) => succeeds(repository.run('git', args));
  const files = git('-C', ROOT, 'ls-files', '--cached', '--others', '--exclude-standard', '-z');
  for (const file of files.split('\0').filter(Boolean))
    cpSync(join(ROOT, file), repository.path(file));
  commitAll(repository);
  return { ...repository, git };
}

test('installed outside the checkout from the tarball, the macro runs', () => {
  const app = createOutside({
    ...recipe('With babel-plugin-macros', 'README.md'),
    'app.js': "import fn from 'fn.macro';\nconsole.log([1, 2].map(fn($ * 2)));",
    'build.js': `import { transformFileSync } from '@babel/core';
      console.log(transformFileSync('app.js').code);`,
  });
  const packages = [TARBALL, '@babel/core@7', 'babel-plugin-macros'];
  succeeds(app.run('npm', ['install', '--save-dev', '--prefer-offline', ...packages]));
  app.write('out.js', succeeds(app.node('build.js')));
  expect(succeeds(app.node('out.js'))).toBe('[ 2, 4 ]\n');
});

test.for([
  ['npm', MANAGERS.npm.command],
  ['pnpm 10', MANAGERS['pnpm 10'].command],
  ['pnpm 12', MANAGERS['pnpm 12'].command],
  ['Yarn 4', MANAGERS["Yarn with Plug'n'Play"].command],
  ['Yarn 1', [process.execPath, installed('../oldest/node_modules/yarn/bin/yarn.js')]],
])('installed from a git URL with %s, the hook runs', ([, [manager, ...args]]) => {
  const repository = createRepository();
  // Yarn does not treat a file URL as a remote, so git is told to read this one from the disk.
  // Yarn 1 keeps its clone of each URL, so every repository needs a URL of its own.
  const remote = `https://localhost/${basename(repository.dir)}.git`;
  const url = `git+${remote}#${repository.git('rev-parse', 'HEAD').trim()}`;
  const app = createOutside({
    'package.json': { type: 'module', devDependencies: { 'fn.macro': url } },
    'app.js': "import fn from 'fn.macro';\nconsole.log([1, 2].map(fn($ * 2)));",
    'yarn.lock': '',
    // These two build only the git dependencies that the user has approved.
    'pnpm-workspace.yaml': {
      onlyBuiltDependencies: [`fn.macro@${url}`],
      allowBuilds: { [`fn.macro@${url}`]: true },
    },
    '.yarnrc.yml': { nodeLinker: 'node-modules', approvedGitRepositories: [remote] },
  });
  const env = {
    ...managerEnv(app),
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: `url.${pathToFileURL(repository.dir)}.insteadOf`,
    GIT_CONFIG_VALUE_0: remote,
  };
  succeeds(app.run(manager, [...args, 'install'], { env }));
  for (const file of ['fn-macro.vsix', 'loader/index.js'])
    expect(app.read(`node_modules/fn.macro/vscode/${file}`)).toContain('fn.macro/typescript');
  expect(succeeds(app.node('--import', 'fn.macro/register', 'app.js'))).toBe('[ 2, 4 ]\n');
});

test('packing leaves the clone as it was', () => {
  const clone = createRepository();
  symlinkSync(join(ROOT, 'node_modules'), clone.path('node_modules'));
  // The time shows an edit that was undone, too.
  const look = () => [clone.git('status', '--short'), statSync(clone.path('package.json')).mtimeMs];
  const before = look();
  for (const args of [['run', 'pack'], ['pack']]) {
    succeeds(clone.run('npm', args));
    expect(look()).toEqual(before);
  }
});

test("a release's commit gives the extension its version too", () => {
  const clone = createRepository();
  clone.git('config', 'user.name', 'Test');
  clone.git('config', 'user.email', 'test@localhost');
  succeeds(clone.run('npm', ['version', '9.8.7']));
  expect(JSON.parse(clone.git('show', 'v9.8.7:vscode/package.json')).version).toBe('9.8.7');
  expect(clone.git('status', '--short')).toBe('');
});

test('an install adds at most 6 packages, and warns of nothing', () => {
  const app = createOutside({});
  const run = app.run('npm', ['install', '--prefer-offline', '--loglevel=warn', TARBALL]);
  expect(Number(/added (\d+) packages/.exec(succeeds(run))[1])).toBeLessThanOrEqual(6);
  expect(run.stderr).not.toContain('warn');
});

test("both Babel routes work under Yarn's Plug'n'Play", () => {
  const {
    command: [, yarn],
    files,
  } = MANAGERS["Yarn with Plug'n'Play"];
  const dependencies = {
    'fn.macro': `file:${TARBALL}`,
    '@babel/core': '7',
    'babel-plugin-macros': '3',
  };
  const app = createOutside({
    ...files,
    'package.json': { dependencies },
    'build.js': `for (const plugin of ['fn.macro/babel', 'macros'])
      console.log(require('@babel/core').transformSync("const fn = require('fn.macro'); fn($ + 1);",
        { filename: __filename, plugins: [plugin] }).code);`,
  });
  const run = (node, ...args) => succeeds(app.run(node, [yarn, ...args], { env: managerEnv(app) }));
  run(process.execPath, 'install');
  for (const node of [installNode('20.19'), process.execPath])
    expect(run(node, 'node', 'build.js')).toBe('$ => $ + 1;\n$ => $ + 1;\n');
});

test.for(Object.keys(MANAGERS))("the README's first steps work with %s, and in a clone", name => {
  const [install, run] = ['Install', 'Try it'].map(heading => command(heading, 'README.md'));
  const { command: manager, files } = MANAGERS[name];
  const app = createOutside({
    ...recipe('Try it', 'README.md'),
    'package.json': { name: 'app', scripts: { check: 'tsc' } },
    '.gitignore': 'node_modules\n.yarn\n.pnp.*\n',
    ...(files?.['yarn.lock'] !== undefined && files),
  });
  const [, tarball] = /\/path\/to\/(\S+)/.exec(install);
  const downloads = createOutside({ [tarball]: readFileSync(TARBALL) });
  const steps = install.replace('/path/to', downloads.dir);
  const own = manager.join(' ');
  const script =
    name === 'npm'
      ? `${steps}\n${run}`
      : `${steps.replace('npm install --save-dev', `${own} add -D`).replace('npx', own)}\n${own} exec ${run}`;
  const printed = succeeds(app.run('sh', ['-ec', script], { input: 'y\n', env: managerEnv(app) }));
  expect(printed).toContain('[ 2, 4, 6 ]\n');
  expect(printed).not.toContain('will fail');
  expect(app.read('package.json')).toContain('fn-macro run tsc');

  const clone = cloneAlone(app);
  rmSync(downloads.path(tarball));
  const frozen =
    { npm: 'ci', pnpm: 'install --frozen-lockfile' }[name.split(' ')[0]] ?? 'install --immutable';
  const inCi = `${own} ${frozen}\n${name === 'npm' ? '' : `${own} exec`} ${run}`;
  const env = managerEnv(clone);
  expect(succeeds(clone.run('sh', ['-ec', inCi], { env }))).toContain('[ 2, 4, 6 ]\n');
});

test('publint finds nothing', () => {
  const run = createProject({}).run(installed('.bin/publint'), ['run', TARBALL, '--strict']);
  expect(run.status, run.output).toBe(0);
});

test('are-the-types-wrong passes every entry in every resolution mode', () => {
  // Only editors load these two.
  const args = [TARBALL, '--no-definitely-typed', '--exclude-entrypoints', 'typescript', 'vue'];
  const run = createProject({}).run(installed('.bin/attw'), args);
  expect(run.status, run.output).toBe(0);
});
