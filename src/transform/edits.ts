import type { Call } from '../core/analyze.js';
import type { Node } from '../core/node.js';
import { callEdits } from './call-edits.js';
import { importEdits } from './import-edits.js';
import type { Source } from './source.js';
import { freeDollar } from './svelte.js';

/** Replaces the text from `start` to `end`. A call's arguments are never inside an edit. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

interface EditOptions {
  /** Leave every line its number. Otherwise the lines that would be left empty go. */
  keepLines: boolean;
  /** For text that is checked and never run: the imports stay, and so does Svelte's `$`. */
  onlyCalls?: boolean;
}

/** What the edits of one file need to know. */
export interface EditContext extends Pick<EditOptions, 'keepLines'> {
  code: string;
  isTypeScript: boolean;
  /** The start of each statement that goes, because it only imports the package. */
  removedStatements: Set<number>;
  calls: Map<Node, Call>;
}

/** The edits that take the macro out of a file. They are in order and do not overlap. */
export function editsFor(
  { code, language, plan }: Source,
  { keepLines, onlyCalls }: EditOptions,
): Edit[] {
  if (!plan) return [];
  const context: EditContext = {
    keepLines,
    code,
    isTypeScript: language.syntax !== 'jsx',
    removedStatements: new Set(),
    calls: new Map(plan.calls.map(call => [call.path.node, call])),
  };
  const edits = onlyCalls ? [] : importEdits(plan, context);
  const calls = language.ownsDollar && !onlyCalls ? freeDollar(plan, code, edits) : plan.calls;
  for (const call of calls) callEdits(call, context, edits);
  return edits.sort((a, b) => a.start - b.start || a.end - b.end);
}

export function applyEdits(code: string, edits: Edit[]): string {
  let output = '';
  let done = 0;
  for (const { start, end, text } of edits) {
    output += code.slice(done, start) + text;
    done = end;
  }
  return output + code.slice(done);
}
