// Look-ups in ESLint's tree and scopes.
import type { Node } from '../core/syntax/node.js';
import {
  lintNode,
  type LintNode,
  type Scope,
  type SourceCode,
  type Variable,
} from './eslint-api.js';

export function bodyOf(arrow: Node): LintNode {
  return arrow.body as unknown as LintNode;
}

/** `node` and all that it holds. */
export function nodesIn(node: Node, sourceCode: SourceCode): LintNode[] {
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null>;
  const children = (sourceCode.visitorKeys[node.type] ?? []).flatMap(key => fields[key]);
  return [lintNode(node), ...children.flatMap(child => (child ? nodesIn(child, sourceCode) : []))];
}

/** What holds `node`, from the inside out. */
export function ancestorsOf({ parent }: LintNode): LintNode[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

export function isWithin(inner: Node, outer: Node): boolean {
  const [start, end] = lintNode(outer).range;
  return start <= lintNode(inner).range[0] && lintNode(inner).range[1] <= end;
}

export function isCall({ type }: Node): boolean {
  return type === 'CallExpression' || type === 'NewExpression';
}

/** The `f` of `f()` and of `a.f()`, or else the empty string. */
export function calleeName({ callee }: Node): string {
  return (
    (callee.type === 'MemberExpression' && !callee.computed ? callee.property : callee).name ?? ''
  );
}

/** The `a` of `a.b().c`. */
export function rootOf(node: Node): Node {
  const inner = node.object ?? node.callee ?? node.expression;
  return inner ? rootOf(inner) : node;
}

/** Globals that only the configuration names are no declarations. */
export function lookUp(name: string, from: Scope | null): Variable | undefined {
  for (let scope = from; scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable?.identifiers.length) return variable;
  }
  return undefined;
}
