// Decides where parentheses are needed when a call becomes an arrow and its arguments become a body.
import type { Call } from '../../core/analyze.js';
import { isTypeWrapper, type Node, type NodeOfType, type Path } from '../../core/syntax/ast.js';
import type { EditContext } from './edit.js';
import { looksLikeReturnType, looksLikeTypeArguments } from './typescript-ambiguities.js';

const LOOSEST = 0;
const RELATIONAL = 2;
const UNARY = 7;
const PRIMARY = 8;

/** Binary operators, loosest first. The ones that are not listed count as `LOOSEST`. */
const PRECEDENCE = new Map(
  ['== != === !==', '< <= > >= in instanceof', '<< >> >>>', '+ -', '* / %', '**'].flatMap(
    (operators, index) => operators.split(' ').map(operator => [operator, index + 1] as const),
  ),
);

const BINDS_TIGHTER_THAN_ARROW = /^(Unary|Await|Update|Binary|Logical)Expression$|^Decorator$/;
const TIGHT_KEYS = new Set(['callee', 'object', 'tag', 'superClass']);

export function arrowNeedsParentheses(call: Call, context: EditContext): boolean {
  const { key, parent } = call.path;
  if (!parent) return false;
  const { type } = parent.node;
  if (type === 'ConditionalExpression' && key === 'test') return true;
  if (TIGHT_KEYS.has(key) || isTypeWrapper(parent.node) || BINDS_TIGHTER_THAN_ARROW.test(type))
    return true;
  return context.isTypeScript && looksLikeReturnType(call, context);
}

/** Whether the code around the call requires parentheses around the whole body. */
export function bodyNeedsParentheses(call: Call, context: EditContext): boolean {
  const { start, end } = call.path.node;
  if (isInForInitializer(call.path) && /\bin\b/.test(context.code.slice(start, end))) return true;
  return context.isTypeScript && looksLikeTypeArguments(call, context);
}

export function operandNeedsParentheses(
  operand: Node,
  operator: string,
  isFirst: boolean,
  context: EditContext,
): boolean {
  if (wouldRunOn(operand, operator, context)) return true;
  const own = getPrecedence(operand, context);
  const outer = PRECEDENCE.get(operator) ?? LOOSEST;
  // TypeScript reads `a < b > (c)` as a call with type arguments, too.
  const mayChain = isFirst && !(context.isTypeScript && outer === RELATIONAL);
  return mayChain ? own < outer : own <= outer;
}

/** `<A /> < b` reads as two elements, and `-f<T> + b` as two comparisons. */
function wouldRunOn(operand: Node, operator: string, { code }: EditContext): boolean {
  const isElement = operand.type === 'JSXElement' || operand.type === 'JSXFragment';
  return code[operand.end - 1] === '>' && (!isElement || operator.startsWith('<'));
}

export function negatedNeedsParentheses(operand: Node, context: EditContext): boolean {
  return getPrecedence(operand, context) < UNARY || context.code[operand.start] === '-';
}

export function headNeedsParentheses(head: Node, context: EditContext): boolean {
  const isBareNew = head.type === 'NewExpression' && !hasArgumentList(head, context.code);
  return isBareNew || head.type.startsWith('JSX') || getPrecedence(head, context) < PRIMARY;
}

function getPrecedence(node: Node, context: EditContext): number {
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

function hasArgumentList(node: NodeOfType<'NewExpression'>, code: string): boolean {
  return node.end > node.callee.end && code[node.end - 1] === ')';
}

/** In a `for` initializer, an unparenthesized `in` would turn the loop into a `for...in`. */
function isInForInitializer(call: Path): boolean {
  for (let path = call; path.parent; path = path.parent) {
    const { type } = path.parent.node;
    if (type === 'ForStatement') return path.key === 'init';
    if (!/^Variable|^(Assignment|Conditional|Sequence|ArrowFunction)Expression$/.test(type)) {
      // An enclosing macro call also loses its parentheses, but it does this check itself.
      return false;
    }
  }
  return false;
}
