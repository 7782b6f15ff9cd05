// `fn-macro check` in a script, which `remove` turns into the tsc command that does the same.
import { resolve } from 'node:path';
import { isSystemError } from '../../support/errors.js';
import { UsageError } from '../../support/usage-error.js';
import type { Edit } from '../../transform/write/edit.js';
import { configFileAt, readProjects } from '../../typescript/projects.js';
import { findOption, hasFlag, type ShellCommand } from '../project/shell.js';
import type { ScriptToUndo } from './edit.js';

export function isCheck({ name, args }: ShellCommand): boolean {
  return name === 'fn-macro' && args[0]?.value === 'check';
}

export function replaceCheck({ commands }: ScriptToUndo): Edit | undefined {
  return commands.filter(isCheck).map(toTsc).find(Boolean);
}

/** Gives nothing if no tsc command does the same. */
function toTsc(command: ShellCommand): Edit | undefined {
  const { args, start, end, folder } = command;
  const replace = (text: string): Edit => ({ start, end: args[0]?.end ?? end, text });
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
  } catch (error) {
    // A project is missing or unreadable, or the references form a cycle. tsc reports those.
    if (error instanceof UsageError || isSystemError(error)) return [];
    throw error;
  }
}
