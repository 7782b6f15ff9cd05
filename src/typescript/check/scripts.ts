import { isScript } from '../../transform/read/language.js';
import { readSource } from '../../transform/read/source.js';
import { checkerText, createVirtualFile } from '../../virtual/create.js';
import { ownDiagnostics, placeDiagnostic } from '../../virtual/diagnostics.js';
import { toSourceSpan } from '../../virtual/mapping.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';
import { readAsTypeScriptDoes } from '../read-file.js';
import { ERROR, type Diagnostic } from './compiler.js';

interface Script {
  code: string;
  text: string;
  /** Made only for a file that has a diagnostic to place. */
  file: VirtualFile | undefined;
}

/** The scripts that a check has read. Each is read once, however many projects hold it. */
export class Scripts {
  readonly #scripts = new Map<string, Script | undefined>();

  get paths(): string[] {
    return [...this.#scripts.keys()];
  }

  /** What the compiler should see in place of the file, if it uses the macro. */
  virtualText(path: string): string | undefined {
    if (!this.#scripts.has(path)) this.#scripts.set(path, readScript(path));
    return this.#scripts.get(path)?.text;
  }

  /** The diagnostic at its place in the user's text, or nothing if only the expansion caused it. */
  place(diagnostic: Diagnostic): Diagnostic[] {
    const file = this.#virtualFile(diagnostic.file);
    const span = file ? placeDiagnostic(file, diagnostic, diagnostic.code) : {};
    const related = diagnostic.related.map(each => {
      const other = this.#virtualFile(each.file);
      return other ? { ...each, ...toSourceSpan(other, each) } : each;
    });
    return span ? [{ ...diagnostic, ...span, related }] : [];
  }

  /** The macro's own errors in `paths`, beside those that TypeScript `found`. */
  problems(paths: string[], found: Diagnostic[]): Diagnostic[] {
    return paths.flatMap(path => {
      const file = this.#scripts.get(path)?.file;
      if (!file?.problems.length) return [];
      const shown = found.filter(each => each.file === path);
      return ownDiagnostics(file, shown).map(own => ({
        ...own,
        file: path,
        category: ERROR,
        related: [],
      }));
    });
  }

  #virtualFile(path = ''): VirtualFile | undefined {
    const script = this.#scripts.get(path);
    return script && (script.file ??= createVirtualFile(script.code, path, 'checker'));
  }
}

function readScript(path: string): Script | undefined {
  const code = isScript(path) ? readAsTypeScriptDoes(path) : undefined;
  const source = code ? readSource(code, path) : undefined;
  if (!source) return undefined;
  if (source.problems.length === 0 && source.plan?.calls[0])
    return { code: source.code, text: checkerText(source), file: undefined };

  const file = createVirtualFile(source.code, path, 'checker');
  return file && { code: source.code, text: file.text, file };
}
