// `fn-macro lsp`: a language server that forwards to TypeScript 7's, and shows it arrows in place of calls.
import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node';
import { UsageError } from '../../support/usage-error.js';
import { findTypeScript, type InstalledTypeScript } from '../../typescript/installed.js';
import { uriToPath } from './documents.js';
import type { Json } from './positions.js';
import { urisToPaths, REQUEST_FAILED, EditorSession, type Message } from './session.js';

const NOT_INITIALIZED = { code: -32002, message: 'The server has not been initialized.' };

/** Serves an editor over standard input and output, using the project's own TypeScript. */
export function serve(): void {
  const toEditor = createSender(process.stdout);
  let session: EditorSession | undefined;

  new StreamMessageReader(process.stdin).listen(received => {
    const message = received as Message;
    if (session && message.method === 'shutdown') process.exitCode = 0;
    if (session) return session.fromEditor(message);
    if (message.method === 'exit') process.exit(process.exitCode ?? 1);
    if (message.method === undefined || message.id === undefined) return;
    if (message.method !== 'initialize')
      return toEditor({ id: message.id, error: NOT_INITIALIZED });
    try {
      session = start(message, toEditor);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      console.error(`fn-macro: ${error.message}`);
      process.exitCode = 2;
      toEditor({ id: message.id, error: { code: REQUEST_FAILED, message: error.message } });
    }
  });
}

function start(initialize: Message, toEditor: (message: Message) => void): EditorSession {
  const params = initialize.params ?? {};
  const roots = urisToPaths(params.workspaceFolders);
  if (roots.length === 0)
    roots.push(typeof params.rootUri === 'string' ? uriToPath(params.rootUri) : process.cwd());

  const { typescript, root } = findServer(roots);
  const server = spawnServer(typescript, root);
  const toServer = createSender(server.stdin);
  const session = new EditorSession(typescript, roots, toEditor, toServer);
  new StreamMessageReader(server.stdout).listen(message => session.fromServer(message as Message));
  process.stdin.on('end', () => server.stdin.end());
  // Ignore the server's exit code, which is 1 even after a clean shutdown.
  server.on('close', () => process.exit(process.exitCode ?? 1));

  // Without this capability, the server counts columns in UTF-16, as JavaScript strings do.
  delete ((params.capabilities as Json | undefined)?.general as Json | undefined)
    ?.positionEncodings;
  session.fromEditor(initialize);
  return session;
}

/** The first of the workspace's folders that has TypeScript 7. */
function findServer(roots: string[]): { typescript: InstalledTypeScript; root: string } {
  const errors = new Set<string>();
  for (const root of roots) {
    try {
      const typescript = findTypeScript(root);
      if (typescript.isNative) return { typescript, root };
      errors.add(
        `This server is for TypeScript 7. With ${typescript.version}, add "plugins": [{ "name": "fn.macro/typescript" }] to compilerOptions in tsconfig.json.`,
      );
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      errors.add(error.message);
    }
  }
  throw new UsageError([...errors].join('\n'));
}

function spawnServer(
  { tsc: [program, ...first] }: InstalledTypeScript,
  root: string,
): ChildProcessByStdio<Writable, Readable, null> {
  return spawn(program, [...first, '--lsp', '--stdio'], {
    cwd: root,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
}

function createSender(stream: Writable): (message: Message) => void {
  const writer = new StreamMessageWriter(stream);
  // A write fails only if the other side has exited, which also ends this process.
  return message => void writer.write({ jsonrpc: '2.0', ...message }).catch(() => {});
}
