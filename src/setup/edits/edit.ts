// The two things that set-up changes: a config, and a script. `remove` keeps no record, so each
// edit finds itself again by what the file holds.
import { basename, dirname, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import type { HostId } from '../../support/versions.js';
import { SCRIPT } from '../../transform/read/language.js';
import type { Edit } from '../../transform/write/edit.js';
import { PluginFinder, type IsPlugin } from '../config/in-effect.js';
import { ConfigFile, Uncertain } from '../config/read.js';
import { findTypeScriptSource } from '../project/find-config.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import type { ShellCommand } from '../project/shell.js';

/** Gives the file's text without one piece of set-up, if `node` is that piece. */
export type ConfigUndo = (config: ConfigFile, node: Node) => string | undefined;

export interface ConfigEdit {
  kind: 'config';
  /** What the user must do if the edit is uncertain. */
  byHand: string;
  /** The tool that loads what the edit adds, as a row in the table of oldest supported versions. */
  host?: HostId;
  /** Whether it is in effect, whichever way the config's conditions go. */
  isThere(config: ConfigFile, project: Project): boolean;
  /** Gives the new text, or throws `Uncertain`. */
  add(config: ConfigFile, project: Project): string;
  remove: ConfigUndo;
}

/** A script that `remove` is working on. */
export interface ScriptToUndo {
  text: string;
  /** Those of its commands that can be edited. */
  commands: ShellCommand[];
  /** The text of a file beside package.json, once our set-up has left it. A missing file is empty. */
  read(name: string): string;
}

/** Gives the change that takes one piece of set-up out of the script, if it has any. */
export type ScriptUndo = (script: ScriptToUndo) => Edit | undefined;

export interface ScriptEdit {
  kind: 'script';
  isThere(command: ScriptCommand, project: Project): boolean;
  /** Plans the edit, or reports that it is there or is left to the user. */
  add(use: Use): void;
  remove: ScriptUndo;
}

export type SetupEdit = ConfigEdit | ScriptEdit;

/** Plans `edit` of `file`, which starts as `blank` if it is missing. Tells whether the file then has it. */
export function addToConfig(use: Use, edit: ConfigEdit, file: string, blank?: string): boolean {
  const { project, tool, command } = use;
  const tooOld = edit.host && project.checkHost(edit.host, command?.name);
  if (tooOld) {
    project.reportUse('by hand', use, `${tooOld} Then run this again.`, file);
    return false;
  }
  return project.editConfig({
    tool,
    file,
    blank,
    byHand: edit.byHand,
    edit(config) {
      if (edit.isThere(config, project)) return config.text;
      const text = edit.add(config, project);
      if (!edit.isThere(new ConfigFile(file, text), project))
        throw new Uncertain('its own code may undo the edit');
      return text;
    },
  });
}

/** Looks for a plugin in `config`, and in the user's modules that it imports. */
export function findPlugin(project: Project, config: ConfigFile, isPlugin: IsPlugin): PluginFinder {
  return new PluginFinder(config, {
    isPlugin,
    load({ file }, specifier) {
      if (!specifier.startsWith('.')) return undefined;
      const path = resolve(dirname(file), specifier);
      const found = project.exists(path)
        ? path
        : (project.findConfig(basename(path).replace(SCRIPT, ''), dirname(path)) ??
          project.findConfig('index', path));
      return found ? project.parse(findTypeScriptSource(found) ?? found) : undefined;
    },
  });
}
