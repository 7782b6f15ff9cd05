// The text of a file with calls in the mirror, and how its positions map back.
import { MacroError } from '../core/error.js';
import type { TextProblem } from '../core/problems.js';
import { locate } from '../core/syntax/lines.js';
import { resolveRealPath } from '../support/paths.js';
import { isScript } from '../transform/read/language.js';
import { readPrograms } from '../transform/read/pages.js';
import { applyEdits } from '../transform/write/edit.js';
import { removeMacroEdits } from '../transform/write/file-edits.js';
import { readAsTypeScriptDoes } from '../typescript/read-file.js';
import { createRunnableFile, createVirtualFile } from '../virtual/create.js';
import type { VirtualFile } from '../virtual/virtual-file.js';
import type { Mirror, Purpose } from './types.js';

export type FindVirtualFile = (path: string) => VirtualFile | undefined;

/** `check` needs only types, so it can go on past an error. Any other tool may run the code. */
function isOnlyChecked(path: string, purpose: Purpose): boolean {
  return purpose === 'check' && isScript(path);
}

/** The text that a tool gets in place of `code`, and the macro's errors in it. */
export function expandText(
  code: string,
  path: string,
  purpose: Purpose,
): Pick<VirtualFile, 'text' | 'problems' | 'hasNoStray'> {
  if (isOnlyChecked(path, purpose))
    return createVirtualFile(code, path, 'checker') ?? { text: code, problems: [] };
  const sources = readPrograms(code, path);
  const problems = sources.flatMap(source => source.problems);
  const [first] = problems;
  if (!first) {
    return { text: applyEdits(code, removeMacroEdits(sources, { keepLines: true })), problems };
  }
  // A tool that is already watching must fail too, so it gets a syntax error at the same position.
  const needsError = first.code !== 'syntax-error' && purpose !== 'check';
  const broken = `${code.slice(0, first.start)}\\ ${code.slice(first.start)}`;
  return { text: needsError ? broken : code, problems };
}

function expandWithMapping(code: string, path: string, purpose: Purpose): VirtualFile | undefined {
  return isOnlyChecked(path, purpose)
    ? createVirtualFile(code, path, 'checker')
    : createRunnableFile(code, path);
}

export function describeError(problem: TextProblem, name: string, code: string): string {
  return new MacroError(problem, name, code, locate(code, problem.start)).message;
}

/** Mappings are built on demand, for the few files that a tool names. */
export function createMappingCache({ manifest, purpose }: Mirror): FindVirtualFile {
  const cache = new Map<
    string,
    { fingerprint: string | undefined; file: VirtualFile | undefined }
  >();
  return path => {
    const real = manifest.get(path)?.kind === 'file' ? path : resolveRealPath(path);
    const lastSynced = manifest.get(real);
    if (lastSynced?.kind !== 'file') return undefined;
    let cached = cache.get(real);
    if (!cached || cached.fingerprint !== lastSynced.project) {
      const file = expandWithMapping(readAsTypeScriptDoes(real) ?? '', real, purpose);
      cache.set(real, (cached = { fingerprint: lastSynced.project, file }));
    }
    return cached.file;
  };
}
