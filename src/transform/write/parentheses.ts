// Where the grammar needs parentheses, once a call is an arrow and its arguments are a body.
import type { Call } from '../../core/analyze.js';
import { TYPE_WRAPPERS, type Node, type Path } from '../../core/syntax/node.js';
import type { EditContext } from './context.js';
import { joinsReturnType, joinsTypeArguments } from './typescript-ambiguities.js';

const LOOSEST = 0;
const RELATIONAL = 2;
const UNARY = 7;
const PRIMARY = 8;

/** Only the order among those that `fn.call` can put side by side matters. */
const PRECEDENCE = new Map(
  ['== != === !==', '< <= > >= in instanceof', '<< >> >>>', '+ -', '* / %', '**'].flatMap(
    (operators, index) => operators.split(' ').map(operator => [operator, index + 1]),
  ),
);

const BINDS_TIGHTER_THAN_ARROW = /^(Unary|Await|Update|Binary|Logical)Expression$|^Decorator$/;
const TIGHT_KEYS = new Set(['callee', 'object', 'tag', 'superClass']);

export function arrowNeedsParentheses(call: Call, context: EditContext): boolean {
  const { key, parent } = call.path;
  const { type } = parent!.node;
  if (type === 'ConditionalExpression' && key === 'test') return true;
  if (TIGHT_KEYS.has(key) || TYPE_WRAPPERS.has(type) || BINDS_TIGHTER_THAN_ARROW.test(type))
    return true;
  return context.isTypeScript && joinsReturnType(call, context);
}

/** Whether what stands around the call means that its body must be wrapped as a whole. */
export function bodyNeedsParentheses(call: Call, context: EditContext): boolean {
  const { start, end } = call.path.node;
  if (isInForInitializer(call.path) && /\bin\b/.test(context.code.slice(start, end))) return true;
  return context.isTypeScript && joinsTypeArguments(call, context);
}

export function operandNeedsParentheses(
  operand: Node,
  operator: string,
  isFirst: boolean,
  context: EditContext,
): boolean {
  const own = precedenceOf(operand, context);
  const outer = PRECEDENCE.get(operator)!;
  // TypeScript reads `a < b > (c)` as a call with type arguments, too.
  const mayChain = isFirst && !(context.isTypeScript && outer === RELATIONAL);
  return mayChain ? own < outer : own <= outer;
}

export function negatedNeedsParentheses(operand: Node, context: EditContext): boolean {
  return precedenceOf(operand, context) < UNARY || context.code[operand.start] === '-';
}

export function headNeedsParentheses(head: Node, context: EditContext): boolean {
  const isBareNew = head.type === 'NewExpression' && !hasArgumentList(head, context.code);
  return isBareNew || head.type.startsWith('JSX') || precedenceOf(head, context) < PRIMARY;
}

function precedenceOf(node: Node, context: EditContext): number {
  switch (node.type) {
    case 'CallExpression':
      return context.calls.has(node) ? LOOSEST : PRIMARY;
    case 'BinaryExpression':
      return PRECEDENCE.get(node.operator) ?? LOOSEST;
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'AwaitExpression':
    case 'TSTypeAssertion':
      return UNARY;
    case 'ArrowFunctionExpression':
    case 'AssignmentExpression':
    case 'ConditionalExpression':
    case 'LogicalExpression':
    case 'TSAsExpression':
    case 'TSInstantiationExpression':
    case 'TSSatisfiesExpression':
      return LOOSEST;
    default:
      return PRIMARY;
  }
}

function hasArgumentList(node: Node, code: string): boolean {
  return node.end > node.callee.end && code[node.end - 1] === ')';
}

/** There a bare `in` would make the loop a `for...in`. */
function isInForInitializer(call: Path): boolean {
  for (let path = call; path.parent; path = path.parent) {
    const { type } = path.parent.node;
    if (type === 'ForStatement') return path.key === 'init';
    if (!/^Variable|^(Assignment|Conditional|Sequence|ArrowFunction)Expression$/.test(type)) {
      // An enclosing call of the macro loses its own parentheses, but sees this `in` for itself.
      return false;
    }
  }
  return false;
}
