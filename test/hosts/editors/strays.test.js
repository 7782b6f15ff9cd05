// A forgotten `fn`, in each tool that runs TypeScript.
import { describe, expect, onTestFinished, test } from 'vitest';
import { createTypedProject, tsconfig, TYPESCRIPTS } from '../support.js';
import { compilerOptions, documentOf, start } from '../../editors/project.js';

const SOURCES = {
  'a.ts': "import fn from 'fn.macro';\nexport const a = ['a'].map(fn($ + 1)).map($.length);\n",
  'b.ts': 'export const b = [1].map($.name).sort($1.age);\n',
};
const create = (version, files, options) =>
  createTypedProject(version, {
    'tsconfig.json': tsconfig({ ...compilerOptions, lib: ['es5'], ...options }),
    ...SOURCES,
    ...files,
  });

const OUTSIDE = /^(\S+): error TS(\d+): The placeholder `(.+?)` is outside every `fn\(...\)`.*\n/gm;
const summarize = ({ stdout }) => stdout.replace(OUTSIDE, '$1 $2 $3;');

describe.for(Object.keys(TYPESCRIPTS))('TypeScript %s', version => {
  test('check reports it, unless the name is a real global', () => {
    const project = create(version);
    const result = project.check();
    expect(summarize(result)).toBe('a.ts(2,43) 990000 $;b.ts(1,26) 990000 $;b.ts(1,39) 990000 $1;');
    expect(result.status).toBe(1);
    project.write('globals.d.ts', 'declare var $: any;');
    expect(summarize(project.check())).toBe('b.ts(1,39) 990000 $1;');
  });

  test('so does the editor', async () => {
    const editor = await start(version, create(version, { 'globals.d.ts': '' }));
    onTestFinished(() => editor.stop());
    const errorsIn = async file =>
      (await editor.diagnostics(file)).map(
        ({ code, range }) => `${code} ${documentOf(SOURCES[file]).getText(range)}`,
      );
    for (const [file, text] of Object.entries(SOURCES)) await editor.open(file, text);
    expect(await errorsIn('a.ts')).toEqual(['990000 $']);
    expect(await errorsIn('b.ts')).toEqual(['990000 $', '990000 $1']);
    await editor.open('globals.d.ts', 'declare var $: any;');
    expect(await errorsIn('a.ts')).toEqual([]);
    expect(await errorsIn('b.ts')).toEqual(['990000 $1']);
  });

  test('`run tsc` advises the types of jQuery only where it is used', () => {
    const project = create(version, { 'c.ts': "export const c = $('a');" }, { noEmit: true });
    expect(summarize(project.mirror('tsc'))).toMatch(
      /^a.ts\(2,43\) \d+ \$;b.ts\(1,26\) \d+ \$;b.ts\(1,39\) \d+ \$1;c.ts.*@types\/jquery/,
    );
  });
});

test("check accepts jQuery's types, and replaces tsc's error if our globals are off", () => {
  const options = { types: ['jquery'], customConditions: ['fn.macro/no-globals'] };
  const project = create(
    '7.1',
    { 'a.ts': '', 'b.ts': 'alert($.support + $1);' },
    { ...options, lib: ['es5', 'dom'] },
  );
  expect(summarize(project.check())).toBe('b.ts(1,19) 990000 $1;');
});
