import { FUNCTIONS } from './identifiers.js';
import { isModuleSyntax, type Node, type Path } from './node.js';

/** A lexical scope, or the arguments of a call that may turn out to be the macro's. */
export interface Scope {
  path: Path;
  parent: Scope | undefined;
  depth: number;
  isInCall: boolean;
}

export const OPENS_SCOPE: ReadonlySet<string> = new Set([
  ...FUNCTIONS,
  'Program',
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
]);
/** Children that are evaluated outside the scope that their parent opens. */
const OUTSIDE_KEYS = new Set(['key', 'decorators', 'discriminant', 'callee']);

/** The scope that `path` is evaluated in, given the innermost one that is open around it. */
export function scopeAround(path: Path, open: Scope | undefined): Scope | undefined {
  const isOutside =
    OUTSIDE_KEYS.has(path.key) && (open!.path === path.parent || isOnParameter(path, open!));
  return isOutside ? open!.parent : open;
}

function isOnParameter({ key }: Path, scope: Scope): boolean {
  return key === 'decorators' && FUNCTIONS.has(scope.path.node.type);
}

/** The scope that a declared name lives in. */
export function homeOf(identifier: Path, declarer: Path, scope: Scope): Scope {
  const { type, kind } = declarer.node;
  if (kind === 'var') return scopeOfVars(scope);
  const namesItsOwnScope = scope.path === declarer && identifier.key === 'id';
  return namesItsOwnScope && type.endsWith('Declaration') ? scope.parent! : scope;
}

export function scopeOfVars(scope: Scope): Scope {
  while (!holdsVars(scope.path)) scope = scope.parent!;
  return scope;
}

/** Outside strict code, a function declared in a block is also a `var` of the code around it. */
export function isHoistedFromBlock(identifier: Path, declarer: Path): boolean {
  if (declarer.node.type !== 'FunctionDeclaration' || identifier.key !== 'id') return false;
  for (let path = declarer.parent; path; path = path.parent) {
    const { type, body, directives } = path.node;
    const isStrict =
      type.startsWith('Class') ||
      directives?.some(({ value }) => (value as Node).value === 'use strict') ||
      (holdsVars(path) &&
        body.some(node => node.directive === 'use strict' || isModuleSyntax(node)));
    if (isStrict) return false;
  }
  return true;
}

function holdsVars({ node, parent }: Path): boolean {
  if (!parent || node.type === 'StaticBlock' || node.type === 'TSModuleBlock') return true;
  return node.type === 'BlockStatement' && FUNCTIONS.has(parent.node.type);
}

export function isAmbient({ node, parent }: Path): boolean {
  const isTypeImport = node.importKind === 'type' || parent?.node.importKind === 'type';
  return isTypeImport || node.declare === true || node.type === 'TSDeclareFunction';
}
