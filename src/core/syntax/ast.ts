// Types and helpers for the syntax tree, which may come from oxc, ESLint or Babel.
import type * as ESTree from 'oxc-parser';

/** The parts of Babel's tree that differ from ESTree, as far as this project reads them. */
type BabelNode =
  | (Span & { type: 'StringLiteral'; value: string })
  | (Span & { type: 'NumericLiteral'; value: number })
  | (Span & { type: 'ObjectMethod' | 'ClassMethod' | 'ClassPrivateMethod' })
  | (Span & { type: 'Import' | 'TypeofTypeAnnotation' })
  | (Omit<ESTree.BindingProperty, 'type'> & { type: 'ObjectProperty' })
  | (ESTree.CallExpression & { typeParameters?: ESTree.TSTypeParameterInstantiation | null })
  | (ESTree.TSImportEqualsDeclaration & { isExport?: boolean })
  | ((ESTree.Program | ESTree.BlockStatement) & { directives?: { value: { value: string } }[] });

/** Any node. Its `start` and `end` are reliable only in a tree that `hasOffsets`. */
export type Node = ESTree.Node | BabelNode;

/** The nodes with one of the given types, as in `NodeOfType<'CallExpression'>`. */
export type NodeOfType<Type extends Node['type'], Each = Node> = Each extends { type: infer Own }
  ? Type extends Own
    ? Each
    : never
  : never;

export type Identifier = NodeOfType<'Identifier' | 'JSXIdentifier'>;
export type CallExpression = NodeOfType<'CallExpression'>;
type DotAccess = ESTree.StaticMemberExpression | ESTree.PrivateFieldExpression;

/** A range of offsets in a text. `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** A node and its position in the tree: `parent.node[key]`, at `index` if that is an array. */
export interface Path<Own extends Node = Node> {
  node: Own;
  parent: Path | undefined;
  key: string;
  index: number | undefined;
}

/** Narrows a path by its node's type. */
export function hasType<Type extends Node['type']>(
  path: Path | undefined,
  type: Type,
): path is Path<NodeOfType<Type>> {
  return path?.node.type === type;
}

export function isIdentifier(node: Node | null | undefined, name: string): boolean {
  return node?.type === 'Identifier' && node.name === name;
}

const TYPE_WRAPPER_TYPES = [
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TSInstantiationExpression',
] as const;
const TYPE_WRAPPERS: ReadonlySet<string> = new Set(TYPE_WRAPPER_TYPES);

/** Whether `node` is TypeScript syntax around a value that is erased, such as `x as T` or `x!`. */
export function isTypeWrapper(node: Node): node is NodeOfType<(typeof TYPE_WRAPPER_TYPES)[number]> {
  return TYPE_WRAPPERS.has(node.type);
}

export const FUNCTION_TYPES: ReadonlySet<Node['type']> = new Set([
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
] as const);

/** typescript-eslint's nodes have only a `range`, and nodes added by a Babel plugin have neither. */
export function startOffset(node: Partial<Span> & { range?: [number, number] }): number {
  return node.start ?? node.range?.[0] ?? 0;
}

export function isWithin(inner: Span, outer: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The array that contains the node of `path`. It is empty if the node is not in an array. */
export function siblings({ parent, key, index }: Path): readonly Node[] {
  return parent && index !== undefined ? Reflect.get(parent.node, key) : [];
}

export function unwrapParentheses(node: Node): Node {
  while (node.type === 'ParenthesizedExpression') node = node.expression;
  return node;
}

/** The outermost parentheses around `path`, or `path` itself if there are none. */
export function includeParentheses(path: Path): Path {
  while (path.parent?.node.type === 'ParenthesizedExpression') path = path.parent;
  return path;
}

/** The value of a string literal, or of a template literal with no substitutions. */
export function stringValue(node: Node): string | undefined {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) {
    return node.quasis[0]?.value.cooked ?? undefined;
  }
  const isLiteral = node.type === 'Literal' || node.type === 'StringLiteral';
  return isLiteral && typeof node.value === 'string' ? node.value : undefined;
}

/** Whether a statement is a lone string, which would become a directive at the top of its block. */
export function looksLikeDirective(statement: Node | undefined): boolean {
  return (
    statement?.type === 'ExpressionStatement' && stringValue(statement.expression) !== undefined
  );
}

/** The `object.name` expression whose object is `path`, if there is one. */
export function findMemberAccess(path: Path): Path<DotAccess> | undefined {
  const { key, parent } = includeParentheses(path);
  return key === 'object' && isDotAccess(parent) ? parent : undefined;
}

function isDotAccess(path: Path | undefined): path is Path<DotAccess> {
  return hasType(path, 'MemberExpression') && !path.node.computed && !path.node.optional;
}

/** Whether an identifier is also its property's key, as in `{ $ }` or `{ $ = 1 }`. */
export function isShorthand({ key, parent }: Path): boolean {
  const hasDefault = key === 'left' && parent?.node.type === 'AssignmentPattern';
  const property = (hasDefault ? parent.parent : parent)?.node;
  return property !== undefined && 'shorthand' in property && property.shorthand === true;
}

export function isModuleSyntax({ type }: { type: string }): boolean {
  return /^(Import|Export|TSExport)/.test(type);
}

/** Whether a declaration or specifier is marked as in `import type` or `import { type x }`. */
export function isTypeImport(node: Node | undefined): boolean {
  return node !== undefined && 'importKind' in node && node.importKind === 'type';
}
