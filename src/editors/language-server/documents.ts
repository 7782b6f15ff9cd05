import { statSync } from 'node:fs';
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

  knows(path: string): boolean {
    return this.#stamps.has(path) || this.#inEditor.has(path);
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
    this.#readFromDisk(path);
  }

  /** Catches up with the closed files at or below `path`: new, changed and deleted ones. */
  scan(path: string): void {
    const paths = new Set([path]);
    for (const known of this.#expanded.keys()) if (known.startsWith(path)) paths.add(known);
    for (const { files } of projectFolders(path)) for (const file of files) paths.add(file);
    for (const each of paths) this.#readFromDisk(each);
  }

  #readFromDisk(path: string): void {
    if (!isScript(path) || this.#inEditor.has(path)) return;
    const stats = statSync(path, { throwIfNoEntry: false });
    const stamp = `${stats?.mtimeMs} ${stats?.size}`;
    if (this.#stamps.get(path) === stamp) return;
    this.#stamps.set(path, stamp);

    this.#closeBackground(path);
    const languageId =
      (/\.[cm]?tsx?$/.test(path) ? 'typescript' : 'javascript') +
      (path.endsWith('x') ? 'react' : '');
    const item = {
      uri: pathToFileURL(path).href,
      languageId,
      version: 0,
      text: readAsTypeScriptDoes(path) ?? '',
    };
    const text = this.#expand(item, true);
    if (text !== undefined)
      this.#notify('textDocument/didOpen', { textDocument: { ...item, text } });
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

/** Editors and the server escape URIs differently, and differ on the case of a drive letter. */
export function pathOf(uri: string): string {
  return uri.startsWith('file:')
    ? fileURLToPath(uri).replace(/^[a-z]:/, drive => drive.toUpperCase())
    : uri;
}
