// Decides which arrows are easier to read as calls. This is taste: write-call.ts checks the meaning.
import type { SourceCode } from 'eslint';
import type { CallExpression, Node } from 'estree';
import {
  asRuleNode,
  collectNodes,
  getAncestors,
  getCalleeName,
  getName,
  getRange,
  getRootObject,
  isCall,
  isMultiline,
  type Arrow,
} from '../ast.js';

/** Beyond these limits, a named parameter is easier to read. */
const MAX_BODY_LENGTH = 50;
const MAX_USES = 2;

/** What a small computation is made of. A template is not here, because `${$}` is hard to read. */
const PLAIN_SYNTAX =
  /^(?:(?:Private)?Identifier|Literal|Property|SpreadElement|(?:Array|Binary|Call|Chain|Conditional|Logical|Member|New|Object|This|TSNonNull|Unary)Expression)$/;

/** Functions that use what a callback of one item returns. */
const TAKES_VALUE =
  /^(?:map|flatMap|mapValues|from|filter|some|every|find(?:Last)?(?:Index)?|partition|(?:take|drop|skip)While|\w+By|refine|replace(?:All)?)$/;
const TAKES_PAIR = /^(?:sort|toSorted|reduce|reduceRight|scan)$/;
const INDEX_NAME = /^(?:i|idx|index|k|key)$/;

/** Hooks, wrappers of components, and functions that ignore what a callback returns. */
const WANTS_ARROW = /^(?:use(?:[A-Z\d]\w*)?|memo|forwardRef|forEach)$/;

/** Functions that are called for their effect. */
const HAS_EFFECT =
  /^(?:(?:set|add|delete|remove|write|send|emit|dispatch)(?:[A-Z]\w*)?|on[A-Z]\w*|push|pop|shift|unshift|splice|sort|reverse|assign|clear|close|log|warn|error)$/;

export function readsWellAsCall(arrow: Arrow, sourceCode: SourceCode): boolean {
  const { parent, params, body } = arrow;
  if (!isCall(parent) || parent.callee === arrow || !suitsReceiver(arrow, parent)) return false;
  if (isMultiline(arrow) || sourceCode.getText(body).length > MAX_BODY_LENGTH) return false;

  const nodes = collectNodes(body, sourceCode);
  const conditionals = nodes.filter(({ type }) => type === 'ConditionalExpression');
  if (!nodes.every(isPlain) || conditionals.length > 1) return false;
  if (nodes.some(node => hasDollar(node) && !isParameter(node, arrow))) return false;

  const { set } = sourceCode.getScope(arrow);
  const uses = params.map(
    param => set.get(getName(param))?.references.map(each => each.identifier) ?? [],
  );
  if (uses.some(({ length }) => length === 0 || length > MAX_USES)) return false;
  if (uses.flat().some(use => use === body || isEasilyMissed(use))) return false;

  const receiver = getCalleeName(parent);
  const hasPlainParameters =
    params.length === 1 || (params.length === 2 && isComparatorOrSum(arrow, receiver, sourceCode));
  return (
    hasPlainParameters && nodes.filter(isCall).every(call => isUsedForValue(call, arrow, receiver))
  );
}

/** The receiver is the call that gets the arrow as an argument. */
function suitsReceiver(arrow: Arrow, receiver: CallExpression): boolean {
  const name = getCalleeName(receiver);
  const position = receiver.arguments.indexOf(arrow);
  // Linters require an error parameter to have a name.
  if (WANTS_ARROW.test(name) || name === 'catch' || (name === 'then' && position > 0)) return false;
  const isKnown = TAKES_VALUE.test(name) || TAKES_PAIR.test(name);
  // Nothing says what `$` is in a setter's argument, or late in a long argument list.
  if (!isKnown && (HAS_EFFECT.test(name) || position > arrow.params.length)) return false;
  // Beside a pattern with groups, readers take a placeholder for a group.
  if (/^replace(?:All)?$/.test(name)) {
    const [pattern] = receiver.arguments;
    const mayHaveGroups = pattern?.type !== 'Literal' || String(pattern.value).includes('(');
    if (mayHaveGroups || arrow.params.length > 1) return false;
  }
  return !getAncestors(arrow).some(({ type }) => /^(?:JSXAttribute|TemplateLiteral)$/.test(type));
}

function isPlain(node: Node): boolean {
  if (node.type === 'UnaryExpression') return !['delete', 'void'].includes(node.operator);
  return PLAIN_SYNTAX.test(node.type);
}

/** As in `$.$el` and `/a$/.test($)`. */
function hasDollar(node: Node): boolean {
  return (node.type === 'Literal' ? String(node.value) : getName(node)).includes('$');
}

/** As in `$()`, `$.call()`, `[$]` and `f(a, $, b)`. */
function isEasilyMissed(use: Node): boolean {
  const { parent } = asRuleNode(use);
  const isCalledIndirectly =
    parent.type === 'MemberExpression' &&
    parent.object === use &&
    /^(?:call|apply)$/.test(getName(parent.property));
  if (isCalledIndirectly || parent.type.startsWith('TSNonNull')) return isEasilyMissed(parent);
  return (
    parent.type === 'ArrayExpression' ||
    (isCall(parent) && (parent.callee === use || parent.arguments.length > 2))
  );
}

function isComparatorOrSum(arrow: Arrow, receiver: string, sourceCode: SourceCode): boolean {
  const { body, params } = arrow;
  const isBinary = body.type === 'BinaryExpression';
  if (/^(?:sort|toSorted)$/.test(receiver)) return true;
  if (TAKES_PAIR.test(receiver))
    return isBinary || (isCall(body) && getName(getRootObject(body)) === 'Math');

  // Elsewhere both parameters must be used alike, as in `a.id === b.id`. An item and its index are not.
  if (!isBinary || TAKES_VALUE.test(receiver) || INDEX_NAME.test(getName(params[1]))) return false;
  const textAfterRoot = (side: Node): string =>
    sourceCode.text.slice(getRange(getRootObject(side))[1], getRange(side)[1]);
  return (
    [body.left, body.right].every(side => isParameter(getRootObject(side), arrow)) &&
    textAfterRoot(body.left) === textAfterRoot(body.right)
  );
}

/** `fn(save($))` looks as if it saved at once, so a callback with an effect stays an arrow. */
function isUsedForValue(call: CallExpression, arrow: Arrow, receiver: string): boolean {
  if (HAS_EFFECT.test(getCalleeName(call))) return false;
  if (receiver === 'then')
    return call.arguments.length === 0 && isParameter(getRootObject(call), arrow);
  return TAKES_VALUE.test(receiver) || TAKES_PAIR.test(receiver);
}

function isParameter(node: Node, { params }: Arrow): boolean {
  return params.some(param => param.type === 'Identifier' && param.name === getName(node));
}
