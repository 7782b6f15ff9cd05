// Converts a single call to an arrow function, for the editors' refactoring and rename.
import type { Call } from '../../core/analyze.js';
import { DOLLAR } from '../../core/names.js';
import { isWithin } from '../../core/syntax/ast.js';
import type { ParsedSource } from '../read/source.js';
import { sortEdits, type Edit } from './edit.js';
import { fileEdits, removeMacroEdits } from './file-edits.js';
import { renameParameters } from './rename-parameters.js';

export interface Conversion {
  /** Sorted. */
  edits: Edit[];
  /** The offset in the edited text of the first parameter that the body uses. */
  parameterOffset: number | undefined;
}

/** The placeholders of the calls inside `call`. Declaring one would make it ambiguous. */
export function innerPlaceholderNames(call: Call, calls: Call[]): string[] {
  return calls
    .filter(other => other !== call && isWithin(other.path.node, call.path.node))
    .flatMap(({ references }) => references.map(({ node }) => node.name));
}

/** Whether a placeholder is used as in `<$ />`, where a lower-case name would mean an element. */
export function isUsedAsJsxTag(name: string, { references }: Call): boolean {
  return references.some(
    ({ node, parent }) => node.name === name && parent?.node.type === 'JSXOpeningElement',
  );
}

/** Leaves other calls as they are, and removes the import if there are none. */
export function convertCall(
  source: ParsedSource,
  call: Call,
  newNames: [string, string][] = [],
): Conversion {
  const { plan } = source;
  const taken = [
    ...innerPlaceholderNames(call, plan.calls),
    ...(source.language.reservesDollar ? [DOLLAR] : []),
  ];
  const names = new Map(newNames);
  for (const name of [...call.parameters, call.rest]) {
    if (name !== undefined && taken.includes(name) && !names.has(name))
      names.set(
        name,
        uniqueName(
          isUsedAsJsxTag(name, call) ? 'Item' : 'item',
          `${source.code} ${[...names.values()].join(' ')}`,
        ),
      );
  }

  const renames: Edit[] = [];
  const renamed = renameParameters(call, names, plan, renames);
  const onlyThisCall = {
    ...source,
    language: { ...source.language, reservesDollar: false },
    plan: { ...plan, calls: [renamed] },
  };
  const isLast = plan.calls.length === 1 && source.problems.length === 0;
  const rewrites = isLast
    ? removeMacroEdits([onlyThisCall], { keepLines: false })
    : fileEdits(onlyThisCall, { keepLines: false, onlyCalls: true });
  const edits = sortEdits([...rewrites, ...renames]);

  const used = [...call.parameters, call.rest].find(name =>
    call.references.some(({ node }) => node.name === name),
  );
  const name = used && (names.get(used) ?? used);
  return { edits, parameterOffset: name ? findParameterOffset(name, call, edits) : undefined };
}

function uniqueName(stem: string, text: string): string {
  const words = new Set(text.split(/[^\w$]+/));
  let name = stem;
  for (let count = 2; words.has(name); count++) name = `${stem}${count}`;
  return name;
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
