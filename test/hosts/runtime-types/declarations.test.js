import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { createProject, installed, TYPESCRIPTS } from '../support.js';

const ACCEPTED = readFileSync(new URL('accepted.ts', import.meta.url), 'utf8');
const STRICT = { strict: true, noEmit: true, target: 'es2022', types: [], skipLibCheck: false };
const RESOLUTIONS = {
  nodenext: { module: 'nodenext' },
  bundler: { module: 'preserve', moduleResolution: 'bundler' },
};

describe.for(Object.entries(TYPESCRIPTS))('TypeScript %s', ([, name]) => {
  const check = (compilerOptions, files) =>
    createProject({
      'tsconfig.json': { compilerOptions: { ...STRICT, ...compilerOptions } },
      ...files,
    }).node(installed(`${name}/bin/tsc`));

  describe.for(Object.keys(RESOLUTIONS))('%s', resolution => {
    const options = RESOLUTIONS[resolution];

    test('the default import alone, in an ES module', () => {
      expect(check(options, { 'a.mts': ACCEPTED })).toMatchObject({ output: '', status: 0 });
    });

    test('CommonJS', () => {
      const files = {
        'a.cts': ACCEPTED.replace('(await Promise.resolve(1))', '1'),
        'b.cts': "import fn = require('fn.macro');\nexport const n: number = fn($ * 2)(1);",
        'c.cts': "import { fn, $ as it } from 'fn.macro';\nexport const n: number = fn(it * 2)(1);",
      };
      expect(check(options, files)).toMatchObject({ output: '', status: 0 });
    });

    test('beside @types/jquery, with the recipe', () => {
      const source = `import fn, { $1 } from 'fn.macro';
        export const texts: string[] = ['p'].map(fn($($1).text()));
        // @ts-expect-error: no global placeholder is declared
        fn($2);`;
      const { compilerOptions } = JSON.parse(
        recipe('Beside jQuery', 'docs/types.md')['tsconfig.json'],
      );
      const run = check(
        { ...options, ...compilerOptions, types: ['jquery'] },
        { 'a.mts': source, 'b.cts': source },
      );
      expect(run).toMatchObject({ output: '', status: 0 });
    });
  });
});

test('hovers carry a description and an example', () => {
  const source = `import fn, { $1 } from 'fn.macro';\nfn($); fn.call(String, $1); fn.async($rest);`;
  const file = createProject({ 'a.ts': source }).path('a.ts');
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: name => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, types: [] }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  for (const token of ['fn($)', '$);', 'call', '$1)', 'async', '$rest']) {
    const { documentation, tags = [] } = service.getQuickInfoAtPosition(
      file,
      source.indexOf(token),
    );
    const text = ts.displayPartsToString([...documentation, ...tags.flatMap(tag => tag.text)]);
    expect(text, token).toMatch(/^[A-Z]\w+ [^]*fn(\.\w+)?\(/);
  }
});
