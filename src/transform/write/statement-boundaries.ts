// Automatic semicolon insertion: finds where an edit could join one statement to the next.
import { siblings, type Node, type Path } from '../../core/syntax/ast.js';
import type { EditContext } from './edit.js';

const CLOSED_BY_BRACE =
  /^(Block|Try|Switch)Statement$|^(Function|Class|TSInterface|TSEnum)Declaration$/;

/** The nearest statement before (`-1`) or after (`1`) `statement` that is not being removed. */
export function adjacentStatement(
  statement: Path,
  step: -1 | 1,
  { removedStatements }: EditContext,
): Node | undefined {
  const list = siblings(statement);
  for (let index = (statement.index ?? 0) + step; ; index += step) {
    const node = list[index];
    if (!node || !removedStatements.has(node.start)) return node;
  }
}

/** Whether a `(` or `[` on a later line would continue `statement`. */
export function isUnterminated(statement: Node | undefined, code: string): boolean {
  if (!statement || code[statement.end - 1] === ';') return false;
  let last = statement;
  while (!CLOSED_BY_BRACE.test(last.type)) {
    const inner = /(Statement|Declaration)$/.test(last.type) && trailingChild(last);
    if (!inner) return true;
    if (last.type === 'DoWhileStatement') return false;
    last = inner;
  }
  return false;
}

/** The child that a statement ends with, such as the `else` branch of an `if`. */
function trailingChild(node: Node): Node | null | undefined {
  if (node.type === 'IfStatement') return node.alternate ?? node.consequent;
  if ('declaration' in node) return node.declaration;
  return 'body' in node && !Array.isArray(node.body) ? node.body : undefined;
}

/** Whether replacing `expression` with text that starts with `(` would continue the line above. */
export function wouldJoinLineAbove(expression: Path, context: EditContext): boolean {
  let path = expression;
  while (path.node.type !== 'ExpressionStatement') {
    if (path.parent?.node.start !== expression.node.start) return false;
    path = path.parent;
  }
  // The body of an `if` or a loop has no statement above it, and a `;` would become that body.
  return (
    path.index !== undefined && isUnterminated(adjacentStatement(path, -1, context), context.code)
  );
}
