// Files that `init` creates, and that `remove` deletes once they hold nothing.
import {
  findRoot,
  findToolConfig,
  newConfigFile,
  type ConfigSearch,
} from '../project/find-config.js';
import type { Use } from '../project/project.js';
import { addToConfig, type ConfigEdit } from './edit.js';

export const BLANK_CONFIG = 'export default {};\n';

/** Leaves a file that exists as it is. */
export function createFile(
  { project, tool }: Use,
  file: string,
  text: string,
  byHand: string,
): void {
  project.editText({ tool, file, byHand, blank: text }, existing => existing);
}

/** Plans `edit` of the config that the command uses, and creates that if there is none. */
export function addToToolConfig(use: Use, edit: ConfigEdit, search: ConfigSearch): boolean {
  const file = findToolConfig(use, search);
  return file
    ? addToConfig(use, edit, file)
    : addToConfig(use, edit, newConfigFile(findRoot(use, search), search), BLANK_CONFIG);
}

/** Whether a file that has lost our set-up holds nothing else, and its tools can do without it. */
export function holdsNothing(text: string, searches: ConfigSearch[]): boolean {
  const compact = (code: string): string => code.replace(/[\s;,]/g, '').replaceAll('"', "'");
  const blanks = searches
    .filter(({ isOptional }) => isOptional)
    .flatMap(({ defaults = '' }) => ['{}', BLANK_CONFIG, 'module.exports = {}', defaults]);
  return text.trim() === '' || blanks.map(compact).includes(compact(text));
}
