// Which scripts a command starts, through a package manager or a runner such as run-s.
import { resolve } from 'node:path';
import { loadPicomatch } from '../../support/libraries.js';
import { withSlashes } from '../../support/paths.js';
import type { Project, Script, ScriptCommand } from './project.js';
import { findOption, hasFlag, operands } from './shell.js';

const MANAGERS = ['npm', 'pnpm', 'yarn', 'bun', 'nr'];
/** Each argument of these is a script's name or a pattern. */
const LIST_RUNNERS = ['run-s', 'run-p', 'npm-run-all', 'npm-run-all2'];
/** These start a script in every package. */
const WORKSPACE_RUNNERS = ['turbo', 'lerna'];
export const SCRIPT_RUNNERS = [...MANAGERS, ...LIST_RUNNERS, ...WORKSPACE_RUNNERS];

const PACKAGE_OPTIONS = ['-F', '--filter', '--workspace', '--scope'];
const FOLDER_OPTIONS = ['-C', '--dir', '--cwd', '--prefix'];
const RUN_WORDS = ['run', 'run-script', 'workspaces', 'foreach', 'recursive'];

/** The scripts that `command` names. npm also runs their `pre` and `post` scripts. */
export function listCalledScripts(command: ScriptCommand, projects: Project[]): Script[] {
  const patterns = listPatterns(command);
  return selectPackages(command, projects).flatMap(project =>
    [...project.scripts.keys()]
      .filter(name => patterns.some(pattern => matchesScript(pattern, name, command)))
      .map(name => ({ project, name })),
  );
}

function listPatterns(command: ScriptCommand): string[] {
  const { name, args } = command;
  if (name === 'node') return [findOption(args, '--run')?.value ?? ''];
  if (!SCRIPT_RUNNERS.includes(name)) return [];
  const words = operands(args, [...packageOptions(command), ...FOLDER_OPTIONS])
    .map(({ value }) => value)
    .filter(value => !RUN_WORDS.includes(value));
  // In `run-s "build -- --watch"`, the first word names the script.
  if (!MANAGERS.includes(name)) return words.map(word => word.split(' ')[0] ?? '');
  // `yarn workspace server start`
  return words[0] === 'workspace' ? words.slice(2, 3) : words.slice(0, 1);
}

/** For run-s, `*` stops at a colon and `**` does not. For the others, `*` is any text. */
function matchesScript(pattern: string, name: string, command: ScriptCommand): boolean {
  if (!pattern.includes('*') && !pattern.includes('{')) return pattern === name;
  const separator = LIST_RUNNERS.includes(command.name) ? '/' : ':';
  const asPath = (text: string): string => text.replaceAll(':', separator);
  return loadPicomatch()(asPath(pattern))(asPath(name));
}

/** `-w` names a package for npm, and is a switch for pnpm. */
function packageOptions({ name }: ScriptCommand): string[] {
  return name === 'npm' ? [...PACKAGE_OPTIONS, '-w'] : PACKAGE_OPTIONS;
}

function selectPackages(command: ScriptCommand, projects: Project[]): Project[] {
  const { name, args, folder } = command;
  const selectors = args
    .filter((_, index) => args[index - 1]?.value === 'workspace')
    .concat(
      args.flatMap((_, index) => findOption(args.slice(index), ...packageOptions(command)) ?? []),
    )
    .map(({ value }) => value);
  if (selectors.length > 0)
    return projects.filter(project => selectors.some(each => isSelected(project, each, folder)));

  const runsEverywhere =
    WORKSPACE_RUNNERS.includes(name) ||
    (MANAGERS.includes(name) &&
      hasFlag(command, '-r', '--recursive', 'recursive', '--workspaces', '-ws', 'workspaces'));
  return projects.filter(project => (project.folder === folder) !== runsEverywhere);
}

/** By a pattern for its name or its path. pnpm's `...`, which adds related packages, is dropped. */
function isSelected(project: Project, selector: string, folder: string): boolean {
  const pattern = selector.replaceAll('...', '') || '*';
  const name = project.manifest.name ?? '';
  const picomatch = loadPicomatch();
  return (
    [name, name.replace(/^@.*\//, '')].some(each => picomatch(pattern)(each)) ||
    picomatch(withSlashes(resolve(folder, pattern)))(withSlashes(project.folder))
  );
}
