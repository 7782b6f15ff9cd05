// Suggests what a person would call an arrow's parameters, from the code around the call.
import type { Call } from '../../../core/analyze.js';
import {
  includeParentheses,
  isTypeWrapper,
  stringValue,
  unwrapParentheses,
  type CallExpression,
  type Node,
} from '../../../core/syntax/ast.js';
import { singular } from './singular.js';

/** For each position, the names to try, best first. */
export type Suggestions = string[][];

/** Stands for names such as `(a, b)`, which are chosen as a set. */
export const LETTERS: Suggestions = [];

const EVENT = [['event', 'evt']];
const ERROR = [['error', 'err', 'reason']];
const INDEX_AND_ARRAY = [
  ['index', 'i', 'position'],
  ['array', 'list'],
];

const VISITS_ELEMENTS =
  /^(?:map|flatMap|filter|forEach|some|every|find(?:Last)?(?:Index)?|[a-z]+By)$/;
const KEEPS_ELEMENTS = /^(?:filter|slice|concat|sort|reverse|to(?:Sorted|Reversed|Spliced|Array))$/;
const ADDS_LISTENER = /^(?:on|once|add(?:Event)?Listener)$/;
const HANDLER = /^(?:on|handle)[A-Z]|Handler$|Listener$/;
const DOM_HANDLER = /^on(?:click|change|input|submit|load|message|open|close|key|mouse)/;
const COMPARATOR = /^(?:sort|toSorted|sorter)$|^compar|Comparator$/;

/** Returns `undefined` if nothing around the call says what it is for. */
export function suggestNames(call: Call): Suggestions | undefined {
  const { parent, index } = includeParentheses(call.path);
  const node = parent?.node;
  switch (node?.type) {
    case 'CallExpression':
      return index === undefined ? undefined : suggestForArgument(call, node, index);
    case 'NewExpression':
      return nameOf(node.callee) === 'Promise' ? [['resolve'], ['reject']] : undefined;
    case 'JSXExpressionContainer': {
      const attribute = parent?.parent?.node;
      return attribute?.type === 'JSXAttribute' ? suggestForName(attribute.name) : undefined;
    }
    case 'Property':
    case 'PropertyDefinition':
      return suggestForName(node.key);
    case 'VariableDeclarator':
      return suggestForName(node.id);
    case 'AssignmentExpression':
      return suggestForName(node.left);
    default:
      return undefined;
  }
}

/** For a function that is given a name, as in `onClick={...}` or `const compare = ...`. */
function suggestForName(target: Node): Suggestions | undefined {
  const name = nameOf(target);
  if (/^(?:on|handle)error$/i.test(name)) return ERROR;
  if (HANDLER.test(name) || DOM_HANDLER.test(name)) return EVENT;
  return COMPARATOR.test(name) ? LETTERS : undefined;
}

function suggestForArgument(
  call: Call,
  outer: CallExpression,
  index: number,
): Suggestions | undefined {
  const method = nameOf(outer.callee);
  const collection = collectionOf(outer, index);

  if (COMPARATOR.test(method)) return LETTERS;
  if (VISITS_ELEMENTS.test(method) || (method === 'from' && index === 1))
    return [elementNames(collection), ...INDEX_AND_ARRAY];
  if (method === 'reduce' || method === 'reduceRight') {
    const accumulator = isSum(call, outer.arguments[index + 1]) ? ['sum', 'total'] : [];
    return [[...accumulator, 'result', 'acc'], elementNames(collection), ...INDEX_AND_ARRAY];
  }
  return suggestForCallback(outer, index);
}

/** It is the receiver in `users.map(f)`, and comes first in `groupBy(users, f)`. */
function collectionOf(outer: CallExpression, index: number): Node | undefined {
  return index === 0 ? receiverOf(outer) : outer.arguments[0];
}

/** For the callbacks of promises, events, `replace` and setters. */
function suggestForCallback(outer: CallExpression, index: number): Suggestions | undefined {
  const method = nameOf(outer.callee);
  const [first] = outer.arguments;
  if (method === 'catch' || (method === 'then' && index === 1)) return ERROR;
  if (method === 'then') {
    const isFetch = isCallOf('fetch', collectionOf(outer, index));
    return [isFetch ? ['response', 'res'] : ['result', 'value']];
  }
  if (ADDS_LISTENER.test(method)) return first && stringValue(first) === 'error' ? ERROR : EVENT;
  if (method === 'replace' || method === 'replaceAll') return [['match', 'text'], ['group']];
  // React's `setCount(previous => previous + 1)`.
  return /^set(?!Timeout|Interval|Immediate)[A-Z]/.test(method) && !receiverOf(outer) && index === 0
    ? [['previous', 'prev']]
    : undefined;
}

function elementNames(collection: Node | undefined): string[] {
  let node = collection;
  for (let source = node; source; source = sourceOfElements(source)) node = source;
  const name = nameOf(node?.type === 'CallExpression' ? node.callee : node);
  const own = name === 'split' ? 'part' : singular(name);
  return [...(own ? [own] : []), 'item', 'element', 'entry'];
}

/** The `users` of `users.filter(f)`, `[...users]`, `users ?? []` and the like. */
function sourceOfElements(node: Node): Node | undefined {
  if (isTypeWrapper(node)) return node.expression;
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'ChainExpression':
      return node.expression;
    case 'AwaitExpression':
    case 'SpreadElement':
      return node.argument;
    case 'LogicalExpression':
      return node.operator === '&&' ? node.right : node.left;
    case 'ArrayExpression':
      return node.elements[0]?.type === 'SpreadElement' ? node.elements[0] : undefined;
    case 'MemberExpression':
      // A ref of Vue or React.
      return /^(?:value|current)$/.test(nameOf(node)) ? node.object : undefined;
    case 'CallExpression':
      if (nameOf(node.callee) === 'from') return node.arguments[0];
      return KEEPS_ELEMENTS.test(nameOf(node.callee)) ? receiverOf(node) : undefined;
    default:
      return undefined;
  }
}

/** Whether a reducer adds, and starts from a number or from the first element. */
function isSum({ body }: Call, initial: Node | undefined): boolean {
  const last = body.parts.at(-1);
  const adds =
    body.kind === 'operation'
      ? body.operator === '+'
      : last?.type === 'BinaryExpression' && last.operator === '+';
  return adds && (!initial || (initial.type === 'Literal' && typeof initial.value === 'number'));
}

function isCallOf(name: string, node: Node | undefined): boolean {
  return node?.type === 'CallExpression' && nameOf(node.callee) === name;
}

function receiverOf(call: CallExpression): Node | undefined {
  const callee = unwrapParentheses(call.callee);
  return callee.type === 'MemberExpression' ? callee.object : undefined;
}

/** The name of a variable, or the last name in `a.b`. It is empty for anything else. */
function nameOf(node: Node | undefined): string {
  if (node?.type === 'MemberExpression') return node.computed ? '' : nameOf(node.property);
  return node && 'name' in node && typeof node.name === 'string' ? node.name : '';
}
