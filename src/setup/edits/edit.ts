// The two things that set-up changes: a config, and a script. `remove` keeps no record, so each
// edit finds itself again by what the file holds.
import type { Node } from 'oxc-parser';
import type { Edit } from '../../transform/write/edit.js';
import type { ConfigFile } from '../config/read.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import type { ShellCommand } from '../project/shell.js';

/** Gives the file's text without one piece of set-up, if `node` is that piece. */
export type ConfigUndo = (config: ConfigFile, node: Node) => string | undefined;

export interface ConfigEdit {
  kind: 'config';
  /** What the user must do if the edit is uncertain. */
  byHand: string;
  isThere(config: ConfigFile, project: Project): boolean;
  /** Gives the new text, or throws `Uncertain`. */
  add(config: ConfigFile): string;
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
export function addToConfig(
  { project, tool }: Use,
  edit: ConfigEdit,
  file: string,
  blank?: string,
): boolean {
  return project.editConfig({
    tool,
    file,
    blank,
    byHand: edit.byHand,
    edit: config => (edit.isThere(config, project) ? config.text : edit.add(config)),
  });
}
