import { existsSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { CLI, COMPILERS, tsconfigWithoutDom as tsconfig } from '../support.js';
import { createTwins, filesIn } from './twins.js';

const NAMES = '§\nexport const names = (users: { name: string }[]) => users.map(«$.name»);\n';
const TYPO = NAMES.replace('$.name', '$.nmae');
const COLUMN = TYPO.split('\n')[1].indexOf('«') + 'fn($.'.length + 1;

describe.for(Object.keys(COMPILERS))('tsc %s', version => {
  test("builds the recipe's library as it builds the twin", () => {
    const options = {
      outDir: 'dist',
      rootDir: 'src',
      declaration: true,
      sourceMap: true,
      declarationMap: true,
    };
    const [macro, twin] = createTwins(
      {
        ...recipe('A library built by tsc', 'docs/run.md'),
        'tsconfig.json': tsconfig(options, { include: ['src'] }),
        'src/names.ts': NAMES,
        // Its type is named after a package that only a dependency depends on.
        'src/made.ts': "import { make } from 'direct';\nexport const made = make();",
        'node_modules/direct/index.d.ts': "export function make(): import('hoisted').Made;",
        'node_modules/direct/package.json': { name: 'direct', version: '1.0.0' },
        'node_modules/hoisted/index.d.ts': 'export interface Made { id: 1 }',
        'node_modules/hoisted/package.json': { name: 'hoisted', version: '1.0.0' },
      },
      version,
    );
    // Plain tsc has been here first.
    macro.tsc();
    succeeds(macro.run('npm', ['run', 'build']));
    succeeds(twin.tsc());
    expect(filesIn(macro, 'dist')).toEqual(filesIn(twin, 'dist'));
    const use =
      "import('./dist/names.js').then(({ names }) => console.log(names([{ name: 'a' }])))";
    expect(succeeds(macro.node('-e', use))).toBe("[ 'a' ]\n");
  });

  test('replaces what plain tsc left in a folder that only a flag names', () => {
    const [project] = createTwins(
      { 'tsconfig.json': tsconfig({ rootDir: 'src' }, { include: ['src'] }), 'src/a.ts': NAMES },
      version,
    );
    project.tsc('--outDir', 'lib');
    expect(project.read('lib/a.js')).toContain('fn($.name)');
    expect(project.mirror('tsc', '--outDir', 'lib')).toMatchObject({ status: 0, output: '' });
    expect(project.read('lib/a.js')).toContain('$ => $.name');
  });

  test("-b fails where the twin does, at the user's column, whatever plain tsc has noted", () => {
    const config = (name, references) =>
      tsconfig(
        {
          composite: true,
          outDir: 'out',
          tsBuildInfoFile: `../node_modules/.tmp/${name}.tsbuildinfo`,
        },
        { references },
      );
    const [macro, twin] = createTwins(
      {
        'tsconfig.json': { files: [], references: [{ path: 'app' }] },
        'lib/tsconfig.json': config('lib'),
        'lib/package.json': { type: 'module', exports: './out/a.js' },
        'lib/a.ts': NAMES,
        'app/tsconfig.json': config('app', [{ path: '../lib' }]),
        'app/a.ts': TYPO,
        'app/b.ts': "import { names } from 'lib';\nnames([])[0].nope;",
      },
      version,
    );
    for (const project of [macro, twin]) symlinkSync('../lib', project.path('node_modules/lib'));
    succeeds(macro.tsc('-b'));
    const { status, stdout } = twin.tsc('-b');
    expect(stdout).toMatch(/app\/a\.ts.*\napp\/b\.ts/);
    expect(macro.mirror('tsc', '-b')).toMatchObject({
      status,
      stdout: stdout.replace(/\(2,\d+/, `(2,${COLUMN}`),
    });
    expect(macro.mirror('tsc', '-b', '--pretty').output).toContain(`app/a.ts:2:${COLUMN} - error`);
    expect(filesIn(macro, 'lib/out')).toEqual(filesIn(twin, 'lib/out'));
  });

  test('-w sees changes, and its output arrives while it runs', async () => {
    const [project] = createTwins(
      { 'tsconfig.json': tsconfig({ outDir: 'dist', rootDir: 'src' }), 'src/a.ts': TYPO },
      version,
    );
    const { prints } = project.start([CLI, 'run', 'tsc', '-w', '--preserveWatchOutput']);
    await prints(new RegExp(`a\\.ts\\(2,${COLUMN}\\)[^]*Found 1 error`));
    project.write('src/a.ts', project.read('src/a.ts').replace('nmae', 'name'));
    await prints(/Found 0 errors/);
    await expect
      .poll(() => existsSync(project.path('dist/a.js')) && project.read('dist/a.js'), {
        timeout: 20_000,
      })
      .toContain('$ => $.name');
  });
});
