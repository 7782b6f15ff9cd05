// Two cases in which TypeScript would misparse an arrow that is valid JavaScript, unless it gets
// extra parentheses.
import type { Call } from '../../core/analyze.js';
import { hasType, siblings, type Node, type Path } from '../../core/syntax/ast.js';
import type { EditContext } from './edit.js';

/** Expressions whose operands have no brackets around them. */
const UNBRACKETED =
  /^(Binary|Logical|Conditional|Assignment|ArrowFunction|Unary|Await)Expression$|^SpreadElement$/;

/** For each list: the first item with a bare `<`, and the last with a `>` that could close it. */
const anglesByList = new WeakMap<readonly Node[], { firstOpen: number; lastClose: number }>();

/** TypeScript parses `a < b, c > (d)` as a call with type arguments, unless a body is wrapped. */
export function looksLikeTypeArguments({ path }: Call, context: EditContext): boolean {
  let item: Path = path;
  while (item.parent && UNBRACKETED.test(item.parent.node.type)) item = item.parent;
  const { index } = item;
  const list = siblings(item);
  if (index === undefined || list.length < 2) return false;

  let angles = anglesByList.get(list);
  if (!angles) {
    const found = list.map(node => findAngleBrackets(node, context));
    angles = {
      firstOpen: found.findIndex(each => each.opens),
      lastClose: found.findLastIndex(each => each.closes),
    };
    anglesByList.set(list, angles);
  }
  const { firstOpen, lastClose } = angles;
  if (firstOpen < 0 || lastClose <= firstOpen) return false;
  const own = findAngleBrackets(path.node, context);
  return (own.opens && index < lastClose) || (own.closes && index > firstOpen);
}

/** Whether `root`, once expanded, has an operator that could open or close type arguments. */
function findAngleBrackets(
  root: Node | null,
  { code, calls }: EditContext,
): { opens: boolean; closes: boolean } {
  const found = { opens: false, closes: false };
  const check = (operator: string, [left, right]: Node[]): void => {
    if (operator === '<' || operator === '<<') found.opens = true;
    // Only a parenthesis, a template or a line break may follow type arguments.
    else if (operator === '>' && left && right)
      found.closes ||= /[\n\r]|[(`]$/.test(code.slice(left.end, right.start + 1));
  };

  for (const stack = [root]; stack.length > 0;) {
    const node = stack.pop();
    if (!node) continue;
    const body = calls.get(node)?.body;
    if (body?.kind === 'operation') check(body.operator, body.parts);
    else if (body?.kind === 'sequence') stack.push(body.parts.at(-1) ?? null);
    else if (UNBRACKETED.test(node.type)) {
      const operands = getOperands(node);
      if (node.type === 'BinaryExpression') check(node.operator, operands);
      stack.push(...operands);
    }
  }
  return found;
}

function getOperands(node: Node): Node[] {
  if (node.type === 'ConditionalExpression') return [node.test, node.consequent, node.alternate];
  if (node.type === 'ArrowFunctionExpression') return [node.body];
  if ('left' in node) return [node.left, node.right];
  return 'argument' in node && node.argument ? [node.argument] : [];
}

/** In `a ? b ? (c) : x => y : d`, TypeScript parses `(c) : x => y` as an arrow with a return type. */
export function looksLikeReturnType({ path }: Call, context: EditContext): boolean {
  const branch = path.key === 'alternate' ? path : outermostWithSameEnd(path, context);
  const conditional = branch.parent;
  if (!hasType(conditional, 'ConditionalExpression')) return false;

  const { consequent, alternate } = conditional.node;
  const looksLikeArrow =
    branch.key === 'alternate'
      ? context.code[consequent.end - 1] === ')'
      : alternate.type === 'ArrowFunctionExpression';
  if (!looksLikeArrow) return false;
  // TypeScript prefers that parse only if another colon follows.
  const { key, parent } = outermostWithSameEnd(conditional, context);
  return (
    (key === 'consequent' && parent?.node.type === 'ConditionalExpression') ||
    parent?.node.type === 'SwitchCase'
  );
}

/** The largest expression that ends where `path` does, once calls have lost their parentheses. */
function outermostWithSameEnd(path: Path, { calls }: EditContext): Path {
  for (let { parent } = path; parent; { parent } = path) {
    const { node } = parent;
    const call = calls.get(node);
    const hasSameEnd = call
      ? call.path.node.arguments.at(-1) === path.node
      : UNBRACKETED.test(node.type) && node.end === path.node.end;
    if (!hasSameEnd) break;
    path = parent;
  }
  return path;
}
