// Routes messages between one editor and one TypeScript server.
import type { TextDocumentItem } from 'vscode-languageserver-protocol';
import type { InstalledTypeScript } from '../../typescript/installed.js';
import { formatInternalError } from '../../virtual/diagnostics.js';
import { handleLocally, prepareAdditions } from './actions.js';
import { Documents, uriToPath } from './documents.js';
import { toEditor, TranslationError, findUri, type Json } from './positions.js';
import { SYNTAX_REQUEST, translateRequest, type OutgoingRequest } from './requests.js';
import { addStrayErrors, findStrayErrors } from './strays.js';
import { Workspace } from './workspace.js';

export interface Message {
  id?: number | string | null;
  method?: string;
  params?: Json;
  result?: unknown;
  error?: object;
}

type Send = (message: Message) => void;

export const REQUEST_FAILED = -32803;
const LOG_ERROR = 1;
/** These search closed files, and not every editor reports changes to those. */
const NEEDS_FRESH_FILES = /\/(?:rename|references|willRenameFiles)$/;
/** These depend only on the types in one file. Any other request waits for every closed file. */
const SINGLE_FILE_REQUEST =
  /^(?:textDocument\/(?:hover|completion|signatureHelp|diagnostic|definition|typeDefinition|documentHighlight|inlayHint|semanticTokens\/\w+|codeAction|codeLens|prepareRename|_vs_onAutoInsert)|completionItem\/resolve|custom\/projectInfo)$/;

/** Each `didOpen` slows the next, so files that no request needs yet are opened when the editor is idle. */
const IDLE_MS = 1000;
const FILES_AT_A_TIME = 10;
const PING = 'fn.macro/caught-up';
const QUESTION = 'fn.macro/question';

export class EditorSession {
  readonly #toEditor: Send;
  readonly #toServer: Send;
  readonly #roots: string[];
  readonly #workspace: Workspace;
  readonly #documents: Documents;
  readonly #pending = new Map<Message['id'], OutgoingRequest & { method: string }>();
  #onAnswer: ((result: unknown) => void) | undefined;
  /** The file of the last completion request, since `completionItem/resolve` does not name one. */
  #completedUri: string | undefined;
  /** Keeps the editor's messages in order while some of them wait for files. */
  #queue = Promise.resolve();
  #idleTimer: NodeJS.Timeout | undefined;
  #isIdle = false;

  constructor(typescript: InstalledTypeScript, roots: string[], toEditor: Send, toServer: Send) {
    this.#roots = roots;
    this.#toEditor = toEditor;
    this.#toServer = toServer;
    this.#documents = new Documents(this.#notify, this.#log);
    this.#workspace = new Workspace(typescript, this.#documents, this.#log);
  }

  fromEditor(message: Message): void {
    const { method } = message;
    // Forward responses at once, because the server may be blocked on them.
    if (method === undefined) return this.#toServer(message);
    this.#enqueue(() => this.#handle(message, method));
    this.#resetIdleTimer();
  }

