import { namesParameter, type Call, type Plan } from '../../core/analyze.js';
import { isShorthand, type Node, type Path } from '../../core/syntax/node.js';
import type { Edit } from './edit.js';

/** Gives the call with its parameters under their new names, and adds the edits that rename their uses. */
export function renameParameters(
  call: Call,
  names: Map<string, string>,
  plan: Plan,
  edits: Edit[],
): Call {
  for (const path of usesOfParameters(call, plan)) {
    const { name, start, end } = path.node;
    const text = names.get(name);
    if (text === undefined || text === name) continue;
    edits.push({ start, end, text: isShorthand(path) ? `${name}: ${text}` : text });
    const closing = closingTagOf(path);
    if (closing) edits.push({ start: closing.start, end: closing.start + name.length, text });
  }
  const rename = (name: string): string => names.get(name) ?? name;
  return { ...call, parameters: call.parameters.map(rename), rest: call.rest && rename(call.rest) };
}

/** Its placeholders, and the `typeof` types that name one of them and not an inner call's. */
export function usesOfParameters(call: Call, { calls, typeReferences }: Plan): Path[] {
  const inTypes = typeReferences.filter(
    reference => calls.findLast(each => namesParameter(reference, [each])) === call,
  );
  return [...call.references, ...inTypes];
}

function closingTagOf({ node, parent }: Path): Node | undefined {
  if (node.type !== 'JSXIdentifier') return undefined;
  while (parent!.node.type !== 'JSXElement') parent = parent!.parent;
  return (parent!.node as { closingElement?: { name: Node } }).closingElement?.name;
}
