// One package, as `init` sees it: its scripts, dependencies and config files, and what is planned for it.
import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parseJson, readJson } from '../../support/json.js';
import { ancestorPaths, isInside, resolveRealPath } from '../../support/paths.js';
import { HOSTS, checkVersion, type HostId } from '../../support/versions.js';
import { SCRIPT } from '../../transform/read/language.js';
import { applyEdits, type Edit } from '../../transform/write/edit.js';
import { findPackage } from '../../typescript/installed.js';
import { ConfigFile, Uncertain, ifCertain } from '../config/read.js';
import type { Changes } from './changes.js';
import { followCodeStyle } from './code-style.js';
import {
  declaredRange,
  editScriptText,
  listScripts,
  readManifest,
  type PackageJson,
} from './manifest.js';
import { parseScript } from './parse-script.js';
import { displayPath, type Finding } from './report.js';
import { isComputed, type ShellCommand } from './shell.js';

/** What the packages of one run of `init` share. */
export interface SetupPlan {
  changes: Changes;
  findings: Finding[];
  /** The folders of the packages that are being set up, outermost first. */
  folders: string[];
  /** For each command of every package, the configs that it tries, in its order. */
  searches: string[][];
  /** The root of the workspace, or else the package's own folder. */
  root: string;
}

export interface ScriptCommand extends ShellCommand {
  /** The name of the script that runs it. */
  script: string;
}

export interface Script {
  project: Project;
  name: string;
}

/** Why a script runs without development dependencies. */
export interface ProductionUse {
  occasion: 'install' | 'start';
  /** The script that leads to it, which may be itself. */
  origin: Script;
}

/** A tool, and the command that runs it. A tool that was found by its config has none. */
export interface Use {
  project: Project;
  tool: string;
  command?: ScriptCommand;
}

export interface FileEdit {
  tool: string;
  file: string;
  /** What to do, should the edit be uncertain. */
  byHand: string;
  /** What a missing file starts as. */
  blank?: string;
  /** Gives the text as it should be, or throws `Uncertain`. */
  edit(config: ConfigFile): string;
}

const CONFIG_EXTENSIONS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts', 'json'];

export class Project {
  readonly plan: SetupPlan;
  readonly folder: string;
  readonly manifestFile: string;
  readonly manifest: Partial<PackageJson>;
  readonly scripts: Map<string, string>;
  readonly commands: ScriptCommand[] = [];
  /** The scripts that an install or a start runs, by name. */
  readonly productionScripts = new Map<string, ProductionUse>();
  readonly #scriptEdits = new Map<string, Edit[]>();
  /** The scripts that need a manual step. They are never reported as already set up. */
  readonly #unfinished = new Set<string>();

  constructor(plan: SetupPlan, folder: string) {
    this.plan = plan;
    this.folder = folder;
    this.manifestFile = join(folder, 'package.json');
    this.manifest = readManifest(this.manifestFile);
    this.scripts = listScripts(this.manifest);
  }

  /** Whether this package's own package.json lists the dependency. */
  has(name: string): boolean {
    return declaredRange(this.manifest, name) !== undefined;
  }

  /** The installed version, or else the newest that package.json allows. */
  version(name: string): string | undefined {
    const installed = this.findInstalled(name);
    if (installed) return readJson<{ version: string }>(installed).version;

    const range = /^([~^]?)(\d+)(?:\.(\d+))?(?:\.(\d+))?(?:\.x)*$/.exec(
      declaredRange(this.manifest, name) ?? '',
    );
    if (!range) return undefined;
    const [, operator, major, minor = 'x', patch = 'x'] = range;
    if (operator === '^' && major !== '0') return `${major}.x`;
    return `${major}.${minor}.${operator ? 'x' : patch}`;
  }

  /** The package.json of the package that code in `from` would load. */
  findInstalled(name: string, from = this.folder): string | undefined {
    // Yarn's Plug'n'Play has no node_modules.
    if (process.versions.pnp) return findPackage(name, from);
    return ancestorPaths(from)
      .filter(folder => isInside(this.plan.root, folder))
      .map(folder => join(folder, 'node_modules', name, 'package.json'))
      .find(existsSync);
  }

  /**
   * Says why the installed version of a host cannot take our set-up, if it cannot.
   * `through` is the package that loads the host, and may bring a copy of its own.
   */
  checkHost(id: HostId, through?: string): string | undefined {
    const host = HOSTS[id];
    const name = 'package' in host ? host.package : 'bun';
    const parent = through && this.findInstalled(through);
    const parentsHost = parent && this.findInstalled(name, dirname(resolveRealPath(parent)));
    const problem =
      parentsHost && checkVersion(id, readJson<{ version: string }>(parentsHost).version);
    // A host that the project lists itself may read the same config.
    if (problem || (parentsHost && !this.has(name))) return problem;
    const former = 'formerly' in host ? this.version(host.formerly) : undefined;
    return checkVersion(id, this.version(name) ?? former);
  }

  exists(file: string): boolean {
    return this.plan.changes.read(file) !== undefined;
  }

  /** The file's text with the planned changes. A missing file is empty. */
  read(file: string): string {
    return this.plan.changes.read(file)?.toString() ?? '';
  }

  /** The parsed file, unless it is missing or does not parse. */
  parse(file: string): ConfigFile | undefined {
    return this.exists(file) ? ifCertain(() => new ConfigFile(file, this.read(file))) : undefined;
  }

