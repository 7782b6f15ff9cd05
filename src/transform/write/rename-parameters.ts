// Renames the parameters of a call's arrow, and their uses in its body.
import { refersToParameter, type Call, type Plan } from '../../core/analyze.js';
import { DOLLAR } from '../../core/names.js';
import {
  isIdentifier,
  isShorthand,
  type Identifier,
  type Node,
  type Path,
} from '../../core/syntax/ast.js';
import type { Edit } from './edit.js';

/** A call's new parameter names, by their old ones. */
export type NewNames = Map<string, string>;
export type Renames = Map<Call, NewNames>;

/** Returns the calls with their new parameter names, and adds the edits that rename their uses. */
export function renameParameters(renames: Renames, plan: Plan, edits: Edit[]): Call[] {
  const inTypes = groupTypeReferences(plan);
  return Array.from(renames, ([call, names]) => {
    const rename = (name: string): string => names.get(name) ?? name;
    for (const path of [...call.references, ...(inTypes.get(call) ?? [])]) {
      const name = rename(path.node.name);
      if (name !== path.node.name) edits.push(...renameUse(path, name));
    }
    return {
      ...call,
      parameters: call.parameters.map(rename),
      rest: call.rest && rename(call.rest),
    };
  });
}

/** Renames `$` in every call, because Svelte reserves that name. */
export function avoidDollar({ calls }: Plan, code: string): Renames {
  let name = '_$';
  while (code.includes(name)) name = `_${name}`;
  const names = new Map([[DOLLAR, name]]);
  return new Map(calls.map(call => [call, names]));
}

/** The call's placeholders, and the `typeof` types that refer to them and not to an inner call's. */
export function findParameterUses(call: Call, plan: Plan): Path<Identifier>[] {
  return [...call.references, ...(groupTypeReferences(plan).get(call) ?? [])];
}

/** The `typeof` types, by the call whose parameter they name. The others are under `undefined`. */
export function groupTypeReferences({
  calls,
  typeReferences,
}: Plan): Map<Call | undefined, Path<Identifier>[]> {
  const groups = new Map<Call | undefined, Path<Identifier>[]>();
  if (typeReferences.length === 0) return groups;
  const callsByNode = new Map<Node, Call>(calls.map(call => [call.path.node, call]));
  for (const reference of typeReferences) {
    const owner = findOwner(reference, callsByNode);
    const group = groups.get(owner) ?? [];
    group.push(reference);
    groups.set(owner, group);
  }
  return groups;
}

function findOwner({ node, parent }: Path<Identifier>, calls: Map<Node, Call>): Call | undefined {
  for (; parent; parent = parent.parent) {
    const call = calls.get(parent.node);
    if (call && refersToParameter(node, call)) return call;
  }
  return undefined;
}

function renameUse(path: Path<Identifier>, text: string): Edit[] {
  const { name, start, end } = path.node;
  if (isShorthand(path)) return [{ start, end, text: `${name}: ${text}` }];
  const closing = findClosingTagName(path);
  return [
    { start: findSameKey(path, text)?.start ?? start, end, text },
    ...(closing ? [{ start: closing.start, end: closing.start + name.length, text }] : []),
  ];
}

/** The key of `{ user: $ }`, which becomes `{ user }`, unless a comment may stand between them. */
function findSameKey({ node, key, parent }: Path, name: string): Node | undefined {
  const property = parent?.node;
  if (key !== 'value' || property?.type !== 'Property' || property.computed) return undefined;
  const isAdjacent = node.start - property.key.end <= ': '.length;
  // As a shorthand, `__proto__` would no longer set the prototype.
  return isAdjacent && name !== '__proto__' && isIdentifier(property.key, name)
    ? property.key
    : undefined;
}

function findClosingTagName({ node, parent }: Path): Node | undefined {
  if (node.type !== 'JSXIdentifier') return undefined;
  for (; parent; parent = parent.parent) {
    if (parent.node.type === 'JSXElement') return parent.node.closingElement?.name;
  }
  return undefined;
}
