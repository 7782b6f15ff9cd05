// Decides what each use of a name is: a call of the macro, a placeholder, a variable or a mistake.
import { dropsReceiver, isCompiledReference } from './compiled.js';
import { readForm, type Form } from './forms.js';
import type { ImportedName } from './imports.js';
import { looksLikePlaceholder, PLACEHOLDERS, SOLE } from './names.js';
import type { PlaceholderUse } from './parameters.js';
import { asCompiled, problem, type Problem } from './problems.js';
import { lookUp, type Site, type Survey } from './survey.js';
import { FUNCTIONS } from './syntax/identifiers.js';
import type { Node, Path } from './syntax/node.js';
import type { Scope } from './syntax/scopes.js';

export interface FoundCall {
  path: Path;
  /** The identifier that names the macro, in the callee. */
  macro: Node;
  form: Form;
  uses: PlaceholderUse[];
}

export interface References {
  calls: Map<Path, FoundCall>;
  /** `typeof` types that name the macro or a placeholder. They never affect a call. */
  typeReferences: Path[];
  /** Each undeclared `$` outside every call. It is left alone: it may be a global jQuery. */
  globalDollars: Path[];
}

interface Resolution extends References {
  survey: Survey;
  problems: Problem[];
  /** What each declaring identifier of an import stands for. */
  imported: Map<Node, string>;
  /** The placeholders that are not imported, and so go by their own names. */
  implicit: Set<string>;
}

export function resolveReferences(
  survey: Survey,
  names: ImportedName[],
  problems: Problem[],
): References {
  const imported = new Map(names.map(name => [name.local, name.imported]));
  const implicit = new Set(PLACEHOLDERS);
  for (const name of names) implicit.delete(name.imported);
  const resolution: Resolution = {
    survey,
    problems,
    imported,
    implicit,
    calls: new Map(),
    typeReferences: [],
    globalDollars: [],
  };

  // Every call must be known before a placeholder can find its owner.
  const others = survey.values.filter(site => !readMacroReference(site, resolution));
  for (const site of others) readPlaceholder(site, resolution);
  for (const site of survey.suspensions) checkSuspension(site, resolution);

  for (const { path, scope } of survey.types) {
    const declaration = lookUp(survey, path.node.name, scope);
    if (declaration ? imported.has(declaration.identifier) : implicit.has(path.node.name)) {
      resolution.typeReferences.push(path);
    }
  }
  return resolution;
}

/** Tells whether the site refers to the macro. */
function readMacroReference(
  { path, scope }: Site,
  { survey, imported, calls, problems }: Resolution,
): boolean {
  const declaration = lookUp(survey, path.node.name, scope);
  const name = declaration && imported.get(declaration.identifier);
  if (name === undefined || PLACEHOLDERS.has(name)) return false;

  const found = readForm(path, name);
  const isCompiled = name === 'require' && isCompiledReference(path);
  if ('code' in found) problems.push(isCompiled ? asCompiled(found) : found);
  else if (isCompiled && found.form === 'call' && dropsReceiver(found.path.node))
    problems.push(asCompiled(problem(path.node, 'invalid-head')));
  else calls.set(found.path, { path: found.path, macro: path.node, form: found.form, uses: [] });
  return true;
}

function readPlaceholder({ path, scope }: Site, resolution: Resolution): void {
  const { survey, problems, imported, implicit, calls } = resolution;
  const { node } = path;
  const { name } = node;

  const declaration = lookUp(survey, name, scope);
  const isVariable = declaration !== undefined && !imported.has(declaration.identifier);
  const placeholder =
    importedPlaceholder(name, scope, resolution) ?? (implicit.has(name) ? name : undefined);

  let owner: Scope | undefined = scope;
  while (owner && !calls.has(owner.path)) owner = owner.parent;

  if (placeholder === undefined) {
    const isOutOfRange = !declaration && looksLikePlaceholder(name) && !PLACEHOLDERS.has(name);
    if (owner && isOutOfRange) problems.push(problem(node, 'placeholder-out-of-range', name));
  } else if (owner) {
    const isDeclaredInBody = isVariable && declaration.scope.depth > owner.depth;
    const clashes = isVariable && !declaration.ambient;
    if (!isDeclaredInBody) calls.get(owner.path)!.uses.push({ path, placeholder, clashes });
  } else if (!declaration && placeholder === SOLE) {
    resolution.globalDollars.push(path);
  } else if (!isVariable) {
    problems.push(problem(node, 'placeholder-outside-call', name));
  }
}

/** The placeholder that was imported as `name`, even if a variable now shadows it. */
function importedPlaceholder(
  name: string,
  scope: Scope,
  { survey, imported }: Resolution,
): string | undefined {
  let declaration = lookUp(survey, name, scope);
  while (declaration) {
    const found = imported.get(declaration.identifier);
    if (found !== undefined) return PLACEHOLDERS.has(found) ? found : undefined;
    const outer = declaration.scope.parent;
    declaration = outer && lookUp(survey, name, outer);
  }
  return undefined;
}

function checkSuspension({ path: { node }, scope }: Site, { calls, problems }: Resolution): void {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    if (FUNCTIONS.has(outer.path.node.type)) return;
    const call = calls.get(outer.path);
    if (!call) continue;
    if (node.type === 'YieldExpression') problems.push(problem(node, 'yield-in-body'));
    else if (call.form !== 'async') problems.push(problem(node, 'await-in-sync'));
    return;
  }
}
