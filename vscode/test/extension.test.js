import {
  copyFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { cloneAlone } from '../../test/hosts/clone.js';
import { MANAGERS } from '../../test/hosts/package-managers.js';
import { tsconfig } from '../../test/hosts/support.js';
import { recipe } from '../../test/support/docs.js';
import { ROOT, TARBALL } from '../../test/support/pack.js';
import { succeeds } from '../../test/support/project.js';
import { SCREENSHOTS, startEditor } from './editor.js';
import { createFolder, install } from './project.js';

const USERS = `export interface User {
  name: string;
  age: number;
  admin: boolean;
}

export const users: User[] = [];
`;
const HEAD = "import fn from 'fn.macro';\nimport { users } from './users.js';\n\n";
const NAMES = `${HEAD}export const names = users.map(fn($.name));\n`;
const SOURCES = { 'users.ts': USERS, 'names.ts': NAMES };
const EXACT = '(parameter) $: User';

const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

let editor;

/** Gives the tests around it one window, and keeps a screenshot of how each ended. */
function useEditor(prepare) {
  beforeAll(async () => {
    editor = await startEditor(...prepare());
    await editor.open();
  });
  afterEach(({ task }) => editor.screenshot(task.name.replaceAll(/\W+/g, '-')));
  afterAll(() => editor?.stop());
}

describe('a fresh project on TypeScript 7.1, with no setting and no tsconfig entry', () => {
  let project;
  useEditor(() => {
    project = createFolder({
      ...SOURCES,
      'tsconfig.json': tsconfig(),
      'typo.ts': `${HEAD}export const names = users.map(fn($.nmae));\n`,
      'ages.ts': `${HEAD}export const ages = users.map(fn($.age));\n`,
      'admins.ts': `${HEAD}export const admins = users.filter(fn($.admin));\n`,
      'picture.ts': `${HEAD}const adults = users.filter(fn($.age >= 18));\nconst emails = adults.map(fn($.email));\nconst names = adults.map(fn($));\n\n\n\n\n\nexport { emails, names };\n`,
    });
    return [install(project, TARBALL, 'typescript@~7.1')];
  });

  test('hover', async () => {
    await editor.goTo('names.ts', '|$.name');
    await editor.hoverShows(EXACT);
  });

  test('a squiggle', async () => {
    await editor.goTo('typo.ts', 'nm|ae');
    await editor.hoverShows("Property 'nmae' does not exist on type 'User'");
    const squiggle = await editor.shown('.squiggly-error').boundingBox();
    const word = await editor.shown('.view-line span span').getByText('nmae').boundingBox();
    expect(Math.abs(squiggle.x - word.x)).toBeLessThan(2);
    expect(Math.abs(squiggle.width - word.width)).toBeLessThan(2);
  });

  test('completion', async () => {
    const { keyboard } = editor.page;
    await editor.goTo('picture.ts', 'fn($|));');
    await keyboard.type('.');
    const labels = '.suggest-widget .monaco-list-row .label-name';
    await editor.askUntil(() => keyboard.press('Control+Space'), labels, 'admin');
    expect(await editor.textsOf(labels)).toEqual(['admin', 'age', 'name']);
    await keyboard.type('nam');
    await expect
      .poll(() => editor.textsOf('.suggest-widget .focused .label-name'))
      .toEqual(['name']);
    await keyboard.press('Enter');
    await editor.saves('picture.ts', 'adults.map(fn($.name));');

    await editor.goTo('picture.ts', '$.|name');
    await editor.askUntil(() => keyboard.press('Control+Space'), labels, 'admin');
    await takePicture();
  });

  test('renaming a property, from inside a call', async () => {
    await editor.goTo('ages.ts', '$.a|ge');
    await editor.page.keyboard.press('F2');
    await editor.finishRename('age', 'years');
    await editor.saves('ages.ts', 'users.map(fn($.years));');
    await expect.poll(() => project.read('users.ts')).toBe(USERS.replace('age', 'years'));
    await expect.poll(() => project.read('picture.ts')).toContain('fn($.years >= 18)');
  });

  test('Convert to arrow function, and the rename that it starts', async () => {
    const { keyboard } = editor.page;
    const title = 'Convert to arrow function';
    await editor.goTo('admins.ts', 'f|n($');
    await editor.askUntil(
      () => keyboard.press('Control+Shift+R'),
      '.action-widget .monaco-list-row.focused',
      title,
    );
    await keyboard.press('Enter');
    await editor.finishRename('user', 'person');
    await editor.saves('admins.ts', 'users.filter(person => person.admin);');
    expect(project.read('admins.ts')).not.toContain('fn.macro');
  });
});

/** The README's picture: three lines of code, a squiggle, and the list of completions. */
async function takePicture() {
  const line = text => editor.shown('.view-line').filter({ hasText: text }).locator('> span');
  await expect.poll(() => editor.shown('.squiggly-error').count()).toBe(1);
  await editor.shown('.suggest-widget .focused').getByText('(property) User.').waitFor();
  const first = await line('filter').boundingBox();
  const list = await editor.shown('.suggest-widget').boundingBox();
  const margin = 18;
  const [x, y] = [first.x - margin, first.y - margin];
  const [right, bottom] = [list.x + list.width + margin, list.y + list.height + margin];
  await editor.screenshot('exact-types', { x, y, width: right - x, height: bottom - y });
  if (process.env.UPDATE_PICTURE)
    copyFileSync(join(SCREENSHOTS, 'exact-types.png'), join(ROOT, 'vscode/exact-types.png'));
}

describe('a monorepo whose root does not have the package', () => {
  const NAMED = recipe('In the editor, with TypeScript 5 or 6', 'docs/types.md');
  let project;
  let packages;
  const installIn = folder =>
    cpSync(packages, project.path(`${folder}/node_modules`), {
      recursive: true,
      verbatimSymlinks: true,
    });

  useEditor(() => {
    const withConfig = { ...SOURCES, 'tsconfig.json': tsconfig() };
    project = createFolder({
      ...within('app', withConfig),
      ...within('named', { ...SOURCES, ...NAMED }),
      ...within('scripts', SOURCES),
      ...within('later', withConfig),
      ...within('plain', {
        ...withConfig,
        'names.ts': `${HEAD}users.map(user => user.name);\nusers.map(fn($.name));`,
      }),
    });
    const elsewhere = install(createFolder({}), TARBALL, 'typescript@~5.9');
    packages = elsewhere.path('node_modules');
    ['app', 'named', 'scripts'].forEach(installIn);
    // This TypeScript has a copy of the package beside it, which it loads for a tsconfig that names the plugin.
    return [project, { settings: { 'js/ts.tsdk.path': join(packages, 'typescript/lib') } }];
  });

  test('a project without the package is left alone', async () => {
    await editor.goTo('plain/names.ts', '|user.name');
    await editor.hoverShows('(parameter) user: User');
    await editor.goTo('plain/names.ts', '|$.name');
    await editor.hoverShows("Cannot find name '$'");
  });

  test.for([
    ['a tsconfig takes the package from its own folder', 'app'],
    ['a tsconfig may name the plugin too', 'named'],
    ['a file with no tsconfig takes the package from its folder', 'scripts'],
  ])('%s', async ([, folder]) => {
    const file = `${folder}/names.ts`;
    await editor.goTo(file, '|$.name');
    await editor.hoverShows(EXACT);
    // A place that was mapped twice, or not at all, would put this edit elsewhere.
    await editor.goTo(file, '$.n|ame');
    await editor.page.keyboard.press('F2');
    await editor.finishRename('name', 'title');
    await editor.saves(file, 'users.map(fn($.title));');
  });

  test('a package that is installed while the editor is open needs no restart', async () => {
    await editor.goTo('later/names.ts', '|$.name');
    await editor.hoverShows("Cannot find name '$'");
    installIn('later');
    await editor.hoverShows(EXACT);
  });
});

describe("a teammate's clone of a pnpm workspace in which `init` ran", () => {
  const [node, script] = MANAGERS['pnpm 10'].command;
  const pnpm = (project, ...args) => succeeds(project.run(node, [script, ...args]));
  let clone;

  useEditor(() => {
    const origin = createFolder({
      ...MANAGERS['pnpm 10'].files,
      ...within('packages/app', {
        ...SOURCES,
        'ages.ts': `${HEAD}export const ages = users.map(fn($.age));\n`,
        'package.json': { name: 'app', type: 'module' },
        'tsconfig.json': tsconfig(),
      }),
      // No tsconfig names the plugin for these.
      ...within('scripts', SOURCES),
      '.gitignore': 'node_modules\n',
      'vendor/old.tgz': readFileSync(TARBALL),
    });
    pnpm(origin, 'add', '-Dw', '--prefer-offline', './vendor/old.tgz');
    pnpm(origin, 'fn-macro', 'init', '--yes');
    clone = cloneAlone(origin);
    pnpm(clone, 'install', '--frozen-lockfile', '--prefer-offline');
    return [clone, { hasExtension: false }];
  });

  test('one click on Install gives exact types, with no reload', async () => {
    await editor
      .shown('.notification-toast')
      .getByText("recommended 'fn.macro' extension")
      .waitFor();
    await editor.goTo('scripts/names.ts', '|$.name');
    await editor.hoverShows('var $: any');
    await editor.acceptOffer();
    for (const folder of ['scripts', 'packages/app']) {
      await editor.goTo(`${folder}/names.ts`, '|$.name');
      await editor.hoverShows(EXACT);
    }
    expect(succeeds(clone.run('git', ['status', '--porcelain']))).toBe('');
  });

  test('a rename reaches the call in a file that is closed', async () => {
    await editor.goTo('packages/app/users.ts', 'a|ge: number');
    await editor.page.keyboard.press('F2');
    await editor.finishRename('age', 'years');
    await editor.saves('packages/app/users.ts', 'years: number');
    await expect.poll(() => clone.read('packages/app/ages.ts')).toContain('fn($.years)');
  });

  test('an upgrade, which moves the package, needs no second install', async () => {
    const before = realpathSync(clone.path('node_modules/fn.macro'));
    renameSync(clone.path('vendor/old.tgz'), clone.path('vendor/new.tgz'));
    clone.write('package.json', clone.read('package.json').replace('old.tgz', 'new.tgz'));
    pnpm(clone, 'install', '--no-frozen-lockfile', '--prefer-offline');
    expect(realpathSync(clone.path('node_modules/fn.macro'))).not.toBe(before);
    rmSync(before, { recursive: true, force: true });

    await editor.open();
    await editor.goTo('scripts/names.ts', '|$.name');
    await editor.hoverShows(EXACT);
  });
});

describe('a workspace that is not trusted', () => {
  let project;
  useEditor(() => {
    project = createFolder({
      ...SOURCES,
      'tsconfig.json': tsconfig(),
      // A stand-in for the package, which leaves a mark if it is run.
      'node_modules/fn.macro/typescript/index.js': `require('fs').writeFileSync(__dirname + '/ran', '');`,
    });
    return [project, { isTrusted: false }];
  });

  test('none of its code runs until it is trusted', async () => {
    const files = () => readdirSync(project.path('node_modules/fn.macro/typescript'));
    await editor.goTo('names.ts', '|users.map');
    await editor.command('Extensions: Show Extensions Unsupported By Workspace');
    await editor
      .shown('.pane')
      .filter({ hasText: 'Disabled in Restricted Mode' })
      .getByText('fn.macro', { exact: true })
      .waitFor();
    expect(files()).not.toContain('ran');

    await editor.command('Workspaces: Manage Workspace Trust');
    await editor.page
      .getByRole('button', { name: /^Trust\b/ })
      .first()
      .click();
    await editor.page.getByText('You trust this folder').waitFor();
    // In a browser, even VS Code's own TypeScript support waits for a reload.
    await editor.command('Developer: Reload Window');
    await expect.poll(files).toContain('ran');
  });
});
