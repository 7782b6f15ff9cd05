// The recipes are run by the tests of their hosts. These are the other examples.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PROBLEM_CODES } from '../src/core/problems.js';
import { thrownBy } from './support/corpus.js';
import { codeBlocks, readPage, recipe, section } from './support/docs.js';
import { HOSTS } from './support/hosts.js';
import { PACKAGE, ROOT } from './support/pack.js';
import { createProject, succeeds } from './support/project.js';

const IMPORT = "import fn from 'fn.macro';";
const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs')).map(name => `docs/${name}`),
];

/** The rows that start with two cells of code. */
const rowsOf = text =>
  Array.from(text.matchAll(/^\| `(.+?)` +\| `(.+?)` +\|/gm), ([, a, b]) => [a, b]);
const expand = code => HOSTS.transform(code, 'a.tsx').replace('export {};', '').trim();

test("the README's before and after", () => {
  const [before, after] = codeBlocks(readPage('README.md'));
  expect(expand(before.code)).toBe(after.code.trim());
});

test("the README's table of the language", () => {
  const rows = rowsOf(section('README.md', 'The language'));
  expect(rows.length).toBeGreaterThan(5);
  expect(rows.map(([call]) => [call, expand(IMPORT + call)])).toEqual(rows);
});

test('the README links to every page', () => {
  expect(
    PAGES.slice(1).filter(page => !section('README.md', 'Manual').includes(`(${page})`)),
  ).toEqual([]);
});

test('the demo', () => {
  const printed = succeeds(
    createProject({}).run(process.execPath, ['examples/demo/run.js'], { cwd: ROOT }),
  );
  expect(printed).toMatch(/fn\(\$\.paid\)[^]*=> \$\.paid[^]*items: \[ 'TEA', 'SCONE' \], total: 7/);
});

test.for(['Forms', 'Operator heads', 'Which names are placeholders'])(
  'the table of %s',
  heading => {
    const rows = rowsOf(section('docs/language.md', heading));
    expect(rows.length).toBeGreaterThan(5);
    expect(rows.map(([call]) => [call, expand(IMPORT + call)])).toEqual(rows);
  },
);

test('the forms of import', () => {
  const [{ code }] = codeBlocks(section('docs/language.md', 'Imports'));
  const calls = 'f(fn(it), lambda($1), macro.fn(it), required(it), destructured(it))';
  expect(
    expand(code + calls)
      .split('\n')
      .at(-1),
  ).toBe('f(it => it, $1 => $1, it => it, it => it, it => it)');
});

test('each error of the language has an example that raises it', () => {
  const rows = rowsOf(section('docs/errors.md', 'In the language'));
  expect(rows.map(([code]) => code)).toEqual(PROBLEM_CODES);
  for (const [code, example] of rows)
    expect(thrownBy(() => expand(IMPORT + example)).code).toBe(code);
});

test('the example of transform', () => {
  const printed = succeeds(createProject(recipe('Any other tool')).node('expand.js'));
  expect(printed).toBe(" export default $ => $ + 1; [ 'example.ts' ]\n");
});

test.for(PAGES)('the links and pictures in %s work in the installed package', page => {
  for (const [, path, anchor] of readPage(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    expect(existsSync(join(PACKAGE, target)), target).toBe(true);
    if (!anchor) continue;
    const anchors = Array.from(readPage(target).matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
    expect(anchors).toContain(anchor);
  }
});

/** The paths of the scripts below a folder, relative to it and with forward slashes. */
function listScripts(folder) {
  return readdirSync(folder, { recursive: true })
    .filter(file => /\.c?[jt]s$/.test(file))
    .map(file => file.replaceAll('\\', '/'));
}

test('each message on the troubleshooting page is in the installed package', () => {
  const dist = join(PACKAGE, 'dist');
  const code = listScripts(dist)
    .map(file => readFileSync(join(dist, file), 'utf8'))
    .join('\n');
  // A message is a heading or a row's first cell, and `…` stands for the parts that vary.
  const messages = readPage('docs/troubleshooting.md').match(/(?<=^(?:###|\|) `)[^`]+/gm);
  expect(messages.length).toBeGreaterThan(20);
  const parts = messages.flatMap(message => message.split('…').map(part => part.trim()));
  expect(parts.filter(part => !code.includes(part))).toEqual([]);
});

test.for(['CONTRIBUTING.md', 'docs/architecture.md'])('the paths that %s names exist', page => {
  const paths = readPage(page).match(
    /(?<=`)(?:src|test|scripts|docs|\.ci|\.github)\/[\w./-]+(?=`)/g,
  );
  expect(paths.filter(path => !existsSync(join(ROOT, path)))).toEqual([]);
});

test('each folder of src imports only from those above it on the architecture page', () => {
  const folders = section('docs/architecture.md', 'Layout').match(/(?<=^\| `src\/)[\w-]+/gm);
  expect(folders.toSorted()).toEqual(readdirSync(join(ROOT, 'src')).sort());
  const rank = path => folders.indexOf(path.split('/')[0]);
  const upward = listScripts(join(ROOT, 'src')).flatMap(file =>
    (readPage(`src/${file}`).match(/(?<=(?:from |import\()')\.\.\/[^']+/g) ?? [])
      .filter(path => rank(posix.join(file, '..', path)) > rank(file))
      .map(path => `${file} imports ${path}`),
  );
  expect(upward).toEqual([]);
});
