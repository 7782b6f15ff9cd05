import { lineTable } from '../../core/syntax/lines.js';
import { isScript } from '../../transform/read/language.js';
import { createLintedFile, createVirtualFile } from '../../virtual/create.js';
import { callsIn, isImport } from '../../virtual/mapping.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';
import { isUnusedDirective, unusedDirectives } from './directives.js';
import { byPlace, withoutEdits, type Message } from './message.js';
import { placeMessage, PROBE, spanOf, type Expansion } from './placing.js';
import { judgesImport, judgesText } from './text-rules.js';

const PROGRAMS_ADVICE =
  'With `parserOptions.programs`, rules read fn(...) as a call. Use `projectService` or `project`, or run `fn-macro run eslint`.';

/** The files that are being linted. */
const pending = new Map<string, { file: VirtualFile; isIgnored?: boolean }>();

/** Lints a file with calls twice: its expansion for what it means, and its own text for how it looks. */
export const processor = {
  meta: { name: 'fn/expanded' },
  supportsAutofix: true,

  preprocess(text: string, filename: string): string[] {
    const file = expand(text.replace(/^\uFEFF/, ''), filename);
    pending.delete(filename);
    if (!file) return [text];
    pending.set(filename, { file });
    if (callsIn(file).length === 0) return [text];
    // typescript-eslint keeps the last text for other files to import. If that were the expansion,
    // their reports would depend on the order of the files.
    return [file.text + (text.includes('eslint-disable') ? PROBE : ''), text];
  },

  postprocess(lists: Message[][], filename: string): Message[] {
    const { file, isIgnored } = pending.get(filename) ?? {};
    pending.delete(filename);
    const [expanded, written] = [lists.at(-2), lists.at(-1)!];
    if (!file) return written;
    if (expanded && !isIgnored && !written.some(({ fatal }) => fatal))
      return merge(file, expanded, written);

    // Without the arrows, nothing shows that a fix is right for them.
    const safe = written.map(each =>
      each.ruleId && judgesText(each.ruleId) ? each : withoutEdits(each),
    );
    const advice = { ruleId: null, severity: 1, message: PROGRAMS_ADVICE, line: 1, column: 1 };
    return isIgnored ? [advice, ...safe] : safe;
  },
};

/** For when the parser reads the file from disk, whatever text it is given. */
export function noteExpansionIsIgnored(filename: string): void {
  const entry = pending.get(filename);
  if (entry) entry.isIgnored = true;
}

/** Beside a mistake, the other calls are still arrows, and the import stays for `fn/valid`. */
function expand(text: string, filename: string): VirtualFile | undefined {
  const file = isScript(filename) ? createLintedFile(text, filename) : undefined;
  if (file?.problems.length) return createVirtualFile(text, filename, 'checker');
  return file && callsIn(file).length > 0 ? file : undefined;
}

function merge(file: VirtualFile, expanded: Message[], written: Message[]): Message[] {
  const lines = { expanded: lineTable(file.text + PROBE), written: lineTable(file.source) };
  const expansion: Expansion = { file, calls: callsIn(file), lines };
  const imports = file.pieces.filter(piece => isImport(file, piece)).map(({ source }) => source);

  const countsAsWritten = (message: Message): boolean => {
    const { ruleId } = message;
    if (ruleId === null) return !isUnusedDirective(message);
    if (!judgesImport(ruleId)) return judgesText(ruleId);
    const { start } = spanOf(message, lines.written);
    return imports.some(span => span.start <= start && start < span.end);
  };
  const counted = [
    ...expanded
      .filter(({ ruleId, fatal }) => (ruleId === null ? fatal : !judgesText(ruleId)))
      .flatMap(message => placeMessage(message, expansion) ?? []),
    ...written.filter(countsAsWritten),
  ];
  return [...counted, ...unusedDirectives(expansion, counted, written, expanded)].sort(byPlace);
}
