import { ownDiagnostics, placeDiagnostic } from '../diagnostics.js';
import { toSourceSpan } from '../mapping.js';
import { isScript, readAsTypeScriptDoes } from '../read.js';
import { createVirtualFile, type VirtualFile } from '../virtual.js';
import { ERROR, type Diagnostic } from './compiler.js';

/** The scripts that a check has read. Each is read once, however many projects hold it. */
export class Scripts {
  readonly #files = new Map<string, VirtualFile | undefined>();

  get paths(): string[] {
    return [...this.#files.keys()];
  }

  /** What the compiler should see in place of the file, if it uses the macro. */
  virtualText(path: string): string | undefined {
    if (!this.#files.has(path)) {
      const text = isScript(path) ? readAsTypeScriptDoes(path) : undefined;
      this.#files.set(path, text ? createVirtualFile(text, path, 'checker') : undefined);
    }
    return this.#files.get(path)?.text;
  }

  /** The diagnostic at its place in the user's text, or nothing if only the expansion caused it. */
  place(diagnostic: Diagnostic): Diagnostic[] {
    const file = this.#files.get(diagnostic.file ?? '');
    const span = file ? placeDiagnostic(file, diagnostic, diagnostic.code) : {};
    const related = diagnostic.related.map(each => {
      const other = this.#files.get(each.file ?? '');
      return other ? { ...each, ...toSourceSpan(other, each) } : each;
    });
    return span ? [{ ...diagnostic, ...span, related }] : [];
  }

  /** The macro's own errors in every script so far, beside those that TypeScript `found`. */
  problems(found: Diagnostic[]): Diagnostic[] {
    return [...this.#files].flatMap(([path, file]) => {
      if (!file?.problems.length) return [];
      const codes = found.filter(each => each.file === path).map(({ code }) => code);
      return ownDiagnostics(file, codes).map(own => ({
        ...own,
        file: path,
        category: ERROR,
        related: [],
      }));
    });
  }
}
