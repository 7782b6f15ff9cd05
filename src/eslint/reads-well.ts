// Which arrows are worth writing as calls. This is taste: same-meaning.ts says which ones can be.
import type { Node } from '../core/syntax/node.js';
import { lintNode, type LintNode, type SourceCode } from './eslint-api.js';
import { ancestorsOf, bodyOf, calleeName, isCall, nodesIn, rootOf } from './tree.js';

/** Past these, a parameter's name is worth its space. */
const LONGEST_BODY = 50;
const MOST_USES = 2;

/** What a small computation is made of. A template is not here, because `${$}` is hard to read. */
const PLAIN_SYNTAX =
  /^(?:(?:Private)?Identifier|Literal|Property|SpreadElement|(?:Array|Binary|Call|Chain|Conditional|Logical|Member|New|Object|This|TSNonNull|Unary)Expression)$/;

/** Functions that use what a callback of one item returns. */
const TAKES_VALUE =
  /^(?:map|flatMap|mapValues|from|filter|some|every|find(?:Last)?(?:Index)?|partition|(?:take|drop|skip)While|\w+By|refine|replace(?:All)?)$/;
const TAKES_PAIR = /^(?:sort|toSorted|reduce|reduceRight|scan)$/;
const NAMES_INDEX = /^(?:i|idx|index|k|key)$/;

/** Hooks, wrappers of components, and functions that ignore what a callback returns. */
const WANTS_ARROW = /^(?:use(?:[A-Z\d]\w*)?|memo|forwardRef|forEach)$/;

/** Functions that are called for their effect. */
const HAS_EFFECT =
  /^(?:(?:set|add|delete|remove|write|send|emit|dispatch)(?:[A-Z]\w*)?|on[A-Z]\w*|push|pop|shift|unshift|splice|sort|reverse|assign|clear|close|log|warn|error)$/;

export function readsWell(arrow: LintNode, sourceCode: SourceCode): boolean {
  const { parent, params, loc } = arrow;
  const body = bodyOf(arrow);
  if (!isCall(parent) || parent.callee === arrow || !suitsItsPlace(arrow)) return false;
  if (loc.start.line !== loc.end.line || sourceCode.getText(body).length > LONGEST_BODY)
    return false;

  const nodes = nodesIn(body, sourceCode);
  const choices = nodes.filter(({ type }) => type === 'ConditionalExpression');
  if (!nodes.every(isPlain) || choices.length > 1) return false;
  if (nodes.some(node => hasDollar(node) && !isParameter(node, arrow))) return false;

  const { set } = sourceCode.getScope(arrow);
  const uses = params.map(
    ({ name }) => set.get(name)?.references.map(each => each.identifier) ?? [],
  );
  if (uses.some(({ length }) => length === 0 || length > MOST_USES)) return false;
  if (uses.flat().some(use => use === body || isEasilyMissed(use))) return false;

  const fitsCount =
    params.length === 1 || (params.length === 2 && isComparatorOrSum(arrow, sourceCode));
  return fitsCount && nodes.filter(isCall).every(call => isForItsValue(call, arrow));
}

function suitsItsPlace(arrow: LintNode): boolean {
  const name = calleeName(arrow.parent);
  const position = arrow.parent.arguments.indexOf(arrow);
  // Linters ask for an error to be named.
  if (WANTS_ARROW.test(name) || name === 'catch' || (name === 'then' && position > 0)) return false;
  const isKnown = TAKES_VALUE.test(name) || TAKES_PAIR.test(name);
  // Nothing says what `$` is in a setter's argument, or late in a long list.
  if (!isKnown && (HAS_EFFECT.test(name) || position > arrow.params.length)) return false;
  // Beside a pattern with groups, readers take a placeholder for a group.
  if (/^replace(?:All)?$/.test(name)) {
    const { type, value } = arrow.parent.arguments[0]!;
    if (type !== 'Literal' || String(value).includes('(') || arrow.params.length > 1) return false;
  }
  return !ancestorsOf(arrow).some(({ type }) => /^(?:JSXAttribute|TemplateLiteral)$/.test(type));
}

function isPlain({ type, operator }: Node): boolean {
  return PLAIN_SYNTAX.test(type) && operator !== 'delete' && operator !== 'void';
}

/** As in `$.$el` and `/a$/.test($)`. */
function hasDollar({ type, name, value }: Node): boolean {
  return String(type === 'Literal' ? value : name).includes('$');
}

/** As in `$()`, `$.call()`, `[$]` and `f(a, $, b)`. */
function isEasilyMissed(use: LintNode): boolean {
  const { parent } = use;
  if (parent.type === 'TSNonNullExpression') return isEasilyMissed(parent);
  if (parent.object === use && /^(?:call|apply)$/.test(parent.property.name))
    return isEasilyMissed(parent);
  return (
    parent.type === 'ArrayExpression' ||
    (isCall(parent) && (parent.callee === use || parent.arguments.length > 2))
  );
}

function isComparatorOrSum(arrow: LintNode, sourceCode: SourceCode): boolean {
  const name = calleeName(arrow.parent);
  const body = bodyOf(arrow);
  const isBinary = body.type === 'BinaryExpression';
  if (/^(?:sort|toSorted)$/.test(name)) return true;
  if (TAKES_PAIR.test(name)) return isBinary || (isCall(body) && rootOf(body).name === 'Math');

  // Elsewhere the two must be of a kind, as in `a.id === b.id`. An item and its index are not.
  if (!isBinary || TAKES_VALUE.test(name) || NAMES_INDEX.test(arrow.params[1]!.name)) return false;
  const afterRoot = (side: Node): string =>
    sourceCode.text.slice(lintNode(rootOf(side)).range[1], lintNode(side).range[1]);
  return (
    [body.left, body.right].every(side => isParameter(rootOf(side), arrow)) &&
    afterRoot(body.left) === afterRoot(body.right)
  );
}

/** `fn(save($))` looks as if it saved at once, so a callback that does something stays an arrow. */
function isForItsValue(call: LintNode, arrow: LintNode): boolean {
  if (HAS_EFFECT.test(calleeName(call))) return false;
  const name = calleeName(arrow.parent);
  if (name === 'then') return call.arguments.length === 0 && isParameter(rootOf(call), arrow);
  return TAKES_VALUE.test(name) || TAKES_PAIR.test(name);
}

function isParameter(node: Node, arrow: Node): boolean {
  return arrow.params.some(({ name }) => name === node.name);
}
