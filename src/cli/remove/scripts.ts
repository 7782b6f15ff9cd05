// Takes `fn-macro` and the Node hook out of the scripts in package.json.
import { dirname, resolve } from 'node:path';
import type { Edit } from '../../transform/write/edit.js';
import { configFileAt, readProjects } from '../../typescript/projects.js';
import { Config } from '../init/config/read.js';
import { editScriptText, listScripts, type Manifest } from '../init/project.js';
import { findOption, hasFlag, parseScript, type Command } from '../init/shell.js';
import { parseJson } from '../../support/json.js';

const HOOK = String.raw`(?:--import|--require|-r|--preload)[ =](?<quote>['"]?)(?:npm:)?fn\.macro/register\k<quote>`;
/** As all of NODE_OPTIONS, as an argument, or as the first of several options in a string. */
const HOOK_FORMS = [
  `NODE_OPTIONS=(['"]?)${HOOK}\\1 +(?!&)`,
  ` ${HOOK}(?![\\w/-])`,
  `${HOOK} +`,
].map(each => new RegExp(each));

/** `nextChecksTypes` says that `next build` has its own type check back, so that ours just goes. */
export function removeFromScripts(file: string, text: string, nextChecksTypes: boolean): string {
  const scripts = listScripts(parseJson<Manifest>(text));
  for (const [name, script] of scripts) {
    const commands =
      parseScript(script, dirname(file), scripts)?.filter(({ isEditable }) => isEditable) ?? [];
    const edit =
      commands
        .map(({ run }) => run && { start: run.start, end: run.end, text: '' })
        .find(Boolean) ??
      undoHook(script) ??
      commands.map(command => undoCheck(script, command, nextChecksTypes)).find(Boolean);
    if (edit)
      return removeFromScripts(
        file,
        editScriptText(new Config(file, text), name, [edit]),
        nextChecksTypes,
      );
  }
  return text;
}

function undoHook(script: string): Edit | undefined {
  const match = HOOK_FORMS.map(form => form.exec(script)).find(Boolean);
  return match ? { start: match.index, end: match.index + match[0].length, text: '' } : undefined;
}

/** `fn-macro check` becomes the tsc command that does the same, if there is one. */
function undoCheck(script: string, command: Command, nextChecksTypes: boolean): Edit | undefined {
  const { name, args, start, end, folder } = command;
  const [verb] = args;
  if (name !== 'fn-macro' || verb?.value !== 'check') return undefined;

  if (nextChecksTypes && args.length === 1 && script.includes('next build')) {
    const [before, after] = [script.slice(0, start), script.slice(end)];
    // `init` repeats the build's variables and launchers before `next typegen`.
    const launch = /^ && (.*?)next build/.exec(after)?.[1];
    const typegen = `${launch}next typegen && `;
    if (launch !== undefined && before.endsWith(typegen))
      return { start: start - typegen.length, end: end + ' && '.length, text: '' };
    if (before.includes('next build') && before.endsWith(' && '))
      return { start: start - ' && '.length, end, text: '' };
  }

  const replace = (text: string): Edit => ({ start, end: verb.end, text });
  if (hasFlag(command, '--emitDeclarationOnly'))
    return hasFlag(command, '-b', '--build') ? undefined : replace('tsc --declaration');
  const named = findOption(args, '-p', '--project', '-b', '--build')?.value;
  const projects = listProjects(resolve(folder, named ?? ''));
  if (projects.length <= 1 && !hasFlag(command, '-b', '--build'))
    return replace(hasFlag(command, '--noEmit') ? 'tsc' : 'tsc --noEmit');
  // Only `tsc -b` follows references, and it writes whatever the projects emit.
  const emitsNothing = projects.every(
    ({ isSolution, config }) => isSolution || config.compilerOptions?.noEmit,
  );
  if (projects.length === 0 || !emitsNothing) return undefined;
  if (args.length === 1) return replace('tsc -b');
  return ['-b', '--build'].includes(args[1]?.value ?? '') ? replace('tsc') : undefined;
}

function listProjects(path: string): ReturnType<typeof readProjects> {
  try {
    return readProjects([configFileAt(path)]);
  } catch {
    return [];
  }
}
