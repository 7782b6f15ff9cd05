// A file's text in the copy.
import { MacroError } from '../core/error.js';
import { locate } from '../core/syntax/lines.js';
import { isScript } from '../transform/read/language.js';
import { readPrograms } from '../transform/read/pages.js';
import type { TextProblem } from '../transform/read/text-problem.js';
import { applyEdits } from '../transform/write/edit.js';
import { editsToLeave } from '../transform/write/leaving-edits.js';
import { checkerText, createRunnableFile, createVirtualFile } from '../virtual/create.js';
import type { VirtualFile } from '../virtual/virtual-file.js';
import type { Purpose } from './state.js';

/** `check` needs only types, so it can go on past a mistake. Any other tool may run the code. */
function isOnlyChecked(path: string, purpose: Purpose): boolean {
  return purpose === 'check' && isScript(path);
}

/** The same text as `mappedExpansion` gives, for less work, unless there are problems. */
export function expansionOf(
  code: string,
  path: string,
  purpose: Purpose,
): { text: string; problems: TextProblem[] } {
  const sources = readPrograms(code, path);
  const problems = sources.flatMap(source => source.problems);
  const [first] = problems;
  if (isOnlyChecked(path, purpose)) {
    if (first) return { text: mappedExpansion(code, path, purpose)!.text, problems };
    return { text: sources[0]?.plan?.calls[0] ? checkerText(sources[0]) : code, problems };
  }
  if (!first) {
    return { text: applyEdits(code, editsToLeave(sources, { keepLines: true })), problems };
  }
  // A tool that is already watching must fail too, and at the same place.
  const spoils = first.code !== 'syntax-error' && purpose !== 'check';
  const spoiled = `${code.slice(0, first.start)}\\ ${code.slice(first.start)}`;
  return { text: spoils ? spoiled : code, problems };
}

export function mappedExpansion(
  code: string,
  path: string,
  purpose: Purpose,
): VirtualFile | undefined {
  return isOnlyChecked(path, purpose)
    ? createVirtualFile(code, path, 'checker')
    : createRunnableFile(code, path);
}

export function describeProblem(problem: TextProblem, name: string, code: string): string {
  return new MacroError(problem, name, code, locate(code, problem.start)).message;
}
