import type { Call, Plan } from '../core/analyze.js';
import { isScript } from '../transform/read/language.js';
import { readPrograms } from '../transform/read/pages.js';
import { readSource, type Source } from '../transform/read/source.js';
import type { TextProblem } from '../core/problems.js';
import { applyEdits, type Edit } from '../transform/write/edit.js';
import { fileEdits } from '../transform/write/file-edits.js';
import { removeMacroEdits, type RemovalOptions } from '../transform/write/file-edits.js';
import { echoesFor, type Reader } from './import-uses.js';
import { repair } from './repair/repair.js';
import type { Piece, Span, VirtualFile } from './virtual-file.js';

type Locate = (span: Span) => Span;

const ARROWS = { keepLines: true, onlyCalls: true };

/** Gives nothing for a file that does not use the macro. */
export function createVirtualFile(
  code: string,
  filename: string,
  reader: Reader,
): VirtualFile | undefined {
  const written = isScript(filename) ? readSource(code, filename) : undefined;
  if (!written || (written.plan?.calls.length === 0 && written.problems.length === 0))
    return undefined;

  const repaired = written.plan ? undefined : repair(written);
  const source = repaired?.source ?? written;
  const offset = repaired?.originalOffset ?? ((same: number): number => same);
  const locate: Locate = ({ start, end }) => ({ start: offset(start), end: offset(end) });

  const file = emptyFile(code, filename, written.problems);
  const edits = fileEdits(source, ARROWS);
  const calls = source.plan?.calls ?? [];
  writeEdits(
    file,
    reader === 'editor' ? withRoomInEmptyCalls(edits, calls, source.code) : edits,
    calls,
    locate,
  );
  if (source.plan) writeEchoes(file, source.plan, locate, reader);
  return file;
}

/** A file as it runs: without the imports. One with problems stays as it is. */
export function createRunnableFile(code: string, filename: string): VirtualFile | undefined {
  return withoutMacro(code, filename, { keepLines: true });
}

/**
 * The same, for a linter that takes turns between this text and the user's. TypeScript keeps its
 * program only while a file imports the same modules.
 */
export function createLintedFile(code: string, filename: string): VirtualFile | undefined {
  return withoutMacro(code, filename, { keepLines: true, isForLinter: true });
}

function withoutMacro(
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
  writeEdits(
    file,
    edits,
    programs.flatMap(({ plan }) => plan?.calls ?? []),
    ({ start, end }) => ({ start, end }),
  );
  return file;
}

/** Leaves the inside of `fn()` the user's own, so that an editor can complete there. */
function withRoomInEmptyCalls(edits: Edit[], calls: Call[], code: string): Edit[] {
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
    pieces: [],
    parameters: [],
    placeholders: [],
    usedAfterAll: new Set(),
  };
}

/** The text of a checker's virtual file, for less work. The source must have a plan and a call. */
export function checkerText(source: Source): string {
  const { code, plan } = source;
  const echoes = echoesFor(plan!, 'checker').map(
    ({ node, before, after }) => before + code.slice(node.start, node.end) + after,
  );
  // Joined, it is one string. Added up, it would be a tree of them for the collector to copy.
  return [applyEdits(code, fileEdits(source, ARROWS)), '\n', ...echoes, '\n'].join('');
}

function append(file: VirtualFile, kind: Piece['kind'], source: Span, text: string): Piece {
  const start = file.text.length;
  const piece = { kind, source, start, end: start + text.length };
  file.text += text;
  file.pieces.push(piece);
  return piece;
}

function writeEdits(file: VirtualFile, edits: Edit[], planned: Call[], locate: Locate): void {
  const calls = new Map(planned.map(call => [call.path.node.start, call]));
  let done = 0;
  const keepUpTo = (end: number): void => {
    append(file, 'kept', { start: done, end }, file.source.slice(done, end));
  };
  for (const edit of edits) {
    const replaced = locate(edit);
    const isInEmptyCall = file.source[done - 1] === '(' && /^ (?:undefined|void 0)/.test(edit.text);
    if (replaced.start > done || isInEmptyCall) keepUpTo(replaced.start);
    const piece = append(file, 'made', replaced, edit.text);
    done = replaced.end;

    const call = calls.get(edit.start);
    if (!call) continue;
    piece.callEnd = locate(call.path.node).end;
    noteParameters(file, call, edit.text, piece.start, locate);
    // Forms before the last are there for their effects.
    const { kind, parts } = call.body;
    if (kind === 'sequence' && parts.length > 1) file.usedAfterAll.add(locate(parts[0]!).start);
  }
  keepUpTo(file.source.length);
}

function noteParameters(
  file: VirtualFile,
  call: Call,
  opening: string,
  base: number,
  locate: Locate,
): void {
  const uses = call.references.map(({ node }) => node);
  for (const use of uses) file.placeholders.push(locate(use));

  let from = call.form === 'async' ? opening.indexOf('async') + 'async'.length : 0;
  for (const name of call.rest ? [...call.parameters, call.rest] : call.parameters) {
    const written = name === call.rest ? `...${name}` : name;
    const start = opening.indexOf(written, from);
    from = start + written.length;
    const firstUse = uses.find(use => use.name === name);
    file.parameters.push({
      start: base + start,
      end: base + from,
      source: firstUse && locate(firstUse),
    });
  }
}

function writeEchoes(file: VirtualFile, plan: Plan, locate: Locate, reader: Reader): void {
  const echoes = echoesFor(plan, reader);
  if (echoes.length === 0) return;

  const end = { start: file.source.length, end: file.source.length };
  // Unfinished code would take the first echo for its rest.
  append(file, 'made', end, file.problems.length > 0 ? '\n;' : '\n');
  for (const { kind, node, before, after } of echoes) {
    const source = locate(node);
    append(file, 'made', end, before);
    append(file, kind, source, file.source.slice(source.start, source.end));
    append(file, 'made', end, after);
  }
  // A fix that adds to the end of the file lands here.
  append(file, 'made', end, '\n');
  append(file, 'kept', end, '');

  // An echo does not reach a `require` inside a function, and an unclosed tag or string swallows it.
  const used = new Set(echoes.map(({ name }) => name));
  for (const { path, names } of plan.imports) {
    for (const { local } of names.filter(each => used.has(each.local.name))) {
      file.usedAfterAll.add(locate(local).start).add(locate(path.node).start);
    }
  }
}
