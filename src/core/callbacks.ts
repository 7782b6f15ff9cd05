// Callbacks that are passed an item of a collection, and the mistake of ignoring that item.
import type { Call, Plan } from './analyze.js';
import {
  includeParentheses,
  isIdentifier,
  isTypeWrapper,
  unwrapParentheses,
  type Node,
  type Path,
} from './syntax/ast.js';

/** The methods of arrays and iterators, and their namesakes in libraries. */
const PASSES_ITEMS =
  /^(?:map|flatMap|mapValues|from|forEach|filter|some|every|find(?:Last)?(?:Index)?|partition|sort|toSorted|reduce(?:Right)?|(?:take|drop|skip)While|(?:group|sort|order|key|count|uniq|min|max|sum)By)$/;

/** These make a collection whose items mean nothing, only to repeat a callback. */
const MAKES_BLANKS = new Set(['Array', 'fill', 'range']);

interface Iteration {
  method: string;
  /** Missing if a function takes only the callback, as the operators of RxJS do. */
  collection: Node | undefined;
}

/** The iteration whose callback is `path`, as in `xs.map(path)` and `Object.groupBy(xs, path)`. */
export function findIteration(path: Path): Iteration | undefined {
  const { key, index, parent } = includeParentheses(path);
  if (key !== 'arguments' || !parent || !('callee' in parent.node)) return undefined;
  const { callee, arguments: args } = parent.node;
  const method = calleeName(callee);
  if (!PASSES_ITEMS.test(method)) return undefined;

  if (index === 0 && method !== 'from')
    return { method, collection: 'object' in callee ? callee.object : undefined };
  // The second argument of `reduce` is its initial value.
  if (index === 1 && !method.startsWith('reduce')) return { method, collection: args[0] };
  return undefined;
}

/**
 * Finds each callback like the outer one of `users.filter(fn(teams.some(fn($.id === $.teamId))))`.
 * It has no placeholder, so one in the inner call was probably meant for it.
 */
export function findIgnoredItems({ calls }: Plan): { node: Node; message: string }[] {
  const aroundPlaceholders = new Set<Node>();
  for (const call of calls.filter(takesArguments)) {
    for (let path = call.path.parent; path; path = path.parent) aroundPlaceholders.add(path.node);
  }

  return calls.flatMap(call => {
    const { node } = call.path;
    if (takesArguments(call) || !aroundPlaceholders.has(node)) return [];
    const iteration = findIteration(call.path);
    if (!iteration || holdsBlanks(iteration.collection)) return [];
    const message =
      `This callback of \`${iteration.method}\` ignores its argument, because a placeholder belongs to the nearest \`fn(...)\`. ` +
      'Write this outer function as an arrow, and use its parameter in the inner call.';
    return [{ node: node.callee, message }];
  });
}

function takesArguments({ references }: Call): boolean {
  return references.length > 0;
}

/** As in `[...Array(3)]`, `Array.from({ length: 3 })` and `new Array(3).fill(0)`. */
function holdsBlanks(collection: Node | null | undefined): boolean {
  if (!collection) return false;
  const node = unwrapParentheses(collection);
  if (isTypeWrapper(node)) return holdsBlanks(node.expression);

  switch (node.type) {
    case 'ObjectExpression':
      return node.properties.some(each => 'key' in each && isIdentifier(each.key, 'length'));
    case 'ArrayExpression':
      return node.elements.length === 1 && holdsBlanks(node.elements[0]);
    case 'SpreadElement':
      return holdsBlanks(node.argument);
    case 'CallExpression':
    case 'NewExpression': {
      const name = calleeName(node.callee);
      const isCopy = name === 'from' && node.arguments.length === 1;
      return isCopy ? holdsBlanks(node.arguments[0]) : MAKES_BLANKS.has(name);
    }
    default:
      return false;
  }
}

/** The `f` of `f()` and of `a.f()`, or else the empty string. */
function calleeName(callee: Node): string {
  const name = 'property' in callee && !Reflect.get(callee, 'computed') ? callee.property : callee;
  return name.type === 'Identifier' ? name.name : '';
}
