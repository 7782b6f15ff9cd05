import { isSpread, readForms, readHeadAndArguments, type Body, type EmptyValue } from './body.js';
import { findImports, type Import } from './imports.js';
import { readSignature, type Signature } from './parameters.js';
import { problem, type Problem } from './problems.js';
import { resolveReferences, type FoundCall, type References } from './references.js';
import { surveyNames } from './survey.js';
import { isModuleSyntax, startOf, type Node, type Path } from './syntax/node.js';
import type { Tree } from './syntax/walk.js';

/** A call of the macro, and the arrow that it stands for. */
export interface Call extends Omit<FoundCall, 'uses'>, Signature {
  body: Body;
  /** The `R` of `fn<R>(...)`. The async form returns a promise of it. */
  resultType: Node | undefined;
}

export interface Plan extends Omit<References, 'calls'> {
  imports: Import[];
  /** In source order. A call whose body cannot be read has a problem, and may be missing. */
  calls: Call[];
  /** In source order. A host that compiles must stop if there are any. */
  problems: Problem[];
  /** The imports are the file's only module syntax, so it needs `export {}` in their place. */
  needsEmptyExport: boolean;
}

/** Reads a whole file, and changes nothing. */
export function analyze(tree: Tree): Plan {
  const problems: Problem[] = [];
  const imports = findImports(tree, problems);
  const needsEmptyExport = losesModuleSyntax(tree.program, imports);
  const names = imports.flatMap(each => each.names);
  if (names.length === 0) {
    return {
      imports,
      calls: [],
      problems,
      typeReferences: [],
      globalDollars: [],
      needsEmptyExport,
    };
  }

  const survey = surveyNames(tree, new Set(names.map(({ local }) => local.name)));
  const {
    calls: byPath,
    typeReferences,
    globalDollars,
  } = resolveReferences(survey, names, problems);
  const found = [...byPath.values()].sort((a, b) => startOf(a.path.node) - startOf(b.path.node));
  const emptyValue = emptyValueFor(tree, found);
  const calls = found
    .map(call => planCall(call, survey.takenFillers, emptyValue, problems))
    .filter(call => call !== undefined);

  problems.sort((a, b) => startOf(a.node) - startOf(b.node));
  return { imports, calls, problems, typeReferences, globalDollars, needsEmptyExport };
}

/** Whether a `typeof` type will name a parameter, once the calls around it are arrows. */
export function namesParameter({ node: { name, start } }: Path, calls: Call[]): boolean {
  return calls.some(
    ({ path: { node }, parameters, rest }) =>
      node.start <= start && start < node.end && [...parameters, rest].includes(name),
  );
}

function planCall(
  { path, macro, form, uses }: FoundCall,
  takenFillers: Set<string>,
  emptyValue: EmptyValue,
  problems: Problem[],
): Call | undefined {
  const { node } = path;
  const { parameters, rest, references } = readSignature(uses, takenFillers, problems);

  // Babel 7 calls a call's type arguments `typeParameters`.
  const types = (node.typeArguments ?? node.typeParameters)?.params;
  if (types?.[1]) problems.push(problem(types[1], 'invalid-type-arguments'));
  let resultType = types?.[0];
  // `($): (T) => $` would not parse.
  while (resultType?.type === 'TSParenthesizedType') resultType = resultType.typeAnnotation;

  let body = form === 'call' ? readHeadAndArguments(node) : readForms(node, emptyValue);
  if ('code' in body) {
    problems.push(body);
    // An editor needs the type of `$` in `fn.call('>', $.`, before the second operand is there.
    const parts = node.arguments.slice(1);
    if (body.code !== 'invalid-operands' || parts.length !== 1 || isSpread(parts[0]!))
      return undefined;
    body = { kind: 'sequence', parts };
  }
  return { path, macro, form, body, parameters, rest, references, resultType };
}

/** A file may declare a variable named `undefined`. */
function emptyValueFor(tree: Tree, calls: FoundCall[]): EmptyValue {
  const isNeeded = calls.some(({ path }) => path.node.arguments.length === 0);
  const isShadowed =
    isNeeded && surveyNames(tree, new Set(['undefined'])).declarations.has('undefined');
  return isShadowed ? 'void 0' : 'undefined';
}

function losesModuleSyntax(program: Node, imports: Import[]): boolean {
  const removed = new Set(imports.map(({ path }) => path.node));
  return (
    imports.some(({ path }) => path.node.type === 'ImportDeclaration') &&
    !program.body.some(node => !removed.has(node) && isModuleSyntax(node))
  );
}
