import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createVirtualFile } from '../../../src/virtual/create.js';
import { command, recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import {
  CLI,
  createTypedProject,
  MISTAKE,
  tsconfigWithoutDom as tsconfig,
  COMPILERS,
} from '../support.js';
import { filesOf, PAIRS } from './pairs.js';

const IMPORT = "import fn from 'fn.macro';\n";
const TYPO = `${IMPORT}export const names = [{ name: 'a' }].map(fn($.nope));\n`;
const TYPO_ERROR =
  "(2,47): error TS2339: Property 'nope' does not exist on type '{ name: string; }'.\n";
const RIGHT = TYPO.replace('nope', 'name');

describe.for(Object.keys(COMPILERS))('TypeScript %s', version => {
  const create = (files, options) =>
    createTypedProject(version, { 'tsconfig.json': tsconfig(options), ...files });

  test('calls have the diagnostics and declarations of their arrows', () => {
    const options = {
      noUnusedLocals: true,
      noUnusedParameters: true,
      allowUnreachableCode: false,
      checkJs: true,
      jsx: 'react-jsx',
      lib: ['es2022', 'dom'],
      outDir: 'out',
    };
    const [macro, twin] = ['macro', 'arrow'].map(side => create(filesOf(side), options));
    const [ours, theirs] = [macro.check(), twin.tsc('--noEmit')];
    const withoutColumns = ({ stdout }) => stdout.replace(/,\d+\): /g, '): ');
    expect(withoutColumns(ours)).toBe(withoutColumns(theirs));
    expect(ours.status).toBe(1);
    for (const [name, { errors }] of Object.entries(PAIRS)) {
      expect(ours.stdout.match(new RegExp(`^${name}\\.`, 'gm')) ?? [], name).toHaveLength(errors);
    }

    const tokensOf = name =>
      Array.from(
        ours.stdout.matchAll(new RegExp(`^(${name}\\.\\w+)\\((\\d+),(\\d+)`, 'gm')),
        ([, file, line, column]) =>
          macro
            .read(file)
            .split('\n')
            [line - 1].substr(column - 1, 4),
      );
    expect(
      ['typo', 'noContext', 'notAFunction', 'call', 'operators', 'resultType'].map(tokensOf),
    ).toEqual([['nmae'], ['$ * ', '$res'], ['fn(1'], ['$));'], ['$.na', '$, 2'], ['$.ag', 'Nope']]);

    macro.check('--emitDeclarationOnly');
    twin.tsc('--declaration', '--emitDeclarationOnly');
    const emitted = project =>
      readdirSync(project.path('out')).map(name => [name, project.read(`out/${name}`)]);
    expect(emitted(macro)).toEqual(emitted(twin));
    expect(macro.read('out/predicate.d.ts')).toBe('export declare const a: string[];\n');
  });

  test('the example in the docs', () => {
    const project = create(recipe('Exact types', 'docs/types.md'));
    const { stdout } = project.run('sh', ['-c', command('In CI', 'docs/types.md')]);
    expect(stdout).toBe(
      "double.ts(3,25): error TS7006: Parameter '$' implicitly has an 'any' type.\n",
    );
  });

  test('a right program passes in silence, and nothing is written', () => {
    const project = create(
      {
        'a.ts': RIGHT,
        'b.cjs': "exports.f = () => { const fn = require('fn.macro'); return [1].map(fn($2)); };",
      },
      { incremental: true, checkJs: true, noUnusedLocals: true },
    );
    expect(project.check('--noEmit')).toMatchObject({ output: '', status: 0 });
    expect(readdirSync(project.dir).sort()).toEqual([
      'a.ts',
      'b.cjs',
      'node_modules',
      'package.json',
      'tsconfig.json',
    ]);
  });

  test("shows the macro's own errors, and no filler's", () => {
    const { stdout, status } = create({ 'a.ts': `${MISTAKE}[1].map(fn($10));\nfn($2);` }).check();
    expect(status).toBe(1);
    expect(stdout.match(/^.*?: error \w+/gm)).toEqual([
      'a.ts(3,23): error TS7006',
      'a.ts(3,27): error TS990000',
      'a.ts(4,12): error TS990000',
      'a.ts(5,4): error TS7006',
    ]);
    expect(stdout).toContain('cannot be mixed');
  });

  test('syntax errors fail, also those that the expansion would cure', () => {
    const { stdout } = create({
      'a.ts': `${IMPORT}[1].map(fn($.));`,
      'b.ts': `${IMPORT}export const f = fn(1`,
      'c.ts': `${IMPORT}export const f = () => fn.async(await 1);`,
    }).check();
    expect(stdout.match(/^.*?: error \w+/gm)).toEqual([
      'a.ts(2,15): error TS1003',
      'b.ts(2,22): error TS990000',
      'c.ts(2,33): error TS990000',
    ]);
  });

  test('checks a file that only an import brings in', () => {
    const files = {
      'tsconfig.json': tsconfig({}, { files: ['a.ts'] }),
      'a.ts': "import './b.js';",
      'b.ts': TYPO,
    };
    expect(create(files).check().stdout).toBe(`b.ts${TYPO_ERROR}`);
  });

  test('what the expansion adds draws no diagnostic, since each is slow to take away', () => {
    const source = "import fn, { $ as it } from 'fn.macro';\n[1].map(fn({ it }));";
    const { text } = createVirtualFile(source, 'a.ts', 'checker');
    succeeds(create({ 'a.ts': text }, { noUnusedLocals: true }).tsc('--noEmit'));
  });

  test('reads a BOM and UTF-16 as tsc does', () => {
    const utf16 = () => Buffer.from(`\uFEFF${TYPO}`, 'utf16le');
    const files = { 'a.ts': `\uFEFF${TYPO}`, 'b.ts': utf16(), 'c.ts': utf16().swap16() };
    expect(create(files).check().stdout).toBe(
      `a.ts${TYPO_ERROR}b.ts${TYPO_ERROR}c.ts${TYPO_ERROR}`,
    );
  });

  test('reads UTF-16 with a stray last byte, as after `echo >> a.ts`', () => {
    const utf16 = () => Buffer.from(`\uFEFF${TYPO}`, 'utf16le');
    const files = {
      'a.ts': Buffer.from([...utf16(), 10]),
      'b.ts': Buffer.from([...utf16().swap16(), 10]),
    };
    expect(create(files).check()).toMatchObject({
      status: 1,
      stdout: `a.ts${TYPO_ERROR}b.ts${TYPO_ERROR}`,
    });
  });

  test('an error that has no file fails the check, and hides no other', () => {
    const project = create({ 'a.ts': `${RIGHT}export function f() { using x = null; }` });
    const missing = project.check();
    expect(missing).toMatchObject({
      status: 1,
      stdout: "error TS2318: Cannot find global type 'Disposable'.\n",
    });
    project.write('b.ts', TYPO);
    expect(project.check().stdout).toBe(`${missing.stdout}b.ts${TYPO_ERROR}`);
  });

  test('a long report reaches a pipe whole', () => {
    const run = create({ 'a.ts': IMPORT + '[1].map(fn($.nope));\n'.repeat(3000) }).check();
    expect(run.stdout.match(/TS2339/g)).toHaveLength(3000);
    expect(run.status).toBe(1);
  });

  test("one project's mistakes are not another's", () => {
    const project = create({
      'a/tsconfig.json': tsconfig({ outDir: 'out' }),
      'a/a.ts': `${IMPORT}[1].map(fn($.));`,
      'b/tsconfig.json': tsconfig({ outDir: 'out' }),
      'b/b.ts': RIGHT,
    });
    const { stdout } = project.check('-b', 'a', 'b', '--emitDeclarationOnly');
    expect(stdout.match(/^.*?: error \w+/gm)).toEqual(['a/a.ts(2,15): error TS1003']);
    expect(project.read('b/out/b.d.ts')).toContain('names: string[]');
  });

  test("--pretty shows the user's own line, in tsc's format", () => {
    const project = create({ 'a.ts': TYPO });
    expect(project.check('--pretty').output).toContain(
      `2 ${TYPO.split('\n')[1]}\n${' '.repeat(48)}~~~~\n`,
    );
    project.write('a.ts', 'export const a: string = 1;');
    const [ours, theirs] = [project.check('--pretty'), project.tsc('--noEmit', '--pretty')];
    expect(ours.stdout.split('Found')[0].trim()).toBe(theirs.stdout.split('Found')[0].trim());
  });

  describe('a solution', () => {
    const library = { composite: true, outDir: 'out' };
    const solution = files =>
      create({
        'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
        'tsconfig.app.json': tsconfig(
          { ...library, rootDir: 'app' },
          { include: ['app'], references: [{ path: 'lib' }] },
        ),
        'lib/tsconfig.json': tsconfig(library),
        'lib/a.ts': RIGHT,
        'app/b.ts': "import { names } from '../lib/a.js';\nexport const first = names[0];",
        ...files,
      });

    test('is checked through its references, whatever plain tsc left behind', () => {
      const project = solution({
        'app/c.ts': TYPO,
        'app/d.ts': "import { names } from '../lib/a.js';\nexport const n: number = names[0];",
      });
      succeeds(project.tsc('-b'));
      for (const args of [[], ['-b'], ['-p', 'tsconfig.app.json'], ['-b', '.', 'lib']]) {
        expect(project.check(...args)).toMatchObject({
          status: 1,
          stdout: `app/c.ts${TYPO_ERROR}app/d.ts(2,14): error TS2322: Type 'string' is not assignable to type 'number'.\n`,
        });
      }
    });

    test('emits exact declarations for each project', () => {
      const project = solution();
      succeeds(project.check('-b', '--emitDeclarationOnly'));
      expect(project.read('out/b.d.ts')).toBe('export declare const first: string;\n');
      expect(readdirSync(project.path('lib/out'))).toEqual(['a.d.ts']);
    });

    test("a referenced project's types are inferred under its own options", () => {
      const project = solution({
        'lib/tsconfig.json': tsconfig({ ...library, lib: ['es2023'] }),
        'lib/package.json': { type: 'module', exports: './out/a.js' },
        'lib/a.ts': `${IMPORT}export const last = [1].findLast(fn($ > 0));`,
        'app/b.ts': "import { last } from 'lib';\nexport const text: string | undefined = last;",
      });
      symlinkSync('../lib', project.path('node_modules/lib'));
      expect(project.check().stdout).toMatch(
        /^app\/b\.ts\(2,14\): error TS2322: Type 'number \| undefined'/,
      );
    });

    test('is checked as a whole when its declarations go elsewhere', () => {
      const project = solution();
      succeeds(project.check('-b', '--emitDeclarationOnly', '--outDir', 'types'));
      expect(readdirSync(project.path('types'))).toEqual(['a.d.ts', 'b.d.ts']);
      expect(project.read('types/b.d.ts')).toBe('export declare const first: string;\n');
    });

    test('fails on a missing reference', () => {
      const run = solution({
        'tsconfig.json': { files: [], references: [{ path: 'gone' }] },
      }).check();
      expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('gone') });
    });
  });

  test('emits to --outDir from a project with noEmit, unless noEmitOnError holds it back', () => {
    const project = create(
      { 'a.ts': `${RIGHT}export const f = fn(1, 2);` },
      { noEmit: true, noEmitOnError: true },
    );
    succeeds(project.check('--declaration', '--emitDeclarationOnly', '--outDir', 'types'));
    expect(project.read('types/a.d.ts')).toContain('names: string[]');
    project.write('a.ts', TYPO);
    expect(project.check('--emitDeclarationOnly', '--outDir', 'held').status).toBe(1);
    expect(existsSync(project.path('held'))).toBe(false);
  });

  test.for([
    ['no inputs', tsconfig({}, { include: ['nothing'] }), 'TS18003'],
    ['an unknown option', tsconfig({ nope: true }), 'TS5023'],
    ['broken JSON', '{ "compilerOptions": ', 'TS1'],
  ])('a configuration with %s fails', ([, config, code]) => {
    const run = create({ 'tsconfig.json': config, 'a.ts': RIGHT }).check();
    expect(run).toMatchObject({ status: 1, stdout: expect.stringContaining(code) });
  });

  test("errors in options have tsc's places", () => {
    const project = create({ 'a.ts': RIGHT }, { emitDecoratorMetadata: true, nope: 1 });
    expect(project.check().stdout).toMatch(/^tsconfig\.json\(.*TS5052/m);
    expect(project.check().stdout).toBe(project.tsc('--noEmit').stdout);
  });

  test("takes tsc's own flags", () => {
    const project = create(
      { 'a.ts': `${RIGHT}const unused = 1;`, 'b.d.ts': 'export const b: Nope;' },
      { skipLibCheck: false, composite: true },
    );
    expect(project.check().stdout).toMatch(/^b\.d\.ts/);
    succeeds(project.check('--skipLibCheck', '--composite', 'false'));
    expect(
      project.check('-b', '--force', '--incremental', '--skipLibCheck', '.', '--noUnusedLocals')
        .stdout,
    ).toMatch(/^a\.ts\(3,7\): error TS6133[^\n]*\n$/);
    expect(project.check('--nope')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("'--nope'"),
    });
  });

  test('an error in declarations is not masked by one that is hidden', () => {
    const source = `${IMPORT}export const f = fn(1, 2), a = class { private p = 1; };`;
    expect(create({ 'a.ts': source }, { declaration: true }).check().stdout).toMatch(
      /^a\.ts\(2,28\): error TS4094/,
    );
  });

  test('an error about a whole arrow is at its call', () => {
    expect(
      create({ 'a.ts': `${IMPORT}[1].at(fn($));` })
        .check()
        .stdout.match(/\(.*?\): error \w+/g),
    ).toEqual(['(2,8): error TS2345', '(2,11): error TS7006']);
  });

  test('says which command emits, and which one checks components', () => {
    const project = create({ 'a.ts': RIGHT, 'A.svelte': '' }, { outDir: 'out' });
    const { status, stderr } = project.check();
    expect([status, stderr.match(/`.*`/g)]).toEqual([
      0,
      ['`fn-macro run svelte-check`', '`fn-macro run tsc`'],
    ]);
  });

  test('--watch sees changed and new files', async () => {
    const project = create({
      'src/a.ts': TYPO,
      'src/tsconfig.json': { extends: '../base' },
      'base.json': tsconfig(),
    });
    const { prints } = project.start([CLI, 'check', '--watch', '-p', 'src']);

    await prints(/a\.ts\(2,47\)[^]*Found 1 error\. Watching/);
    project.write('src/a.ts', RIGHT);
    await prints(/Found 0 errors\. Watching/);
    project.write('src/deep/b.ts', TYPO);
    await prints(/deep\/b\.ts\(2,47\)/);
    project.write('base.json', tsconfig({}, { files: ['src/a.ts'] }));
    await prints(/Found 0 errors/);
  });
});

