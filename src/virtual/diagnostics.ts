import { PACKAGE_NAME } from '../core/names.js';
import { parameterAt, pieceAt, toSourceSpan } from './mapping.js';
import type { Span, VirtualFile } from './virtual-file.js';

/** Tools that read tsc's format need a number. TypeScript's own stop well short of this one. */
export const OWN_CODE = 990000;
/** Of the left side of a comma, of a name, and of a whole import. */
const SAYS_UNUSED = new Set([2695, 6133, 6192]);

/** These are about a parameter whose type is an implicit any. */
export const IMPLICIT_ANY: ReadonlySet<number> = new Set([7006, 7019, 7044, 7047]);

/** A tool that prints only where a span starts does not say if it means `$ => …` or just its `$`. */
export function spanStartingAt(file: VirtualFile, start: number, code: number): Span {
  const parameter = parameterAt(file, { start, end: start });
  const meansArrow = parameter && !IMPLICIT_ANY.has(code) && pieceAt(file, start).start === start;
  return { start, end: meansArrow ? parameter.end + 1 : start + 1 };
}

/** Where to show one of TypeScript's diagnostics, unless it exists only because of the expansion. */
export function placeDiagnostic(file: VirtualFile, span: Span, code: number): Span | undefined {
  const parameter = parameterAt(file, span);
  const isFiller = parameter !== undefined && !parameter.source;
  const isEcho = pieceAt(file, span.start).kind.endsWith('echo');
  if (isFiller || isEcho) return undefined;

  const place = toSourceSpan(file, span);
  if (SAYS_UNUSED.has(code) && file.usedAfterAll.has(place.start)) return undefined;
  if (place.start === file.source.length && !isSyntaxError(code)) return undefined;
  const repeatsOurs = file.problems.some(
    ({ start, code }) => start === place.start && code !== 'syntax-error',
  );
  return repeatsOurs ? undefined : place;
}

/**
 * The macro's own errors, given TypeScript's that are shown for the file. TypeScript words syntax errors
 * better, but misses those that the expansion cures, such as an unclosed `fn(`.
 */
export function ownDiagnostics(
  file: VirtualFile,
  shown: (Span & { code: number })[],
): (Span & { code: number; message: string })[] {
  const hasSyntaxError = shown.some(({ code }) => isSyntaxError(code));
  const others = [...shown, ...file.problems.filter(({ code }) => code !== 'syntax-error')];
  const isSaid = ({ start, end }: Span): boolean =>
    hasSyntaxError || others.some(other => other.start < end && start < other.end);
  return file.problems
    .filter(problem => problem.code !== 'syntax-error' || !isSaid(problem))
    .map(({ start, end, ...rest }) => ({ start, end, code: OWN_CODE, message: ownMessage(rest) }));
}

/** Says whose error it is, among another tool's. */
export function ownMessage({ code, message }: { code: string; message: string }): string {
  return `${message} (${PACKAGE_NAME}: ${code})`;
}

/** A fault of our own, as a line for the server's log. */
export function describeFault(fault: unknown): string {
  return `${PACKAGE_NAME}: ${fault instanceof Error ? fault.stack : String(fault)}`;
}

/** The second range is JSX's. */
function isSyntaxError(code: number): boolean {
  return (code >= 1000 && code < 2000) || (code >= 17000 && code < 18000);
}
