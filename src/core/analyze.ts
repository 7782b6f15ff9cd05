// The entry point of the core: reads a syntax tree, and returns a plan for expanding it.
import { collectBindings } from './bindings.js';
import { isSpread, readCallBody, readPlainBody, type Body, type EmptyValue } from './forms.js';
import { findImports, type Import } from './imports.js';
import { readSignature, type Signature } from './parameters.js';
import { problem, type Problem } from './problems.js';
import { resolveReferences, type CallSite, type References } from './references.js';
import { isModuleSyntax, startOffset, type Identifier, type Node } from './syntax/ast.js';
import type { Tree } from './syntax/walk.js';

/** A macro call, and the arrow function that it stands for. */
export interface Call extends Omit<CallSite, 'uses'>, Signature {
  body: Body;
  /** The `R` of `fn<R>(...)`. With `fn.async`, the arrow returns `Promise<R>`. */
  resultType: Node | undefined;
}

/** Everything that a host needs to expand a file, or to report why it cannot. */
export interface Plan extends Omit<References, 'calls'> {
  imports: Import[];
  /** In source order. A call with an invalid body is reported in `problems`, and may be missing. */
  calls: Call[];
  /** In source order. A compiler must stop if there are any. */
  problems: Problem[];
  /** Whether the file needs `export {}` to remain a module once the imports are removed. */
  needsEmptyExport: boolean;
}

/** Analyses a whole file. It neither changes the tree nor throws for invalid use of the macro. */
export function analyze(tree: Tree): Plan {
  const problems: Problem[] = [];
  const imports = findImports(tree, problems);
  const needsEmptyExport = losesModuleSyntax(tree, imports);
  const names = imports.flatMap(each => each.names);
  if (names.length === 0) {
    return {
      imports,
      calls: [],
      problems,
      typeReferences: [],
      globalDollars: [],
      awaits: [],
      needsEmptyExport,
    };
  }

  const bindings = collectBindings(tree, new Set(names.map(({ local }) => local.name)));
  const references = resolveReferences(bindings, names, problems);
  const sites = [...references.calls.values()].sort(
    (a, b) => startOffset(a.path.node) - startOffset(b.path.node),
  );
  const emptyValue = chooseEmptyValue(tree, sites);
  const calls = sites
    .map(site => planCall(site, bindings.takenFillers, emptyValue, problems))
    .filter(call => call !== undefined);

  problems.sort((a, b) => startOffset(a.node) - startOffset(b.node));
  const { typeReferences, globalDollars, awaits } = references;
  return { imports, calls, problems, typeReferences, globalDollars, awaits, needsEmptyExport };
}

/** Whether the name in a `typeof` type will refer to one of the parameters of `call`'s arrow. */
export function refersToParameter({ name, start }: Identifier, call: Call): boolean {
  const { node } = call.path;
  const isInCall = node.start <= start && start < node.end;
  return isInCall && (call.parameters.includes(name) || call.rest === name);
}

function planCall(
  { path, macro, form, uses }: CallSite,
  takenFillers: Set<string>,
  emptyValue: EmptyValue,
  problems: Problem[],
): Call | undefined {
  const { node } = path;
  const { parameters, rest, references } = readSignature(uses, takenFillers, problems);

  // Babel 7 stores a call's type arguments in `typeParameters`.
  const types = (node.typeArguments ?? ('typeParameters' in node ? node.typeParameters : null))
    ?.params;
  if (types?.[1]) problems.push(problem(types[1], 'invalid-type-arguments'));
  let resultType = types?.[0];
  // `($): (T) => $` would not parse.
  while (resultType?.type === 'TSParenthesizedType') resultType = resultType.typeAnnotation;

  let body = form === 'call' ? readCallBody(node) : readPlainBody(node, emptyValue);
  if ('code' in body) {
    problems.push(body);
    // Keep a call such as `fn.call('>', $.`, so that an editor can type `$` while it is being written.
    const parts = node.arguments.slice(1);
    if (body.code !== 'invalid-operands' || parts.length !== 1 || parts.some(isSpread))
      return undefined;
    body = { kind: 'sequence', parts };
  }
  return { path, macro, form, body, parameters, rest, references, resultType };
}

/** Chooses `void 0` if the file declares a variable named `undefined`. */
function chooseEmptyValue(tree: Tree, sites: CallSite[]): EmptyValue {
  const isNeeded = sites.some(({ path }) => path.node.arguments.length === 0);
  const isShadowed =
    isNeeded && collectBindings(tree, new Set(['undefined'])).declarations.has('undefined');
  return isShadowed ? 'void 0' : 'undefined';
}

function losesModuleSyntax({ program }: Tree, imports: Import[]): boolean {
  const removed = new Set<Node>(imports.map(({ path }) => path.node));
  return (
    imports.some(({ path }) => path.node.type === 'ImportDeclaration') &&
    !program.body.some(node => !removed.has(node) && isModuleSyntax(node))
  );
}
