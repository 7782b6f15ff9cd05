// What a tool's file declares. Both `init` and `remove` read it.
import type { HostId } from '../../support/versions.js';
import type { SetupEdit } from '../edits/edit.js';
import { runInPlace } from '../edits/run.js';
import type { Changes } from '../project/changes.js';
import { findConfigIn, type ConfigSearch } from '../project/find-config.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import { hasFlag } from '../project/shell.js';

/** Some commands of a tool, and what they need. */
export interface Usage {
  /** A program, alone or with a subcommand. A command goes to the first usage that matches it. */
  commands: string[];
  /** How it finds its config. A case has the tool's, unless it says otherwise. */
  config?: ConfigSearch;
  /** Narrows `commands`. */
  when?(command: ScriptCommand, project: Project): boolean;
  /** Its row in the table of oldest supported versions, if its edits do not name that host themselves. */
  host?: HostId;
  /** Set if the set-up itself decides what becomes of a plain `fn-macro run` that the command has. */
  replacesMirror?: boolean;
  /** Whether the command serves or starts the user's code. If so, the set-up takes the place of a plain `fn-macro run`. */
  serves?(command: ScriptCommand, project: Project): boolean;
  /** Set if the command does not build, so that the tool's config is set up as if no script ran it. */
  onlyChecks?: boolean;
  /** All that `init` may add, and so what `remove` looks for. Empty for a command that reads no calls. */
  edits: SetupEdit[];
  /** Chooses among `edits`, or leaves a step to the user. Without it, `init` adds them all. */
  setUp?(use: Use): void;
}

/** What a manual step leaves that does not name us. It may be the user's own, so `remove` only lists it. */
export interface Trace {
  /** Matches the file's name. */
  file: RegExp;
  line: RegExp;
  /** Some file held this before `remove`, if the step was taken. */
  evidence: RegExp;
  advice: string;
}

export interface KnownTool extends Usage {
  name: string;
  /** Finds the tool when no script runs it. */
  detect?(project: Project): unknown;
  /** Commands that need something else. They are tried first, and take only `name` and `config` from the tool. */
  cases?: Usage[];
  traces?: Trace[];
  /** Takes a file that `remove` would delete out of the tool's configs. Tells whether they can then do without it. */
  release?(file: string, files: string[], changes: Changes): boolean;
  /** The module with our plugin that the command loads, for a tool whose config only names it. */
  findPreload?(use: Use): string | undefined;
}

export const words = (text: string): string[] => text.trim().split(/\s+/);
export const subcommands = (program: string, names: string): string[] =>
  words(names).map(name => `${program} ${name}`);
export const hasConfig = (search: ConfigSearch) => (project: Project) =>
  findConfigIn(project, search);

export const uses = (packages: string[]) => (_: unknown, project: Project) =>
  packages.some(name => project.has(name));
export const advise =
  (step: string) =>
  (use: Use): void =>
    use.project.reportUse('by hand', use, step);

/** The settings of a tool that needs only `fn-macro run --in-place`. */
export const IN_PLACE = { replacesMirror: true, edits: [runInPlace] };

export const builds = ({ name, args }: ScriptCommand): boolean =>
  name === 'build-storybook' ||
  args.some(({ value }) => ['build', 'vite:build', 'generate', 'export'].includes(value));
export const serves = (command: ScriptCommand): boolean => !builds(command);
export const watches = (command: ScriptCommand): boolean =>
  hasFlag(command, '-w', '--watch', '-cw', '-wc');
