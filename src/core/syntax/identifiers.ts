// Tells what an identifier does from its position in the tree.
import { FUNCTION_TYPES, hasType, isTypeWrapper, type Identifier, type Path } from './ast.js';

export type IdentifierRole =
  /** A reference to a variable, in an expression or in a `typeof` type. */
  | { kind: 'value' | 'type' }
  /** `declarer` is the declaration, function, catch clause or specifier that binds the name. */
  | { kind: 'declaration'; declarer: Path }
  /** Not a variable: a key, a member, a label or the name of a type. */
  | { kind: 'other' };

const VALUE: IdentifierRole = { kind: 'value' };
const TYPE: IdentifierRole = { kind: 'type' };
const OTHER: IdentifierRole = { kind: 'other' };

const NON_REFERENCE_KEYS = new Set(['id', 'label', 'meta', 'name', 'imported', 'exported']);
const DECLARES_ITS_ID =
  /^(Function|Class)(Declaration|Expression)$|^TS(Enum(Declaration|Member)|(Module|ImportEquals)Declaration|DeclareFunction)$/;

export function classifyIdentifier(identifier: Path<Identifier>): IdentifierRole {
  if (identifier.node.type === 'JSXIdentifier') return classifyInJsx(identifier);

  const { key, parent } = outermostPattern(identifier);
  if (!parent) return OTHER;
  return classifyInDeclaration(key, parent) ?? classifyUse(identifier, key, parent);
}

/** Returns `undefined` unless `key` is a place where a name can be declared. */
function classifyInDeclaration(key: string, parent: Path): IdentifierRole | undefined {
  const { type } = parent.node;
  if (key === 'id' && type === 'VariableDeclarator') return declaration(parent.parent ?? parent);
  if (key === 'id' && DECLARES_ITS_ID.test(type)) return declaration(parent);
  if (key === 'params') return FUNCTION_TYPES.has(type) ? declaration(parent) : OTHER;
  if (key === 'param') return declaration(parent);
  if (key === 'local')
    return type === 'ExportSpecifier' ? classifyInExport(parent) : declaration(parent);
  return undefined;
}

function classifyUse(identifier: Path, key: string, parent: Path): IdentifierRole {
  const { node } = parent;
  const { type } = node;
  if (type.startsWith('TS') && !isTypeWrapper(node)) return classifyInTypeScript(identifier);
  if (type === 'TypeofTypeAnnotation') return TYPE;
  if (key === 'object' && isTypeName(parent)) return OTHER;
  if (key === 'key' || key === 'property')
    return 'computed' in node && node.computed ? VALUE : OTHER;
  return NON_REFERENCE_KEYS.has(key) ? OTHER : VALUE;
}

function declaration(declarer: Path): IdentifierRole {
  return { kind: 'declaration', declarer };
}

/** ESTree represents the `a.B` of `implements a.B` as a member expression, although it is a type. */
function isTypeName({ key, parent }: Path): boolean {
  while (parent && key === 'object') ({ key, parent } = parent);
  const type = parent?.node.type;
  return key === 'expression' && (type === 'TSClassImplements' || type === 'TSInterfaceHeritage');
}

/** Climbs from `b` to all of `{ a: [b = 1] }`, whose position tells whether it declares or assigns. */
function outermostPattern(path: Path): Path {
  for (let { parent } = path; parent; { parent } = path) {
    const { type } = parent.node;
    const isTarget =
      (type === 'ArrayPattern' && path.key === 'elements') ||
      (type === 'ObjectPattern' && path.key === 'properties') ||
      (type === 'RestElement' && path.key === 'argument') ||
      (type === 'AssignmentPattern' && path.key === 'left') ||
      (type === 'TSParameterProperty' && path.key === 'parameter') ||
      (path.key === 'value' && parent.parent?.node.type === 'ObjectPattern');
    if (!isTarget) break;
    path = parent;
  }
  return path;
}

function classifyInJsx({ node, key, parent }: Path<Identifier>): IdentifierRole {
  if (key === 'object') {
    while (parent?.node.type === 'JSXMemberExpression') parent = parent.parent;
  } else if (/^[a-z]/.test(node.name)) {
    return OTHER;
  }
  return parent?.node.type === 'JSXOpeningElement' ? VALUE : OTHER;
}

function classifyInExport({ node, parent }: Path): IdentifierRole {
  if (!hasType(parent, 'ExportNamedDeclaration') || parent.node.source) return OTHER;
  const isType = [node, parent.node].some(
    each => 'exportKind' in each && each.exportKind === 'type',
  );
  return isType ? TYPE : VALUE;
}

function classifyInTypeScript(path: Path): IdentifierRole {
  while (path.key === 'left' && path.parent?.node.type === 'TSQualifiedName') path = path.parent;
  const type = path.parent?.node.type;
  if (type === 'TSTypeQuery') return TYPE;
  const isValue =
    type === 'TSExportAssignment' || path.key === 'initializer' || path.key === 'moduleReference';
  return isValue ? VALUE : OTHER;
}
