import { readForms, readHeadAndArguments, type Body, type EmptyValue } from './body.js';
import { readForm, type Form } from './forms.js';
import { FUNCTIONS } from './identifiers.js';
import { findImports, type Import, type ImportedName } from './imports.js';
import { PLACEHOLDERS, SOLE } from './names.js';
import { isModuleSyntax, startOf, type Node, type Path } from './node.js';
import { readSignature, type PlaceholderUse, type Signature } from './parameters.js';
import { problem, type Problem } from './problems.js';
import { lookUp, surveyNames, type Scope, type Site, type Survey } from './scopes.js';
import type { Tree } from './walk.js';

/** A call of the macro, and the arrow that it stands for. */
export interface Call extends Signature {
  path: Path;
  /** The identifier that names the macro, in the callee. */
  macro: Node;
  form: Form;
  body: Body;
  /** The `R` of `fn<R>(...)`. The async form returns a promise of it. */
  resultType: Node | undefined;
}

export interface Plan {
  imports: Import[];
  /** In source order. A call whose body cannot be read has a problem and is not listed. */
  calls: Call[];
  /** In source order. A host that compiles must stop if there are any. */
  problems: Problem[];
  /** `typeof` types that name the macro or a placeholder. They never affect a call. */
  typeReferences: Path[];
  /** Each undeclared `$` outside every call. It is left alone: it may be a global jQuery. */
  globalDollars: Path[];
  /** The imports are the file's only module syntax, so it needs `export {}` in their place. */
  needsEmptyExport: boolean;
}

interface FoundCall {
  path: Path;
  macro: Node;
  form: Form;
  uses: PlaceholderUse[];
}

interface Analysis {
  plan: Plan;
  survey: Survey;
  /** What each declaring identifier of an import stands for. */
  imported: Map<Node, string>;
  /** Placeholders that need no import, which is all but those imported under another name only. */
  implicit: Set<string>;
  calls: Map<Path, FoundCall>;
}

/** Reads a whole file, and changes nothing. */
export function analyze(tree: Tree): Plan {
  const problems: Problem[] = [];
  const imports = findImports(tree, problems);
  const plan: Plan = {
    imports,
    calls: [],
    problems,
    typeReferences: [],
    globalDollars: [],
    needsEmptyExport: losesModuleSyntax(tree.program, imports),
  };
  const names = imports.flatMap(each => each.names);
  if (names.length > 0) readReferences(tree, names, plan);

  plan.calls.sort((a, b) => startOf(a.path.node) - startOf(b.path.node));
  problems.sort((a, b) => startOf(a.node) - startOf(b.node));
  return plan;
}

function readReferences(tree: Tree, names: ImportedName[], plan: Plan): void {
  const survey = surveyNames(tree, new Set(names.map(({ local }) => local.name)));
  const imported = new Map(names.map(name => [name.local, name.imported]));
  const implicit = new Set(PLACEHOLDERS);
  for (const name of names) implicit.delete(name.imported);
  const analysis: Analysis = { plan, survey, imported, implicit, calls: new Map() };

  // Every call must be known before a placeholder can find its owner.
  const others = survey.values.filter(site => !readMacroReference(site, analysis));
  for (const site of others) readPlaceholder(site, analysis);
  for (const site of survey.suspensions) checkSuspension(site, analysis);

  const calls = [...analysis.calls.values()];
  const hasEmptyCall = calls.some(({ path }) => path.node.arguments.length === 0);
  const shadowsUndefined =
    hasEmptyCall && surveyNames(tree, new Set(['undefined'])).declarations.has('undefined');
  for (const call of calls) planCall(call, analysis, shadowsUndefined ? 'void 0' : 'undefined');

  for (const { path, scope } of survey.types) {
    const declaration = lookUp(survey, path.node.name, scope);
    if (declaration ? imported.has(declaration.identifier) : implicit.has(path.node.name)) {
      plan.typeReferences.push(path);
    }
  }
}

