// Where TypeScript would misread an arrow that JavaScript reads well, and needs parentheses not to.
import type { Call } from '../../core/analyze.js';
import type { Node, Path } from '../../core/syntax/node.js';
import type { EditContext } from './context.js';

/** Expressions whose operands stand bare, with no bracket around them. */
const UNBRACKETED =
  /^(Binary|Logical|Conditional|Assignment|ArrowFunction|Unary|Await)Expression$|^SpreadElement$/;
const OPERAND_KEYS = ['left', 'right', 'test', 'consequent', 'alternate', 'body', 'argument'];

interface Angles {
  /** In a list, the first item with a bare `<` and the last with a `>` that could close it. */
  opens: number;
  closes: number;
}

const anglesByList = new WeakMap<Node[], Angles>();

/** `a < b, c > (d)` is read as a call with type arguments. Parentheses around either body part them. */
export function joinsTypeArguments({ path }: Call, context: EditContext): boolean {
  let item = path;
  while (UNBRACKETED.test(item.parent!.node.type)) item = item.parent!;
  const list = item.index === undefined ? [] : item.parent!.node[item.key as 'arguments'];
  if (list.length < 2) return false;

  let angles = anglesByList.get(list);
  if (!angles) {
    const found = list.map(node => anglesIn(node, context));
    angles = {
      opens: found.findIndex(each => each.opens),
      closes: found.findLastIndex(each => each.closes),
    };
    anglesByList.set(list, angles);
  }
  if (angles.opens < 0 || angles.closes <= angles.opens) return false;
  const own = anglesIn(path.node, context);
  return (own.opens && item.index! < angles.closes) || (own.closes && item.index! > angles.opens);
}

function anglesIn(
  root: Node | null,
  { code, calls }: EditContext,
): { opens: boolean; closes: boolean } {
  const found = { opens: false, closes: false };
  const note = (operator: string | undefined, left: Node, right: Node): void => {
    if (operator === '<' || operator === '<<') found.opens = true;
    // Only a parenthesis, a template or a new line may follow type arguments.
    else if (operator === '>')
      found.closes ||= /[\n\r]|[(`]$/.test(code.slice(left.end, right.start + 1));
  };

  for (const stack = [root]; stack.length > 0;) {
    const node = stack.pop();
    if (!node) continue;
    const body = calls.get(node)?.body;
    if (body?.kind === 'operation') note(body.operator, body.parts[0]!, body.parts[1]!);
    else if (body?.kind === 'sequence') stack.push(body.parts.at(-1)!);
    else if (UNBRACKETED.test(node.type)) {
      const operands = OPERAND_KEYS.map(key => node[key as 'callee']);
      note(node.operator, operands[0]!, operands[1]!);
      stack.push(...operands);
    }
  }
  return found;
}

/** In `a ? b ? (c) : x => y : d`, the text `(c) : x => y` is read as an arrow with a return type. */
export function joinsReturnType({ path }: Call, context: EditContext): boolean {
  const branch = path.key === 'alternate' ? path : outermostEndingWith(path, context);
  const conditional = branch.parent!;
  if (conditional.node.type !== 'ConditionalExpression') return false;

  const { consequent, alternate } = conditional.node;
  const looksLikeArrow =
    branch.key === 'alternate'
      ? context.code[consequent!.end - 1] === ')'
      : alternate!.type === 'ArrowFunctionExpression';
  if (!looksLikeArrow) return false;
  // Only there does a colon follow, which makes TypeScript prefer that reading.
  const { key, parent } = outermostEndingWith(conditional, context);
  return (
    (key === 'consequent' && parent!.node.type === 'ConditionalExpression') ||
    parent?.node.type === 'SwitchCase'
  );
}

/** The largest expression that ends where `path` does, once calls have lost their parentheses. */
function outermostEndingWith(path: Path, { calls }: EditContext): Path {
  for (;;) {
    const { node } = path.parent!;
    const endsHere = calls.has(node)
      ? node.arguments.at(-1) === path.node
      : UNBRACKETED.test(node.type) && node.end === path.node.end;
    if (!endsHere) return path;
    path = path.parent!;
  }
}
