// What the compiler's thread does for the tool's. A Buffer crosses between them as a plain Uint8Array.
import { describeError, expandText } from '../mirror/expansion.js';
import { toBuffer } from '../support/patch-fs.js';
import { decode } from '../transform/read/encoding.js';
import { effectiveFilename } from '../transform/read/language.js';
import { readPrograms } from '../transform/read/pages.js';
import { mapChangeToSource, mapReformattedChange } from '../virtual/edits.js';
import { callSpans, toVirtualSpan } from '../virtual/mapping.js';
import { expandBytes, writeBack } from '../virtual/write-back.js';

export interface Expanded {
  /** What the tool reads. An invalid call is a syntax error in it. */
  bytes: Uint8Array;
  errors: string[];
}

/** Returns `undefined` if the file does not use the macro. */
function expandSource(source: Uint8Array, path: string): Expanded | undefined {
  const filename = effectiveFilename(path, toBuffer(source));
  if (filename === undefined) return undefined;
  const { text: code, encode, problem } = decode(toBuffer(source));
  const { text, problems } = expandText(code, filename, 'run');
  if (text === code && problems.length === 0) return undefined;
  const errors = [...(problem ? [problem] : []), ...problems];
  return { bytes: encode(text), errors: errors.map(each => describeError(each, path, code)) };
}

/** What to write in place of `written`, so that the source keeps its calls. `undefined` if nothing does. */
function keepCalls(source: Uint8Array, written: Uint8Array, path: string): Uint8Array | undefined {
  const [before, after] = [toBuffer(source), toBuffer(written)];
  const expanded = expandSource(before, path);
  if (!expanded || before.equals(after)) return after;
  if (after.equals(expanded.bytes)) return before;
  if (expanded.errors.length > 0) return undefined;
  // The tool has brought its own calls, as a generator does.
  const hasOwnCalls = countCalls(after, path) >= Math.max(1, countCalls(before, path));
  if (hasOwnCalls && !hasExpandedCalls(before, after, path)) return after;
  return (
    writeBack(before, after, path, mapChangeToSource) ??
    writeBack(before, after, path, mapReformattedChange)
  );
}

function countCalls(bytes: Buffer, path: string): number {
  const programs = readPrograms(decode(bytes).text, effectiveFilename(path, bytes) ?? path);
  return programs.flatMap(({ plan }) => plan?.calls ?? []).length;
}

/** Whether `written` has the arrow of a call in `source`, in any layout, more often than `source` has. */
export function hasExpandedCalls(source: Buffer, written: Buffer, path: string): boolean {
  const file = expandBytes(source, path);
  if (!file) return false;
  const compact = (code: string): string => code.replace(/[\s(),;'"]/g, '');
  const [before, after] = [compact(file.source), compact(decode(written).text)];
  return callSpans(file).some(call => {
    const { start, end } = toVirtualSpan(file, call);
    const arrow = compact(file.text.slice(start, end));
    return after.split(arrow).length > before.split(arrow).length;
  });
}

export const tasks = { expandSource, keepCalls };
export type Tasks = typeof tasks;
