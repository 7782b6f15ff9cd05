// Renames the parameters of a call's arrow, and their uses in its body.
import { refersToParameter, type Call, type Plan } from '../../core/analyze.js';
import { DOLLAR } from '../../core/names.js';
import { isShorthand, type Identifier, type Node, type Path } from '../../core/syntax/ast.js';
import type { Edit } from './edit.js';

/** Returns the call with its new parameter names, and adds the edits that rename their uses. */
export function renameParameters(
  call: Call,
  names: Map<string, string>,
  plan: Plan,
  edits: Edit[],
): Call {
  for (const path of findParameterUses(call, plan)) {
    const { name, start, end } = path.node;
    const text = names.get(name);
    if (text === undefined || text === name) continue;
    edits.push({ start, end, text: isShorthand(path) ? `${name}: ${text}` : text });
    const closing = findClosingTagName(path);
    if (closing) edits.push({ start: closing.start, end: closing.start + name.length, text });
  }
  const rename = (name: string): string => names.get(name) ?? name;
  return { ...call, parameters: call.parameters.map(rename), rest: call.rest && rename(call.rest) };
}

/** Renames `$` in every call, because Svelte reserves that name. */
export function renameDollar(plan: Plan, code: string, edits: Edit[]): Call[] {
  let name = '_$';
  while (code.includes(name)) name = `_${name}`;
  const names = new Map([[DOLLAR, name]]);
  return plan.calls.map(call => renameParameters(call, names, plan, edits));
}

/** The call's placeholders, and the `typeof` types that refer to them and not to an inner call's. */
export function findParameterUses(call: Call, { calls, typeReferences }: Plan): Path<Identifier>[] {
  const inTypes = typeReferences.filter(
    ({ node }) => calls.findLast(each => refersToParameter(node, each)) === call,
  );
  return [...call.references, ...inTypes];
}

function findClosingTagName({ node, parent }: Path): Node | undefined {
  if (node.type !== 'JSXIdentifier') return undefined;
  for (; parent; parent = parent.parent) {
    if (parent.node.type === 'JSXElement') return parent.node.closingElement?.name;
  }
  return undefined;
}
