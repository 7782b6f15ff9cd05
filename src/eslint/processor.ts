import { locate, offsetAt } from '../core/syntax/lines.js';
import { createVirtualFile } from '../virtual/create.js';
import { placeDiagnostic } from '../virtual/diagnostics.js';
import type { VirtualFile } from '../virtual/virtual-file.js';

interface Message {
  ruleId: string | null;
  message: string;
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
  fix?: object;
}

/** The rules that judge `any`, which is what the declarations make of a placeholder. */
const ABOUT_ANY = /\bno-unsafe-(?:argument|assignment|call|member-access|return)\b/;

const pending = new Map<string, VirtualFile | undefined>();

/**
 * Lints a file twice. The rules about `any` are heard on the expansion, and all others on the text as
 * written. So no fix ever comes from text that the user does not have.
 */
export const processor = {
  meta: { name: 'fn/typed' },
  supportsAutofix: true,

  preprocess(text: string, filename: string): string[] {
    const file = createVirtualFile(text.replace(/^\uFEFF/, ''), filename, 'checker');
    pending.set(filename, file);
    // typescript-eslint keeps the last text for other files to import.
    return file ? [file.text, text] : [text];
  },

  postprocess(lists: Message[][], filename: string): Message[] {
    const file = pending.get(filename);
    pending.delete(filename);
    if (!file) return lists.flat();

    const [expanded = [], written = []] = lists;
    const placed = expanded.flatMap(message => place(message, file));
    // A type-aware rule may offer to delete an assertion that only looks needless beside an `any`.
    const isFalseFix = ({ fix, ruleId, line, column }: Message): boolean =>
      fix !== undefined &&
      ruleId?.startsWith('@typescript-eslint/') === true &&
      !placed.some(
        other => other.ruleId === ruleId && other.line === line && other.column === column,
      );

    return [
      ...written.filter(message => !isAboutAny(message) && !isFalseFix(message)),
      ...placed.filter(isAboutAny),
    ].sort((a, b) => a.line - b.line || a.column - b.column);
  },
};

/** A report of an unused `eslint-disable` has no rule, and names it in its text. */
function isAboutAny({ ruleId, message }: Message): boolean {
  return ABOUT_ANY.test(ruleId ?? message);
}

function place(message: Message, file: VirtualFile): Message[] {
  const { line, column, endLine = line, endColumn = column } = message;
  const start = offsetAt(file.text, { line, column: column - 1 });
  const end = offsetAt(file.text, { line: endLine, column: endColumn - 1 });
  const span = placeDiagnostic(file, { start, end }, 0);
  if (!span) return [];

  const [from, to] = [locate(file.source, span.start), locate(file.source, span.end)];
  const placed = {
    line: from.line,
    column: from.column + 1,
    endLine: to.line,
    endColumn: to.column + 1,
  };
  const withoutEdits = { fix: undefined, suggestions: undefined };
  return [{ ...message, ...placed, ...withoutEdits }];
}
