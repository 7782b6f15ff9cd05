// `check` on projects that were never built, against `tsc -b` on their hand-written twins.
import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI } from '../../support/pack.js';
import { createTypedProject, tsconfigWithoutDom as tsconfig, COMPILERS } from '../support.js';

const library = (options, more) => tsconfig({ composite: true, outDir: 'out', ...options }, more);
const app = (options, references = ['lib']) =>
  tsconfig(
    { noEmit: true, ...options },
    { include: ['app'], references: references.map(path => ({ path })) },
  );
const PACKAGE_JSON = { type: 'module', exports: './out/a.js' };
const LENGTHS = "export const a = ['a'].map(«$.length»);";
const USES = from => `import { a } from '${from}';\na.nope;`;

/** `«body»` is a call or an arrow. `codes` are those that tsc must report. */
const CASES = {
  'JavaScript is typed under its own options': {
    files: {
      'tsconfig.json': app({ allowJs: true }),
      'lib/tsconfig.json': library({ allowJs: true, lib: ['es2023'] }),
      'lib/a.js': 'export const a = [1].findLast(«$ > 0») ?? 0;',
      'app/b.ts': USES('../lib/a.js'),
    },
    codes: [2339],
  },
  'old output is not trusted, though the options ask for output': {
    files: {
      'tsconfig.json': app({ disableSourceOfProjectReferenceRedirect: true }),
      'lib/a.ts': LENGTHS,
      'lib/out/a.d.ts': 'export const a: any;',
      'app/b.ts': USES('../lib/a.js'),
    },
    codes: [2339],
  },
  'a const enum that is preserved may be used': {
    files: {
      'tsconfig.json': app({ isolatedModules: true }),
      'lib/tsconfig.json': library({ preserveConstEnums: true }),
      'lib/a.ts': 'export const enum a { one }',
      'app/b.ts': `${USES('../lib/a.js')}\na.one;`,
    },
    codes: [2339],
  },
  'declarations are checked without skipLibCheck': {
    files: {
      'tsconfig.json': app({ skipLibCheck: false }),
      'lib/tsconfig.json': library({ lib: ['es2022', 'dom'] }),
      'lib/a.ts': 'export const a = [document].map(«$.body»);',
      'app/b.ts': "import '../lib/a.js';",
    },
    codes: [2304],
  },
  'the reason for missing declarations is shown': {
    files: {
      'lib/a.ts': 'export const a = class { private p = 1; };\nconst b: string = 1;',
      'app/b.ts': USES('../lib/a.js'),
    },
    codes: [4094, 2322],
    // Its `tsc -b` holds the first back while there is the second.
    argsIn55: ['-p', 'lib'],
    // Whether tsc goes on to the importer depends on its version.
    only: /^lib\//,
  },
  'a linked package may hand on its JSON': {
    files: {
      'lib/tsconfig.json': library({ resolveJsonModule: true }, { files: ['a.ts', 'a.json'] }),
      'lib/a.json': '{ "id": 1 }',
      'lib/a.ts': "import a from './a.json' with { type: 'json' };\nexport { a };",
      'app/b.ts': USES('lib'),
    },
    links: { 'node_modules/lib': 'lib' },
    codes: [2339],
    codesIn55: [],
  },
  'packages are found through scoped, nested and indirect links': {
    files: {
      'lib/tsconfig.json': library({}, { references: [{ path: '../base' }] }),
      'lib/a.ts': "export * from 'other-name';",
      'base/tsconfig.json': library(),
      'base/package.json': PACKAGE_JSON,
      'base/a.ts': LENGTHS,
      'app/b.ts': USES('@our/lib'),
    },
    links: { 'app/node_modules/@our/lib': 'lib', 'lib/node_modules/other-name': 'base' },
    codes: [2339],
  },
  'a reference may itself go through a link': {
    files: {
      'tsconfig.json': app({}, ['node_modules/lib']),
      'lib/a.ts': LENGTHS,
      'app/b.ts': USES('lib'),
    },
    links: { 'node_modules/lib': 'lib' },
    codes: [2339],
  },
};

const SIDES = {
  macro: text => `import fn from 'fn.macro';\n${text.replace(/«(.*?)»/g, 'fn($1)')}`,
  arrow: text => `\n${text.replace(/«(.*?)»/g, '$$ => $1')}`,
};