  /** The file with this name and one of the usual extensions, as for `vite.config`. */
  findConfig(stem: string, folder = this.folder): string | undefined {
    return CONFIG_EXTENSIONS.map(each => join(folder, `${stem}.${each}`)).find(file =>
      this.exists(file),
    );
  }

  /** Whether `path` belongs to a package that is being set up. Any other may not have fn.macro installed. */
  owns(path: string): boolean {
    const owner = ancestorPaths(path).find(folder => existsSync(join(folder, 'package.json')));
    return owner !== undefined && this.plan.folders.includes(owner);
  }

  report(
    state: Finding['state'],
    label: string,
    detail: string,
    about?: Pick<Finding, 'item' | 'refusal'>,
  ): void {
    this.plan.findings.push({ state, text: `${label}: ${detail}`, ...about });
  }

  /** Reports on a tool, naming the script that runs it or else the package. */
  reportUse(state: Finding['state'], { tool, command }: Use, detail: string, file?: string): void {
    const where = command ? this.describeScript(command.script) : displayPath(this.manifestFile);
    if (command && state === 'by hand') this.#unfinished.add(command.script);
    this.report(state, `${tool} (${where})`, detail, { item: file && `${tool}: ${file}` });
  }

  describeScript(name: string): string {
    const folder = displayPath(this.folder);
    return `script ${JSON.stringify(name)}${folder === '.' ? '' : ` in ${folder}`}`;
  }

  /** Plans an edit of a JavaScript or JSON file. Tells whether the file then has what it needs. */
  editConfig({ edit, ...step }: FileEdit): boolean {
    // The result must parse too.
    return this.editText(
      step,
      text => new ConfigFile(step.file, edit(new ConfigFile(step.file, text))).text,
    );
  }

  editText(
    { tool, file, byHand, blank }: Omit<FileEdit, 'edit'>,
    edit: (text: string) => string,
  ): boolean {
    const bytes = this.plan.changes.read(file);
    const item = `${tool}: ${file}`;
    try {
      if (bytes && !isUtf8(bytes)) throw new Uncertain('it is not UTF-8');
      const before = bytes?.toString();
      const edited = edit(before ?? this.#startNewFile(file, blank));
      const after = SCRIPT.test(file) ? followCodeStyle(this, edited, before) : edited;
      const isChanged = after !== before;
      if (isChanged && !this.owns(file)) throw new Uncertain('it belongs to another package');
      if (isChanged) this.plan.changes.plan(file, bytes, Buffer.from(after));
      // A config that two tools share is changed for the first, and must not count as already set up for the second.
      const isPlanned = file !== this.manifestFile && this.plan.changes.has(file);
      this.report(isChanged || isPlanned ? 'changed' : 'set up', tool, displayPath(file), { item });
      return true;
    } catch (error) {
      if (!(error instanceof Uncertain)) throw error;
      this.report('by hand', tool, byHand, { item, refusal: { file, reason: error.message } });
      return false;
    }
  }

  /** The text that a missing file starts from. Throws if it must not be created. */
  #startNewFile(file: string, blank: string | undefined): string {
    if (isComputed(displayPath(file)))
      throw new Uncertain('its path is known only when the script runs');
    if (blank === undefined || !existsSync(dirname(file))) throw new Uncertain('it does not exist');
    const hidden = this.#findHiddenBy(file);
    if (hidden) throw new Uncertain(`as a new file it would hide ${displayPath(hidden)}`);
    return blank;
  }

  /** The config that some command loads now, and would no longer load if `file` were created. */
  #findHiddenBy(file: string): string | undefined {
    return this.plan.searches
      .map(candidates => candidates.filter(each => each === file || existsSync(each)))
      .find(([first, next]) => first === file && next)?.[1];
  }

  /** Notes edits to a script, at offsets in its original text. With none, the script is already set up. */
  editScript(name: string, ...edits: Edit[]): void {
    const known = this.#scriptEdits.get(name) ?? [];
    // A command is read again for each script that passes it a config.
    const added = edits.filter(edit => !known.some(each => isDeepStrictEqual(each, edit)));
    this.#scriptEdits.set(name, [...known, ...added]);
  }

  /** The scripts with their planned edits. Call `planScripts` first. */
  listPlannedScripts(): Map<string, string> {
    return listScripts(parseJson<PackageJson>(this.read(this.manifestFile)));
  }

  listPlannedCommands(): ScriptCommand[] {
    const scripts = this.listPlannedScripts();
    return [...scripts].flatMap(([script, text]) =>
      (parseScript(text, this.folder, scripts) ?? []).map(command => ({ ...command, script })),
    );
  }

  /** Plans the noted edits, once every tool has had its turn. */
  planScripts(): void {
    for (const [name, script] of this.scripts) {
      const edits = this.#scriptEdits
        .get(name)
        ?.toSorted((a, b) => a.start - b.start || a.end - b.end);
      if (!edits || (edits.length === 0 && this.#unfinished.has(name))) continue;
      this.editConfig({
        tool: `script ${JSON.stringify(name)}`,
        file: this.manifestFile,
        byHand: `Make it ${JSON.stringify(applyEdits(script, edits))}.`,
        edit: config => editScriptText(config, name, edits),
      });
    }
  }
}
