import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { recipe } from '../support/docs.js';
import { succeeds } from '../support/project.js';
import { CLI, createTypedProject, onPath, tsconfig, TYPESCRIPTS } from './support.js';
import { startLanguageServer, startTsserver } from './typescript/editors.js';

const HEAD = "import fn from 'fn.macro';\nimport { users } from './users.js';\n";
const { compilerOptions } = JSON.parse(
  recipe('In the editor, with TypeScript 5.9 or 6.0', 'docs/types.md')['tsconfig.json'],
);
const FILES = {
  'tsconfig.json': tsconfig({ ...compilerOptions, noUnusedLocals: true }),
  'users.ts':
    'export interface User { name: string; age: number }\nexport declare const users: User[], helper: 1;',
  'closed.ts': `${HEAD}export const names = ['é😀', ...users.map(fn($.name))], ages = users.map(fn.call('+', $.age, 1));`,
  'open.ts': '',
};

const documentOf = text => TextDocument.create('', '', 0, text);

function start(version, project, nodeArgs = []) {
  return version === '7.1'
    ? startLanguageServer(project.dir, [...nodeArgs, CLI, 'lsp', '--stdio'])
    : startTsserver(project.dir, nodeArgs);
}

describe.for(Object.keys(TYPESCRIPTS))('TypeScript %s', version => {
  let project, editor;
  let text = '';
  beforeAll(async () => {
    project = createTypedProject(version, FILES);
    editor = await start(version, project);
    await editor.open('open.ts', text);
  });
  afterAll(() => {
    editor.stop();
    expect(editor.log().match(/fn\.macro: .*/g)).toBeNull();
  });

  /** Replaces the open file's text, and gives the place of its `|`. */
  async function type(marked) {
    const end = documentOf(text).positionAt(text.length);
    text = marked.replace('|', '');
    await editor.change({
      file: 'open.ts',
      range: { start: { line: 0, character: 0 }, end },
      newText: text,
    });
    return { file: 'open.ts', ...documentOf(text).positionAt(marked.indexOf('|')) };
  }
  const contentOf = file => documentOf(file === 'open.ts' ? text : project.read(file));
  const textAt = ({ file, range }) => contentOf(file).getText(range);
  const applied = (edits, file = 'open.ts') =>
    TextDocument.applyEdits(
      contentOf(file),
      edits.filter(edit => edit.file === file),
    );
  const problems = async () =>
    (await editor.diagnostics('open.ts')).map(each => [each.code, textAt(each)]);

  test('adding and removing the import take effect at once', async () => {
    const body = "import { users } from './users.js';\nusers.map(fn(|$.age));";
    expect(await editor.hover(await type(body))).toContain('$: any');
    expect(await editor.hover(await type(`import fn from 'fn.macro';\n${body}`))).toContain(
      '(parameter) $: User',
    );
    expect(await editor.hover(await type(body))).toContain('$: any');
  });

  test.for([
    ["['é😀', users.map(fn($.age + $|2))]", '$2: number'],
    ['users.map(fn([$.age].map(fn($|))))', '$: number'],
    ['users.map(f|n($.age))', 'fn'],
    ['const r|esult = users.map(fn($.name))', 'result: string[]'],
  ])('hover in %s', async ([line, shown]) => {
    expect(await editor.hover(await type(HEAD + line))).toContain(shown);
  });

  test('a file without the macro sees exact types from a closed one', async () => {
    expect(await editor.hover(await type("import { ages } from './closed.js';\n|ages;"))).toContain(
      'number[]',
    );
  });

  test.for([
    'users.map(fn($.|))',
    'users.map(fn($.|',
    'users.map(fn($.|)',
    'users.map(fn($.n|',
    'users.map(fn($?.|));',
    'function f() {\n  return users.map(fn($.|\n}\nconst after = 1;',
    'users.map(fn($.|\nconst after = users.map(fn($.age));',
    'users.map(fn({ a: [$.| ))',
    'users.map(fn(`${$.|}`))',
    "users.reduce(fn.call('+', $1, $2.|), 0)",
    "users.filter(fn.call('>', $.|))",
    'import { helper }\nusers.map(fn($.|))',
    'const = ;\nlet a = "open\n}\nusers.map(fn($.|))',
  ])('completion in %j', async line => {
    expect((await editor.complete(await type(HEAD + line))).sort()).toEqual(['age', 'name']);
  });

  test('completion in a call can add an import', async () => {
    const edits = await editor.autoImport(
      await type(`${HEAD}users.map(fn($.age + helpe|));`),
      'helper',
    );
    expect(applied(edits)).toBe(text.replace('{ users }', '{ helper, users }'));
  });

  test("diagnostics are the arrow's and the macro's, at the user's tokens", async () => {
    await type(
      `${HEAD}users.map(fn($3, 'é😀', $2.nope));\nusers.map(fn($ && $2));\nusers.at(fn(1));\nusers.map(fn({ a: fn($) }));`,
    );
    expect((await problems()).sort()).toEqual([
      [2339, 'nope'],
      [2345, 'fn(1)'],
      [7006, '$'],
      [990000, '$2'],
    ]);
  });

  test.for([
    ['export const f = () => users.map(fn(await $.age));', [[990000, 'await $.age']]],
    ['users.map(fn($.age ?? $.age && 2));', [[5076, '$.age && 2']]],
  ])('a mistake is reported once: %s', async ([line, expected]) => {
    await type(HEAD + line);
    expect(await problems()).toEqual(expected);
  });

  test.for([
    ['users.map(fn($.age));\nusers[0].name.at(|\n', 'index'],
    ['users.map(fn($.name.at(|', 'index'],
    ['users.map(fn.call(Math.pow, $.age, |));', 'y: number'],
  ])('signature help in %j', async ([line, shown]) => {
    expect(JSON.stringify(await editor.signatures(await type(HEAD + line)))).toContain(shown);
  });

  test('a use of a placeholder is one reference', async () => {
    const found = await editor.references(await type(`${HEAD}users.map(fn($.age + |$.age));`));
    expect(found.map(textAt)).toEqual(['$', '$']);
  });

  test('definitions', async () => {
    const definition = async line =>
      (await editor.definition(await type(HEAD + line))).map(each => [each.file, textAt(each)]);
    expect(await definition('users.map(fn($.a|ge));')).toEqual([['users.ts', 'age']]);
    expect(await definition('users.map(fn($.age + |$.age));')).toEqual([['open.ts', '$']]);
    expect(await definition("import { ages } from './closed.js';\nag|es;")).toEqual([
      ['closed.ts', 'ages'],
    ]);
  });

  test('references and rename reach open and closed files', async () => {
    const place = await type(`${HEAD}users.map(fn($2 + $1.a|ge));`);
    const found = (await editor.references(place)).map(each => `${each.file} ${textAt(each)}`);
    expect(found.sort()).toEqual(['closed.ts age', 'open.ts age', 'users.ts age']);

    const edits = await editor.rename(place, 'years');
    for (const file of ['open.ts', 'closed.ts', 'users.ts']) {
      expect(applied(edits, file)).toBe(
        contentOf(file)
          .getText()
          .replace(/\bage\b/, 'years'),
      );
    }
  });

  test('renaming an import renames its uses, and a placeholder cannot be renamed', async () => {
    const source = (macro, it) =>
      `import ${macro}, { $ as ${it} } from 'fn.macro';\n[1].map(${macro.replace('|', '')}(${it.replace('|', '')} + 1));`;
    expect(applied(await editor.rename(await type(source('f|n', 'it')), 'f'))).toBe(
      source('f', 'it'),
    );
    expect(applied(await editor.rename(await type(source('fn', 'i|t')), 'x'))).toBe(
      source('fn', 'x'),
    );
    await expect(editor.rename(await type(`${HEAD}users.map(fn(|$));`), 'user')).rejects.toThrow(
      'Write an arrow',
    );
  });

  test('outline, folding and colours', async () => {
    await type(
      `${HEAD}export function names() {\n  return users.map(fn($2 + $1.name));\n}\nexport const last = 1;`,
    );
    expect(await editor.outline('open.ts')).toEqual(expect.arrayContaining(['names', 'last']));
    expect(await editor.folding('open.ts')).toContain(2);
    const tokens = await editor.tokens('open.ts', text);
    expect(tokens.slice(tokens.indexOf('names'))).toEqual([
      'names',
      'users',
      'map',
      '$2',
      '$1',
      'name',
      'last',
    ]);
  });

  test('formatting keeps the calls', async () => {
    await type(`${HEAD}users.map( fn( $.age+1 ) ) ;\nusers.map(fn.call( '+',$2,1));\n`);
    expect(applied(await editor.format('open.ts'))).toBe(
      `${HEAD}users.map(fn($.age + 1));\nusers.map(fn.call('+', $2, 1));\n`,
    );
  });

  test('organizing imports keeps those that calls use', async () => {
    await type(
      "import { users, helper } from './users.js';\nimport fn, { $2, $ } from 'fn.macro';\nusers.map(fn($));\n",
    );
    expect(applied(await editor.organizeImports('open.ts'))).toBe(
      "import fn, { $ } from 'fn.macro';\nimport { users } from './users.js';\nusers.map(fn($));\n",
    );
  });

  test.for(['`open', '/* open'])('the import is still in use above %s', async rest => {
    await type(`${HEAD}users.map(fn($.age));\n${rest}`);
    expect((await problems()).map(([code]) => code)).not.toContain(6133);
    expect(applied(await editor.organizeImports('open.ts'))).toBe(text);
  });

  test('fixes work inside a call, and none damages one', async () => {
    const fixed = async line => {
      await type(HEAD + line);
      const fixes = await Promise.all((await editor.diagnostics('open.ts')).map(editor.fixes));
      return fixes.flat().map(edits => applied(edits));
    };
    expect(await fixed('users.map(fn($.age + helper));')).toContain(
      text.replace('{ users }', '{ helper, users }'),
    );
    for (const result of await fixed('export const f = fn($ * users.length);'))
      expect(result).toContain('fn($ * users.length)');
  });

  test('a closed file is read from disk again, and new files are found', async () => {
    project.write('later.ts', `${HEAD}export const a = users.map(fn($.age));`);
    onTestFinished(() => rmSync(project.path('later.ts')));
    await editor.open('later.ts', HEAD);
    await editor.close('later.ts');
    expect(await editor.hover(await type("import { a } from './later.js';\n|a;"))).toContain(
      'number[]',
    );
  });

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

describe.for(Object.keys(TYPESCRIPTS))('TypeScript %s, in a project of its own', version => {
  async function open(files) {
    const project = createTypedProject(version, { ...FILES, ...files });
    const editor = await start(version, project);
    onTestFinished(() => editor.stop());
    return { project, editor };
  }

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
});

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

describe('the language server', () => {
  test('follows files that change on disk, and shuts down', async () => {
    const project = createTypedProject('7.1', FILES);
    const editor = await start('7.1', project);
    await editor.open('open.ts', "import { ages } from './closed.js';\nages;");
    const hover = () => editor.hover({ file: 'open.ts', line: 1, character: 0 });
    expect(await hover()).toContain('number[]');

    project.write('closed.ts', `${HEAD}export const ages = users.map(fn([$.name]));`);
    const changes = [{ uri: pathToFileURL(project.path('closed.ts')).href, type: 2 }];
    await editor.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
    expect(await hover()).toContain('string[][]');

    await editor.connection.sendRequest('shutdown');
    await editor.connection.sendNotification('exit');
    expect(await editor.exited).toBe(0);
  });

  test('closes a JSX tag after a call', async () => {
    const project = createTypedProject('7.1', {
      ...FILES,
      'tsconfig.json': tsconfig({ jsx: 'preserve' }),
      'a.tsx': '',
    });
    const editor = await start('7.1', project);
    onTestFinished(() => editor.stop());
    const line = 'users.sort(fn($2.age)).map(fn(<li>';
    await editor.open('a.tsx', `${HEAD}${line}));`);
    const answer = await editor.connection.sendRequest('textDocument/_vs_onAutoInsert', {
      _vs_textDocument: { uri: pathToFileURL(project.path('a.tsx')).href },
      _vs_position: { line: 2, character: line.length },
      _vs_ch: '>',
    });
    expect(answer).toMatchObject({
      _vs_textEdit: { newText: '$0</li>', range: { start: { character: line.length } } },
    });
  });

  test('sends users of TypeScript 6 to the plugin', async () => {
    await expect(start('7.1', createTypedProject('6.0', FILES))).rejects.toThrow(
      'fn.macro/typescript',
    );
  });

  test('works in Neovim, with the recipe', () => {
    const project = createTypedProject('7.1', {
      ...FILES,
      ...recipe('In the editor, with TypeScript 7.1', 'docs/types.md'),
      'open.ts': `${HEAD}users.map(fn($.age));\n`,
      'drive.lua': `local function ask(method, column, more)
          vim.api.nvim_win_set_cursor(0, { 3, column })
          local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(), more or {})
          return select(2, next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000))).result
        end
        vim.wait(60000, function() return #vim.lsp.get_active_clients() > 0 and vim.lsp.buf.server_ready() end)
        io.write(ask('hover', 13).contents.value, '\\n')
        vim.lsp.util.apply_workspace_edit(ask('rename', 15, { newName = 'years' }), 'utf-16')
        vim.cmd('wall')
        vim.api.nvim_buf_set_text(0, 2, 15, 2, 20, { 'nope' })
        io.write(ask('diagnostic', 0).items[1].message, '\\n')`,
    });
    const args = [
      '--headless',
      '-i',
      'NONE',
      '-n',
      '-u',
      'init.lua',
      'open.ts',
      '-c',
      'luafile drive.lua',
      '-c',
      'qall!',
    ];
    const printed = succeeds(
      project.run(onPath('nvim'), args, { env: { XDG_CACHE_HOME: project.dir } }),
    );
    expect(printed).toContain('(parameter) $: User');
    expect(printed).toContain("Property 'nope' does not exist on type 'User'.");
    expect(project.read('open.ts')).toContain('fn($.years)');
    expect(project.read('closed.ts')).toContain("fn.call('+', $.years, 1)");
  });
});
