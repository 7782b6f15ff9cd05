// Helpers for ESLint's syntax tree and scopes.
import type { AST, Rule, Scope, SourceCode } from 'eslint';
import type { ArrowFunctionExpression, CallExpression, Node } from 'estree';
import { analyze, type Plan } from '../core/analyze.js';
import { looksLikePlaceholder, PACKAGE_NAME } from '../core/names.js';
import type { Tree } from '../core/syntax/walk.js';
import type { Edit } from '../transform/write/edit.js';
import { isMasked, unmask } from './processor/svelte-mask.js';

export type Arrow = ArrowFunctionExpression & Rule.NodeParentExtension;

/** A node of the core's or of ESLint's. Both are ESLint's at run time, since it did the parsing. */
type AnyNode = { type: string };

const plans = new WeakMap<SourceCode, Plan>();

/** One analysis serves all rules. Returns nothing for a file that cannot use the macro. */
export function getPlan(sourceCode: SourceCode): Plan | undefined {
  if (!isJavaScript(sourceCode) || !sourceCode.text.includes(PACKAGE_NAME)) return undefined;
  if (!plans.has(sourceCode)) plans.set(sourceCode, analyze(getTree(sourceCode)));
  return plans.get(sourceCode);
}

export function getTree(sourceCode: SourceCode): Tree {
  if (isMasked(sourceCode.text)) unmaskIdentifiers(sourceCode);
  const { ast, visitorKeys } = sourceCode;
  const program = ast as unknown as Tree['program'];
  // typescript-eslint's nodes have no `start` and `end`.
  return { program, visitorKeys, source: unmask(sourceCode.text), hasOffsets: false };
}

function unmaskIdentifiers(sourceCode: SourceCode): void {
  for (const node of collectNodes(sourceCode.ast, sourceCode)) {
    if (node.type === 'Identifier' && looksLikePlaceholder(unmask(node.name)))
      node.name = unmask(node.name);
  }
}

/** A config without `files` also runs our rules on other languages, such as HTML and JSON. */
export function isJavaScript({ scopeManager, visitorKeys }: Partial<SourceCode>): boolean {
  return Boolean(scopeManager?.globalScope && visitorKeys);
}

export function asRuleNode(node: AnyNode): Rule.Node {
  return node as Rule.Node;
}

/** ESLint requires a range on every node and comment, although its types do not. */
export function getRange(node: AnyNode): AST.Range {
  return asRuleNode(node).range as AST.Range;
}

export function isMultiline(node: AnyNode): boolean {
  const { loc } = asRuleNode(node);
  return loc?.start.line !== loc?.end.line;
}

export function contains(outer: AnyNode, inner: AnyNode): boolean {
  const [[outerStart, outerEnd], [start, end]] = [getRange(outer), getRange(inner)];
  return outerStart <= start && end <= outerEnd;
}

export function toFix({ start, end, text }: Edit): Rule.Fix {
  return { range: [start, end], text };
}

/** `node` and all of its descendants. */
export function collectNodes(node: Node, sourceCode: SourceCode): Node[] {
  const children = (sourceCode.visitorKeys[node.type] ?? []).flatMap(
    (key): Node | null | (Node | null)[] => Reflect.get(node, key),
  );
  return [node, ...children.flatMap(child => (child ? collectNodes(child, sourceCode) : []))];
}

/** From the parent outwards. */
export function getAncestors(node: AnyNode): Rule.Node[] {
  const ancestors: Rule.Node[] = [];
  for (let each = asRuleNode(node).parent; each; each = each.parent) ancestors.push(each);
  return ancestors;
}

/** A call or a `new`. */
export function isCall<Each extends Node>(node: Each): node is Each & CallExpression {
  return node.type === 'CallExpression' || node.type === 'NewExpression';
}

/** The name of an identifier, or else the empty string. */
export function getName(node: Node | undefined): string {
  return node && 'name' in node ? node.name : '';
}

/** The `f` of `f()` and of `a.f()`, or else the empty string. */
export function getCalleeName({ callee }: CallExpression): string {
  return getName(callee.type === 'MemberExpression' && !callee.computed ? callee.property : callee);
}

/** The `a` of `a.b().c`. */
export function getRootObject(node: Node): Node {
  if (node.type === 'MemberExpression') return getRootObject(node.object);
  if (isCall(node)) return getRootObject(node.callee);
  // `a?.b` and TypeScript's `a!` wrap an expression.
  const isWrapper = 'expression' in node && typeof node.expression === 'object';
  return isWrapper ? getRootObject(node.expression as Node) : node;
}

/** Skips globals that only the config names, since the file does not declare them. */
export function findVariable(name: string, from: Scope.Scope | null): Scope.Variable | undefined {
  for (let scope = from; scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable?.identifiers.length) return variable;
  }
  return undefined;
}
