import type { InstalledTypeScript } from '../../typescript/installed.js';
import { describeFault } from '../../virtual/diagnostics.js';
import { additionsTo, ownAnswer } from './additions.js';
import { Documents, pathOf, type Item } from './documents.js';
import { toEditor, Untranslatable, uriOf, type Json } from './positions.js';
import { SYNTAX_REQUEST, translateRequest, type Outgoing } from './requests.js';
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
/** These reach into closed files, and not every editor reports changes to those. */
const NEEDS_FRESH_FILES = /\/(?:rename|references|willRenameFiles)$/;
/** These depend only on the types in one file. Any other request waits for every closed file. */
const ABOUT_ONE_FILE =
  /^(?:textDocument\/(?:hover|completion|signatureHelp|diagnostic|definition|typeDefinition|documentHighlight|inlayHint|semanticTokens\/\w+|codeAction|codeLens|prepareRename|_vs_onAutoInsert)|completionItem\/resolve|custom\/projectInfo)$/;

/** Each opening slows the server's next one, so files that no answer needs yet wait for a pause. */
const PAUSE_MS = 1000;
const FILES_AT_A_TIME = 10;
const CAUGHT_UP = 'fn.macro/caught-up';

/** Stands between one editor and one server. */
export class Session {
  readonly #toEditor: Send;
  readonly #toServer: Send;
  readonly #roots: string[];
  readonly #workspace: Workspace;
  readonly #documents: Documents;
  readonly #pending = new Map<Message['id'], Outgoing & { method: string }>();
  /** A completion item that comes back to be resolved does not name its file. */
  #completedUri: string | undefined;
  /** The editor's messages keep their order, though some must wait for files. */
  #queue = Promise.resolve();
  #pause: NodeJS.Timeout | undefined;
  #isPaused = false;

  constructor(typescript: InstalledTypeScript, roots: string[], toEditor: Send, toServer: Send) {
    this.#roots = roots;
    this.#toEditor = toEditor;
    this.#toServer = toServer;
    this.#documents = new Documents(this.#notify, this.#log);
    this.#workspace = new Workspace(typescript, this.#documents, this.#log);
  }

  fromEditor(message: Message): void {
    const { method } = message;
    // The server may do nothing else until it has this answer.
    if (method === undefined) return this.#toServer(message);
    this.#enqueue(() => this.#handle(message, method));
    this.#awaitPause();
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
    } catch (fault) {
      if (fault instanceof Untranslatable) return this.#refuse(id, method, fault);
      this.#log(fault);
      this.#toServer(message);
    }
  }

  fromServer(message: Message): void {
    const { id, method, params } = message;
    if (id === CAUGHT_UP && method === undefined) return this.#readInPause();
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
    } catch (fault) {
      if (!(fault instanceof Untranslatable)) this.#log(fault);
      // TypeScript's own answer is better than none, unless it would edit the wrong text.
      const hasEdits =
        fault instanceof Untranslatable || JSON.stringify(message).includes('"newText"');
      if (!hasEdits) this.#toEditor(message);
      else if (request) this.#refuse(id, request.method, fault as Error);
      else this.#toServer({ id, result: { applied: false } });
    }
  }

  async #onRequest(message: Message, method: string, params: Json): Promise<void> {
    let uri = uriOf(params) ?? uriOf(params.data as Json | undefined);
    if (method === 'textDocument/completion') this.#completedUri = uri;
    if (method === 'completionItem/resolve') uri = this.#completedUri;
    if (!SYNTAX_REQUEST.test(method)) await this.#readFilesFor(method, params, uri);

    const find = this.#documents.snapshot();
    const document = uri === undefined ? undefined : find(uri);
    const result = ownAnswer(method, params, document);
    if (result) return this.#toEditor({ id: message.id, result });

    const add = additionsTo(method, params, this.#documents.inEditor(uri), document);
    const outgoing = translateRequest(method, params, document, find, this.#notify);
    const finish = (answer: unknown): unknown => add(outgoing.finish(answer));
    this.#pending.set(message.id, { ...outgoing, finish, method });
    this.#toServer({ ...message, params: outgoing.params as Json });
  }

  async #readFilesFor(method: string, params: Json, uri: string | undefined): Promise<void> {
    if (NEEDS_FRESH_FILES.test(method)) this.#workspace.rescan();
    const dependencies =
      uri === undefined ? undefined : await this.#workspace.dependenciesOf(pathOf(uri));
    // A completion that adds an import shows a type from a file that is not imported yet.
    const isLocal = ABOUT_ONE_FILE.test(method) && !(params.data as Json | undefined)?.autoImport;
    const unread = [...this.#documents.unread];
    await this.#documents.read(
      isLocal && dependencies ? unread.filter(path => dependencies.has(path)) : unread,
    );
  }

  #awaitPause(): void {
    this.#isPaused = false;
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => {
      this.#isPaused = true;
      this.#readInPause();
    }, PAUSE_MS);
  }

  /** Opens a few files, and is called again once the server has dealt with them. */
  #readInPause(): void {
    this.#enqueue(async () => {
      const paths = [...this.#documents.unread].slice(0, FILES_AT_A_TIME);
      if (!this.#isPaused || paths.length === 0) return;
      // An answer on its way must be about the texts that its request saw.
      if (this.#pending.size > 0) return this.#awaitPause();
      await this.#documents.read(paths);
      // The protocol has a server refuse any `$/` request that it does not know.
      this.#toServer({ id: CAUGHT_UP, method: `$/${CAUGHT_UP}` });
    });
  }

  async #onNotification(method: string, params: Json): Promise<void> {
    const item = params.textDocument as Item;
    if (method === 'textDocument/didOpen') {
      this.#documents.open(item);
      return this.#workspace.opened(pathOf(item.uri));
    }
    if (method === 'textDocument/didClose') return this.#documents.close(item.uri);
    if (method === 'textDocument/didChange') {
      return this.#documents.change(item.uri, item.version, params.contentChanges as Item[]);
    }

    this.#notify(method, params);
    if (method === 'initialized') this.#workspace.add(this.#roots);
    else if (method === 'workspace/didChangeWatchedFiles') {
      this.#workspace.changedOnDisk(pathsOf(params.changes));
    } else if (method === 'workspace/didChangeWorkspaceFolders') {
      this.#workspace.add(pathsOf((params.event as Json).added));
    }
  }

  /** A rename that cannot be done needs a reason. Elsewhere there is simply nothing to show. */
  #refuse(id: Message['id'], method: string, { message }: Error): void {
    const isRename = /rename$/i.test(method);
    this.#toEditor(
      isRename ? { id, error: { code: REQUEST_FAILED, message } } : { id, result: null },
    );
  }

  readonly #notify = (method: string, params: object): void =>
    this.#toServer({ method, params: params as Json });

  readonly #log = (fault: unknown): void => {
    const message = describeFault(fault);
    this.#toEditor({ method: 'window/logMessage', params: { type: LOG_ERROR, message } });
  };
}

export function pathsOf(items: unknown): string[] {
  return ((items ?? []) as { uri: string }[]).map(({ uri }) => pathOf(uri));
}
