// Scope analysis for just the names that matter: the placeholders and the package's imports.
import { DOLLAR, looksLikePlaceholder } from './names.js';
import {
  unwrapParentheses,
  type CallExpression,
  type Identifier,
  type Node,
  type Path,
} from './syntax/ast.js';
import { classifyIdentifier } from './syntax/identifiers.js';
import {
  bindingScope,
  evaluationScope,
  isAmbient,
  isHoistedFromBlock,
  SCOPE_TYPES,
  varScope,
  type Scope,
} from './syntax/scopes.js';
import { findOffsets, walk, type Tree } from './syntax/walk.js';

/** A node, and the scope in which it is evaluated. */
export interface ScopedPath<Own extends Node = Identifier> {
  path: Path<Own>;
  scope: Scope;
}

export interface Declaration {
  identifier: Identifier;
  scope: Scope;
  /** Whether it comes from `declare` or a type-only import, and so does not exist at run time. */
  ambient: boolean;
}

export interface Bindings {
  programScope: Scope;
  /** References in expressions. */
  values: ScopedPath[];
  /** References in `typeof` types. */
  types: ScopedPath[];
  /** Only those inside a call. */
  awaitsAndYields: ScopedPath<Node>[];
  declarations: Map<string, Map<Scope, Declaration>>;
  /** Names such as `_1` that calls use, and that a filler parameter would therefore shadow. */
  takenFillers: Set<string>;
}

/** Excludes `$name` and a template's `${`, except in `class ${}` and the like, which declare `$`. */
const MAY_START_PLACEHOLDER =
  /\\u|\$(?:(?![A-Za-z{])|(?=rest)|(?=\{)(?<=(?:class|extends|enum|namespace)\s+\$))/y;
const FILLER = /^_+\d$/;

/** Collects the declarations of, and references to, the placeholders and the given `names`. */
export function collectBindings(tree: Tree, names: Set<string>): Bindings {
  const programPath = { node: tree.program, parent: undefined, key: '', index: undefined };
  const bindings: Bindings = {
    programScope: { path: programPath, parent: undefined, depth: 0, isInCall: false },
    values: [],
    types: [],
    awaitsAndYields: [],
    declarations: new Map(),
    takenFillers: new Set(),
  };

  function declare(identifier: Identifier, declarer: Path, scope: Scope, isHoisted = false): void {
    const declarations =
      bindings.declarations.get(identifier.name) ?? new Map<Scope, Declaration>();
    bindings.declarations.set(identifier.name, declarations);
    const ambient = isAmbient(declarer);
    // An ambient or hoisted declaration never overrides another in the same scope.
    if ((ambient || isHoisted) && declarations.has(scope)) return;
    declarations.set(scope, { identifier, scope, ambient });
  }

  function visitIdentifier(path: Path<Identifier>, scope: Scope): void {
    const { node } = path;
    const { name } = node;
    if (scope.isInCall && name[0] === '_' && FILLER.test(name)) bindings.takenFillers.add(name);
    if (!names.has(name) && !looksLikePlaceholder(name)) return;

    const role = classifyIdentifier(path);
    if (role.kind === 'value') bindings.values.push({ path, scope });
    else if (role.kind === 'type') bindings.types.push({ path, scope });
    else if (role.kind === 'declaration') {
      declare(node, role.declarer, bindingScope(path, role.declarer, scope));
      if (scope.parent && isHoistedFromBlock(path, role.declarer))
        declare(node, role.declarer, varScope(scope.parent), true);
    }
  }

  function visit(path: Path, innermost: Scope): Scope {
    const scope = evaluationScope(path, innermost);
    const { node } = path;
    const { type } = node;

    if (type === 'Identifier' || type === 'JSXIdentifier') {
      visitIdentifier(path as Path<typeof node>, scope);
    } else if (type === 'AwaitExpression' || type === 'YieldExpression') {
      if (scope.isInCall) bindings.awaitsAndYields.push({ path, scope });
    } else if (type === 'CallExpression' ? mayBeMacroCall(node, names) : SCOPE_TYPES.has(type)) {
      const isInCall = type === 'CallExpression' || scope.isInCall;
      return { path, parent: scope, depth: scope.depth + 1, isInCall };
    }
    return scope;
  }

  walk(tree, findNameOffsets(tree, names), bindings.programScope, visit, scope => scope.isInCall);
  return bindings;
}

/** The declaration that `name` refers to in `scope`. */
export function findDeclaration(
  bindings: Bindings,
  name: string,
  scope: Scope,
): Declaration | undefined {
  const declarations = bindings.declarations.get(name);
  if (!declarations) return undefined;
  // Fast path: most names are declared once, at the top level.
  const topLevel = declarations.size === 1 && declarations.get(bindings.programScope);
  if (topLevel) return topLevel;
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    const declaration = declarations.get(outer);
    if (declaration) return declaration;
  }
  return undefined;
}

/** Where a placeholder or one of `names` may occur. A `\u` escape could be part of any name. */
function findNameOffsets({ source, hasOffsets }: Tree, names: Set<string>): number[] {
  if (!hasOffsets) return [];
  const placeholders = findOffsets([DOLLAR, '\\u'], source).filter(offset => {
    MAY_START_PLACEHOLDER.lastIndex = offset;
    return MAY_START_PLACEHOLDER.test(source);
  });
  return placeholders.concat(findOffsets([...names], source)).sort((a, b) => a - b);
}

function mayBeMacroCall({ callee }: CallExpression, names: Set<string>): boolean {
  // The longest callee is `namespace.fn.call`.
  let root = unwrapParentheses(callee);
  for (let members = 0; members < 2 && root.type === 'MemberExpression'; members++) {
    root = unwrapParentheses(root.object);
  }
  return root.type === 'Identifier' && names.has(root.name);
}
