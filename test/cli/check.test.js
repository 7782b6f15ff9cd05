import { describe, expect, test } from 'vitest';
import { MISTAKE, succeeds } from '../support/project.js';
import { createTypedProject, ROOT_TYPESCRIPTS, tsconfig } from '../support/typed-project.js';

const RIGHT = "import fn from 'fn.macro';\nexport const names = [{ name: 'a' }].map(fn($.name));\n";
const TYPO = RIGHT.replace('$.name', '$.nope');
/** The smallest library, since reading it is most of tsc's work. */
const config = (options, more) => tsconfig({ lib: ['es5'], ...options }, more);

describe.for(Object.keys(ROOT_TYPESCRIPTS))('TypeScript %s', version => {
  test("reports a type error in a call, the macro's own error and a forgotten `fn`", () => {
    const { status, stdout } = createTypedProject(version, {
      'tsconfig.json': config(),
      'mixed.ts': MISTAKE,
      'right.ts': RIGHT,
      'stray.ts': 'export const all = [1].map($.name);',
      'typo.ts': TYPO,
    }).check();
    expect(stdout.match(/^.*?: error \w+/gm).sort()).toEqual([
      'mixed.ts(3,23): error TS7006',
      'mixed.ts(3,27): error TS990000',
      'stray.ts(1,28): error TS990000',
      'typo.ts(2,47): error TS2339',
    ]);
    expect(status).toBe(1);
  });
});

test('emits exact declarations through a reference', () => {
  const library = { composite: true, outDir: 'out' };
  const project = createTypedProject('7.1', {
    'tsconfig.json': config(library, { files: ['b.ts'], references: [{ path: 'lib' }] }),
    'b.ts': "import { names } from './lib/a.js';\nexport const first = names[0];",
    'lib/tsconfig.json': config(library),
    'lib/a.ts': RIGHT,
  });
  succeeds(project.check('-b', '--emitDeclarationOnly'));
  expect(project.read('out/b.d.ts')).toBe('export declare const first: string;\n');
});

test("--pretty shows the user's own line", () => {
  const project = createTypedProject('7.1', { 'tsconfig.json': config(), 'a.ts': TYPO });
  expect(project.check('--pretty').output.replaceAll('\r', '')).toContain(
    `2 ${TYPO.split('\n')[1]}\n${' '.repeat(48)}~~~~\n`,
  );
});

test('a `fn` that is forgotten beside a call is reported, also after a clean check', () => {
  const project = createTypedProject('7.1', { 'tsconfig.json': config(), 'a.ts': RIGHT });
  succeeds(project.check());
  project.write('a.ts', `${RIGHT}names.map($.length);\n`);
  expect(project.check().stdout).toMatch(/^a\.ts\(3,11\): error TS990000/);
});
