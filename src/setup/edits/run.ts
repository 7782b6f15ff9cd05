// `fn-macro run` before a command: plain for one that only checks or compiles, and with
// `--in-place` for one that serves or starts the user's code, whose data must not be a copy.
import { PACKAGE_NAME } from '../../core/names.js';
import type { Edit } from '../../transform/write/edit.js';
import {
  MOVE_TO_DEPENDENCIES,
  breaksInstall,
  describeProductionUse,
  leavesStartAlone,
} from '../project/production.js';
import type { Use } from '../project/project.js';
import { isMirrored } from '../project/shell.js';
import type { ScriptEdit, ScriptToUndo } from './edit.js';

export const COPY_COST =
  "Under plain `fn-macro run`, your app's database and files are a copy, and breakpoints do not bind.";

export const runInMirror: ScriptEdit = {
  kind: 'script',
  isThere: ({ run }) => run !== undefined,
  add(use) {
    const { project, command } = use;
    if (command && this.isThere(command, project)) project.editScript(command.script);
    else if (!leavesStartAlone(use, 'fn-macro run')) addPrefix(use, 'fn-macro run');
  },
  remove: removeRun,
};

/** For a tool that reads files natively, where `--in-place` does not reach. */
export const requireMirror: ScriptEdit = {
  kind: 'script',
  isThere: isMirrored,
  add(use) {
    const { project, command } = use;
    if (!command?.run || this.isThere(command, project)) return runInMirror.add(use);
    project.reportUse(
      'by hand',
      use,
      `\`--in-place\` does not reach all that \`${command.name}\` reads. Use plain \`fn-macro run\` for it.`,
    );
  },
  remove: removeRun,
};

export const runInPlace: ScriptEdit = {
  kind: 'script',
  isThere: ({ run }) => run?.isInPlace === true,
  add(use) {
    const { project, command } = use;
    if (!command?.run) return addPrefix(use, 'fn-macro run --in-place');
    const at = command.run.optionsStart;
    if (this.isThere(command, project)) project.editScript(command.script);
    else if (canChangeRun(use))
      project.editScript(command.script, { start: at, end: at, text: '--in-place ' });
    else reportCopy(use, `Give \`${command.name}\` its own \`fn-macro run --in-place\` instead.`);
  },
  remove: removeRun,
};

function removeRun({ commands }: ScriptToUndo): Edit | undefined {
  const run = commands.find(each => each.run)?.run;
  return run && { start: run.start, end: run.end, text: '' };
}

/** Removes a plain `fn-macro run` before a tool that can do without the mirror. Tells whether none is left. */
export function leaveMirror(use: Use): boolean {
  const { project, command } = use;
  if (!command?.run || command.run.isInPlace) return true;
  if (!canChangeRun(use)) return false;
  project.editScript(command.script, { start: command.run.start, end: command.run.end, text: '' });
  return true;
}

/** Takes a server out of the mirror if `setUp` leaves no manual step, and else says what staying costs. */
export function replaceMirror(use: Use, setUp: () => void): void {
  const isDone = needsNoManualStep(use, setUp);
  if (isMirrored(use.command) && !(isDone && leaveMirror(use)))
    reportCopy(use, `Once it is set up, take \`fn-macro run\` off \`${use.command?.name}\`.`);
}

export function needsNoManualStep({ project }: Use, setUp: () => void): boolean {
  const { findings } = project.plan;
  const count = findings.length;
  setUp();
  return findings.slice(count).every(({ state }) => state !== 'by hand');
}

/** For the name of a script or subcommand, such as `start:dev`. */
export function suggestsServer(name: string): boolean {
  return ['dev', 'start', 'serve', 'preview'].includes(name.split(':')[0] ?? '');
}

export function reportCopy(use: Use, fix: string): void {
  use.project.reportUse('by hand', use, `${fix} ${COPY_COST}`);
}

/** For a command that serves or starts the user's code, and has a part that reads files natively. */
export function reportNoWay(use: Use, reader: string, fix: string): void {
  reportCopy(use, `Only plain \`fn-macro run\` reaches ${reader}. ${fix}`);
}

function addPrefix(use: Use, prefix: string): void {
  const { project, command } = use;
  if (!command) return;
  const { script, start, name, isEditable } = command;
  if (breaksInstall(project, command))
    project.reportUse(
      'by hand',
      use,
      `It runs ${describeProductionUse(project, script)}, where ${PACKAGE_NAME} may be missing, so it did not get \`${prefix}\`. If \`${name}\` reads files with calls, ${MOVE_TO_DEPENDENCIES}. Then run this again.`,
    );
  else if (isEditable) project.editScript(script, { start, end: start, text: `${prefix} ` });
  else project.reportUse('by hand', use, `Put \`${prefix}\` before \`${name}\`.`);
}

/** In `fn-macro run concurrently "a" "b"`, the other command may need the mirror. */
function canChangeRun({ project, command }: Use): boolean {
  const isShared = project.commands.some(each => each !== command && each.run === command?.run);
  return !!command?.isEditable && !isShared;
}
