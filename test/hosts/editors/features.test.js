import { describe, expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { testFeatures } from '../../editors/in-one-project.js';
import { ROOT_TYPESCRIPTS } from '../../support/typed-project.js';
import { createTypedProject, tsconfig, TYPESCRIPTS } from '../support.js';
import { compilerOptions, documentOf, FILES, HEAD, start } from '../../editors/project.js';

const VERSIONS = [...Object.keys(TYPESCRIPTS), '7.0'];

// `npm test` has the other versions.
describe.for(VERSIONS.filter(version => !(version in ROOT_TYPESCRIPTS)))('TypeScript %s', version =>
  testFeatures(version, createTypedProject),
);

describe.for(VERSIONS)('TypeScript %s, in a project of its own', version => {
  async function open(files) {
    const project = createTypedProject(version, { ...FILES, ...files });
    const editor = await start(version, project);
    onTestFinished(() => editor.stop());
    return { project, editor };
  }

  test('`fn` offers its import, in a project that has none yet', async () => {
    const { editor } = await open({ 'closed.ts': '' });
    const head = "import { users } from './users.js';\n";
    const added = (text, edits) => TextDocument.applyEdits(documentOf(text), edits);
    const wanted = `import fn from 'fn.macro';\n${head}`;

    await editor.open('open.ts', `${head}users.map(fn(`);
    const unknown = (await editor.diagnostics('open.ts')).find(({ code }) => code === 2304);
    const [fix] = await editor.fixes(unknown);
    expect(added(`${head}users.map(fn(`, fix)).toBe(`${wanted}users.map(fn(`);

    await editor.close('open.ts');
    await editor.open('open.ts', `${head}users.map(f);\nusers.f;`);
    const edits = await editor.autoImport({ file: 'open.ts', line: 1, character: 11 }, 'fn');
    expect(added(head, edits)).toBe(wanted);
    expect(await editor.complete({ file: 'open.ts', line: 2, character: 7 })).not.toContain('fn');
  });

  test('completion works among unclosed JSX tags', async () => {
    const options = { ...compilerOptions, jsx: 'preserve' };
    const { editor } = await open({ 'tsconfig.json': tsconfig(options), 'a.tsx': '' });
    for (const line of [
      '<ul>{users.map(fn(<li key={$.|}))}</ul>',
      '<ul>{users.map(fn(<li>{$.|}))}</ul>',
      'users.map(fn(<li>{$.|}));\nconst after = 1;',
      '<div><b>{users.map(fn($.|))}</div>;',
      'const a = <>\n{users.map(fn($.|\n</>;',
      'users.map(fn(<>{$.|}));',
      '<ul>{users.map(fn(<>{$.|}))}</ul>',
      'import { a } from \nusers.map(fn($.|))',
    ]) {
      const text = HEAD + line;
      await editor.open('a.tsx', text.replace('|', ''));
      const names = await editor.complete({
        file: 'a.tsx',
        ...documentOf(text).positionAt(text.indexOf('|')),
      });
      expect(names?.sort(), line).toEqual(['age', 'name']);
      await editor.close('a.tsx');
    }
  });

  test.for([{}, { paths: { '#/*': ['./*'] } }])(
    'rename is right in a hidden folder, and beside a project without the plugin: %j',
    async more => {
      const files = {
        'tsconfig.json': tsconfig(
          { ...compilerOptions, composite: true, ...more },
          { include: ['*.ts', '.hidden/*'] },
        ),
        '.hidden/a.ts': `import fn from 'fn.macro';\nimport { users } from '${more.paths ? '#' : '..'}/users.js';\nusers.map(fn($.age));`,
        'app/tsconfig.json': tsconfig({}, { references: [{ path: '..' }] }),
        'app/b.ts': "import { users } from '../users.js';\nimport '../closed.js';\nusers[0].age;",
      };
      const { project, editor } = await open(files);
      for (const file of ['app/b.ts', 'closed.ts']) await editor.open(file, project.read(file));
      const edits = await editor.rename({ file: 'app/b.ts', line: 2, character: 10 }, 'years');
      const found = edits.map(
        ({ file, range }) => `${file} ${documentOf(project.read(file)).getText(range)}`,
      );
      expect(found.sort()).toEqual([
        '.hidden/a.ts age',
        'app/b.ts age',
        'closed.ts age',
        'users.ts age',
      ]);
    },
  );

  test("a fault of ours is logged, and TypeScript's own answer given", async () => {
    const faulty = createTypedProject(version, {
      ...FILES,
      // Only our code sorts edits, and only for this file.
      'fault.cjs': `const { sort } = Array.prototype;
        Array.prototype.sort = function (by) { if (this[0]?.text === '$ => ') throw new Error('planted'); return sort.call(this, by); };`,
    });
    const other = await start(version, faulty, ['--require', './fault.cjs']);
    onTestFinished(() => other.stop());
    await other.open('open.ts', `${HEAD}users.map(fn($.age));`);
    expect(await other.hover({ file: 'open.ts', line: 2, character: 13 })).toContain('$: any');
    expect(other.log()).toContain('fn.macro: Error: planted');
  });
});
