import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { succeeds } from '../support/project.js';
import { sample } from '../support/sample.js';
import { create, EXPANSION, SOURCE } from './support.js';
import { FORMS, MAPPED, READS, REFUSED } from './ways-to-write.js';

const WAYS = new URL('ways-to-write.js', import.meta.url);

/** What each edit replaces, and whether the source can take it. */
const EDITS = [
  ['first', 'second', true],
  ['+ 1', '* 20', true],
  ['export const', 'export let', true],
  ['// first\n', '// first\nconsole.log(a);\n', true],
  ['$ => $ + 1', 'x => x + 1', false],
  ['$ =>', '($) =>', false],
  ['$ + 1', '7', false],
  ['export', "import fn from 'fn.macro'; fn($.b); export", false],
];

test.for(sample([1, 2, 3]))(
  'every way to write maps the edit back, or leaves the file: seed %i',
  seed => {
    const ways = Object.keys({ ...MAPPED, ...REFUSED }).flatMap(way =>
      Object.keys(FORMS).map(form => ({ way, form })),
    );
    const choices = fc.sample(
      fc.record({ read: fc.constantFrom(...Object.keys(READS)), edit: fc.constantFrom(...EDITS) }),
      { seed, numRuns: ways.length },
    );
    const cases = ways.map((way, n) => ({ ...way, ...choices[n], file: `case-${n}/a.js` }));
    const project = create(Object.fromEntries(cases.map(({ file }) => [file, SOURCE])));

    const printed = project.tool(`import { FORMS, MAPPED, READS, REFUSED } from '${WAYS}';
    const results = [];
    for (const { way, form, read, edit, file } of ${JSON.stringify(cases)}) {
      const text = await READS[read](FORMS[form], file);
      const write = async () => (MAPPED[way] ?? REFUSED[way])(FORMS[form], file, text.split(edit[0]).join(edit[1]));
      results.push([text, await write().then(() => 'written', error => error.message)]);
    }
    console.log(JSON.stringify(results));`);

    const results = JSON.parse(succeeds(printed));
    for (const [n, each] of cases.entries()) {
      const [from, to, isMappable] = each.edit;
      const expected =
        isMappable && each.way in MAPPED
          ? [EXPANSION, 'written', SOURCE.split(from).join(to)]
          : [EXPANSION, expect.stringContaining('was left as it is'), SOURCE];
      expect([...results[n], project.read(each.file)], JSON.stringify(each)).toEqual(expected);
    }
  },
);

test('a source that another process read is guarded too', () => {
  const project = create();
  succeeds(
    project.tool(`import { execFileSync } from 'node:child_process';
      const text = execFileSync(process.execPath, ['-e', 'process.stdout.write(fs.readFileSync("a.js"))']);
      fs.writeFileSync('a.js', String(text).replace('first', 'second'));`),
  );
  expect(project.read('a.js')).toBe(SOURCE.replace('first', 'second'));
});

test('a source stays guarded when the records are gone, as in a daemon', () => {
  const project = create();
  succeeds(
    project.tool(`const text = fs.readFileSync('a.js', 'utf8');
      fs.rmSync(JSON.parse(process.env.FN_MACRO_IN_PLACE).folder, { recursive: true });
      fs.writeFileSync('a.js', text.replace('first', 'second'));`),
  );
  expect(project.read('a.js')).toBe(SOURCE.replace('first', 'second'));
});

test('a descriptor that was opened before the read cannot write the arrows', () => {
  const project = create();
  const { status, output } = project.tool(`const descriptor = fs.openSync('a.js', 'r+');
    fs.writeSync(descriptor, fs.readFileSync('a.js'));`);
  expect([status, project.read('a.js')]).toEqual([1, SOURCE]);
  expect(output).toContain('a.js was left as it is');
});

