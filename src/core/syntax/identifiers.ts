import { TYPE_WRAPPERS, type Path } from './node.js';

/** What an identifier does where it stands. Keys, members, labels and type names do nothing. */
export type Use =
  | { kind: 'value' | 'type' | 'nothing' }
  /** `declarer` is the declaration, function, catch clause or specifier that makes the name. */
  | { kind: 'declaration'; declarer: Path };

const VALUE: Use = { kind: 'value' };
const TYPE: Use = { kind: 'type' };
const NOTHING: Use = { kind: 'nothing' };

const NAME_KEYS = new Set(['id', 'label', 'meta', 'name', 'imported', 'exported']);
const DECLARES_ITS_ID =
  /^(Function|Class)(Declaration|Expression)$|^TS(Enum(Declaration|Member)|(Module|ImportEquals)Declaration|DeclareFunction)$/;

export const FUNCTIONS: ReadonlySet<string> = new Set([
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
]);

export function useOf(identifier: Path): Use {
  if (identifier.node.type === 'JSXIdentifier') return useInJsx(identifier);

  const { key, parent } = outermostPattern(identifier);
  const owner = parent!;
  const { type } = owner.node;

  if (key === 'id' && type === 'VariableDeclarator') return declaredBy(owner.parent!);
  if (key === 'id' && DECLARES_ITS_ID.test(type)) return declaredBy(owner);
  if (key === 'params') return FUNCTIONS.has(type) ? declaredBy(owner) : NOTHING;
  if (key === 'param') return declaredBy(owner);
  if (key === 'local') return type === 'ExportSpecifier' ? useInExport(owner) : declaredBy(owner);

  if (type.startsWith('TS') && !TYPE_WRAPPERS.has(type)) return useInTypeScript(identifier);
  if (type === 'TypeofTypeAnnotation') return TYPE;
  if (key === 'object' && isTypeName(owner)) return NOTHING;
  if (key === 'key' || key === 'property') return owner.node.computed ? VALUE : NOTHING;
  return NAME_KEYS.has(key) ? NOTHING : VALUE;
}

/** ESTree writes the `a.B` of `implements a.B` as if it were a value. */
function isTypeName({ key, parent }: Path): boolean {
  while (key === 'object') ({ key, parent } = parent!);
  return key === 'expression' && /^TS(ClassImplements|InterfaceHeritage)$/.test(parent!.node.type);
}

function declaredBy(declarer: Path): Use {
  return { kind: 'declaration', declarer };
}

/** From `b` in `{ a: [b = 1] }` to the whole pattern, whose place tells if it declares or assigns. */
function outermostPattern(path: Path): Path {
  for (;;) {
    const parent = path.parent!;
    const { type } = parent.node;
    const isTarget =
      (type === 'ArrayPattern' && path.key === 'elements') ||
      (type === 'ObjectPattern' && path.key === 'properties') ||
      (type === 'RestElement' && path.key === 'argument') ||
      (type === 'AssignmentPattern' && path.key === 'left') ||
      (type === 'TSParameterProperty' && path.key === 'parameter') ||
      (path.key === 'value' && parent.parent?.node.type === 'ObjectPattern');
    if (!isTarget) return path;
    path = parent;
  }
}

function useInJsx({ node, key, parent }: Path): Use {
  if (key === 'object') {
    while (parent!.node.type === 'JSXMemberExpression') parent = parent!.parent;
  } else if (/^[a-z]/.test(node.name)) {
    return NOTHING;
  }
  return parent!.node.type === 'JSXOpeningElement' ? VALUE : NOTHING;
}

function useInExport(specifier: Path): Use {
  const declaration = specifier.parent!.node;
  if (declaration.source) return NOTHING;
  return specifier.node.exportKind === 'type' || declaration.exportKind === 'type' ? TYPE : VALUE;
}

function useInTypeScript(path: Path): Use {
  while (path.key === 'left' && path.parent!.node.type === 'TSQualifiedName') path = path.parent!;
  const { type } = path.parent!.node;
  if (type === 'TSTypeQuery') return TYPE;
  const isValue =
    type === 'TSExportAssignment' || path.key === 'initializer' || path.key === 'moduleReference';
  return isValue ? VALUE : NOTHING;
}
