// A project's files and their imports, as tsc reports them.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { IN_NODE_MODULES, isScript } from '../../transform/read/language.js';
import type { InstalledTypeScript } from '../../typescript/installed.js';
import { readProjects } from '../../typescript/projects.js';
import { readAsTypeScriptDoes } from '../../typescript/read-file.js';

/** Matches any text that may refer to another file. False positives only cost time. */
const FILE_REFERENCE =
  /\b(?:from|import|require)(?:[\s(]|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/.*$)*['"`].*?['"`]|<reference\b.*|@jsx.*/gm;
const MODULE = /^(?:import\s+[\w{*'"]|export\s)/m;
const AUGMENTS = /\bdeclare\s+(?:global|module|namespace)\b/;

/** Tells which files of a project the types in one file can depend on. */
export class ImportGraph {
  readonly #imports: Map<string, string[]>;
  /** The files that can affect types without being imported. */
  readonly #global = new Set<string>();
  /** The text of each file's imports and references when the graph was built. */
  readonly #references = new Map<string, string>();

  constructor(imports: Map<string, string[]>) {
    this.#imports = imports;
    for (const file of imports.keys()) {
      const text = IN_NODE_MODULES.test(file) ? '' : (readAsTypeScriptDoes(file) ?? '');
      this.#references.set(file, extractReferences(text));
      if (mayBeGlobal(file, text)) this.#global.add(file);
    }
  }

  /** Whether the graph is still right, now that `file` has this text. */
  isValidFor(file: string, text: string): boolean {
    if (IN_NODE_MODULES.test(file)) return true;
    if (mayBeGlobal(file, text) && !this.#global.has(file)) return false;
    // An unsaved new file may be the target of an import that did not resolve.
    return this.#references.has(file)
      ? this.#references.get(file) === extractReferences(text)
      : existsSync(file);
  }

  getDependencies(file: string): Set<string> {
    const found = new Set([file, ...this.#global]);
    for (const each of found) for (const next of this.#imports.get(each) ?? []) found.add(next);
    return found;
  }
}

function extractReferences(text: string): string {
  return text.match(FILE_REFERENCE)?.join('\n') ?? '';
}

function mayBeGlobal(file: string, text: string): boolean {
  return !isScript(file) || !MODULE.test(text) || AUGMENTS.test(text);
}

interface ProjectFiles {
  /** Each file, with those that it imports or references. */
  imports: Map<string, string[]>;
  /** Whether `imports` includes every import that the language server follows. */
  hasAllImports: boolean;
}

const IMPORTER =
  /^\s+(?:Imported|Referenced|Type library referenced) via .* from file '(.*?)'(?: with packageId | to import |$)/;

/** Lists the files of a project and of the projects that it references. */
export async function listProjectFiles(
  typescript: InstalledTypeScript,
  configFile: string,
): Promise<ProjectFiles> {
  const projects = readProjects([configFile]);
  // tsc prints paths relative to its working directory. Use the root, which cannot be a symbolic link.
  const { root } = parse(configFile);
  const imports = new Map<string, string[]>();
  const addFile = (file: string): string[] => {
    const list = imports.get(file) ?? [];
    imports.set(file, list);
    return list;
  };

  for (const project of projects) {
    let file = '';
    for (const line of await explainFiles(typescript, project.configFile, root)) {
      const importer = IMPORTER.exec(line)?.[1];
      if (importer) addFile(resolve(root, importer)).push(file);
      else if (/^\S/.test(line)) addFile((file = resolve(root, line)));
    }
  }
  // For a project reference, tsc reads its declarations, but the language server reads its sources.
  const hasAllImports = !projects.some(each => each.isImported || each.config.contentMappers);
  return { imports, hasAllImports };
}

function explainFiles(
  { tsc: [program, ...first] }: InstalledTypeScript,
  configFile: string,
  cwd: string,
): Promise<string[]> {
  const args = [...first, '--listFilesOnly', '--explainFiles', '--locale', 'en', '-p', configFile];
  // The run is short, so make Go collect garbage less often.
  const env = { GOGC: '400', ...process.env };
  return new Promise((done, fail) => {
    execFile(program, args, { cwd, env, maxBuffer: Infinity }, (error, printed, complaints) => {
      // tsc lists the files even if the project has errors. If it crashed, the list may be short.
      const hasCrashed = error && (typeof error.code !== 'number' || complaints !== '');
      if (hasCrashed) fail(error);
      else done(printed.split(/\r?\n/));
    });
  });
}
