import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { upFrom } from '../../support/paths.js';
import { IN_NODE_MODULES, isScript } from '../../transform/read/language.js';
import type { InstalledTypeScript } from '../../typescript/installed.js';
import type { Documents } from './documents.js';
import { ImportGraph } from './import-graph.js';
import { filesOfProject } from './project-files.js';

interface Project {
  files: Set<string>;
  /** Missing if we cannot be sure of it. */
  graph?: ImportGraph | undefined;
}

/** Of two in one folder, the server takes the first. */
const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json'];

/** Finds the closed files that may use the macro, and tells which of them an answer must wait for. */
export class Workspace {
  readonly #typescript: InstalledTypeScript;
  readonly #documents: Documents;
  readonly #log: (fault: unknown) => void;
  /** The workspace's folders, and the files of its projects that a scan of those would miss. */
  readonly #roots = new Set<string>();
  readonly #projects = new Map<string, Project>();
  /** The files that the editor has opened. Their text may differ from what a graph was made of. */
  readonly #touched = new Set<string>();

  constructor(
    typescript: InstalledTypeScript,
    documents: Documents,
    log: (fault: unknown) => void,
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
    await this.#projectOf(path);
  }

  changedOnDisk(paths: string[]): void {
    this.#scan(paths);
    if (paths.some(path => /[jt]sconfig[^\\/]*\.json$/.test(path))) this.#projects.clear();
    for (const project of this.#projects.values()) project.graph = undefined;
  }

  /** The files that the types in `path` can depend on. Gives nothing if any file may be one. */
  async dependenciesOf(path: string): Promise<Set<string> | undefined> {
    const graph = (await this.#projectOf(path))?.graph;
    if (!graph || this.#documents.unread.size === 0) return undefined;
    const holds = [...this.#touched].every(file =>
      graph.holdsFor(file, this.#documents.textOf(file)),
    );
    return holds ? graph.dependenciesOf(path) : undefined;
  }

  /** As the server does, this looks further up if the nearest project leaves the file out. */
  async #projectOf(path: string): Promise<Project | undefined> {
    if (!isAbsolute(path) || IN_NODE_MODULES.test(path)) return undefined;
    for (const folder of upFrom(dirname(path))) {
      const configFile = CONFIG_NAMES.map(name => join(folder, name)).find(existsSync);
      if (!configFile) continue;
      const project = this.#projects.get(configFile) ?? (await this.#load(configFile));
      if (project.files.has(path)) return project;
    }
    return undefined;
  }

  /** A project can reach into hidden folders, and out of the workspace. */
  async #load(configFile: string): Promise<Project> {
    const project: Project = { files: new Set() };
    this.#projects.set(configFile, project);
    try {
      const { imports, hasAllImports } = await filesOfProject(this.#typescript, configFile);
      project.files = new Set(imports.keys());
      if (hasAllImports) project.graph = new ImportGraph(imports);
      this.add([...project.files].filter(file => isScript(file) && !this.#documents.knows(file)));
    } catch (fault) {
      this.#log(fault);
    }
    return project;
  }

  #scan(paths: Iterable<string>): void {
    for (const path of paths) if (!IN_NODE_MODULES.test(path)) this.#documents.scan(path);
  }
}
