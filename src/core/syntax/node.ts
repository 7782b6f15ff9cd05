/**
 * A node of Babel's tree or of an ESTree. The fields are those that the project reads; each is
 * present only on the node types that have it, so check `type` first.
 */
export interface Node {
  type: string;
  start: number;
  end: number;
  range?: [number, number];

  name: string;
  operator: string;
  kind: string;
  value: unknown;
  computed: boolean;
  shorthand: boolean;
  optional: boolean;
  declare?: boolean;
  isExport?: boolean;
  directive?: string;
  importKind?: string;
  exportKind?: string;

  callee: Node;
  expression: Node;
  object: Node;
  property: Node;
  key: Node;
  id: Node;
  local: Node;
  imported: Node;
  init?: Node | null;
  consequent?: Node;
  alternate?: Node | null;
  source?: Node | null;
  declaration?: Node | null;
  typeAnnotation: Node;
  typeArguments?: Node | null;
  typeParameters?: Node | null;

  arguments: Node[];
  body: Node[];
  declarations: Node[];
  decorators?: Node[] | null;
  directives?: Node[];
  expressions: Node[];
  params: Node[];
  properties: Node[];
  quasis: Node[];
  specifiers: Node[];
}

/** A node with its place in the tree: it is `parent.node[key]`, at `index` if that is a list. */
export interface Path {
  node: Node;
  parent: Path | undefined;
  key: string;
  index: number | undefined;
}

/** TypeScript syntax that wraps a value and leaves nothing behind. */
export const TYPE_WRAPPERS: ReadonlySet<string> = new Set([
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TSInstantiationExpression',
]);

export function startOf(node: Node): number {
  return node.start ?? node.range?.[0] ?? 0;
}

export function withoutParentheses(node: Node): Node {
  while (node.type === 'ParenthesizedExpression') node = node.expression;
  return node;
}

/** The outermost of the parentheses around `path`, or `path` itself. */
export function withParentheses(path: Path): Path {
  while (path.parent?.node.type === 'ParenthesizedExpression') path = path.parent;
  return path;
}

/** The text of a string literal, or of a template with no substitutions. */
export function stringValue(node: Node): string | undefined {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) {
    return (node.quasis[0]!.value as { cooked: string }).cooked;
  }
  const isLiteral = node.type === 'Literal' || node.type === 'StringLiteral';
  return isLiteral && typeof node.value === 'string' ? node.value : undefined;
}

/** A statement such as `'use strict'`, which takes effect if nothing stays above it. */
export function looksLikeDirective(statement: Node | undefined): boolean {
  return (
    statement?.type === 'ExpressionStatement' && stringValue(statement.expression) !== undefined
  );
}

/** The `object.name` expression whose object is `path`, if there is one. */
export function memberAccessOf(path: Path): Path | undefined {
  const { key, parent } = withParentheses(path);
  if (key !== 'object' || parent?.node.type !== 'MemberExpression') return undefined;
  return parent.node.computed || parent.node.optional ? undefined : parent;
}

/** Whether an identifier is also its property's key, as in `{ $ }` or `{ $ = 1 }`. */
export function isShorthand({ key, parent }: Path): boolean {
  const hasDefault = key === 'left' && parent!.node.type === 'AssignmentPattern';
  return (hasDefault ? parent!.parent : parent)!.node.shorthand === true;
}

export function isModuleSyntax({ type }: Node): boolean {
  return /^(Import|Export|TSExport)/.test(type);
}
