// Tracks the text of each file, and sends the server the virtual text of those that use the macro.
import { statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocumentItem } from 'vscode-languageserver-protocol';
import {
  TextDocument,
  type TextDocumentContentChangeEvent,
} from 'vscode-languageserver-textdocument';
import { unlessUnreadable } from '../../support/errors.js';
import { listFiles } from '../../support/list-files.js';
import { isScript } from '../../transform/read/language.js';
import { readAsTypeScriptDoes } from '../../typescript/read-file.js';
import { createVirtualFile } from '../../virtual/create.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';

/** An immutable snapshot of a file that uses the macro. */
export interface ExpandedDocument {
  file: VirtualFile;
  source: TextDocument;
  virtual: TextDocument;
  /** Whether we opened it in the server although the editor has not. */
  isBackground: boolean;
}

/** With this many files, one new program is cheaper for the server than an update for each. */
const MANY_FILES = 150;

/**
 * The server reads closed files from disk, where it would see unexpanded calls. So every file that
 * uses the macro is kept open in the server, with its virtual text.
 */
export class Documents {
  readonly #notify: (method: string, params: object) => void;
  readonly #log: (error: unknown) => void;
  readonly #inEditor = new Map<string, TextDocument>();
  readonly #expanded = new Map<string, ExpandedDocument>();
  /** Each closed file's modification time and size when it was last read. */
  readonly #fingerprints = new Map<string, string>();
  readonly #stale = new Set<string>();

  constructor(notify: (method: string, params: object) => void, log: (error: unknown) => void) {
    this.#notify = notify;
    this.#log = log;
  }

  /** A lookup of the documents as they are now, for translating the result of a request sent now. */
  snapshot(): (uri: string) => ExpandedDocument | undefined {
    const expanded = new Map(this.#expanded);
    return uri => expanded.get(uriToPath(uri));
  }

  /** The source of a file that is open in the editor, whether or not it uses the macro. */
  inEditor(uri: string | undefined): TextDocument | undefined {
    return uri === undefined ? undefined : this.#inEditor.get(uriToPath(uri));
  }

  /** The closed files that have not been read yet, or may have changed since. */
  get stale(): ReadonlySet<string> {
    return this.#stale;
  }

  has(path: string): boolean {
    return this.#fingerprints.has(path) || this.#stale.has(path) || this.#inEditor.has(path);
  }

  getText(path: string): string {
    return this.#inEditor.get(path)?.getText() ?? readAsTypeScriptDoes(path) ?? '';
  }

  open(item: TextDocumentItem): void {
    const path = uriToPath(item.uri);
    this.#closeBackground(path);
    this.#inEditor.set(
      path,
      TextDocument.create(item.uri, item.languageId, item.version, item.text),
    );
    const text = this.#expand(item, false) ?? item.text;
    this.#notify('textDocument/didOpen', { textDocument: { ...item, text } });
  }

  change(uri: string, version: number, changes: TextDocumentContentChangeEvent[]): void {
    const document = this.#inEditor.get(uriToPath(uri));
    let contentChanges = changes;
    if (document) {
      const wasExpanded = this.#expanded.has(uriToPath(uri));
      const text = TextDocument.update(document, changes, version).getText();
      const virtual = this.#expand({ uri, version, text, languageId: document.languageId }, false);
      if (virtual !== undefined || wasExpanded) contentChanges = [{ text: virtual ?? text }];
    }
    this.#notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }

  close(uri: string): void {
    const path = uriToPath(uri);
    this.#inEditor.delete(path);
    this.#expanded.delete(path);
    this.#fingerprints.delete(path);
    this.#notify('textDocument/didClose', { textDocument: { uri } });
    if (isScript(path)) this.#stale.add(path);
  }

  /** Marks the files at or below `path` as stale: new, changed and deleted ones. */
  scan(path: string): void {
    const paths = new Set([path]);
    for (const known of this.#expanded.keys()) if (known.startsWith(path)) paths.add(known);
    for (const file of listFiles(path, mayHoldSources)) paths.add(file);
    for (const each of paths) if (isScript(each)) this.#stale.add(each);
  }

  /** Reads closed files and updates the server. Send it no request until this has finished. */
  async read(paths: string[]): Promise<void> {
    const changed = paths.filter(path => this.#refresh(path));
    // The server updates its program on each `didOpen` whose text differs from the disk, but
    // batches `didChange`.
    const defersChanges = changed.length >= MANY_FILES;
    const changes: object[] = [];
    for (const path of changed) {
      const item = this.#readFromDisk(path);
      const text = this.#expand(item, true);
      if (text === undefined) continue;
      this.#notify('textDocument/didOpen', {
        textDocument: defersChanges ? item : { ...item, text },
      });
      if (defersChanges)
        changes.push({ textDocument: { uri: item.uri, version: 1 }, contentChanges: [{ text }] });
      // Let the message be sent, so that the server works in parallel.
      await setImmediate();
    }
    for (const change of changes) this.#notify('textDocument/didChange', change);
  }

  /** Clears a file's stale mark, and returns whether it must be read again. */
  #refresh(path: string): boolean {
    this.#stale.delete(path);
    if (this.#inEditor.has(path)) return false;
    const fingerprint = readFingerprint(path);
    if (this.#fingerprints.get(path) === fingerprint) return false;
    this.#fingerprints.set(path, fingerprint);
    this.#closeBackground(path);
    return true;
  }

  #readFromDisk(path: string): TextDocumentItem {
    const languageId =
      (/\.[cm]?tsx?$/.test(path) ? 'typescript' : 'javascript') +
      (path.endsWith('x') ? 'react' : '');
    return { uri: pathToFileURL(path).href, languageId, version: 0, text: this.getText(path) };
  }

  #closeBackground(path: string): void {
    const document = this.#expanded.get(path);
    if (!document?.isBackground) return;
    this.#expanded.delete(path);
    this.#notify('textDocument/didClose', { textDocument: { uri: document.source.uri } });
  }

  /** Records the file's new text, and returns the virtual text if it has any. */
  #expand(
    { uri, languageId, version, text }: TextDocumentItem,
    isBackground: boolean,
  ): string | undefined {
    const path = uriToPath(uri);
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
    } catch (error) {
      this.#log(error);
      return undefined;
    }
  }
}

/** TypeScript's own search passes over the same folders. */
function mayHoldSources(folderName: string): boolean {
  return folderName !== 'node_modules' && !folderName.startsWith('.');
}

function readFingerprint(path: string): string {
  const stats = unlessUnreadable(() => statSync(path));
  return stats ? `${stats.mtimeMs} ${stats.size}` : 'unreadable';
}

/** Editors and the server escape URIs differently, and differ on the case of a drive letter. */
export function uriToPath(uri: string): string {
  return uri.startsWith('file:')
    ? fileURLToPath(uri).replace(/^[a-z]:/, drive => drive.toUpperCase())
    : uri;
}