test('an edit arrives from a tool that also formats the file', () => {
  const project = create();
  const formatted = 'export const a = [1].map(\n  ($) => ($ + 1),\n); // second\n';
  succeeds(
    project.tool(`fs.readFileSync('a.js'); fs.writeFileSync('a.js', ${JSON.stringify(formatted)})`),
  );
  expect(project.read('a.js')).toBe(SOURCE.replace('first', 'second'));
});

test.for([
  [
    'CRLF and a byte-order mark',
    text => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
    'utf8',
  ],
  ['UTF-16', text => Buffer.from(`\uFEFF${text}`, 'utf16le'), 'utf16le'],
])('an edit keeps %s', ([, encode, encoding]) => {
  const project = create({ 'a.js': encode(SOURCE), expected: encode(SOURCE.replace('1]', '2]')) });
  succeeds(
    project.tool(`const text = fs.readFileSync('a.js', '${encoding}');
      if (!text.includes('=>')) throw new Error(text);
      fs.writeFileSync('a.js', text.replace('1]', '2]'), '${encoding}');`),
  );
  expect(project.read('a.js')).toBe(project.read('expected'));
});

test('what takes no calls away works as it does without us', () => {
  const project = create({ 'old/out.js': SOURCE, 'stale.js': SOURCE, 'b.js': SOURCE });
  const other = SOURCE.replace('+', '-');
  succeeds(
    project.tool(`// Files that the tool never read, such as old output.
      fs.rmSync('old', { recursive: true });
      fs.writeFileSync('stale.js', 'new');
      // A file of its own.
      fs.writeFileSync('own.js', ${JSON.stringify(SOURCE)});
      fs.readFileSync('own.js');
      fs.writeFileSync('own.js', ${JSON.stringify(SOURCE)});
      fs.rmSync('own.js');
      fs.writeFileSync('b.js', (fs.readFileSync('b.js'), ${JSON.stringify(other)}));
      fs.writeFileSync('built.js', fs.readFileSync('a.js'));
      fs.appendFileSync('a.js', '// more');
      fs.renameSync('a.js', 'moved.js');`),
  );
  expect(['old', 'own.js', 'a.js'].filter(name => existsSync(project.path(name)))).toEqual([]);
  expect(['stale.js', 'b.js', 'built.js', 'moved.js'].map(project.read)).toEqual([
    'new',
    other,
    EXPANSION,
    `${SOURCE}// more`,
  ]);
});

test('a source cannot be deleted under another name, once its expansion is elsewhere', () => {
  const project = create();
  const { status } = project.tool(`fs.writeFileSync('b.js', fs.readFileSync('a.js'));
    fs.renameSync('a.js', 'a.bak');
    fs.unlinkSync('a.bak');`);
  expect([status, project.read('a.bak')]).toEqual([1, SOURCE]);
});

test('a write that would not overwrite gives its usual result', () => {
  const project = create({ 'b.js': '' });
  const printed = project.tool(`fs.readFileSync('a.js');
    const results = await Promise.allSettled([
      fs.promises.writeFile('a.js', '', { flag: 'wx' }),
      fs.promises.open('a.js', 'wx'),
      fs.promises.copyFile('b.js', 'a.js', fs.constants.COPYFILE_EXCL),
      fs.promises.cp('b.js', 'a.js', { force: false }),
    ]);
    console.log(results.map(({ reason }) => reason?.code).join());`);
  expect([succeeds(printed), project.read('a.js')]).toEqual(['EEXIST,EEXIST,EEXIST,\n', SOURCE]);
});

test('a tool may delete its own copy of a source', () => {
  const project = create({ 'src/a.js': SOURCE });
  succeeds(
    project.tool(`fs.cpSync('src', 'dist', { recursive: true });
      fs.readFileSync('dist/a.js');
      fs.rmSync('dist', { recursive: true });`),
  );
  expect(existsSync(project.path('dist'))).toBe(false);
});

test('a copy keeps its calls, and a warning says so', () => {
  const project = create();
  expect(project.tool("fs.copyFileSync('a.js', 'b.js')").stderr).toContain('a.js was copied');
  expect(project.read('b.js')).toBe(SOURCE);
});
