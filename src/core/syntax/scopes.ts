// JavaScript's scoping rules.
import { FUNCTION_TYPES, isModuleSyntax, isTypeImport, type Node, type Path } from './ast.js';

/** A lexical scope, or the arguments of a call that may be a macro call. */
export interface Scope {
  path: Path;
  parent: Scope | undefined;
  depth: number;
  /** Whether this scope is, or is inside, the arguments of a possible macro call. */
  isInCall: boolean;
}

/** The nodes, other than the program, that create a scope. */
export const SCOPE_TYPES: ReadonlySet<Node['type']> = new Set([
  ...FUNCTION_TYPES,
  'BlockStatement',
  'StaticBlock',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'SwitchStatement',
  'CatchClause',
  'ClassExpression',
  'TSModuleBlock',
  'TSEnumDeclaration',
] as const);

/** Children that are evaluated outside the scope that their parent creates. */
const OUTER_SCOPE_KEYS = new Set(['key', 'decorators', 'discriminant', 'callee']);

/** The scope in which `path` is evaluated, given the innermost scope that contains it. */
export function evaluationScope(path: Path, innermost: Scope): Scope {
  if (!OUTER_SCOPE_KEYS.has(path.key)) return innermost;
  const isParameterDecorator =
    path.key === 'decorators' && FUNCTION_TYPES.has(innermost.path.node.type);
  const isOutside = innermost.path === path.parent || isParameterDecorator;
  return (isOutside && innermost.parent) || innermost;
}

/** The scope to which a declaration adds its name. */
export function bindingScope(identifier: Path, declarer: Path, scope: Scope): Scope {
  const { node } = declarer;
  if (node.type === 'VariableDeclaration' && node.kind === 'var') return varScope(scope);
  // The name of `function f() {}` is inside the function's node, but belongs to the scope around it.
  const isOwnName = scope.path === declarer && identifier.key === 'id';
  return (isOwnName && node.type.endsWith('Declaration') && scope.parent) || scope;
}

/** The scope to which a `var` in `scope` is hoisted. */
export function varScope(scope: Scope): Scope {
  while (scope.parent && !varScopeBody(scope.path)) scope = scope.parent;
  return scope;
}

/** The statements of `path`, if it is a block to which `var` declarations are hoisted. */
function varScopeBody({ node, parent }: Path): Node[] | undefined {
  const isVarScope =
    node.type === 'Program' ||
    node.type === 'StaticBlock' ||
    node.type === 'TSModuleBlock' ||
    (node.type === 'BlockStatement' && parent && FUNCTION_TYPES.has(parent.node.type));
  return isVarScope ? node.body : undefined;
}

/** In sloppy mode, a function declared in a block is also hoisted like a `var`. */
export function isHoistedFromBlock(identifier: Path, declarer: Path): boolean {
  if (declarer.node.type !== 'FunctionDeclaration' || identifier.key !== 'id') return false;
  for (let path = declarer.parent; path; path = path.parent) {
    if (enablesStrictMode(path)) return false;
  }
  return true;
}

function enablesStrictMode(path: Path): boolean {
  const { node } = path;
  if (node.type.startsWith('Class')) return true;
  if ('directives' in node && node.directives?.some(({ value }) => value.value === 'use strict'))
    return true;
  return (varScopeBody(path) ?? []).some(
    each => ('directive' in each && each.directive === 'use strict') || isModuleSyntax(each),
  );
}

/** Whether a declaration exists only for the type checker: `declare`, or a type-only import. */
export function isAmbient({ node, parent }: Path): boolean {
  if (isTypeImport(node) || isTypeImport(parent?.node)) return true;
  return node.type === 'TSDeclareFunction' || ('declare' in node && node.declare === true);
}
