// One call as its arrow, for a lambda that has outgrown the shorthand.
import type { Call } from '../../core/analyze.js';
import { SOLE } from '../../core/names.js';
import type { Node } from '../../core/syntax/node.js';
import type { Source } from '../read/source.js';
import type { Edit } from './edit.js';
import { editsFor } from './file-edits.js';
import { editsToLeave } from './leaving-edits.js';
import { renameParameters } from './rename-parameters.js';

export interface Arrow {
  /** In order. */
  edits: Edit[];
  /** Where, in the edited text, the first parameter that the body uses is declared. */
  parameterAt: number | undefined;
}

export function isWithin(inner: Pick<Node, 'start' | 'end'>, outer: typeof inner): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The placeholders of the calls inside `call`. The arrow may not declare them, or they would be ambiguous. */
export function namesOfInnerCalls(call: Call, calls: Call[]): string[] {
  return calls
    .filter(other => other !== call && isWithin(other.path.node, call.path.node))
    .flatMap(({ references }) => references.map(({ node }) => node.name));
}

/** Whether a placeholder is used as in `<$ />`, where a lower-case name would mean an element. */
export function isTag(name: string, { references }: Call): boolean {
  return references.some(
    ({ node, parent }) => node.name === name && parent!.node.type === 'JSXOpeningElement',
  );
}

/** Other calls stay calls, and the import goes with the last one. `chosen` renames parameters. */
export function writeArrow(source: Source, call: Call, chosen: [string, string][] = []): Arrow {
  const plan = source.plan!;
  const taken = [
    ...namesOfInnerCalls(call, plan.calls),
    ...(source.language.ownsDollar ? [SOLE] : []),
  ];
  const names = new Map(chosen);
  for (const name of [...call.parameters, call.rest]) {
    if (name !== undefined && taken.includes(name) && !names.has(name))
      names.set(
        name,
        freshName(
          isTag(name, call) ? 'Item' : 'item',
          `${source.code} ${[...names.values()].join(' ')}`,
        ),
      );
  }

  const renames: Edit[] = [];
  const renamed = renameParameters(call, names, plan, renames);
  const alone = {
    ...source,
    language: { ...source.language, ownsDollar: false },
    plan: { ...plan, calls: [renamed] },
  };
  const isLast = plan.calls.length === 1 && source.problems.length === 0;
  const rewrites = isLast
    ? editsToLeave([alone], { keepLines: false })
    : editsFor(alone, { keepLines: false, onlyCalls: true });
  const edits = [...rewrites, ...renames].sort((a, b) => a.start - b.start || a.end - b.end);

  const used = [...call.parameters, call.rest].find(name =>
    call.references.some(({ node }) => node.name === name),
  );
  const name = used && (names.get(used) ?? used);
  return { edits, parameterAt: name ? declarationOf(name, call, edits) : undefined };
}

function freshName(stem: string, text: string): string {
  const words = new Set(text.split(/[^\w$]+/));
  let name = stem;
  for (let count = 2; words.has(name); count++) name = `${stem}${count}`;
  return name;
}

function declarationOf(name: string, { path }: Call, edits: Edit[]): number {
  const head = edits.find(({ start }) => start === path.node.start)!;
  const growth = edits
    .slice(0, edits.indexOf(head))
    .reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
  const word = Array.from(head.text.matchAll(/[^\s(),.;:]+/g)).find(([text]) => text === name)!;
  return head.start + growth + word.index;
}
