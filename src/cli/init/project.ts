import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { readJson } from '../../support/json.js';
import { findPackage } from '../../typescript/installed.js';
import { readConfig, Uncertain } from './config/read.js';

interface Manifest {
  type: string;
  scripts: Record<string, unknown>;
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
  workspaces: unknown;
  babel: unknown;
  jest: unknown;
}

/** One thing that a tool needs. */
export interface Step {
  tool: string;
  file: string;
  /** What to do, should the edit be uncertain. */
  byHand: string;
  isDone?(text: string): boolean;
  /** Gives the text as it should be, or throws `Uncertain`. */
  edit(text: string): string;
  /** What a missing file starts as. */
  blank?: string;
}

export interface Finding {
  state: 'set up' | 'changed' | 'by hand' | 'note';
  tool: string;
  detail: string;
}

const EXTENSIONS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts', 'json'];

/** The package in the working directory, with the changes that are planned for it. It writes nothing. */
export class Project {
  readonly manifest = readJson<Manifest>('package.json');
  readonly findings: Finding[] = [];
  /** `before` is missing for a new file. */
  readonly changes = new Map<string, { before: string | undefined; after: string }>();

  has(name: string): boolean {
    return this.#rangeOf(name) !== undefined;
  }

  /** The installed version counts, or else the one that package.json asks for. */
  majorOf(name: string): number {
    const installed = findPackage(name, process.cwd());
    const version = installed
      ? readJson<{ version: string }>(installed).version
      : this.#rangeOf(name);
    return Number(/\d+/.exec(version ?? '')?.[0] ?? Infinity);
  }

  /** The file `stem.config.*`, if there is one. */
  configOf(stem: string): string | undefined {
    return EXTENSIONS.map(extension => `${stem}.config.${extension}`).find(existsSync);
  }

  scripts(): [name: string, command: string][] {
    // A key such as "//" holds a comment.
    return Object.entries(this.manifest.scripts ?? {}).flatMap(([name, command]) =>
      typeof command === 'string' && !name.startsWith('//') ? [[name, command]] : [],
    );
  }

  runs(pattern: RegExp): boolean {
    return this.scripts().some(([, command]) => pattern.test(command));
  }

  /** Names the step if a script gives the tool a file other than `stem.config.*`, and tells whether one does. */
  reportOtherConfig(stem: string, { tool, byHand }: Pick<Step, 'tool' | 'byHand'>): boolean {
    const usual = `(?:\\./)?${stem}\\.config\\.\\w+(?: |$)`;
    const isNamed = this.runs(
      new RegExp(`(?<!fn-macro run )\\b${stem}\\b[^&|;]* (?:-c|--config)[ =](?!${usual})[^-&|; ]`),
    );
    if (isNamed)
      this.report('by hand', tool, `${byHand} A script names a configuration file of its own.`);
    return isNamed;
  }

  report(state: Finding['state'], tool: string, detail: string): void {
    this.findings.push({ state, tool, detail });
  }

  /** Plans a step, and tells whether the tool then has what it needs. */
  take({ tool, file, byHand, isDone, edit, blank }: Step): boolean {
    const bytes = existsSync(file) ? readFileSync(file) : undefined;
    const before = bytes?.toString();
    const text = this.changes.get(file)?.after ?? before ?? blank!;
    try {
      if (bytes && !isUtf8(bytes)) throw new Uncertain('it is not UTF-8');
      const after = isDone?.(text) ? text : edit(text);
      if (after !== text) {
        // What we write must parse.
        readConfig(file, after);
        this.changes.set(file, { before, after });
      }
      this.report(after === text ? 'set up' : 'changed', tool, file);
      return true;
    } catch (error) {
      if (!(error instanceof Uncertain)) throw error;
      this.report('by hand', tool, `${byHand} (${file} was not edited: ${error.message}.)`);
      return false;
    }
  }

  #rangeOf(name: string): string | undefined {
    return this.manifest.dependencies?.[name] ?? this.manifest.devDependencies?.[name];
  }
}
