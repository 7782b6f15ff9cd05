// Microsoft's TypeScript 7 extension is not on npm, so this starts the folder's program as it would.
import { spawn } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { tsconfig } from '../../test/hosts/support.js';
import { recipe } from '../../test/support/docs.js';
import { TARBALL } from '../../test/support/pack.js';
import { createFolder, install } from './project.js';

const SOURCE = "import fn from 'fn.macro';\n[new Date()].map(fn($.getTime()));\n";
const SETTINGS = JSON.parse(recipe('In VS Code', 'docs/types.md')['.vscode/settings.json']);

let project;
let tsc;
beforeAll(() => {
  project = createFolder({ 'tsconfig.json': tsconfig(), 'dates.ts': SOURCE });
  install(project, TARBALL, 'typescript@~7.1');
  tsc = project.path(`${SETTINGS['js/ts.tsdk.path']}/tsc`);
});

test('the tsc in the folder of the documented setting serves exact types', async () => {
  const server = spawn(tsc, ['--lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void server.stdin.end());
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onRequest(() => null);
  connection.listen();

  const rootUri = pathToFileURL(project.dir).href;
  const uri = `${rootUri}/dates.ts`;
  await connection.sendRequest('initialize', { processId: null, rootUri, capabilities: {} });
  await connection.sendNotification('initialized', {});
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'typescript', version: 1, text: SOURCE },
  });
  const { contents } = await connection.sendRequest('textDocument/hover', {
    textDocument: { uri },
    position: { line: 1, character: SOURCE.split('\n')[1].indexOf('$') },
  });
  expect(contents.value).toContain('(parameter) $: Date');
});

test('it does not pass for the compiler', () => {
  const { status, stderr } = project.run(tsc, ['--noEmit']);
  expect(status).toBe(2);
  expect(stderr).toContain('fn-macro check');
});
