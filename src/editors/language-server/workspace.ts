// Finds the closed files that may use the macro, and works out which of them a request must wait for.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { ancestorPaths } from '../../support/paths.js';
import { IN_NODE_MODULES, isScript } from '../../transform/read/language.js';
import type { InstalledTypeScript } from '../../typescript/installed.js';
import { TS_CONFIG } from '../../typescript/projects.js';
import type { Documents } from './documents.js';
import { ImportGraph, listProjectFiles } from './import-graph.js';

interface LoadedProject {
  files: Set<string>;
  /** `undefined` if it may be incomplete or out of date. */
  graph?: ImportGraph | undefined;
}

/** If a folder has both, the server uses the first. */
const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json'];

export class Workspace {
  readonly #typescript: InstalledTypeScript;
  readonly #documents: Documents;
  readonly #log: (error: unknown) => void;
  /** The workspace's folders, and the files of its projects that a scan of those would miss. */
  readonly #roots = new Set<string>();
  readonly #projects = new Map<string, LoadedProject>();
  /** The files that the editor has opened. Their text may have changed since a graph was built. */
  readonly #touched = new Set<string>();

  constructor(
    typescript: InstalledTypeScript,
    documents: Documents,
    log: (error: unknown) => void,
  ) {
    this.#typescript = typescript;
    this.#documents = documents;
    this.#log = log;
  }

  add(roots: string[]): void {
    for (const root of roots) this.#roots.add(root);
    this.#scan(roots);
  }

  rescan(): void {
    this.#scan(this.#roots);
  }

  async opened(path: string): Promise<void> {
    this.#touched.add(path);
    await this.#findProject(path);
  }

  changedOnDisk(paths: string[]): void {
    this.#scan(paths);
    if (paths.some(path => TS_CONFIG.test(path))) this.#projects.clear();
    for (const project of this.#projects.values()) project.graph = undefined;
  }

  /** The files that the types in `path` can depend on. `undefined` means possibly all files. */
  async getDependencies(path: string): Promise<Set<string> | undefined> {
    const graph = (await this.#findProject(path))?.graph;
    if (!graph || this.#documents.stale.size === 0) return undefined;
    const isValid = [...this.#touched].every(file =>
      graph.isValidFor(file, this.#documents.getText(file)),
    );
    return isValid ? graph.getDependencies(path) : undefined;
  }

  /** Like the server, this looks further up if the nearest project excludes the file. */
  async #findProject(path: string): Promise<LoadedProject | undefined> {
    if (!isAbsolute(path) || IN_NODE_MODULES.test(path)) return undefined;
    for (const folder of ancestorPaths(dirname(path))) {
      const configFile = CONFIG_NAMES.map(name => join(folder, name)).find(existsSync);
      if (!configFile) continue;
      const project = this.#projects.get(configFile) ?? (await this.#load(configFile));
      if (project.files.has(path)) return project;
    }
    return undefined;
  }

  /** A project can include files in hidden folders and outside the workspace. */
  async #load(configFile: string): Promise<LoadedProject> {
    const project: LoadedProject = { files: new Set() };
    this.#projects.set(configFile, project);
    try {
      const { imports, hasAllImports } = await listProjectFiles(this.#typescript, configFile);
      project.files = new Set(imports.keys());
      if (hasAllImports) project.graph = new ImportGraph(imports);
      this.add([...project.files].filter(file => isScript(file) && !this.#documents.has(file)));
    } catch (error) {
      this.#log(error);
    }
    return project;
  }

  #scan(paths: Iterable<string>): void {
    for (const path of paths) if (!IN_NODE_MODULES.test(path)) this.#documents.scan(path);
  }
}