describe.for(Object.keys(COMPILERS))('TypeScript %s', version => {
  test.for(Object.entries(CASES))(
    '%s',
    ([, { files, links = {}, codes, codesIn55 = codes, argsIn55 = ['-b'], only = /./ }]) => {
      const [macro, twin] = Object.values(SIDES).map(spell => {
        const project = createTypedProject(version, {
          'tsconfig.json': app(),
          'lib/tsconfig.json': library(),
          'lib/package.json': PACKAGE_JSON,
          ...files,
        });
        for (const [name, text] of Object.entries(files)) {
          if (String(text).includes('«')) project.write(name, spell(text));
        }
        for (const [link, target] of Object.entries(links)) {
          mkdirSync(dirname(project.path(link)), { recursive: true });
          symlinkSync(project.path(target), project.path(link));
        }
        return project;
      });
      const linesOf = ({ stdout }, { dir }) =>
        stdout
          .replaceAll(dir, '')
          .split('\n')
          .filter(line => only.test(line));

      const expected = linesOf(twin.tsc(...(version === '5.5' ? argsIn55 : ['-b'])), twin);
      const wanted = version === '5.5' ? codesIn55 : codes;
      expect((expected.join().match(/(?<=error TS)\d+/g) ?? []).map(Number)).toEqual(wanted);
      const run = macro.check();
      expect(linesOf(run, macro)).toEqual(expected);
      expect(run.status).toBe(wanted.length > 0 ? 1 : 0);
    },
  );
});

describe.for(['6.0', '7.1'])('TypeScript %s', version => {
  test.for([
    ['an inherited outDir', 'lib', () => ({ extends: '../base.json' })],
    ['an absolute outDir', 'lib', ({ dir }) => library({ outDir: `${dir}/elsewhere` })],
    ['build info', 'lib', () => library({ tsBuildInfoFile: 'huge/info' })],
    ['an installed project', 'node_modules/lib', () => library()],
  ])('check writes nothing through a link: %s', ([, folder, configIn]) => {
    const project = createTypedProject(version, {
      'root/package.json': { type: 'module' },
      'root/.gitignore': 'huge',
      'root/tsconfig.json': app({}, [folder]),
      'root/base.json': library({ outDir: '${configDir}/huge' }),
      'root/app/b.ts': 'export {};',
      [`root/${folder}/a.ts`]: 'export const a = 1;',
      [`root/${folder}/huge/data`]: Buffer.alloc(51 * 2 ** 20),
    });
    project.write(`root/${folder}/tsconfig.json`, configIn(project));
    const list = () => project.run('find', ['.', '-type', 'f']).stdout;
    const before = list();
    expect(project.check('-p', 'root', '--noEmit')).toMatchObject({ status: 0, output: '' });
    expect(list()).toBe(before);
  });

  test('an inherited baseUrl and a flag may name places outside the package', () => {
    const project = createTypedProject(version, {
      'base.json': tsconfig(
        version === '6.0'
          ? { baseUrl: '.', ignoreDeprecations: '6.0' }
          : { paths: { '*': ['./*'] } },
      ),
      'app/package.json': { type: 'module' },
      'app/tsconfig.json': { extends: '../base.json' },
      'app/a.ts': "import { a } from 'shared/a.js';\nconst b: Own = a[0]!;",
      'shared/a.ts': "import fn from 'fn.macro';\nexport const a = ['a'].map(fn($.length));",
      'types/own/index.d.ts': 'type Own = string;',
    });
    const args = [CLI, 'check', '--typeRoots', '../types', '--types', 'own'];
    const { output } = project.run(process.execPath, args, { cwd: project.path('app') });
    expect(output.match(/TS\d+/g)).toEqual(['TS2322']);
  });

  test('a tsconfig file that is a link names files from where the link is', () => {
    const project = createTypedProject(version, {
      'shared/tsconfig.json': tsconfig({}, { include: ['src'] }),
      'shared/src/a.ts': 'export {};',
      'src/a.ts': "import fn from 'fn.macro';\n[1].map(fn($.nope));",
    });
    symlinkSync('shared/tsconfig.json', project.path('tsconfig.json'));
    expect(project.check().output).toMatch(/^src\/a\.ts\(2,14\): error TS2339/);
  });
});
