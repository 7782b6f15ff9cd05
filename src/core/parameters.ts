import { REST, SOLE } from './names.js';
import { problem, type Problem } from './problems.js';
import { startOf, type Path } from './syntax/node.js';

/** A reference in a body to a name that stands for `placeholder`. */
export interface PlaceholderUse {
  path: Path;
  placeholder: string;
  /** The file declares a variable of this name outside the call. */
  clashes: boolean;
}

export interface Signature {
  /** Names in order, fillers included. */
  parameters: string[];
  rest: string | undefined;
  /** Every reference in the body to one of the parameters. */
  references: Path[];
}

export function readSignature(
  uses: PlaceholderUse[],
  takenFillers: Set<string>,
  problems: Problem[],
): Signature {
  if (uses.length > 1) uses.sort((a, b) => startOf(a.path.node) - startOf(b.path.node));
  const numbered = uses.find(use => isNumbered(use.placeholder) && !use.clashes);
  const firstUses: PlaceholderUse[] = [];
  const references: Path[] = [];

  for (const use of uses) {
    const { placeholder, path } = use;
    const { node } = path;
    if (use.clashes) {
      if (placeholder === SOLE && numbered) continue;
      problems.push(problem(node, 'ambiguous-placeholder', node.name, placeholder));
    }
    references.push(path);
    const earlier = firstUses.find(first => first.placeholder === placeholder)?.path.node.name;
    if (earlier === undefined) firstUses.push(use);
    else if (earlier !== node.name) {
      problems.push(problem(node, 'duplicate-placeholder', node.name, earlier));
    }
  }

  const sole = numbered && firstUses.find(use => use.placeholder === SOLE);
  if (sole) {
    const [first, second] = uses.filter(use => use === sole || use === numbered);
    const { node } = second!.path;
    problems.push(problem(node, 'mixed-placeholders', node.name, first!.path.node.name));
  }

  const parameters: string[] = [];
  let rest: string | undefined;
  for (const { placeholder, path } of firstUses) {
    if (placeholder === REST) rest = path.node.name;
    else if (placeholder === SOLE) parameters[0] ??= path.node.name;
    else parameters[Number(placeholder[1]) - 1] = path.node.name;
  }
  for (let index = 0; index < parameters.length; index++) {
    parameters[index] ??= filler(index + 1, takenFillers);
  }
  return { parameters, rest, references };
}

function isNumbered(placeholder: string): boolean {
  return placeholder !== SOLE && placeholder !== REST;
}

function filler(position: number, taken: Set<string>): string {
  let name = `_${position}`;
  while (taken.has(name)) name = `_${name}`;
  return name;
}
