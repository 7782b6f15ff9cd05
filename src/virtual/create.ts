// Builds virtual files.
import type { Call, Plan } from '../core/analyze.js';
import type { TextProblem } from '../core/problems.js';
import type { Span } from '../core/syntax/ast.js';
import { isScript } from '../transform/read/language.js';
import { readPrograms } from '../transform/read/pages.js';
import { readSource } from '../transform/read/source.js';
import type { Edit } from '../transform/write/edit.js';
import { fileEdits, removeMacroEdits, type RemovalOptions } from '../transform/write/file-edits.js';
import { repair } from './repair/repair.js';
import { syntheticReferences, type Consumer } from './synthetic-references.js';
import type { Segment, VirtualFile } from './virtual-file.js';

/** Maps a span of repaired text to the text as the user wrote it. */
type SpanMapper = (span: Span) => Span;

const CALLS_ONLY = { keepLines: true, onlyCalls: true };

/**
 * The file as TypeScript should see it: arrows in place of calls, and the imports still there. Works
 * on unfinished code too. Returns `undefined` if the file does not use the macro.
 */
export function createVirtualFile(
  code: string,
  filename: string,
  consumer: Consumer,
): VirtualFile | undefined {
  const written = isScript(filename) ? readSource(code, filename) : undefined;
  if (!written || (written.plan?.calls.length === 0 && written.problems.length === 0))
    return undefined;

  const repaired = written.plan ? undefined : repair(written);
  const source = repaired?.source ?? written;
  const offset = repaired?.originalOffset ?? ((same: number): number => same);
  const toOriginal: SpanMapper = ({ start, end }) => ({ start: offset(start), end: offset(end) });

  const file = emptyFile(code, filename, written.problems);
  const edits = fileEdits(source, CALLS_ONLY);
  const calls = source.plan?.calls ?? [];
  appendExpansion(
    file,
    consumer === 'editor' ? splitEmptyCalls(edits, calls, source.code) : edits,
    calls,
    toOriginal,
  );
  if (source.plan) appendReferences(file, source.plan, toOriginal, consumer);
  file.hasNoStray = calls.length > 0 && written.plan?.globalDollars.length === 0;
  return file;
}

/** The file as it runs, without the imports. A file with problems is left unchanged. */
export function createRunnableFile(code: string, filename: string): VirtualFile | undefined {
  return createWithoutImports(code, filename, { keepLines: true });
}

/**
 * Like `createRunnableFile`, for a linter that alternates between this text and the source. The file
 * still imports the package, because TypeScript rebuilds its program whenever a file's imports change.
 */
export function createLintedFile(code: string, filename: string): VirtualFile | undefined {
  return createWithoutImports(code, filename, { keepLines: true, isForLinter: true });
}

function createWithoutImports(
  code: string,
  filename: string,
  options: RemovalOptions,
): VirtualFile | undefined {
  const programs = readPrograms(code, filename);
  const file = emptyFile(
    code,
    filename,
    programs.flatMap(({ problems }) => problems),
  );
  const edits = file.problems.length > 0 ? [] : removeMacroEdits(programs, options);
  if (edits.length === 0 && file.problems.length === 0) return undefined;
  appendExpansion(
    file,
    edits,
    programs.flatMap(({ plan }) => plan?.calls ?? []),
    ({ start, end }) => ({ start, end }),
  );
  return file;
}

/** Splits the edit of `fn()` around the inside of its parentheses, so that completion works there. */
function splitEmptyCalls(edits: Edit[], calls: Call[], code: string): Edit[] {
  const empty = new Set(
    calls.filter(({ path }) => path.node.arguments.length === 0).map(({ path }) => path.node.end),
  );
  return edits.flatMap(edit => {
    const [, head, value] =
      (empty.has(edit.end) && /^([^]*?)\s*((?:undefined|void 0)\)*)$/.exec(edit.text)) || [];
    if (!head) return [edit];
    const inside = code.slice(0, edit.end - 1).trimEnd().length;
    return [
      { start: edit.start, end: inside, text: `${head} ` },
      { start: edit.end - 1, end: edit.end, text: ` ${value}` },
    ];
  });
}

