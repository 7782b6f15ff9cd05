import { MacroError } from '../core/error.js';
import { expand } from '../transform/expand.js';
import { isScript } from '../transform/read/language.js';
import { readAsTypeScriptDoes } from '../typescript/read-file.js';

/** ts-jest asks for a file again for each one that imports it, however indirectly. */
const expansions = new Map<string, { text: string; expanded: string }>();

/**
 * Jest's cache of file contents, as the next transformer sees it. ts-jest's checker looks here
 * before it reads the disk, so every file that it meets has its arrows. Jest's own stays as written.
 */
export class ExpandedFiles extends Map<string, string> {
  readonly #written: Map<string, string>;

  constructor(written: Map<string, string>) {
    super();
    this.#written = written;
  }

  override get size(): number {
    return this.#written.size;
  }

  override has(path: string): boolean {
    return this.get(path) !== undefined;
  }

  override get(path: string): string | undefined {
    const cached = this.#written.get(path);
    const text = isScript(path) ? (cached ?? readAsTypeScriptDoes(path)) : undefined;
    return (text && expandCached(text, path)) || cached;
  }

  override set(path: string, text: string): this {
    this.#written.set(path, text);
    return this;
  }
}

function expandCached(text: string, path: string): string | undefined {
  const known = expansions.get(path);
  if (known?.text === text) return known.expanded;
  try {
    const expanded = expand(text, path)?.code;
    if (expanded !== undefined) expansions.set(path, { text, expanded });
    return expanded;
  } catch (error) {
    // An error fails only the tests that load its file.
    if (error instanceof MacroError) return undefined;
    throw error;
  }
}
