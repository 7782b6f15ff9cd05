// What `init` does for those who only clone the repository. vscode/test runs the extension itself.
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { PACKAGE } from '../support/pack.js';
import { succeeds } from '../support/project.js';
import { EXTENSION, apply, create, manifest, roundTrip, snapshot } from './set-up.js';

const APP = { 'package.json': manifest(), 'tsconfig.json': {} };
const WORKSPACE = {
  'package.json': manifest([], { workspaces: ['apps/*'] }),
  'apps/a/package.json': manifest(),
  'apps/a/tsconfig.json': {},
  'apps/b/package.json': manifest(),
  'apps/b/tsconfig.json': {},
};

const git = (project, ...args) => succeeds(project.run('git', args));
const listExtensions = project =>
  Object.keys(snapshot(project)).filter(name => name.endsWith(EXTENSION));

describe('the workspace extension', () => {
  test('it names a tsserver plugin that the package ships', async () => {
    const { read } = await roundTrip(APP);
    const [{ name }] = JSON.parse(read(EXTENSION)).contributes.typescriptServerPlugins;
    // tsserver ignores `exports`, as a path does.
    expect(createRequire(import.meta.url)(join(PACKAGE, '..', name))).toBeTypeOf('function');
  });

  test.for([{}, { tabWidth: 4 }, { useTabs: true }, { endOfLine: 'crlf' }])(
    'it passes Prettier with %j, as package.json does',
    async style => {
      const options = { filepath: 'package.json', ...style };
      const own = await format(JSON.stringify(manifest()), options);
      const text = (await roundTrip({ ...APP, 'package.json': own })).read(EXTENSION);
      expect(await format(text, options)).toBe(text);
    },
  );

  test("its keys are in the order that @antfu/eslint-config's rule asks for", async () => {
    const { read } = await roundTrip({
      ...APP,
      'package.json': manifest(['@antfu/eslint-config']),
    });
    expect(Object.keys(JSON.parse(read(EXTENSION))).join(' ')).toBe(
      'publisher name displayName version private description engines contributes',
    );
  });

  test.for([
    [{}, undefined],
    [{ '.vscode/settings.json': {} }, ['settings.json']],
    [{ '.gitignore': '.vscode' }, undefined],
  ])('`remove` leaves no folder of ours beside %j', async ([files, left]) => {
    const project = create({ ...APP, ...files });
    await apply('init', project);
    expect(listExtensions(project)).toEqual([EXTENSION]);
    await apply('remove', project);
    const folder = project.path('.vscode');
    expect(existsSync(folder) ? readdirSync(folder) : undefined).toEqual(left);
  });

  test('one that the user has added to stays, and `remove` lists it', async () => {
    const project = create(APP);
    await apply('init', project);
    const edited = project.read(EXTENSION).replace('{', '{ "main": "mine.js",');
    project.write(EXTENSION, edited);
    await apply('init', project);
    expect(await apply('remove', project)).toMatch(/by hand.*\n {2}\.vscode\/extensions/);
    expect(project.read(EXTENSION)).toBe(edited);
  });

  test('another extension in its place is not replaced', async () => {
    const { steps, read } = await roundTrip({ ...APP, [EXTENSION]: '{ "name": "mine" }' });
    expect(steps).toContain('is another extension');
    expect(read(EXTENSION)).toBe('{ "name": "mine" }');
  });

  test('a workspace gets one, at its root', async () => {
    const project = create(WORKSPACE);
    expect(await apply('init', project)).not.toContain('offers nothing');
    expect(await apply('init', { dir: project.path('apps/a') })).not.toContain('offers nothing');
    expect(listExtensions(project)).toEqual([EXTENSION]);
  });

  test('below the root, `init` says what those who open the root need', async () => {
    const project = create(WORKSPACE);
    const printed = await apply('init', { dir: project.path('apps/a') });
    expect(printed).toContain('It offers nothing to those who open ../.. instead.');
    expect(listExtensions(project)).toEqual([`apps/a/${EXTENSION}`]);
  });

  test('`init` says that git ignores it, until the command that it gives has run', async () => {
    // As in Vite's templates.
    const project = create({ ...APP, '.gitignore': '.vscode/*\n!.vscode/extensions.json\n' });
    const advice = `git add --force ${EXTENSION}`;
    expect(await apply('init', project)).toContain(advice);
    git(project, 'init');
    expect(await apply('init', project)).toContain(advice);
    git(project, ...advice.split(' ').slice(1));
    expect(await apply('init', project)).not.toContain('ignores');
  });
});

describe('an install from a path', () => {
  const initWith = (range, files) => {
    const project = create({ 'web/package.json': {}, ...files });
    const devDependencies = { 'fn.macro': range.replace('<root>', project.dir) };
    project.write('web/package.json', { devDependencies });
    git(project, 'init');
    return apply('init', { dir: project.path('web') });
  };

  test.for([
    ['file:../../downloads/fn.macro.tgz', 'outside the repository'],
    ['../../fn.macro.tgz', 'outside the repository'],
    ['link:../../fn.macro', 'outside the repository'],
    ['file:~/fn.macro.tgz', 'outside the repository'],
    ['git+file:///elsewhere/fn.macro', 'outside the repository'],
    ['file:<root>/vendor/fn.macro.tgz', 'an absolute path'],
  ])('%s is %s', async ([range, problem]) => {
    const printed = await initWith(range);
    expect(printed).toMatch(new RegExp(`will fail.*which is ${problem}.*npm install -D ./vendor/`));
  });

  test('a tarball that git ignores', async () => {
    const printed = await initWith('file:vendor/fn.macro.tgz', { '.gitignore': '*.tgz' });
    expect(printed).toMatch(/will fail.*git add --force vendor\/fn\.macro\.tgz/);
  });

  test.for([
    'file:vendor/fn.macro.tgz',
    'file:../vendor/fn.macro.tgz',
    '~0.2.0',
    'workspace:*',
    'git+https://example.com/fn.macro.git',
    'https://example.com/fn.macro.tgz',
  ])('%s gets no warning', async range => {
    expect(await initWith(range)).not.toContain('will fail');
  });
});
