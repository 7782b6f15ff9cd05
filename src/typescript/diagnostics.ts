import { PACKAGE_NAME } from '../core/names.js';
import { parameterAt, pieceAt, toSourceSpan } from './mapping.js';
import type { Span, VirtualFile } from './virtual.js';

/** Tools that read tsc's format need a number. TypeScript's own stop well short of this one. */
export const OWN_CODE = 990000;
const UNUSED_LEFT_OF_COMMA = 2695;
const NEVER_READ = 6133;

/** Where to show one of TypeScript's diagnostics, unless it exists only because of the expansion. */
export function placeDiagnostic(file: VirtualFile, span: Span, code: number): Span | undefined {
  const parameter = parameterAt(file, span);
  const isFiller = parameter !== undefined && !parameter.source;
  const isEcho = pieceAt(file, span.start).kind.endsWith('echo');
  if (isFiller || isEcho) return undefined;

  const place = toSourceSpan(file, span);
  const saysUnused = code === UNUSED_LEFT_OF_COMMA || code === NEVER_READ;
  if (saysUnused && file.usedAfterAll.has(place.start)) return undefined;
  if (place.start === file.source.length && !isSyntaxError(code)) return undefined;
  const repeatsOurs = file.problems.some(
    ({ start, code }) => start === place.start && code !== 'syntax-error',
  );
  return repeatsOurs ? undefined : place;
}

/**
 * The macro's own errors, given the codes of TypeScript's for the file. TypeScript words syntax errors
 * better, but misses those that the expansion cures, such as an unclosed `fn(`.
 */
export function ownDiagnostics(
  file: VirtualFile,
  codes: number[],
): (Span & { code: number; message: string })[] {
  const hasSyntaxError = codes.some(isSyntaxError);
  return file.problems
    .filter(({ code }) => code !== 'syntax-error' || !hasSyntaxError)
    .map(({ start, end, code, message }) => ({
      start,
      end,
      code: OWN_CODE,
      message: `${message} (${PACKAGE_NAME}: ${code})`,
    }));
}

/** A fault of our own, as a line for the server's log. */
export function describeFault(fault: unknown): string {
  return `${PACKAGE_NAME}: ${fault instanceof Error ? fault.stack : String(fault)}`;
}

/** The second range is JSX's. */
function isSyntaxError(code: number): boolean {
  return (code >= 1000 && code < 2000) || (code >= 17000 && code < 18000);
}
