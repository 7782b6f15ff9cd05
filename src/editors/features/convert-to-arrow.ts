// The "Convert to arrow function" refactoring, and renaming a placeholder, which also converts its call.
import type { Call } from '../../core/analyze.js';
import { collectBindings, findDeclaration } from '../../core/bindings.js';
import { isWithin, type Span } from '../../core/syntax/ast.js';
import type { Syntax } from '../../transform/read/language.js';
import { parse } from '../../transform/read/parse.js';
import { isParsed, readSource, type ParsedSource } from '../../transform/read/source.js';
import { convertCall, type Conversion } from '../../transform/write/convert-call.js';
import type { Edit } from '../../transform/write/edit.js';
import {
  innerPlaceholderNames,
  isUsedAsJsxTag,
} from '../../transform/write/naming/name-parameters.js';
import { findParameterUses } from '../../transform/write/rename-parameters.js';
import type { VirtualFile } from '../../virtual/virtual-file.js';

export const CONVERT_TO_ARROW = {
  title: 'Convert to arrow function',
  kind: 'refactor.rewrite.function.arrow',
};

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
/** The parser accepts these as parameters, but a module cannot declare them. `fn()` needs `undefined`. */
const RESERVED =
  /^(?:arguments|eval|await|yield|let|static|implements|interface|package|private|protected|public|this|undefined)$/;

/** Whether a code action's `kind` passes a request's `only` filter. */
export function matchesKind(kind: string, only: string[] | undefined): boolean {
  return !only || only.some(wanted => `${kind}.`.startsWith(wanted && `${wanted}.`));
}

/** Converts the innermost call around a selection. */
export function convertToArrow(file: VirtualFile, selection: Span): Conversion | undefined {
  const found = findEnclosingCall(file, selection);
  return found && convertCall(...found);
}

/** Returns the edits that rename the placeholder at `span`, or a message that says why it cannot. */
export function renamePlaceholder(file: VirtualFile, span: Span, name: string): Edit[] | string {
  const found = findEnclosingCall(file, span);
  if (!found)
    return 'Fix the errors in this file first: renaming a placeholder writes its call as an arrow.';
  const old = file.source.slice(span.start, span.end);
  return validateName(name, old, ...found) ?? convertCall(...found, new Map([[old, name]])).edits;
}

function findEnclosingCall(file: VirtualFile, span: Span): [ParsedSource, Call] | undefined {
  const source = readSource(file.source, file.filename);
  if (!isParsed(source)) return undefined;
  const call = source.plan.calls.findLast(({ path }) => isWithin(span, path.node));
  const isValid = call && !source.problems.some(problem => isWithin(problem, call.path.node));
  return isValid ? [source, call] : undefined;
}

function validateName(
  name: string,
  old: string,
  source: ParsedSource,
  call: Call,
): string | undefined {
  if (!NAME.test(name) || RESERVED.test(name) || parse(`(${name}) => 0`, 'jsx').problems.length > 0)
    return `\`${name}\` cannot be the name of a parameter. Choose another name.`;
  if (isUsedAsJsxTag(old, call) && /^[a-z]/.test(name))
    return `As a JSX tag, \`${name}\` would mean an element. Start the name with a capital.`;
  const others = [...call.parameters, call.rest].filter(each => each !== old);
  const isTaken =
    [...others, ...innerPlaceholderNames(call, source.plan.calls)].includes(name) ||
    (name !== old && changesMeaning(name, old, source, call));
  return isTaken
    ? `\`${name}\` already means something else in this call. Choose another name.`
    : undefined;
}

/** Whether the new name would shadow one that the body uses, or be shadowed where it is used. */
function changesMeaning(
  name: string,
  old: string,
  { code, language, plan }: ParsedSource,
  call: Call,
): boolean {
  const { tree } = parse(code, language.syntax as Syntax);
  if (!tree) return true;
  const bindings = collectBindings(tree, new Set([name]));
  const isInCall = (span: Span): boolean => isWithin(span, call.path.node);

  const captures = [...bindings.values, ...bindings.types].some(({ path: { node }, scope }) => {
    if (node.name !== name || !isInCall(node) || node.start === call.macro.start) return false;
    const declaration = findDeclaration(bindings, name, scope);
    return !declaration || !isInCall(declaration.identifier);
  });
  const uses = findParameterUses(call, plan).filter(({ node }) => node.name === old);
  const isCaptured = [...(bindings.declarations.get(name)?.values() ?? [])].some(
    ({ identifier, scope }) =>
      isInCall(identifier) && uses.some(({ node }) => isWithin(node, scope.path.node)),
  );
  // JSX calls a factory such as `h` implicitly, and only the build knows which one.
  const hasTag = /\/>|<\//.test(code.slice(call.path.node.start, call.path.node.end));
  const mayBeFactory =
    name === 'React' || bindings.declarations.get(name)?.has(bindings.programScope);
  return captures || isCaptured || (hasTag && mayBeFactory === true);
}
