import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { CLI, createTypedProject, tsconfig } from '../support.js';
import { startLanguageServer } from '../../editors/clients.js';
import { installNeovim } from './neovim.js';
import { FILES, HEAD, start } from '../../editors/project.js';

describe.for(['7.0', '7.1'])('the language server, with TypeScript %s', version => {
  test('follows files that change on disk, and shuts down', async () => {
    const project = createTypedProject(version, FILES);
    const editor = await start(version, project);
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

  test('a code action that fails in our code gives no edit', async () => {
    const project = createTypedProject(version, {
      ...FILES,
      'fault.cjs': `const { filter } = Array.prototype;
        Array.prototype.filter = function (by) { if (this[0]?.kind?.startsWith?.('refactor')) throw new Error('planted'); return filter.call(this, by); };`,
    });
    const editor = await start(version, project, ['--require', './fault.cjs']);
    onTestFinished(() => editor.stop());
    await editor.open(
      'open.ts',
      `${HEAD}users.sort(fn($2.age)); import { ages } from './closed.js';`,
    );
    const inCall = { line: 2, character: 15 };
    const actions = await editor.connection.sendRequest('textDocument/codeAction', {
      textDocument: { uri: pathToFileURL(project.path('open.ts')).href },
      range: { start: inCall, end: inCall },
      context: { diagnostics: [], only: ['source.organizeImports'] },
    });
    expect(actions).toBe(null);
    expect(editor.log()).toContain('fn.macro: Error: planted');
  });

  test('closes a JSX tag after a call', async () => {
    const project = createTypedProject(version, {
      ...FILES,
      'tsconfig.json': tsconfig({ jsx: 'preserve' }),
      'a.tsx': '',
    });
    const editor = await start(version, project);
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

  test('works in Neovim, with the recipe', () => {
    const project = createTypedProject(version, {
      ...FILES,
      ...recipe('In the editor, with TypeScript 7', 'docs/types.md'),
      'open.ts': `${HEAD}users.map(fn($.age));\n`,
      'drive.lua': `local function wait(condition) assert(vim.wait(60000, condition, 50), 'timed out') end
        local function ask(method, column, more)
          vim.api.nvim_win_set_cursor(0, { 3, column })
          local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
          return select(2, next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000))).result
        end
        local function errors() return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) end

        wait(function() return #vim.lsp.get_clients({ bufnr = 0 }) > 0 end)
        io.write(ask('hover', 13).contents.value, '\\n')
        vim.lsp.util.apply_workspace_edit(ask('rename', 15, { newName = 'years' }), 'utf-16')
        vim.cmd('wall')

        -- Nothing asks for diagnostics here: these are the ones that Neovim shows by itself.
        vim.api.nvim_buf_set_text(0, 2, 15, 2, 20, { 'nope' })
        wait(function() return #errors() > 0 and errors()[1].message:find('nope') end)
        for _, each in ipairs(errors()) do io.write(each.lnum, ':', each.col, ' ', each.message, '\\n') end
        vim.api.nvim_buf_set_text(0, 2, 15, 2, 19, { 'years' })
        wait(function() return #errors() == 0 end)
        io.write('cleared')`,
      'elsewhere/.keep': '',
    });
    // It is started in another folder than the project's root.
    const args = ['--headless', '-i', 'NONE', '-n', '-u', '../init.lua', '../open.ts'];
    const commands = ['-c', 'luafile ../drive.lua', '-c', 'qall!'];
    const env = { XDG_CACHE_HOME: project.dir, XDG_STATE_HOME: project.dir };
    const cwd = join(project.dir, 'elsewhere');
    const printed = succeeds(project.run(installNeovim(), [...args, ...commands], { env, cwd }));
    expect(printed).toContain('(parameter) $: User');
    expect(printed).toContain("\n2:15 Property 'nope' does not exist on type 'User'.\ncleared");
    expect(project.read('open.ts')).toContain('fn($.years)');
    expect(project.read('closed.ts')).toContain("fn.call('+', $.years, 1)");
  });
});

describe.for(['7.0', '7.1'])('the first answer is exact, with TypeScript %s', version => {
  const IMPORT = "import fn from 'fn.macro';\n";
  const AGES = `${IMPORT}export const ages = [1].map(fn([$]));\n`;
  const USE = "import { ages } from './ages.js';\nages;";

  /** Opens `file`, and hovers at the start of its last line. */
  async function firstHover(files, { file = 'open.ts', text = files[file], unsaved = {} } = {}) {
    const project = createTypedProject(version, files);
    const editor = await start(version, project);
    onTestFinished(() => editor.stop());
    for (const each of Object.entries({ ...unsaved, [file]: text })) await editor.open(...each);
    const shown = await editor.hover({ file, line: text.split('\n').length - 1, character: 0 });
    return { editor, project, shown };
  }
  const typed = (files, options, more) => ({
    'tsconfig.json': tsconfig(options, more),
    'ages.ts': AGES,
    'open.ts': USE,
    ...files,
  });

  test('and waits for no other file. Those are opened in a pause', async () => {
    const others = Array.from({ length: 25 }, (_, n) => [`other${n}.ts`, AGES]);
    const { editor, shown } = await firstHover(typed(Object.fromEntries(others)));
    const opened = () => new Set(editor.log().match(/(?<=DidOpenFile - .*\/)\w+\.ts/g));
    expect(shown).toContain('number[][]');
    await expect.poll(() => opened().size, { timeout: 60_000 }).toBe(27);
    // The log trails the answers, so only its order tells.
    expect(/'textDocument\/hover'|other\d+\.ts(?<=DidOpenFile - .*)/.exec(editor.log())[0]).toBe(
      "'textDocument/hover'",
    );
  });

  test.for([
    [
      'an alias and a re-export',
      typed(
        {
          'open.ts': "import { ages } from '~/all.js';\nages;",
          'all.ts': "export * from './ages.js';",
        },
        { paths: { '~/*': ['./*'] } },
      ),
    ],
    [
      'a global that a module declares',
      typed({
        'open.ts': 'export {};\nall;',
        'all.ts': "import { ages } from './ages.js';\ndeclare global { const all: typeof ages }",
      }),
    ],
    [
      'a global script',
      typed(
        {
          'open.ts': 'export {};\nall;',
          'all.ts': "declare const all: typeof import('./ages.js').ages;",
        },
        { module: 'preserve' },
      ),
    ],
    ['an import that is not saved', typed({ 'open.ts': 'export {};' }), { text: USE }],
    [
      'a file that is not saved',
      typed({ 'open.ts': "import { ages } from './new.js';\nages;" }),
      { unsaved: { 'new.ts': "export * from './ages.js';" } },
    ],
    [
      'a referenced project that is not built',
      {
        'lib/tsconfig.json': tsconfig({ composite: true, outDir: 'out' }),
        'lib/ages.ts': AGES,
        'lib/all.ts': "export * from './ages.js';",
        'app/tsconfig.json': tsconfig({}, { references: [{ path: '../lib' }] }),
        'app/open.ts': "import { ages } from '../lib/all.js';\nages;",
      },
      { file: 'app/open.ts' },
    ],
    [
      'a hidden folder of a jsconfig.json project',
      {
        'jsconfig.json': tsconfig(),
        '.hidden/ages.js': AGES,
        'open.js': USE.replace('./', './.hidden/'),
      },
      { file: 'open.js' },
    ],
    [
      'a hidden folder of a project above the nearest',
      {
        'tsconfig.json': tsconfig(),
        'app/tsconfig.json': tsconfig({}, { files: ['other.ts'] }),
        'app/other.ts': '',
        'app/.hidden/ages.ts': AGES,
        'app/open.ts': USE.replace('./', './.hidden/'),
      },
      { file: 'app/open.ts' },
    ],
  ])('through %s', async ([, files, how]) => {
    expect((await firstHover(files, how)).shown).toContain('number[][]');
  });

  test('through hundreds of imports', async () => {
    const chain = Array.from({ length: 200 }, (_, n) => [
      `m${n}.ts`,
      `${AGES}export * as next from './${n === 199 ? 'ages' : `m${n + 1}`}.js';`,
    ]);
    const open = `import * as m from './m0.js';\nconst ages = m${'.next'.repeat(199)}.ages;\nages;`;
    const { shown } = await firstHover(typed({ ...Object.fromEntries(chain), 'open.ts': open }));
    expect(shown).toContain('number[][]');
  });

  test('and so is the next, after a closed file gains an import', async () => {
    const { editor, project } = await firstHover(
      typed({ 'ages.ts': 'export const ages = 1;', 'later.ts': AGES }),
    );
    project.write('ages.ts', "export * from './later.js';");
    const changes = [{ uri: pathToFileURL(project.path('ages.ts')).href, type: 2 }];
    await editor.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
    expect(await editor.hover({ file: 'open.ts', line: 1, character: 0 })).toContain('number[][]');
  });
});

describe("the language server's start", () => {
  test('sends users of TypeScript 6 to the plugin', async () => {
    await expect(start('7.1', createTypedProject('6.0', FILES))).rejects.toThrow(
      'fn.macro/typescript',
    );
  });

  test('finds TypeScript 7 in any workspace folder', async () => {
    const project = createTypedProject('7.1', FILES);
    const none = mkdtempSync(join(tmpdir(), 'fn-macro-'));
    onTestFinished(() => rmSync(none, { recursive: true }));
    const workspaceFolders = [none, createTypedProject('6.0', {}).dir, project.dir].map(dir => ({
      name: dir,
      uri: pathToFileURL(dir).href,
    }));
    const editor = await startLanguageServer(project.dir, [CLI, 'lsp', '--stdio'], {
      workspaceFolders,
    });
    onTestFinished(() => editor.stop());
    await editor.open('open.ts', `${HEAD}users.map(fn($.age));`);
    expect(await editor.hover({ file: 'open.ts', line: 2, character: 13 })).toContain('$: User');
  });

  test('refuses requests before `initialize`', async () => {
    const server = spawn(process.execPath, [CLI, 'lsp', '--stdio']);
    onTestFinished(() => server.kill());
    const connection = createMessageConnection(server.stdout, server.stdin);
    connection.listen();
    await connection.sendNotification('textDocument/didClose', {});
    for (const method of ['textDocument/hover', 'shutdown'])
      await expect(connection.sendRequest(method)).rejects.toMatchObject({ code: -32002 });

    await connection.sendNotification('exit');
    expect(await once(server, 'close')).toEqual([1, null]);
  });
});
