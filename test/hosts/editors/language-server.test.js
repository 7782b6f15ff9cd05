import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { createTypedProject, onPath, tsconfig } from '../support.js';
import { FILES, HEAD, start } from './project.js';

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
