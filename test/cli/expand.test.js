import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MISTAKES, PROGRAMS } from '../support/corpus.js';
import { command } from '../support/docs.js';
import { evaluate } from '../support/evaluate.js';
import { PACKAGE } from '../support/pack.js';
import { projectsIn, succeeds } from '../support/project.js';

const IMPORT = "import fn from 'fn.macro';";
const BEFORE = `${IMPORT}\nexport const a = xs.map(fn($ + 1));\n`;
const AFTER = 'export const a = xs.map($ => $ + 1);\n';
const POINTER = 'To take the set-up out of your configs and scripts too, run `fn-macro remove`.\n';
const FORMAT = `Run your formatter now: the arrows keep the layout of the calls.\n${POINTER}`;
const WRITE = command('Expand some files for good', 'docs/uninstalling.md').split(' ').slice(3);

function create(files) {
  const project = projectsIn(tmpdir())(files);
  const expand = (args, options) =>
    project.run(process.execPath, [join(PACKAGE, 'dist/cli/main.js'), 'expand', ...args], options);
  return { ...project, expand };
}

const numbered = cases =>
  Object.fromEntries(cases.map(({ file, source }, n) => [`${n}-${file}`, source]));

test('the whole corpus still runs once the macro is written out of it', async () => {
  const project = create(numbered(PROGRAMS));
  succeeds(project.expand(WRITE));
  for (const [n, { name, file, value }] of PROGRAMS.entries()) {
    const code = project.read(`${n}-${file}`);
    expect(code.replace(/import type .*/g, ''), name).not.toContain('fn.macro');
    expect(await evaluate(code, file), name).toEqual(value);
  }
});

test('every mistake is listed at its place, and nothing is written', () => {
  const project = create({
    ...numbered(MISTAKES),
    'good.js': BEFORE,
    'two.js': `${IMPORT}\nfn($0);\nfn($10);`,
  });
  const { status, stderr } = project.expand(WRITE);
  expect(status).toBe(1);
  for (const [
    n,
    {
      file,
      error: { loc },
    },
  ] of MISTAKES.entries()) {
    expect(stderr).toContain(
      `${n}-${file}:${loc.line}:${loc.column === undefined ? '' : loc.column + 1}`,
    );
  }
  expect(stderr).toMatch(/two\.js:2:4: .*\ntwo\.js:3:4: .*\n\d+ errors\. Nothing was written\.\n$/);
  expect(project.read('good.js')).toBe(BEFORE);
});

// prettier-ignore
const LAYOUTS = [
  ['a.js', `\uFEFF${IMPORT}\r\n// é😀\r\nexport default fn(\r\n  $ + 1,\r\n);`, '\uFEFF// é😀\r\nexport default $ =>\r\n  $ + 1;'],
  ['a.js', `import a from 'a'\n${IMPORT} // why\n\nf(fn($))\n`, "import a from 'a'\n// why\n\nf($ => $)\n"],
  ['a.js', `import a from 'a'\nimport {\n  fn,\n  $,\n} from "fn.macro"\nf(fn($))`, "import a from 'a'\nf($ => $)"],
  ['a.ts', `${IMPORT}\nf(fn($));`, 'export {};\nf($ => $);'],
  ['a.js', "import fn from 'fn.macro'\nf(fn.call(\n  g,\n  $,\n))", 'export {}\nf($ => g(\n  $,\n))'],
  ['a.mjs', `${IMPORT}\nf = fn.call(\n  '+',\n  $,\n  1,\n);`, 'f = $ =>\n  $ +\n  1;'],
  ['a.mjs', `${IMPORT}\nf = fn(\n  $ // why\n);`, 'f = $ => (\n  $ // why\n);'],
  ['a.mjs', `${IMPORT}\nf(fn($));`, 'f($ => $);'],
  ['a.cjs', "'use strict';\nconst fn = require('fn.macro');\nf(fn($));", "'use strict';\nf($ => $);"],
  ['a.ts', "import fn, { $ } from 'fn.macro';\ntype T = typeof fn;\nf(fn($ as typeof $));", "import type fn from 'fn.macro';\ntype T = typeof fn;\nf($ => $ as typeof $);"],
  ['a.mts', `// Header\n// @ts-expect-error no types\n\n// eslint-disable-next-line\n${IMPORT} // eslint-disable-line\nf(fn($));`, '// Header\n\nf($ => $);'],
  ['a.mjs', "a() // eslint-disable-line\r\n/* prettier-ignore */\r\nimport fn from 'fn.macro'\r\n;[fn($)]", 'a() // eslint-disable-line\r\n;[$ => $]'],
  ['a.mts', `// @ts-ignore\n${IMPORT} f(fn($));`, '// @ts-ignore\nf($ => $);'],
  ['a.mjs', `/* eslint-disable */\n// biome-ignore-all lint: old\n${IMPORT}\nf(fn($));`, '/* eslint-disable */\n// biome-ignore-all lint: old\nf($ => $);'],
  ['bin', `#!/usr/bin/env node\nconst fn = require('fn.macro');\nf(fn($));`, '#!/usr/bin/env node\nf($ => $);'],
  ['a.html', `<script>var $</script><p>a<SCRIPT type=module>\n  ${IMPORT}\n  f(fn($));\n</SCRIPT>`, '<script>var $</script><p>a<SCRIPT type=module>\n  f($ => $);\n</SCRIPT>'],
  ['a.vue', `<script setup>\n  ${IMPORT}\n  f(fn($));\n</script>\n`, '<script setup>\n  f($ => $);\n</script>\n'],
  ['a.svelte', `<script>\n\t${IMPORT}\n\tf(fn($));\n</script>\n`, '<script>\n\tf(_$ => _$);\n</script>\n'],
];

