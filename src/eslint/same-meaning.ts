// Whether a call would mean what an arrow does. The body is one that reads-well.ts has let through,
// so it holds no function, assignment or JSX.
import { looksLikePlaceholder, SOLE } from '../core/names.js';
import { applyEdits, type Edit } from '../transform/write/edit.js';
import type { LintNode, SourceCode } from './eslint-api.js';
import type { MacroImport } from './macro-import.js';
import { ancestorsOf, bodyOf, lookUp } from './tree.js';

const JSDOC_TYPE = /^\*[^]*@\w+\s*\{/;
const SUPPRESSION = /@ts-(?:expect-error|ignore)|lint-disable-(?:next-)?line|biome-ignore/;

/** The call that expands to the same function, if there is one. */
export function callFor(
  arrow: LintNode,
  macro: MacroImport,
  sourceCode: SourceCode,
): string | undefined {
  if (hasSignature(arrow) || hasComment(arrow, sourceCode)) return undefined;

  const scope = sourceCode.getScope(arrow);
  const named = lookUp(macro.name, scope.upper);
  const reachesMacro = named ? macro.locals.has(named.identifiers[0]!) : macro.fixes.length > 0;
  const changesMeaning = (name: string): boolean =>
    [macro.name, 'eval', 'await'].includes(name) || looksLikePlaceholder(name);
  if (!reachesMacro || scope.through.some(({ identifier }) => changesMeaning(identifier.name)))
    return undefined;

  const body = bodyOf(arrow);
  const [offset] = body.range;
  const edits: Edit[] = [];
  for (const [index, { name }] of arrow.params.entries()) {
    const placeholder = arrow.params.length === 1 ? SOLE : `$${index + 1}`;
    const outer = lookUp(placeholder, scope.upper);
    const isTaken = outer && !macro.locals.has(outer.identifiers[0]!);
    // `{ __proto__: $ }` would set the prototype, which the shorthand does not.
    if (isTaken || !macro.placeholders.has(placeholder) || name === '__proto__') return undefined;

    for (const { identifier } of scope.set.get(name)!.references) {
      const { range, parent } = identifier;
      const text =
        parent.shorthand && name !== placeholder ? `${name}: ${placeholder}` : placeholder;
      edits.push({ start: range[0] - offset, end: range[1] - offset, text });
    }
  }
  edits.sort((a, b) => a.start - b.start);
  return `${macro.name}(${applyEdits(sourceCode.getText(body), edits)})`;
}

function hasSignature({ async, returnType, typeParameters, params }: LintNode): boolean {
  return (
    Boolean(async || returnType || typeParameters) ||
    params.some(each => each.type !== 'Identifier' || each.typeAnnotation || each.optional)
  );
}

/** A comment that is in the arrow, gives it a type, or silences a report that the call may not get. */
function hasComment(arrow: LintNode, sourceCode: SourceCode): boolean {
  const { line } = arrow.loc.start;
  const isAbout = ({ range, loc, value }: LintNode): boolean =>
    (range[0] > arrow.parent.range[0] && range[0] < arrow.range[1] && loc.end.line === line) ||
    ([line - 1, line].includes(loc.end.line) && SUPPRESSION.test(value as string));
  if (sourceCode.getAllComments().some(isAbout)) return true;

  const holders = [arrow, ...ancestorsOf(arrow)];
  const end = holders.findIndex(({ type }) => /^(?:Program|BlockStatement|ClassBody)$/.test(type));
  return holders
    .slice(0, end)
    .some(node =>
      JSDOC_TYPE.test((sourceCode.getCommentsBefore(node).at(-1)?.value as string) ?? ''),
    );
}
