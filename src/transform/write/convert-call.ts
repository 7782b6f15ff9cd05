// Converts a single call to an arrow function, for the editors' refactoring and rename.
import type { Call } from '../../core/analyze.js';
import type { ParsedSource } from '../read/source.js';
import type { Edit } from './edit.js';
import { fileEdits, removeMacroEdits } from './file-edits.js';
import { nameParameters } from './naming/name-parameters.js';
import type { NewNames } from './rename-parameters.js';

export interface Conversion {
  /** Sorted. */
  edits: Edit[];
  /** The offset in the edited text of the first parameter that the body uses. */
  parameterOffset: number | undefined;
}

/** Leaves other calls as they are, and removes the import if there are none. */
export function convertCall(source: ParsedSource, call: Call, given?: NewNames): Conversion {
  const renames = nameParameters(source, [call], given);
  const isLast = source.plan.calls.length === 1 && source.problems.length === 0;
  const edits = isLast
    ? removeMacroEdits([source], { keepLines: false, rename: () => renames })
    : fileEdits(source, { keepLines: false, onlyCalls: true, renames });

  const used = [...call.parameters, call.rest].find(name =>
    call.references.some(({ node }) => node.name === name),
  );
  const name = used && (renames.get(call)?.get(used) ?? used);
  return { edits, parameterOffset: name ? findParameterOffset(name, call, edits) : undefined };
}

function findParameterOffset(name: string, { path }: Call, edits: Edit[]): number | undefined {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (start === path.node.start) {
      const word = Array.from(text.matchAll(/[^\s(),.;:]+/g)).find(([each]) => each === name);
      return word && start + growth + word.index;
    }
    growth += text.length - (end - start);
  }
  return undefined;
}
