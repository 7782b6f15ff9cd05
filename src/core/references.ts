// Decides what each reference is: a macro call, a placeholder, an ordinary variable or an error.
import { findDeclaration, type Bindings, type ScopedPath } from './bindings.js';
import { isCompiledReference, passesVoidAsThis } from './commonjs-interop.js';
import { readForm, type Form } from './forms.js';
import type { ImportedName } from './imports.js';
import { DOLLAR, looksLikePlaceholder, PLACEHOLDERS } from './names.js';
import type { PlaceholderUse } from './parameters.js';
import { blameCompiler, problem, type Problem } from './problems.js';
import {
  FUNCTION_TYPES,
  type CallExpression,
  type Identifier,
  type Node,
  type Path,
} from './syntax/ast.js';
import type { Scope } from './syntax/scopes.js';

/** A macro call whose parameters and body have not been worked out yet. */
export interface CallSite {
  path: Path<CallExpression>;
  /** The identifier in the callee that refers to the import. */
  macro: Identifier;
  form: Form;
  uses: PlaceholderUse[];
}

export interface References {
  calls: Map<Path, CallSite>;
  /** `typeof` types that refer to the macro or a placeholder. They never affect a call. */
  typeReferences: Path<Identifier>[];
  /** Each undeclared `$` outside any call. It is not an error, since it may be a global jQuery. */
  globalDollars: Path<Identifier>[];
  /** Each `await` that belongs to a call's arrow. A parser judges it by the function around the call. */
  awaits: Node[];
}

interface ResolverState extends References {
  bindings: Bindings;
  problems: Problem[];
  /** Maps each identifier that an import declares to the name that it imports. */
  imported: Map<Identifier, string>;
  /** The placeholders that the file does not import. These work under their own names. */
  implicit: Set<string>;
}

export function resolveReferences(
  bindings: Bindings,
  names: ImportedName[],
  problems: Problem[],
): References {
  const imported = new Map(names.map(name => [name.local, name.imported]));
  const implicit = new Set(PLACEHOLDERS);
  for (const name of names) implicit.delete(name.imported);
  const state: ResolverState = {
    bindings,
    problems,
    imported,
    implicit,
    calls: new Map(),
    typeReferences: [],
    globalDollars: [],
    awaits: [],
  };

  // Find all calls first, because a placeholder belongs to the innermost call around it.
  const others = bindings.values.filter(reference => !resolveMacro(reference, state));
  for (const reference of others) resolvePlaceholder(reference, state);
  for (const expression of bindings.awaitsAndYields) checkAwaitOrYield(expression, state);

  for (const { path, scope } of bindings.types) {
    const declaration = findDeclaration(bindings, path.node.name, scope);
    if (declaration ? imported.has(declaration.identifier) : implicit.has(path.node.name)) {
      state.typeReferences.push(path);
    }
  }
  return state;
}

/** Records a call or a problem, and returns true, if the reference is to the macro. */
function resolveMacro(
  { path, scope }: ScopedPath,
  { bindings, imported, calls, problems }: ResolverState,
): boolean {
  const declaration = findDeclaration(bindings, path.node.name, scope);
  const name = declaration && imported.get(declaration.identifier);
  if (name === undefined || PLACEHOLDERS.has(name)) return false;

  const call = readForm(path, name);
  const isCompiled = name === 'require' && isCompiledReference(path);
  if ('code' in call) problems.push(isCompiled ? blameCompiler(call) : call);
  else if (isCompiled && call.form === 'call' && passesVoidAsThis(call.path.node))
    problems.push(blameCompiler(problem(path.node, 'invalid-head')));
  else calls.set(call.path, { path: call.path, macro: path.node, form: call.form, uses: [] });
  return true;
}

function resolvePlaceholder({ path, scope }: ScopedPath, state: ResolverState): void {
  const { bindings, problems, imported, implicit, calls } = state;
  const { node } = path;
  const { name } = node;

  const declaration = findDeclaration(bindings, name, scope);
  const isVariable = declaration !== undefined && !imported.has(declaration.identifier);
  const placeholder =
    findImportedPlaceholder(name, scope, state) ?? (implicit.has(name) ? name : undefined);

  let callScope = scope;
  while (callScope.parent && !calls.has(callScope.path)) callScope = callScope.parent;
  const call = calls.get(callScope.path);

  if (placeholder === undefined) {
    const isOutOfRange = !declaration && looksLikePlaceholder(name) && !PLACEHOLDERS.has(name);
    if (call && isOutOfRange) problems.push(problem(node, 'placeholder-out-of-range', name));
  } else if (call) {
    const isDeclaredInBody = isVariable && declaration.scope.depth > callScope.depth;
    const clashes = isVariable && !declaration.ambient;
    if (!isDeclaredInBody) call.uses.push({ path, placeholder, clashes });
  } else if (!declaration && placeholder === DOLLAR) {
    state.globalDollars.push(path);
  } else if (!isVariable) {
    problems.push(problem(node, 'placeholder-outside-call', name));
  }
}

/** The placeholder that was imported as `name`, even if a variable shadows the import. */
function findImportedPlaceholder(
  name: string,
  scope: Scope,
  { bindings, imported }: ResolverState,
): string | undefined {
  let declaration = findDeclaration(bindings, name, scope);
  while (declaration) {
    const found = imported.get(declaration.identifier);
    if (found !== undefined) return PLACEHOLDERS.has(found) ? found : undefined;
    const outer = declaration.scope.parent;
    declaration = outer && findDeclaration(bindings, name, outer);
  }
  return undefined;
}

/** Reports an `await` or `yield` that would end up in an arrow that does not allow it. */
function checkAwaitOrYield(
  { path: { node }, scope }: ScopedPath<Node>,
  { calls, problems, awaits }: ResolverState,
): void {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    if (FUNCTION_TYPES.has(outer.path.node.type)) return;
    const call = calls.get(outer.path);
    if (!call) continue;
    if (node.type === 'AwaitExpression') awaits.push(node);
    if (node.type === 'YieldExpression') problems.push(problem(node, 'yield-in-body'));
    else if (call.form !== 'async') problems.push(problem(node, 'await-in-sync'));
    return;
  }
}
