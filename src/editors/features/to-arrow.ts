// "Convert to arrow function", and the rename of a placeholder, which does the same with a name.
import type { Call } from '../../core/analyze.js';
import { collectBindings, findDeclaration } from '../../core/bindings.js';
import { isWithin } from '../../core/syntax/ast.js';
import type { Syntax } from '../../transform/read/language.js';
import { parse } from '../../transform/read/parse.js';
import { isParsed, readSource, type ParsedSource } from '../../transform/read/source.js';
import type { Edit } from '../../transform/write/edit.js';
import {
  isUsedAsJsxTag,
  innerPlaceholderNames,
  convertCall,
  type Conversion,
} from '../../transform/write/convert-call.js';
import { findParameterUses } from '../../transform/write/rename-parameters.js';
import type { Span, VirtualFile } from '../../virtual/virtual-file.js';

export const TO_ARROW = {
  title: 'Convert to arrow function',
  kind: 'refactor.rewrite.function.arrow',
};

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
/** The parser lets these pass. A module may not declare them, and an empty call stands for `undefined`. */
const RESERVED =
  /^(?:arguments|eval|await|yield|let|static|implements|interface|package|private|protected|public|this|undefined)$/;

/** Whether a request for actions of some kinds, or of all, takes in one of this kind. */
export function isAskedFor(kind: string, only: string[] | undefined): boolean {
  return !only || only.some(wanted => `${kind}.`.startsWith(wanted && `${wanted}.`));
}

/** The arrow for the innermost call around a selection. */
export function toArrow(file: VirtualFile, selection: Span): Conversion | undefined {
  const found = callAround(file, selection);
  return found && convertCall(...found);
}

/** The edits that give the placeholder at `span` a name, or else the reason why not. */
export function renamePlaceholder(file: VirtualFile, span: Span, name: string): Edit[] | string {
  const found = callAround(file, span);
  if (!found)
    return 'Fix the errors in this file first: renaming a placeholder writes its call as an arrow.';
  const old = file.source.slice(span.start, span.end);
  return objectionTo(name, old, ...found) ?? convertCall(...found, [[old, name]]).edits;
}

function callAround(file: VirtualFile, span: Span): [ParsedSource, Call] | undefined {
  const source = readSource(file.source, file.filename);
  if (!isParsed(source)) return undefined;
  const call = source.plan.calls.findLast(({ path }) => isWithin(span, path.node));
  const isSound = call && !source.problems.some(problem => isWithin(problem, call.path.node));
  return isSound ? [source, call] : undefined;
}

function objectionTo(
  name: string,
  old: string,
  source: ParsedSource,
  call: Call,
): string | undefined {
  if (!NAME.test(name) || RESERVED.test(name) || parse(`(${name}) => 0`, 'jsx').problems.length > 0)
    return `\`${name}\` cannot be the name of a parameter.`;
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

/** Whether the parameter would hide a name that the body uses, or be hidden where it is used. */
function changesMeaning(
  name: string,
  old: string,
  { code, language, plan }: ParsedSource,
  call: Call,
): boolean {
  const bindings = collectBindings(parse(code, language.syntax as Syntax).tree!, new Set([name]));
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
  // A tag calls a factory such as `h` without naming it, and only the build knows which.
  const hasTag = /\/>|<\//.test(code.slice(call.path.node.start, call.path.node.end));
  const mayBeFactory =
    name === 'React' || bindings.declarations.get(name)?.has(bindings.programScope);
  return captures || isCaptured || (hasTag && mayBeFactory === true);
}