/** Tells whether `site` refers to the macro. */
function readMacroReference({ path, scope }: Site, analysis: Analysis): boolean {
  const declaration = lookUp(analysis.survey, path.node.name, scope);
  const imported = declaration && analysis.imported.get(declaration.identifier);
  if (imported === undefined || PLACEHOLDERS.has(imported)) return false;

  const found = readForm(path, imported);
  if ('code' in found) analysis.plan.problems.push(found);
  else
    analysis.calls.set(found.path, {
      path: found.path,
      macro: path.node,
      form: found.form,
      uses: [],
    });
  return true;
}

function readPlaceholder({ path, scope }: Site, analysis: Analysis): void {
  const { plan, survey, imported, implicit, calls } = analysis;
  const { node } = path;

  const declaration = lookUp(survey, node.name, scope);
  const isVariable = declaration !== undefined && !imported.has(declaration.identifier);
  const placeholder =
    importedPlaceholder(node.name, scope, analysis) ??
    (implicit.has(node.name) ? node.name : undefined);

  let owner: Scope | undefined = scope;
  while (owner && !calls.has(owner.path)) owner = owner.parent;

  if (placeholder === undefined) {
    const isOutOfRange = !declaration && /^\$\d+$/.test(node.name) && !PLACEHOLDERS.has(node.name);
    if (owner && isOutOfRange)
      plan.problems.push(problem(node, 'placeholder-out-of-range', node.name));
  } else if (owner) {
    if (isVariable && declaration.scope.depth > owner.depth) return;
    const clashes = isVariable && !declaration.ambient;
    calls.get(owner.path)!.uses.push({ path, placeholder, clashes });
  } else if (!declaration && placeholder === SOLE) {
    plan.globalDollars.push(path);
  } else if (!isVariable) {
    plan.problems.push(problem(node, 'placeholder-outside-call', node.name));
  }
}

/** The placeholder that was imported as `name`, even if a variable now shadows it. */
function importedPlaceholder(name: string, scope: Scope, analysis: Analysis): string | undefined {
  let declaration = lookUp(analysis.survey, name, scope);
  while (declaration) {
    const imported = analysis.imported.get(declaration.identifier);
    if (imported !== undefined) return PLACEHOLDERS.has(imported) ? imported : undefined;
    const outer = declaration.scope.parent;
    declaration = outer && lookUp(analysis.survey, name, outer);
  }
  return undefined;
}

function checkSuspension({ path: { node }, scope }: Site, { calls, plan }: Analysis): void {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    if (FUNCTIONS.has(outer.path.node.type)) return;
    const call = calls.get(outer.path);
    if (!call) continue;
    if (node.type === 'YieldExpression') plan.problems.push(problem(node, 'yield-in-body'));
    else if (call.form !== 'async') plan.problems.push(problem(node, 'await-in-sync'));
    return;
  }
}

function planCall(
  { path, macro, form, uses }: FoundCall,
  { plan, survey }: Analysis,
  emptyValue: EmptyValue,
): void {
  const { node } = path;
  const { parameters, rest, references } = readSignature(uses, survey.takenFillers, plan.problems);

  // Babel 7 calls a call's type arguments `typeParameters`.
  const types = (node.typeArguments ?? node.typeParameters)?.params ?? [];
  if (types[1]) plan.problems.push(problem(types[1], 'invalid-type-arguments'));

  // `($): (T) => $` would not parse.
  let [resultType] = types;
  while (resultType?.type === 'TSParenthesizedType') resultType = resultType.typeAnnotation;

  const body = form === 'call' ? readHeadAndArguments(node) : readForms(node, emptyValue);
  if ('code' in body) plan.problems.push(body);
  else plan.calls.push({ path, macro, form, body, parameters, rest, references, resultType });
}

function losesModuleSyntax(program: Node, imports: Import[]): boolean {
  const removed = new Set(imports.map(({ path }) => path.node));
  return (
    imports.some(({ path }) => path.node.type === 'ImportDeclaration') &&
    !program.body.some(node => isModuleSyntax(node) && !removed.has(node))
  );
}