  #enqueue(task: () => Promise<void>): void {
    this.#queue = this.#queue.then(task).catch(this.#log);
  }

  async #handle(message: Message, method: string): Promise<void> {
    const { id, params } = message;
    try {
      if (!params) this.#toServer(message);
      else if (id === undefined) await this.#onNotification(method, params);
      else await this.#onRequest(message, method, params);
    } catch (error) {
      if (!(error instanceof TranslationError)) this.#log(error);
      // Passed on as it is, a request would be answered for the wrong place, and might edit it.
      if (id === undefined) this.#toServer(message);
      else this.#refuse(id, method, error as Error);
    }
  }

  fromServer(message: Message): void {
    const { id, method, params } = message;
    if (id === PING && method === undefined) return this.#readWhileIdle();
    if (id === QUESTION && method === undefined) return this.#onAnswer?.(message.result);
    const request = method === undefined ? this.#pending.get(id) : undefined;
    if (request) this.#pending.delete(id);
    try {
      if (request) {
        const result = request.finish(message.result);
        this.#toEditor(message.error ? message : { id, result });
      } else if (method === 'workspace/applyEdit' || method === 'textDocument/publishDiagnostics') {
        this.#toEditor({
          ...message,
          params: toEditor(params, undefined, this.#documents.snapshot()) as Json,
        });
      } else {
        this.#toEditor(message);
      }
    } catch (error) {
      if (!(error instanceof TranslationError)) this.#log(error);
      // An untranslated result is better than none, unless it would edit the wrong text.
      const hasEdits =
        error instanceof TranslationError || JSON.stringify(message).includes('"newText"');
      if (!hasEdits) this.#toEditor(message);
      else if (request) this.#refuse(id, request.method, error as Error);
      else this.#toServer({ id, result: { applied: false } });
    }
  }

  async #onRequest(message: Message, method: string, params: Json): Promise<void> {
    let uri = findUri(params) ?? findUri(params.data as Json | undefined);
    if (method === 'textDocument/completion') this.#completedUri = uri;
    if (method === 'completionItem/resolve') uri = this.#completedUri;
    if (!SYNTAX_REQUEST.test(method)) await this.#readRequiredFiles(method, params, uri);

    const find = this.#documents.snapshot();
    const document = uri === undefined ? undefined : find(uri);
    const result = handleLocally(method, params, document);
    if (result) return this.#toEditor({ id: message.id, result });

    const text = this.#documents.inEditor(uri);
    const add = prepareAdditions(method, params, text, document);
    const strays =
      text && method === 'textDocument/diagnostic'
        ? await findStrayErrors(text, document, this.#ask)
        : [];
    const outgoing = translateRequest(method, params, document, find, this.#notify);
    const finish = (answer: unknown): unknown =>
      addStrayErrors(add(outgoing.finish(answer)), strays);
    this.#pending.set(message.id, { ...outgoing, finish, method });
    this.#toServer({ ...message, params: outgoing.params as Json });
  }

  async #readRequiredFiles(method: string, params: Json, uri: string | undefined): Promise<void> {
    if (NEEDS_FRESH_FILES.test(method)) this.#workspace.rescan();
    const dependencies =
      uri === undefined ? undefined : await this.#workspace.getDependencies(uriToPath(uri));
    // A completion that adds an import shows a type from a file that is not imported yet.
    const isLocal =
      SINGLE_FILE_REQUEST.test(method) && !(params.data as Json | undefined)?.autoImport;
    const stale = [...this.#documents.stale];
    await this.#documents.read(
      isLocal && dependencies ? stale.filter(path => dependencies.has(path)) : stale,
    );
  }

  #resetIdleTimer(): void {
    this.#isIdle = false;
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(() => {
      this.#isIdle = true;
      this.#readWhileIdle();
    }, IDLE_MS);
  }

  /** Opens a few files, and is called again once the server has dealt with them. */
  #readWhileIdle(): void {
    this.#enqueue(async () => {
      const paths = [...this.#documents.stale].slice(0, FILES_AT_A_TIME);
      if (!this.#isIdle || paths.length === 0) return;
      // Do not change any text while a request is in flight.
      if (this.#pending.size > 0) return this.#resetIdleTimer();
      await this.#documents.read(paths);
      // A server must reply with an error to an unknown `$/` request, so this works as a ping.
      this.#toServer({ id: PING, method: `$/${PING}` });
    });
  }

  async #onNotification(method: string, params: Json): Promise<void> {
    const item = params.textDocument as TextDocumentItem;
    if (method === 'textDocument/didOpen') {
      this.#documents.open(item);
      return this.#workspace.opened(uriToPath(item.uri));
    }
    if (method === 'textDocument/didClose') return this.#documents.close(item.uri);
    if (method === 'textDocument/didChange') {
      return this.#documents.change(
        item.uri,
        item.version,
        params.contentChanges as TextDocumentItem[],
      );
    }

    this.#notify(method, params);
    if (method === 'initialized') this.#workspace.add(this.#roots);
    else if (method === 'workspace/didChangeWatchedFiles') {
      this.#workspace.changedOnDisk(urisToPaths(params.changes));
    } else if (method === 'workspace/didChangeWorkspaceFolders') {
      this.#workspace.add(urisToPaths((params.event as Json).added));
    }
  }

  /** A failed rename reports why. Any other failed request gets an empty result. */
  #refuse(id: Message['id'], method: string, { message }: Error): void {
    const isRename = /rename$/i.test(method);
    this.#toEditor(
      isRename ? { id, error: { code: REQUEST_FAILED, message } } : { id, result: null },
    );
  }

  readonly #notify = (method: string, params: object): void =>
    this.#toServer({ method, params: params as Json });

  /** The queue waits for the answer, so one id is enough. */
  readonly #ask = (method: string, params: unknown): Promise<unknown> =>
    new Promise(resolve => {
      this.#onAnswer = resolve;
      this.#toServer({ id: QUESTION, method, params: params as Json });
    });

  readonly #log = (error: unknown): void => {
    const message = formatInternalError(error);
    this.#toEditor({ method: 'window/logMessage', params: { type: LOG_ERROR, message } });
  };
}

export function urisToPaths(items: unknown): string[] {
  return ((items ?? []) as { uri: string }[]).map(({ uri }) => uriToPath(uri));
}
