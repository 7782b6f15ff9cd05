import { statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  TextDocument,
  type TextDocumentContentChangeEvent,
} from 'vscode-languageserver-textdocument';
import { isScript } from '../../transform/read/language.js';
import { projectFolders } from '../../typescript/project-folders.js';
import { readAsTypeScriptDoes } from '../../typescript/read-file.js';
import { createVirtualFile } from '../../virtual/create.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';

/** A file that uses the macro, as the editor and as the server see it. It never changes. */
export interface Expanded {
  file: VirtualFile;
  source: TextDocument;
  virtual: TextDocument;
  /** The server has it open only because we opened it. */
  isBackground: boolean;
}

export interface Item {
  uri: string;
  languageId: string;
  version: number;
  text: string;
}

/** From this many files on, one new program costs the server less than an update for each. */
const MANY_FILES = 150;

/**
 * Keeps the server's view up to date. It reads closed files from disk, where it would see the calls,
 * so every file that uses the macro is held open.
 */
export class Documents {
  readonly #notify: (method: string, params: object) => void;
  readonly #log: (fault: unknown) => void;
  readonly #inEditor = new Map<string, TextDocument>();
  readonly #expanded = new Map<string, Expanded>();
  /** The time and size that each closed file had when it was last read. */
  readonly #stamps = new Map<string, string>();
  readonly #unread = new Set<string>();

  constructor(notify: (method: string, params: object) => void, log: (fault: unknown) => void) {
    this.#notify = notify;
    this.#log = log;
  }

  /** Finds files by URI as they are now, which is how the answer to a request sent now must be read. */
  snapshot(): (uri: string) => Expanded | undefined {
    const expanded = new Map(this.#expanded);
    return uri => expanded.get(pathOf(uri));
  }

  /** The text of an open file, with calls or without. */
  inEditor(uri: string | undefined): TextDocument | undefined {
    return uri === undefined ? undefined : this.#inEditor.get(pathOf(uri));
  }

  /** The closed files that may have changed since they were read, if they ever were. */
  get unread(): ReadonlySet<string> {
    return this.#unread;
  }

  knows(path: string): boolean {
    return this.#stamps.has(path) || this.#unread.has(path) || this.#inEditor.has(path);
  }

  textOf(path: string): string {
    return this.#inEditor.get(path)?.getText() ?? readAsTypeScriptDoes(path) ?? '';
  }

  open(item: Item): void {
    const path = pathOf(item.uri);
    this.#closeBackground(path);
    this.#inEditor.set(
      path,
      TextDocument.create(item.uri, item.languageId, item.version, item.text),
    );
    const text = this.#expand(item, false) ?? item.text;
    this.#notify('textDocument/didOpen', { textDocument: { ...item, text } });
  }

  change(uri: string, version: number, changes: TextDocumentContentChangeEvent[]): void {
    const document = this.#inEditor.get(pathOf(uri));
    let contentChanges = changes;
    if (document) {
      const wasExpanded = this.#expanded.has(pathOf(uri));
      const text = TextDocument.update(document, changes, version).getText();
      const virtual = this.#expand({ uri, version, text, languageId: document.languageId }, false);
      if (virtual !== undefined || wasExpanded) contentChanges = [{ text: virtual ?? text }];
    }
    this.#notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }

  close(uri: string): void {
    const path = pathOf(uri);
    this.#inEditor.delete(path);
    this.#expanded.delete(path);
    this.#stamps.delete(path);
    this.#notify('textDocument/didClose', { textDocument: { uri } });
    if (isScript(path)) this.#unread.add(path);
  }

  /** Marks the files at or below `path` as unread: new, changed and deleted ones. */
  scan(path: string): void {
    const paths = new Set([path]);
    for (const known of this.#expanded.keys()) if (known.startsWith(path)) paths.add(known);
    for (const { files } of projectFolders(path)) for (const file of files) paths.add(file);
    for (const each of paths) if (isScript(each)) this.#unread.add(each);
  }

  /** Catches up with closed files. No request may go to the server until this is done. */
  async read(paths: string[]): Promise<void> {
    const changed = paths.filter(path => this.#takeIfChanged(path));
    // The server updates its program at each opening with new text, but saves up changes.
    const changesLater = changed.length >= MANY_FILES;
    const changes: object[] = [];
    for (const path of changed) {
      const item = this.#readFromDisk(path);
      const text = this.#expand(item, true);
      if (text === undefined) continue;
      this.#notify('textDocument/didOpen', {
        textDocument: changesLater ? item : { ...item, text },
      });
      if (changesLater)
        changes.push({ textDocument: { uri: item.uri, version: 1 }, contentChanges: [{ text }] });
      // Lets the message out, so that the server works while we do.
      await setImmediate();
    }
    for (const change of changes) this.#notify('textDocument/didChange', change);
  }

  #takeIfChanged(path: string): boolean {
    this.#unread.delete(path);
    if (this.#inEditor.has(path)) return false;
    const stamp = stampOf(path);
    if (this.#stamps.get(path) === stamp) return false;
    this.#stamps.set(path, stamp);
    this.#closeBackground(path);
    return true;
  }

  #readFromDisk(path: string): Item {
    const languageId =
      (/\.[cm]?tsx?$/.test(path) ? 'typescript' : 'javascript') +
      (path.endsWith('x') ? 'react' : '');
    return { uri: pathToFileURL(path).href, languageId, version: 0, text: this.textOf(path) };
  }

  #closeBackground(path: string): void {
    const held = this.#expanded.get(path);
    if (!held?.isBackground) return;
    this.#expanded.delete(path);
    this.#notify('textDocument/didClose', { textDocument: { uri: held.source.uri } });
  }

  /** Records the file's new text, and gives the virtual text if it has any. */
  #expand({ uri, languageId, version, text }: Item, isBackground: boolean): string | undefined {
    const path = pathOf(uri);
    this.#expanded.delete(path);
    try {
      const file = createVirtualFile(text, path, 'editor');
      if (!file) return undefined;
      const document = (content: string): TextDocument =>
        TextDocument.create(uri, languageId, version, content);
      this.#expanded.set(path, {
        file,
        source: document(text),
        virtual: document(file.text),
        isBackground,
      });
      return file.text;
    } catch (fault) {
      this.#log(fault);
      return undefined;
    }
  }
}

function stampOf(path: string): string {
  try {
    const { mtimeMs, size } = statSync(path);
    return `${mtimeMs} ${size}`;
  } catch {
    return 'unreadable';
  }
}

/** Editors and the server escape URIs differently, and differ on the case of a drive letter. */
export function pathOf(uri: string): string {
  return uri.startsWith('file:')
    ? fileURLToPath(uri).replace(/^[a-z]:/, drive => drive.toUpperCase())
    : uri;
}
