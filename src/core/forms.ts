// The macro's three forms, `fn()`, `fn.call()` and `fn.async()`: which one a call uses, and the
// arrow body that its arguments describe.
import { isMacroExport } from './names.js';
import { problem, type Problem } from './problems.js';
import {
  findMemberAccess,
  hasType,
  includeParentheses,
  isTypeWrapper,
  stringValue,
  unwrapParentheses,
  type CallExpression,
  type Identifier,
  type Node,
  type Path,
} from './syntax/ast.js';

export type Form = 'plain' | 'call' | 'async';

/** How to print the result of an empty `fn()`. */
export type EmptyValue = 'undefined' | 'void 0';

/** What the arrow evaluates. `parts` are the call's arguments that it keeps, in order. */
export type Body =
  /** `undefined` for `fn()`, or the identity of an operator that has no operands */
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

/** Finds the call that a reference to the macro starts. `imported` is as in `ImportedName`. */
export function readForm(
  reference: Path<Identifier>,
  imported: string,
): { form: Form; path: Path<CallExpression> } | Problem {
  let { name } = reference.node;
  let callee: Path = reference;
  let member = findMemberAccess(callee);

  const isModule = imported === '*' || imported === 'require';
  if (isModule && member && isMacroExport(member.node.property.name)) {
    name += `.${member.node.property.name}`;
    callee = member;
    member = findMemberAccess(callee);
  } else if (imported === '*' && !member) {
    return notCalledProblem(reference, `${name}.fn`);
  }

  let form: Form = 'plain';
  if (member) {
    const { property } = member.node;
    const isOnNamespace = imported === '*' && callee === reference;
    if (isOnNamespace || (property.name !== 'call' && property.name !== 'async')) {
      return problem(property, 'unknown-member', name, property.name);
    }
    form = property.name;
    name += `.${form}`;
    callee = member;
  }

  const { key, parent } = includeParentheses(callee);
  const isCalled = key === 'callee' && hasType(parent, 'CallExpression') && !parent.node.optional;
  return isCalled ? { form, path: parent } : notCalledProblem(reference, name);
}

function notCalledProblem({ node, parent }: Path, name: string): Problem {
  const isExported = parent && /^(TS)?Export/.test(parent.node.type);
  return isExported ? problem(node, 'macro-reexported') : problem(node, 'macro-as-value', name);
}

/** Reads the body of `fn(...)` or `fn.async(...)`. */
export function readPlainBody(call: CallExpression, emptyValue: EmptyValue): Body | Problem {
  const parts = call.arguments;
  if (parts.length === 0) return { kind: 'constant', parts: [], value: emptyValue };
  const spread = parts.find(isSpread);
  return spread ? problem(spread, 'spread-form') : { kind: 'sequence', parts };
}

/** Reads the body of `fn.call(head, ...)`, whose head is a function or an operator. */
export function readCallBody(call: CallExpression): Body | Problem {
  const [head, ...operands] = call.arguments;
  if (!head) return problem(call, 'invalid-head');

  let bare = unwrapParentheses(head);
  while (isTypeWrapper(bare)) bare = unwrapParentheses(bare.expression);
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
  const expected = operator === '-' ? 'one operand or more' : 'two operands or more';
  return problem(head, 'invalid-operands', operator, expected);
}

export function isSpread(node: Node): boolean {
  return node.type === 'SpreadElement';
}
