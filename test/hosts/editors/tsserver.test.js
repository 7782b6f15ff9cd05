import { basename } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createTypedProject, tsconfig } from '../support.js';
import { startTsserver } from '../../editors/clients.js';
import { documentOf, FILES, HEAD } from '../../editors/project.js';

describe.for(['5.9', '6.0'])('tsserver %s', version => {
  let editor;
  beforeAll(async () => (editor = await startTsserver(createTypedProject(version, FILES).dir)));
  afterAll(() => editor.stop());

  /** Refactors the text between two `|`. */
  async function refactor(marked, name, action = name) {
    const text = marked.replaceAll('|', '');
    const [start, end] = [marked.indexOf('|'), marked.lastIndexOf('|') - 1].map(offset =>
      documentOf(text).positionAt(offset),
    );
    await editor.open('open.ts', text);
    return editor.request('getEditsForRefactor', {
      file: 'open.ts',
      startLine: start.line + 1,
      endLine: end.line + 1,
      startOffset: start.character + 1,
      endOffset: end.character + 1,
      refactor: name,
      action,
    });
  }
  const extract = marked => refactor(marked, 'Extract Symbol', 'constant_scope_0');

  test('withholds a refactoring that would take `$` out of its call', async () => {
    expect((await extract(`${HEAD}users.map(fn(|$.age| + 1));`)).edits).toEqual([]);
  });

  test('after a refactoring, the cursor is on the new name', async () => {
    const source = `${HEAD}users.sort(fn($2.age));\nusers.map(fn($3));\nMath.abs(|1 + 2|);`;
    expect((await extract(source)).renameLocation).toEqual({ line: 6, offset: 10 });
  });

  test('the last statement can be moved', async () => {
    const source = `${HEAD}users.map(fn($.age));\n|export function last() {}|\n`;
    const { edits } = await refactor(source, 'Move to a new file');
    expect(edits.map(({ fileName }) => basename(fileName))).toEqual(['open.ts', 'last.ts']);
  });

  test('a file without semicolons is given none', async () => {
    const text = `${HEAD}users.map(fn($.age))\n`.replaceAll(';', '');
    await editor.open('open.ts', text);
    expect(TextDocument.applyEdits(documentOf(text), await editor.organizeImports('open.ts'))).toBe(
      text,
    );
  });
});

test.for([
  ['fn.macro/typescript', '@styled/typescript-styled-plugin'],
  ['@styled/typescript-styled-plugin', 'fn.macro/typescript'],
])("another plugin's underline and completions are in their place: %s, %s", async names => {
  const project = createTypedProject('6.0', {
    ...FILES,
    'tsconfig.json': tsconfig({ plugins: names.map(name => ({ name })) }),
  });
  const editor = await startTsserver(project.dir);
  onTestFinished(() => editor.stop());
  const text = `${HEAD}users.sort(fn($2.age));\ndeclare const css: any;\ncss`.concat(
    '`\n  colour: red;\n`;',
  );
  await editor.open('open.ts', text);
  const found = await editor.diagnostics('open.ts');
  expect(found.map(({ range }) => documentOf(text).getText(range))).toEqual(['colour']);
  const inProperty = documentOf(text).positionAt(text.indexOf('colour') + 3);
  expect(await editor.complete({ file: 'open.ts', ...inProperty })).toContain('color');
});
