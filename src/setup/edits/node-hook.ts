// The Node hook, in a script that runs one of the user's own programs.
import { PACKAGE_NAME } from '../../core/names.js';
import type { Edit } from '../../transform/write/edit.js';
import { findToolConfig, type ConfigSearch } from '../project/find-config.js';
import {
  breaksInstall,
  leavesInstallAlone,
  leavesStartAlone,
  mayLoadCalls,
} from '../project/production.js';
import { findEntry, isBuildOutput } from '../project/programs.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import { hasFlag } from '../project/shell.js';
import { setUpBuildScript } from './build-script.js';
import type { ScriptEdit, ScriptToUndo } from './edit.js';
import { leaveMirror, reportCopy } from './run.js';

export const REGISTER = `${PACKAGE_NAME}/register`;

const HOOK = String.raw`(?:--import|--require|-r|--preload)[ =](?<quote>['"]?)(?:npm:)?fn\.macro/register\k<quote>`;
/** As all of NODE_OPTIONS, as an argument, or as the first of several options in a string. */
const HOOK_FORMS = [
  `NODE_OPTIONS=(['"]?)${HOOK}\\1 +(?!&)`,
  ` ${HOOK}(?![\\w/-])`,
  `${HOOK} +`,
].map(each => new RegExp(each, 'g'));

/** `flag` is the option by which the tool preloads a module. `search` finds a config that may preload it instead. */
export function nodeHook(flag: string, search?: ConfigSearch): ScriptEdit {
  const isThere: ScriptEdit['isThere'] = (command, project) =>
    !!command.run?.isInPlace || hasHook(project, command, search);
  return { kind: 'script', isThere, add, remove: removeHook };

  function add(use: Use): void {
    const { project, command } = use;
    if (!command) return;
    const entry = findEntry(project, command);
    if (entry && isBuildOutput(project, entry)) return takeOffMirror(use);
    if (entry && setUpBuildScript(use, entry)) return;

    const option = `${flag} ${REGISTER}`;
    const isHooked = isThere(command, project);
    const unhook = isHooked && findHookToDrop(project, command, entry);
    if (unhook) project.editScript(command.script, unhook);
    if ((unhook || !isHooked) && leavesInstallAlone(use, entry)) return;
    if (!isHooked && !command.run && leavesStartAlone(use, option)) return;
    if (isHooked) {
      project.editScript(command.script);
      takeOffMirror(use);
    } else if (!command.isEditable)
      project.reportUse('by hand', use, `Add \`${option}\` after \`${command.name}\`.`);
    else {
      const [first] = command.args;
      const at = (first?.value === 'watch' ? first : command.program).end;
      project.editScript(command.script, { start: at, end: at, text: ` ${option}` });
      takeOffMirror(use);
    }
  }
}

/** Earlier releases gave the hook to some programs that an install runs. It goes if it has nothing to expand. */
function findHookToDrop(
  project: Project,
  command: ScriptCommand,
  entry: string | undefined,
): Edit | undefined {
  if (
    !entry ||
    !command.isEditable ||
    !breaksInstall(project, command) ||
    mayLoadCalls(project, entry)
  )
    return undefined;
  const { start, end } = command.line;
  const text = project.scripts.get(command.script)?.slice(start, end) ?? '';
  const edit = removeHook({ text, commands: [] });
  return edit && { ...edit, start: start + edit.start, end: start + edit.end };
}

function takeOffMirror(use: Use): void {
  if (!leaveMirror(use)) reportCopy(use, `Take \`${use.command?.name}\` out of \`fn-macro run\`.`);
}

function hasHook(project: Project, command: ScriptCommand, search?: ConfigSearch): boolean {
  const readsConfig = search && !hasFlag(command, '--no-config');
  const config = readsConfig && findToolConfig({ project, tool: command.name, command }, search);
  const script = project.scripts.get(command.script) ?? '';
  const isInEnvironment = /NODE_OPTIONS=(?:"[^"]*|'[^']*|\S*)fn\.macro\/register/.test(script);
  return (
    isInEnvironment ||
    command.args.some(({ value }) => value.includes(REGISTER)) ||
    (!!config && project.read(config).includes(REGISTER))
  );
}

function removeHook({ text, commands }: Pick<ScriptToUndo, 'text' | 'commands'>): Edit | undefined {
  // Inside a longer argument, as of `echo`, it may be only text.
  const strings = commands
    .flatMap(({ args }) => args)
    .filter(({ value }) => value.includes(' ') && !value.startsWith('NODE_OPTIONS='));
  const match = HOOK_FORMS.flatMap(form => [...text.matchAll(form)]).find(
    ({ index }) => !strings.some(({ start, end }) => start < index && index < end),
  );
  return match && { start: match.index, end: match.index + match[0].length, text: '' };
}
