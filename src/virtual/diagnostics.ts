// Maps TypeScript's diagnostics from a virtual file to its source, and adds the macro's own.
import { PACKAGE_NAME } from '../core/names.js';
import type { Span } from '../core/syntax/ast.js';
import { parameterAt, segmentAt, toSourceSpan } from './mapping.js';
import { isSynthetic, type VirtualFile } from './virtual-file.js';

/** Tools that parse tsc's output need a numeric code. TypeScript's own codes are far lower. */
export const MACRO_ERROR_CODE = 990000;
/** TypeScript's codes for an unused left side of a comma, an unused name and an unused import. */
const UNUSED_CODES = new Set([2695, 6133, 6192]);

/** TypeScript's codes for a parameter that implicitly has the type `any`. */
export const IMPLICIT_ANY: ReadonlySet<number> = new Set([7006, 7019, 7044, 7047]);

/**
 * Guesses a diagnostic's span when a tool prints only its start. At the start of `$ => …`, the error
 * code tells whether it is about the parameter or the whole arrow.
 */
export function inferSpan(file: VirtualFile, start: number, code: number): Span {
  const parameter = parameterAt(file, { start, end: start });
  const isAboutArrow =
    parameter && !IMPLICIT_ANY.has(code) && segmentAt(file, start).start === start;
  return { start, end: isAboutArrow ? parameter.end + 1 : start + 1 };
}

/** The source span of a diagnostic, or `undefined` if the expansion caused the diagnostic. */
export function mapDiagnostic(file: VirtualFile, span: Span, code: number): Span | undefined {
  const parameter = parameterAt(file, span);
  const isFiller = parameter !== undefined && !parameter.source;
  if (isFiller || isSynthetic(segmentAt(file, span.start).kind)) return undefined;

  const mapped = toSourceSpan(file, span);
  if (UNUSED_CODES.has(code) && file.falselyUnused.has(mapped.start)) return undefined;
  if (mapped.start === file.source.length && !isSyntaxError(code)) return undefined;
  const duplicatesMacroError = file.problems.some(
    ({ start, code }) => start === mapped.start && code !== 'syntax-error',
  );
  return duplicatesMacroError ? undefined : mapped;
}

/**
 * The macro's errors to show beside TypeScript's `shown` diagnostics. Syntax errors are normally left
 * to TypeScript, which words them better, but it misses those that expansion hides, like an unclosed `fn(`.
 */
export function macroDiagnostics(
  file: VirtualFile,
  shown: (Span & { code: number })[],
): (Span & { code: number; message: string })[] {
  const hasSyntaxError = shown.some(({ code }) => isSyntaxError(code));
  const others = [...shown, ...file.problems.filter(({ code }) => code !== 'syntax-error')];
  const isReported = ({ start, end }: Span): boolean =>
    hasSyntaxError || others.some(other => other.start < end && start < other.end);
  return file.problems
    .filter(problem => problem.code !== 'syntax-error' || !isReported(problem))
    .map(({ start, end, ...rest }) => ({
      start,
      end,
      code: MACRO_ERROR_CODE,
      message: labelMessage(rest),
    }));
}

/** Marks a message as ours, for display among another tool's errors. */
export function labelMessage({ code, message }: { code: string; message: string }): string {
  return `${message} (${PACKAGE_NAME}: ${code})`;
}

/** Formats an unexpected exception for the server's log. */
export function formatInternalError(error: unknown): string {
  return `${PACKAGE_NAME}: ${error instanceof Error ? error.stack : String(error)}`;
}

/** The second range is for JSX. */
function isSyntaxError(code: number): boolean {
  return (code >= 1000 && code < 2000) || (code >= 17000 && code < 18000);
}
