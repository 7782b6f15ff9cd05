import { problem, type Problem } from './problems.js';
import { stringValue, TYPE_WRAPPERS, withoutParentheses, type Node } from './syntax/node.js';

/** How to write the result of `fn()`. */
export type EmptyValue = 'undefined' | 'void 0';

/** What the arrow evaluates. `parts` are arguments of the call, in order. */
export type Body =
  /** No arguments are kept: `() => undefined`, or an operator's identity. */
  | { kind: 'constant'; parts: []; value: EmptyValue | '0' | '1' }
  /** `a, b, c` */
  | { kind: 'sequence'; parts: Node[] }
  /** `a(b, c)` */
  | { kind: 'application'; parts: Node[] }
  /** `-a` */
  | { kind: 'negation'; parts: Node[] }
  /** `a + b + c` */
  | { kind: 'operation'; parts: Node[]; operator: string };

const ARITHMETIC = ['+', '-', '*', '/', '%'];
const COMPARISONS = ['<', '<=', '>', '>=', '===', '!=='];
const OPERATORS = [...ARITHMETIC, ...COMPARISONS];

/** The body of `fn(...)` and `fn.async(...)`. */
export function readForms(call: Node, value: EmptyValue): Body | Problem {
  const parts = call.arguments;
  if (parts.length === 0) return { kind: 'constant', parts: [], value };
  const spread = parts.find(isSpread);
  return spread ? problem(spread, 'spread-form') : { kind: 'sequence', parts };
}

/** The body of `fn.call(...)`. */
export function readHeadAndArguments(call: Node): Body | Problem {
  const [head, ...operands] = call.arguments;
  if (!head) return problem(call, 'invalid-head');

  let bare = withoutParentheses(head);
  while (TYPE_WRAPPERS.has(bare.type)) bare = withoutParentheses(bare.expression);
  const operator = stringValue(bare);
  if (operator !== undefined) return readOperation(head, operator, operands);
  if (isSpread(head) || bare.type.endsWith('Literal')) return problem(head, 'invalid-head');
  return { kind: 'application', parts: call.arguments };
}

function readOperation(head: Node, operator: string, parts: Node[]): Body | Problem {
  if (!OPERATORS.includes(operator)) {
    return problem(head, 'unknown-operator', operator, OPERATORS.join(' '));
  }
  const spread = parts.find(isSpread);
  if (spread) return problem(spread, 'invalid-operands', operator, 'no spread operands');

  if (COMPARISONS.includes(operator) && parts.length !== 2) {
    return problem(parts[2] ?? head, 'invalid-operands', operator, 'exactly two operands');
  }
  if (parts.length >= 2) return { kind: 'operation', parts, operator };

  if (operator === '+' || operator === '*') {
    if (parts.length === 1) return { kind: 'sequence', parts };
    return { kind: 'constant', parts: [], value: operator === '+' ? '0' : '1' };
  }
  if (operator === '-' && parts.length === 1) return { kind: 'negation', parts };
  const wanted = operator === '-' ? 'one operand or more' : 'two operands or more';
  return problem(head, 'invalid-operands', operator, wanted);
}

export function isSpread(node: Node): boolean {
  return node.type === 'SpreadElement';
}
