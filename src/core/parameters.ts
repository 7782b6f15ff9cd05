// Derives an arrow's parameter list from the placeholders that its body uses.
import { DOLLAR, REST } from './names.js';
import { problem, type Problem } from './problems.js';
import { startOffset, type Identifier, type Path } from './syntax/ast.js';

/** A reference to a placeholder. Its name differs from `placeholder` if the import renames it. */
export interface PlaceholderUse {
  path: Path<Identifier>;
  placeholder: string;
  /** Whether the file also declares a variable of this name, outside the call. */
  clashes: boolean;
}

export interface Signature {
  /** The names in order. An unused position gets a filler, such as the `_1` of `(_1, $2) => $2`. */
  parameters: string[];
  rest: string | undefined;
  /** Every reference in the body to one of the parameters. */
  references: Path<Identifier>[];
}

export function readSignature(
  uses: PlaceholderUse[],
  takenFillers: Set<string>,
  problems: Problem[],
): Signature {
  if (uses.length > 1) uses.sort((a, b) => startOffset(a.path.node) - startOffset(b.path.node));
  const numbered = uses.find(use => isNumbered(use.placeholder) && !use.clashes);
  const firstUses: PlaceholderUse[] = [];
  const references: Path<Identifier>[] = [];

  for (const use of uses) {
    const { placeholder, path } = use;
    const { node } = path;
    if (use.clashes) {
      // Beside `$1`, `$` cannot be a placeholder, so it refers to the variable that the file declares.
      if (placeholder === DOLLAR && numbered) continue;
      problems.push(problem(node, 'ambiguous-placeholder', node.name, placeholder));
    }
    references.push(path);
    const earlier = firstUses.find(first => first.placeholder === placeholder)?.path.node.name;
    if (earlier === undefined) firstUses.push(use);
    else if (earlier !== node.name) {
      problems.push(problem(node, 'duplicate-placeholder', node.name, earlier));
    }
  }

  const dollar = numbered && firstUses.find(use => use.placeholder === DOLLAR);
  if (numbered && dollar) {
    const [first, second] =
      uses.indexOf(dollar) < uses.indexOf(numbered) ? [dollar, numbered] : [numbered, dollar];
    const { node } = second.path;
    problems.push(problem(node, 'mixed-placeholders', node.name, first.path.node.name));
  }
  const { parameters, rest } = listParameters(firstUses, takenFillers);
  return { parameters, rest, references };
}

/** Puts each placeholder at its position, and fills the gaps. */
function listParameters(
  firstUses: PlaceholderUse[],
  takenFillers: Set<string>,
): Pick<Signature, 'parameters' | 'rest'> {
  const parameters: string[] = [];
  let rest: string | undefined;
  for (const { placeholder, path } of firstUses) {
    if (placeholder === REST) rest = path.node.name;
    else if (placeholder === DOLLAR) parameters[0] ??= path.node.name;
    else parameters[Number(placeholder[1]) - 1] = path.node.name;
  }
  for (let index = 0; index < parameters.length; index++) {
    parameters[index] ??= fillerName(index + 1, takenFillers);
  }
  return { parameters, rest };
}

function isNumbered(placeholder: string): boolean {
  return placeholder !== DOLLAR && placeholder !== REST;
}

function fillerName(position: number, taken: Set<string>): string {
  let name = `_${position}`;
  while (taken.has(name)) name = `_${name}`;
  return name;
}
