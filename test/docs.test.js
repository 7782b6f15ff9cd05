// The recipes are run by the tests of their hosts. These are the other examples.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PROBLEM_CODES } from '../src/core/problems.js';
import { thrownBy } from './support/corpus.js';
import { codeBlocks, readPage, recipe, section } from './support/docs.js';
import { HOSTS } from './support/hosts.js';
import { ROOT } from './support/pack.js';
import { createProject, succeeds } from './support/project.js';

const IMPORT = "import fn from 'fn.macro';";
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map(name => `docs/${name}`)];

/** The rows that start with two cells of code. */
const rowsOf = text =>
  Array.from(text.matchAll(/^\| `(.+?)` +\| `(.+?)` +\|/gm), ([, a, b]) => [a, b]);
const expand = code => HOSTS.transform(code, 'a.tsx').replace('export {};', '').trim();

test("the README's before and after", () => {
  const [before, after] = codeBlocks(readPage('README.md'));
  expect(expand(before.code)).toBe(after.code.trim());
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

test.for(PAGES)('the links in %s lead somewhere', page => {
  for (const [, path, anchor] of readPage(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    expect(existsSync(join(ROOT, target)), target).toBe(true);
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
