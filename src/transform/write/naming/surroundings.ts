// Finds the names that are in use in and around each call, in one walk of the file.
import { visitorKeys } from 'oxc-parser';
import type { Plan } from '../../../core/analyze.js';
import type { Identifier, Node, Path } from '../../../core/syntax/ast.js';
import { classifyIdentifier } from '../../../core/syntax/identifiers.js';
import {
  bindingScope,
  evaluationScope,
  SCOPE_TYPES,
  type Scope,
} from '../../../core/syntax/scopes.js';
import { walk } from '../../../core/syntax/walk.js';

/** The names of each scope. The arguments of a call count as a scope. */
export type NamesByScope = Map<Scope, Set<string>>;

export interface Surroundings {
  /** By the node of each call. */
  scopes: Map<Node, Scope>;
  /** A global that the file uses counts as declared at its top level. */
  declared: NamesByScope;
  /** For a call, every name inside it that is or may be a variable. */
  mentioned: NamesByScope;
}

/** A lint rule converts the calls of one file one at a time. */
const cache = new WeakMap<Plan, Surroundings>();

export function readSurroundings(plan: Plan): Surroundings {
  const surroundings = cache.get(plan) ?? collect(plan);
  cache.set(plan, surroundings);
  return surroundings;
}

export function addName(names: NamesByScope, scope: Scope, name: string): void {
  names.set(scope, (names.get(scope) ?? new Set<string>()).add(name));
}

export function isInScope(names: NamesByScope, scope: Scope, name: string): boolean {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    if (names.get(outer)?.has(name)) return true;
  }
  return false;
}

function collect({ calls }: Plan): Surroundings {
  const found: Surroundings = { scopes: new Map(), declared: new Map(), mentioned: new Map() };
  let root: Path | undefined = calls[0]?.path;
  while (root?.parent) root = root.parent;
  if (root?.node.type !== 'Program') return found;

  const top: Scope = { path: root, parent: undefined, depth: 0, isInCall: false };
  const callNodes = new Set<Node>(calls.map(({ path }) => path.node));
  const references: [Scope, string][] = [];

  function mention(name: string, scope: Scope): void {
    for (let outer: Scope | undefined = scope; outer?.isInCall; outer = outer.parent) {
      if (callNodes.has(outer.path.node)) addName(found.mentioned, outer, name);
    }
  }

  function visitIdentifier(path: Path<Identifier>, scope: Scope): void {
    const { name } = path.node;
    const role = classifyIdentifier(path);
    if (role.kind === 'declaration')
      addName(found.declared, bindingScope(path, role.declarer, scope), name);
    else if (role.kind === 'value') references.push([scope, name]);
    if (role.kind !== 'other' || !isPropertyName(path)) mention(name, scope);
  }

  function visit(path: Path, innermost: Scope): Scope {
    const scope = evaluationScope(path, innermost);
    const { node } = path;
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier')
      visitIdentifier({ ...path, node }, scope);
    else if (node.type === 'WithStatement') mention('with', scope);

    const isCall = callNodes.has(node);
    if (!isCall && !SCOPE_TYPES.has(node.type)) return scope;
    const own = { path, parent: scope, depth: scope.depth + 1, isInCall: isCall || scope.isInCall };
    if (isCall) found.scopes.set(node, own);
    return own;
  }

  walk({ program: root.node, visitorKeys, source: '', hasOffsets: false }, [], top, visit);
  for (const [scope, name] of references) {
    if (!isInScope(found.declared, scope, name)) addName(found.declared, top, name);
  }
  return found;
}

/** A lower-case JSX tag is not one: Vue's JSX reads it as a variable if there is one. */
function isPropertyName({ key, parent }: Path): boolean {
  if (key !== 'key' && key !== 'property') return parent?.node.type === 'JSXAttribute';
  return !(parent && 'computed' in parent.node && parent.node.computed);
}
