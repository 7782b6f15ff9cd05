// Reports a forgotten `fn`, which TypeScript accepts because our declarations make `$` a global.
import type * as TS from 'typescript';
import { labelMessage, MACRO_ERROR_CODE } from '../../virtual/diagnostics.js';
import { findCheckedStrays, findOtherGlobals, UNKNOWN_NAME } from '../../virtual/strays.js';

/** `found` are the diagnostics of a script or a Vue component, at their positions in `source`. */
export function addStrays(
  ts: typeof TS,
  program: TS.Program,
  { fileName, source }: { fileName: string; source: string },
  found: TS.Diagnostic[],
): TS.Diagnostic[] {
  const checksJs = (): boolean => program.getCompilerOptions().checkJs === true;
  const candidates = findCheckedStrays(source, fileName, checksJs);
  if (candidates.length === 0) return found;
  const globals = findOtherGlobals(program.getSourceFiles());
  const strays = candidates.filter(({ name }) => !globals.has(name));
  if (strays.length === 0) return found;

  const file = ts.createSourceFile(fileName, source, ts.ScriptTarget.Latest);
  const isReplaced = ({ code, start }: TS.Diagnostic): boolean =>
    UNKNOWN_NAME.has(code) && strays.some(stray => stray.start === start);
  const own = strays.map(stray => ({
    file,
    start: stray.start,
    length: stray.end - stray.start,
    category: ts.DiagnosticCategory.Error,
    code: MACRO_ERROR_CODE,
    messageText: labelMessage(stray),
  }));
  return [...found.filter(each => !isReplaced(each)), ...own];
}
