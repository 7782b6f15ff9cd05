// A stray is an undeclared placeholder outside every call, as in `users.map($.name)`. A build must
// leave it alone, since it may be a global such as jQuery's. Checkers and linters know the globals,
// and so can report the forgotten `fn`.
import type { Plan } from './analyze.js';
import { collectBindings, findDeclaration, type Bindings } from './bindings.js';
import { findIteration } from './callbacks.js';
import { DOLLAR, PLACEHOLDERS } from './names.js';
import {
  findMemberAccess,
  includeParentheses,
  isModuleSyntax,
  siblings,
  startOffset,
  type Identifier,
  type Path,
} from './syntax/ast.js';
import type { Scope } from './syntax/scopes.js';
import type { Tree } from './syntax/walk.js';

/** Text that does not match has no stray, and need not be parsed. */
export const MAY_HAVE_STRAY = /\$(?<![\w$]\$)(?:[1-9]|rest)?(?![\w${'"])/;

/** Likewise for a declaration of a global with a placeholder's name. */
export const MAY_DECLARE_GLOBAL =
  /\$(?<=(?:\b(?:var|let|const|function|class|namespace|module)\s+|,\s*|\.)\$)(?:[1-9]|rest)?(?![\w$])/;

const GLOBAL_OBJECTS = new Set(['window', 'globalThis', 'global', 'self']);
const GLOBALS_COMMENT = /\/\*\s*globals?\s([^*]*)/g;

/** The members of jQuery's `$` that an ordinary argument is unlikely to have. */
const JQUERY_MEMBER =
  /^(?:ajax\w*|getJSON|getScript|each|extend|fn|grep|inArray|noConflict|Deferred)$/;

/** Leaves out a name that the file shows to be a global. The host must check its own globals. */
export function findStrays(tree: Tree, plan: Plan | undefined): Identifier[] {
  if (!MAY_HAVE_STRAY.test(tree.source)) return [];
  // With an import, any other placeholder outside a call is already an error.
  const hasImport = plan?.imports.some(({ names }) => names.length > 0);
  const uses = plan && hasImport ? plan.globalDollars : findUndeclared(tree);
  if (uses.length === 0) return [];

  const globals = new Set([
    ...findDeclaredGlobals(tree),
    ...listedInComments(tree.source),
    ...uses.filter(isUsedAsGlobal).map(({ node }) => node.name),
  ]);
  return uses
    .map(({ node }) => node)
    .filter(({ name }) => !globals.has(name))
    .sort((a, b) => startOffset(a) - startOffset(b));
}

/** The placeholders' names that a file makes global, for other files too. */
export function findDeclaredGlobals(tree: Tree): string[] {
  const { program } = tree;
  const bindings = collectBindings(tree, GLOBAL_OBJECTS);
  const isScript = !program.body.some(isModuleSyntax) && !tree.source.includes('require(');
  const isGlobal = (scope: Scope): boolean => (scope.parent ? isDeclareGlobal(scope) : isScript);

  const declared = [...bindings.declarations]
    .filter(([, byScope]) => [...byScope.keys()].some(isGlobal))
    .map(([name]) => name);
  const namespaces = program.body.flatMap(node =>
    node.type === 'TSNamespaceExportDeclaration' ? [node.id.name] : [],
  );
  return [...declared, ...namespaces, ...findAssignedGlobals(bindings)].filter(name =>
    PLACEHOLDERS.has(name),
  );
}

function findUndeclared(tree: Tree): Path<Identifier>[] {
  const bindings = collectBindings(tree, new Set(['fn']));
  // In a call of an unknown `fn`, it is the import that was forgotten.
  const lacksImport = (scope: Scope): boolean =>
    scope.isInCall && !findDeclaration(bindings, 'fn', scope);
  return bindings.values
    .filter(({ path, scope }) => PLACEHOLDERS.has(path.node.name) && !lacksImport(scope))
    .filter(({ path, scope }) => !findDeclaration(bindings, path.node.name, scope))
    .map(({ path }) => path);
}

function isDeclareGlobal({ path: { parent } }: Scope): boolean {
  return parent?.node.type === 'TSModuleDeclaration' && parent.node.kind === 'global';
}

/** As in `window.$ = jQuery`. */
function findAssignedGlobals({ values }: Bindings): string[] {
  return values.flatMap(({ path }) => {
    const member = GLOBAL_OBJECTS.has(path.node.name) ? findMemberAccess(path) : undefined;
    return member && isAssigned(member) ? [member.node.property.name] : [];
  });
}

/** ESLint's `global` comments. */
function listedInComments(source: string): string[] {
  return [...source.matchAll(GLOBALS_COMMENT)].flatMap(([, list = '']) => list.split(/[\s,:]+/));
}

/** Whether a use is a guard such as `typeof $`, an assignment, or a call of a library. */
function isUsedAsGlobal(use: Path<Identifier>): boolean {
  if (isCallback(use)) return false;
  const { key, parent } = includeParentheses(use);
  const isGuard = parent?.node.type === 'UnaryExpression' && parent.node.operator === 'typeof';
  if (isGuard || isAssigned(use)) return true;

  const member = findMemberAccess(use)?.node.property.name ?? '';
  const isLibraryCall = key === 'callee' || key === 'tag' || JQUERY_MEMBER.test(member);
  return use.node.name === DOLLAR && isLibraryCall;
}

function isAssigned({ key, parent }: Path): boolean {
  return key === 'left' && parent?.node.type === 'AssignmentExpression';
}

/** Whether a use is in an expression that stands where a callback should, as in `xs.filter(typeof $)`. */
function isCallback(use: Path): boolean {
  for (let path: Path | undefined = use; path && path.key !== 'body'; path = path.parent) {
    if (path.key === 'arguments')
      return siblings(path).length === 1 && findIteration(path) !== undefined;
  }
  return false;
}