test('--watch sees packages that appear, and files outside the project', async () => {
  const project = createTypedProject('7.1', {
    'app/package.json': { type: 'module' },
    'app/tsconfig.json': tsconfig({}, { include: ['.', '../common'] }),
    'app/a.ts': "export * from 'linked';\nexport * from 'missing';",
    'common/a.ts': '',
    'linked/package.json': { types: 'dist/index.d.ts' },
  });
  symlinkSync('../linked', project.path('node_modules/linked'));
  const { prints } = project.start([CLI, 'check', '--watch', '-p', 'app']);
  await prints(/Found 2 errors/);
  project.write('linked/dist/index.d.ts', 'export {};');
  await prints(/Found 1 error/);
  project.write('node_modules/missing/index.d.ts', 'export {};');
  project.write('node_modules/missing/package.json', { types: 'index.d.ts' });
  await prints(/Found 0 errors/);
  project.write('common/b.ts', TYPO);
  await prints(`common/b.ts${TYPO_ERROR}`);
});

test('a Vue project is checked with its own vue-tsc', () => {
  const project = createTypedProject('6.0', {
    'tsconfig.json': tsconfig({ module: 'preserve', noEmit: true }, { include: ['*.ts', '*.vue'] }),
    'main.ts': "export { default } from './App.vue';",
    'App.vue': `<script setup lang="ts">${TYPO.replace('export', '      ')}</script>`,
  });
  expect(project.check()).toMatchObject({ status: 1, output: `App.vue${TYPO_ERROR}` });
});
