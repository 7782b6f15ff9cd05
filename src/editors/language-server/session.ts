import { dirname, isAbsolute, resolve } from 'node:path';
import { IN_NODE_MODULES, isScript } from '../../transform/read/language.js';
import type { InstalledTypeScript } from '../../typescript/installed.js';
import { nearestConfigFile } from '../../typescript/projects.js';
import { describeFault } from '../../virtual/diagnostics.js';
import { additionsTo, ownAnswer } from './additions.js';
import { Documents, pathOf, type Item } from './documents.js';
import { toEditor, Untranslatable, uriOf, type Json } from './positions.js';
import { filesOfProject } from './project-files.js';
import { translateRequest, type Outgoing } from './requests.js';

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

/** Stands between one editor and one server. */
export class Session {
  readonly #toEditor: Send;
  readonly #toServer: Send;
  readonly #typescript: InstalledTypeScript;
  /** The workspace's folders, and the files of its projects that a scan of those would miss. */
  readonly #roots: Set<string>;
  readonly #configFiles = new Set<string>();
  readonly #documents: Documents;
  readonly #pending = new Map<Message['id'], Outgoing & { method: string }>();
  /** A completion item that comes back to be resolved does not name its file. */
  #completedUri: string | undefined;

  constructor(typescript: InstalledTypeScript, roots: string[], toEditor: Send, toServer: Send) {
    this.#typescript = typescript;
    this.#roots = new Set(roots);
    this.#toEditor = toEditor;
    this.#toServer = toServer;
    this.#documents = new Documents(this.#notify, this.#log);
  }

  fromEditor(message: Message): void {
    const { id, method, params } = message;
    try {
      if (method === undefined || !params) this.#toServer(message);
      else if (id === undefined) this.#onNotification(method, params);
      else this.#onRequest(message, method, params);
    } catch (fault) {
      if (fault instanceof Untranslatable) return this.#refuse(id, method!, fault);
      this.#log(fault);
      this.#toServer(message);
    }
  }

  fromServer(message: Message): void {
    const { id, method, params } = message;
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

  #onRequest(message: Message, method: string, params: Json): void {
    if (NEEDS_FRESH_FILES.test(method)) this.#scan(this.#roots);
    let uri = uriOf(params) ?? uriOf(params.data as Json | undefined);
    if (method === 'textDocument/completion') this.#completedUri = uri;
    if (method === 'completionItem/resolve') uri = this.#completedUri;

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

  #onNotification(method: string, params: Json): void {
    const item = params.textDocument as Item;
    if (method === 'textDocument/didOpen') {
      this.#scanProjectOf(pathOf(item.uri));
      return this.#documents.open(item);
    }
    if (method === 'textDocument/didClose') return this.#documents.close(item.uri);
    if (method === 'textDocument/didChange') {
      return this.#documents.change(item.uri, item.version, params.contentChanges as Item[]);
    }

    this.#notify(method, params);
    if (method === 'initialized') this.#scan(this.#roots);
    else if (method === 'workspace/didChangeWatchedFiles') this.#scan(pathsOf(params.changes));
    else if (method === 'workspace/didChangeWorkspaceFolders') {
      const added = pathsOf((params.event as Json).added);
      for (const root of added) this.#roots.add(root);
      this.#scan(added);
    }
  }

  /** A project can reach into hidden folders, and out of the workspace. */
  #scanProjectOf(path: string): void {
    const configFile =
      isAbsolute(path) && !IN_NODE_MODULES.test(path) && nearestConfigFile(dirname(path));
    if (!configFile || this.#configFiles.has(configFile)) return;
    this.#configFiles.add(configFile);
    try {
      const files = filesOfProject(this.#typescript, configFile).map(file => resolve(file));
      const missed = files.filter(file => isScript(file) && !this.#documents.knows(file));
      for (const file of missed) this.#roots.add(file);
      this.#scan(missed);
    } catch (fault) {
      this.#log(fault);
    }
  }

  #scan(paths: Iterable<string>): void {
    for (const path of paths) if (!IN_NODE_MODULES.test(path)) this.#documents.scan(path);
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
