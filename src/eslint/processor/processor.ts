// Lints a file with calls twice: its expansion for what it means, and its own text for its layout.
import { extname } from 'node:path';
import type { Linter } from 'eslint';
import { lineTable } from '../../core/syntax/lines.js';
import { buildVersion } from '../../support/package-version.js';
import { isScript } from '../../transform/read/language.js';
import { isMisplacedAwait } from '../../transform/read/source.js';
import { createLintedFile, createVirtualFile } from '../../virtual/create.js';
import { callSpans, isRemovedImport } from '../../virtual/mapping.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';
import { findUnusedDirectives, isUnusedDirective } from './directives.js';
import { checksImport, isKnownLayoutRule } from './layout-rules.js';
import {
  compareLocations,
  getSpan,
  mapMessage,
  PROBE,
  withoutFixes,
  type LintedFile,
  type LintMessage,
} from './messages.js';
import { maskPlaceholders, unmaskMessage } from './svelte-mask.js';

type Processor = Linter.Processor;
type RuleTest = (ruleId: string) => boolean;

/** A block that uses the macro, and the index of each of its two passes. */
interface Passes {
  file: VirtualFile;
  isMasked: boolean;
  index: number;
  /** Missing if the block has errors and no call that can be expanded. It is then linted once. */
  writtenIndex?: number;
}

const PROGRAMS_WARNING: LintMessage = {
  ruleId: null,
  severity: 1,
  message:
    'With `parserOptions.programs`, rules read fn(...) as a call. Use `projectService` or `project`, or run `fn-macro run eslint`.',
  line: 1,
  column: 1,
};

/** Our processors, each with the one that it wraps. */
const wrapped = new WeakMap<Processor, Processor | undefined>();

/** Files that the parser reads from disk, whatever text it is given. */
const readFromDisk = new Set<string>();

/**
 * `inner` sees only the user's text, and one merged list of messages for each of its blocks, so its
 * own state and disable comments work as they do without us.
 */
export function createProcessor(inner?: Processor, isLayoutRule?: RuleTest): Processor {
  const checksLayout: RuleTest = ruleId =>
    isKnownLayoutRule(ruleId) || isLayoutRule?.(ruleId) === true;
  const pending = new Map<string, { blockCount: number; passes: Passes[] }>();

  const processor: Processor = {
    // ESLint's cache is keyed on these.
    meta: {
      name: inner ? `fn/expanded(${describe(inner)})` : 'fn/expanded',
      version: buildVersion(),
    },
    supportsAutofix: inner ? inner.supportsAutofix : true,

    preprocess(text, filename) {
      const blocks = inner?.preprocess ? inner.preprocess(text, filename) : [text];
      const linted = [...blocks];
      const passes = blocks.flatMap((block, index): Passes[] => {
        const code = readOwnBlock(block, text, filename);
        const file = code && createFileToLint(code, filename);
        if (!file) return [];
        const written = maskPlaceholders(code, filename);
        const pass = { file, index, isMasked: written !== code };
        linted[index] = written;
        if (callSpans(file).length === 0) return [pass];

        const needsProbe = isScript(filename) && code.includes('eslint-disable');
        linted[index] = file.text + (needsProbe ? PROBE : '');
        // The user's text goes last. Other blocks keep their index, which is part of their name,
        // and typescript-eslint keeps the last text for other files to import.
        return [{ ...pass, writtenIndex: linted.push(written) - 1 }];
      });
      pending.set(filename, { blockCount: blocks.length, passes });
      return linted;
    },

    postprocess(lists, filename) {
      const { blockCount, passes = [] } = pending.get(filename) ?? {};
      pending.delete(filename);
      const ignoresExpansion = readFromDisk.delete(filename);
      const merged = lists.slice(0, blockCount);
      for (const { file, index, writtenIndex, isMasked } of passes) {
        const messages = lists[writtenIndex ?? index] ?? [];
        const written = isMasked ? messages.map(unmaskMessage) : messages;
        if (writtenIndex && !ignoresExpansion && !written.some(({ fatal }) => fatal)) {
          merged[index] = merge(file, lists[index] ?? [], written, checksLayout);
          continue;
        }
        // Without the arrows, nothing shows that a fix is right for them.
        const safe = explainAwait(file, written).map(each =>
          each.ruleId && checksLayout(each.ruleId) ? each : withoutFixes(each),
        );
        merged[index] = ignoresExpansion ? [{ ...PROGRAMS_WARNING }, ...safe] : safe;
      }
      return inner?.postprocess ? inner.postprocess(merged, filename) : merged.flat();
    },
  };
  wrapped.set(processor, inner);
  return processor;
}

