import type { Source } from '../read/source.js';
import { callEdits } from './call-edits.js';
import type { EditContext } from './context.js';
import type { Edit } from './edit.js';
import { importEdits } from './import-edits.js';
import { freeDollar } from './svelte-dollar.js';

interface EditOptions {
  /** Leave every line its number. Otherwise the lines that would be left empty go. */
  keepLines: boolean;
  /** For text that is checked and never run: the imports stay, and so does Svelte's `$`. */
  onlyCalls?: boolean;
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