test('the import goes, and the layout around it stays', () => {
  const cases = LAYOUTS.map(([name, before, after], n) => ({
    path: join(`${n}`, name),
    before,
    after,
  }));
  const project = create(Object.fromEntries(cases.map(({ path, before }) => [path, before])));
  const { stdout, stderr } = project.expand(WRITE);
  for (const { path, before, after } of cases) {
    expect.soft(project.read(path), before).toBe(after);
    expect
      .soft(stderr.includes(`${path}:1:21: This still names`), before)
      .toBe(after.includes('fn.macro'));
  }
  const { length } = cases;
  expect(stdout).toBe(`Expanded ${length} calls in ${length} files, of ${length} read.\n${FORMAT}`);
});

test('the summary counts the files that were only read', () => {
  expect(create({ 'a.js': BEFORE, 'b.js': '' }).expand(WRITE).stdout).toBe(
    `Expanded 1 call in 1 file, of 2 read.\n${FORMAT}`,
  );
});

describe('printing', () => {
  test('a file, which stays as it is', () => {
    const project = create({ 'src/app.ts': BEFORE, 'src/plain.ts': 'plain' });
    expect(
      succeeds(
        project.expand(command('Print the expansion', 'docs/uninstalling.md').split(' ').slice(3)),
      ),
    ).toBe(AFTER);
    expect(succeeds(project.expand(['src/plain.ts']))).toBe('plain');
    expect(succeeds(project.expand(['src']))).toBe(`==> ${join('src', 'app.ts')} <==\n${AFTER}\n`);
    expect(project.read('src/app.ts')).toBe(BEFORE);
  });

  test.for(['<T>b', '<b />', 'let b: T'])('standard input that holds %s', syntax => {
    expect(succeeds(create({}).expand([], { input: BEFORE + syntax }))).toBe(AFTER + syntax);
  });

  test('a component on standard input', () => {
    const component = script => `<svelte:options runes />\n<script>${script}</script>`;
    expect(succeeds(create({}).expand([], { input: component(`${IMPORT}f(fn($1))`) }))).toBe(
      component('f($1 => $1)'),
    );
  });

  test('a mistake in standard input', () => {
    const run = create({}).expand([], { input: `${IMPORT} fn($0, <T>a)` });
    expect(run).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^<stdin>:1:31: /),
    });
  });
});

test('skips dependencies and ignored files, by the rules above and below the folder', () => {
  const skipped = ['app/node_modules/a.js', 'app/dist/a.js', 'app/a.gen.js', 'app/deep/local.js'];
  const taken = [
    'app/.storybook/a.js',
    'app/deep/kept.gen.js',
    'app/deep/dist/a.js',
    'app/local.js',
  ];
  const project = create({
    '.gitignore': 'dist/\n*.gen.js\n',
    'app/deep/.gitignore': '/local.js\r\n!kept.gen.js\r\n!dist/',
    ...Object.fromEntries([...skipped, ...taken].map(name => [name, BEFORE])),
  });
  succeeds(project.expand(['--write', 'app']));
  expect([...skipped, ...taken].filter(name => project.read(name) === AFTER)).toEqual(taken);

  succeeds(project.expand(['--write', 'app/dist', 'app/a.gen.js']));
  expect([project.read('app/dist/a.js'), project.read('app/a.gen.js')]).toEqual([AFTER, AFTER]);
});

describe('encodings', () => {
  const littleEndian = text => Buffer.from(`${text}// é😀`, 'utf16le');

  test.for([
    ['UTF-16 LE', text => littleEndian(`\uFEFF${text}`)],
    ['UTF-16 BE', text => littleEndian(`\uFEFF${text}`).swap16()],
    ['a stray last byte', text => Buffer.from([...littleEndian(`\uFEFF${text}`), 10])],
  ])('%s is kept', ([, encode]) => {
    const project = create({ 'a.js': encode(BEFORE) });
    succeeds(project.expand(WRITE));
    expect(readFileSync(project.path('a.js'))).toEqual(encode(AFTER));
  });

  test.for([
    ['a.js:3:4: This file is not valid UTF-8', Buffer.from(`${BEFORE}// é`, 'latin1')],
    [
      'a.js:1:1: This file seems to be UTF-32, or UTF-16 with no byte-order mark',
      littleEndian(BEFORE),
    ],
  ])('%s', ([message, bytes]) => {
    const project = create({
      'a.js': bytes,
      'unrelated.js': Buffer.from("// é 'fn.macro'", 'latin1'),
    });
    expect(project.expand(WRITE).stderr).toMatch(new RegExp(`^${message}.*\n1 error\\.`));
    expect(readFileSync(project.path('a.js'))).toEqual(bytes);
  });
});

test.for([
  [['--write'], 'Name the files'],
  [['gone.js'], 'There is no file'],
  [['package.json'], 'is not JavaScript'],
  [['--force'], 'Unknown option'],
])('refuses %j', ([args, message]) => {
  expect(create({}).expand(args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
