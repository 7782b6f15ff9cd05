import { existsSync } from 'node:fs';
import { IN_NODE_MODULES, isScript } from '../../transform/read/language.js';
import { readAsTypeScriptDoes } from '../../typescript/read-file.js';

/** Matches whatever may name another file, and more. */
const LINK =
  /\b(?:from|import|require)(?:[\s(]|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/.*$)*['"`].*?['"`]|<reference\b.*|@jsx.*/gm;
const MODULE = /^(?:import\s+[\w{*'"]|export\s)/m;
const AUGMENTS = /\bdeclare\s+(?:global|module|namespace)\b/;

/** Tells which files of a project the types in one file can depend on. */
export class ImportGraph {
  readonly #imports: Map<string, string[]>;
  /** The files that can matter without being imported. */
  readonly #global = new Set<string>();
  /** What each script linked to when the graph was made. */
  readonly #links = new Map<string, string>();

  constructor(imports: Map<string, string[]>) {
    this.#imports = imports;
    for (const file of imports.keys()) {
      const text = IN_NODE_MODULES.test(file) ? '' : (readAsTypeScriptDoes(file) ?? '');
      this.#links.set(file, linksIn(text));
      if (mayBeGlobal(file, text)) this.#global.add(file);
    }
  }

  /** Whether the graph is still right, now that `file` has this text. */
  holdsFor(file: string, text: string): boolean {
    if (IN_NODE_MODULES.test(file)) return true;
    if (mayBeGlobal(file, text) && !this.#global.has(file)) return false;
    // A file that is not saved yet may be what some import lacked.
    return this.#links.has(file) ? this.#links.get(file) === linksIn(text) : existsSync(file);
  }

  dependenciesOf(file: string): Set<string> {
    const found = new Set([file, ...this.#global]);
    for (const each of found) for (const next of this.#imports.get(each) ?? []) found.add(next);
    return found;
  }
}

function linksIn(text: string): string {
  return text.match(LINK)?.join('\n') ?? '';
}

function mayBeGlobal(file: string, text: string): boolean {
  return !isScript(file) || !MODULE.test(text) || AUGMENTS.test(text);
}