export function isOurProcessor(processor: Processor): boolean {
  return wrapped.has(processor);
}

/** The processor without our wrapper. Ours alone gives nothing. */
export function unwrapProcessor(processor: Processor): Processor | undefined {
  return isOurProcessor(processor) ? wrapped.get(processor) : processor;
}

export function markAsReadFromDisk(filename: string): void {
  readFromDisk.add(filename);
}

/**
 * The text of a block that ESLint lints with the file's own config. For any other, it looks up a
 * config by the block's name, and so calls our processor again.
 */
function readOwnBlock(
  block: string | Linter.ProcessorFile,
  text: string,
  filename: string,
): string | undefined {
  if (typeof block === 'string') return block;
  return block.text === text && extname(block.filename) === extname(filename) ? text : undefined;
}

function describe({ meta }: Processor): string {
  return [meta?.name ?? 'unnamed', meta?.version].filter(Boolean).join('@');
}

/** Beside an error, a script's other calls are still arrows, and the import stays for `fn/valid`. */
function createFileToLint(text: string, filename: string): VirtualFile | undefined {
  if (!isScript(filename) && !/\.(?:vue|svelte|astro)$/.test(filename)) return undefined;
  const code = text.replace(/^\uFEFF/, '');
  const file = createLintedFile(code, filename);
  if (!file?.problems.length) return file && callSpans(file).length > 0 ? file : undefined;
  return isScript(filename) ? createVirtualFile(code, filename, 'checker') : file;
}

/** Rewords the error of a parser that stopped at an `await` in a call. */
function explainAwait(
  { source, problems: [first] }: VirtualFile,
  messages: LintMessage[],
): LintMessage[] {
  if (!first || !isMisplacedAwait(first)) return messages;
  const { line, column } = lineTable(source).locate(first.start);
  // Some parsers take `await` for a name, and stop at the token after it.
  return messages.map(each =>
    each.fatal && each.line === line
      ? { ...each, column: column + 1, message: `Parsing error: ${first.message}` }
      : each,
  );
}

function merge(
  file: VirtualFile,
  expanded: LintMessage[],
  written: LintMessage[],
  checksLayout: RuleTest,
): LintMessage[] {
  const lines = { expanded: lineTable(file.text + PROBE), written: lineTable(file.source) };
  const expansion: LintedFile = { file, calls: callSpans(file), lines };
  const imports = file.segments
    .filter(segment => isRemovedImport(file, segment))
    .map(({ source }) => source);

  const keepsWritten = (message: LintMessage): boolean => {
    const { ruleId } = message;
    if (ruleId === null) return !isUnusedDirective(message);
    if (checksLayout(ruleId)) return true;
    const { start } = getSpan(message, lines.written);
    return checksImport(ruleId) && imports.some(span => span.start <= start && start < span.end);
  };
  const kept = [
    ...expanded
      .filter(({ ruleId, fatal }) => (ruleId === null ? fatal : !checksLayout(ruleId)))
      .flatMap(message => mapMessage(message, expansion) ?? []),
    ...written.filter(keepsWritten),
  ];
  return [...kept, ...findUnusedDirectives(expansion, kept, written, expanded)].sort(
    compareLocations,
  );
}
