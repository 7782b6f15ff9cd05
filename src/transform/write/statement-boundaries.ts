// Where a change of text could make one statement run into the next.
import type { Node, Path } from '../../core/syntax/node.js';
import type { EditContext } from './context.js';

const CLOSED_BY_BRACE =
  /^(Block|Try|Switch)Statement$|^(Function|Class|TSInterface|TSEnum)Declaration$/;

/** The nearest statement that stays, before (`-1`) or after (`1`) one in a list. */
export function neighbour(statement: Path, step: -1 | 1, context: EditContext): Node | undefined {
  const list = statement.parent!.node[statement.key as 'body'];
  let index = statement.index! + step;
  while (list[index] && context.removedStatements.has(list[index]!.start)) index += step;
  return list[index];
}

/** Whether a `(` or `[` on a later line would continue `statement`. */
export function isUnterminated(statement: Node | undefined, code: string): boolean {
  if (!statement || code[statement.end - 1] === ';') return false;
  let last = statement;
  while (!CLOSED_BY_BRACE.test(last.type)) {
    const inner = last.alternate ?? last.consequent ?? last.declaration ?? last.body;
    if (!/(Statement|Declaration)$/.test(last.type) || !inner || Array.isArray(inner)) return true;
    if (last.type === 'DoWhileStatement') return false;
    last = inner;
  }
  return false;
}

/** Whether text that starts with `(` in place of `expression` would join the statement above. */
export function wouldJoinLineAbove(expression: Path, context: EditContext): boolean {
  let path = expression;
  while (path.node.type !== 'ExpressionStatement') {
    if (path.parent?.node.start !== expression.node.start) return false;
    path = path.parent;
  }
  // The lone body of an `if` or a loop has nothing above it to join, and a `;` would replace it.
  return path.index !== undefined && isUnterminated(neighbour(path, -1, context), context.code);
}