function emptyFile(source: string, filename: string, problems: TextProblem[]): VirtualFile {
  return {
    filename,
    source,
    problems,
    text: '',
    segments: [],
    parameters: [],
    placeholders: [],
    falselyUnused: new Set(),
  };
}

function append(file: VirtualFile, kind: Segment['kind'], source: Span, text: string): Segment {
  const start = file.text.length;
  const segment = { kind, source, start, end: start + text.length };
  file.text += text;
  file.segments.push(segment);
  return segment;
}

function appendExpansion(
  file: VirtualFile,
  edits: Edit[],
  planned: Call[],
  toOriginal: SpanMapper,
): void {
  const calls = new Map(planned.map(call => [call.path.node.start, call]));
  let done = 0;
  const keepUpTo = (end: number): void => {
    append(file, 'original', { start: done, end }, file.source.slice(done, end));
  };
  for (const edit of edits) {
    const replaced = toOriginal(edit);
    const isInEmptyCall = file.source[done - 1] === '(' && /^ (?:undefined|void 0)/.test(edit.text);
    if (replaced.start > done || isInEmptyCall) keepUpTo(replaced.start);
    const segment = append(file, 'generated', replaced, edit.text);
    done = replaced.end;

    const call = calls.get(edit.start);
    if (!call) continue;
    segment.callEnd = toOriginal(call.path.node).end;
    recordParameters(file, call, edit.text, segment.start, toOriginal);
    // In `fn(a, b)`, `a` is evaluated for its side effects, so it is not an unused operand of a comma.
    const [first, second] = call.body.kind === 'sequence' ? call.body.parts : [];
    if (first && second) file.falselyUnused.add(toOriginal(first).start);
  }
  keepUpTo(file.source.length);
}

function recordParameters(
  file: VirtualFile,
  call: Call,
  opening: string,
  base: number,
  toOriginal: SpanMapper,
): void {
  const uses = call.references.map(({ node }) => node);
  for (const use of uses) file.placeholders.push(toOriginal(use));

  let from = call.form === 'async' ? opening.indexOf('async') + 'async'.length : 0;
  for (const name of call.rest ? [...call.parameters, call.rest] : call.parameters) {
    const written = name === call.rest ? `...${name}` : name;
    const start = opening.indexOf(written, from);
    from = start + written.length;
    const firstUse = uses.find(use => use.name === name);
    file.parameters.push({
      start: base + start,
      end: base + from,
      source: firstUse && toOriginal(firstUse),
    });
  }
}

function appendReferences(
  file: VirtualFile,
  plan: Plan,
  toOriginal: SpanMapper,
  consumer: Consumer,
): void {
  const references = syntheticReferences(plan, consumer);
  if (references.length === 0) return;

  const end = { start: file.source.length, end: file.source.length };
  // Add `;` so that an incomplete last statement does not absorb the synthetic references.
  append(file, 'generated', end, file.problems.length > 0 ? '\n;' : '\n');
  for (const { kind, node, before, after } of references) {
    const source = toOriginal(node);
    append(file, 'generated', end, before);
    append(file, kind, source, file.source.slice(source.start, source.end));
    append(file, 'generated', end, after);
  }
  // The empty last segment lets a fix that appends to the file map back to the source.
  append(file, 'generated', end, '\n');
  append(file, 'original', end, '');

  // A synthetic reference cannot see a `require` inside a function, and an unclosed tag or string
  // swallows it. So also suppress "unused" on the imports themselves.
  const used = new Set(references.map(({ name }) => name));
  for (const { path, names } of plan.imports) {
    for (const { local } of names.filter(each => used.has(each.local.name))) {
      file.falselyUnused.add(toOriginal(local).start).add(toOriginal(path.node).start);
    }
  }
}
