// Writes an arrow as a call with the same meaning. The arrow has passed readability.ts, so its
// body holds no function, assignment or JSX.
import type { Scope, SourceCode } from 'eslint';
import type { Comment, Node } from 'estree';
import { DOLLAR, looksLikePlaceholder } from '../../core/names.js';
import { applyEdits, sortEdits, type Edit } from '../../transform/write/edit.js';
import { asRuleNode, findVariable, getAncestors, getName, getRange, type Arrow } from '../ast.js';
import type { MacroImport } from './macro-import.js';

const JSDOC_TYPE = /^\*[^]*@\w+\s*\{/;
const SUPPRESSION = /@ts-(?:expect-error|ignore)|lint-disable-(?:next-)?line|biome-ignore/;

/** Returns nothing if no call expands to the same function. */
export function writeCall(
  arrow: Arrow,
  macro: MacroImport,
  sourceCode: SourceCode,
): string | undefined {
  if (hasSignature(arrow) || hasComment(arrow, sourceCode)) return undefined;

  const scope = sourceCode.getScope(arrow);
  const isImported = ({ identifiers }: Scope.Variable): boolean =>
    identifiers.some(identifier => macro.locals.has(identifier));
  const variable = findVariable(macro.name, scope.upper);
  const isMacroInScope = variable ? isImported(variable) : macro.locals.size === 0;
  const changesMeaning = (name: string): boolean =>
    [macro.name, 'eval', 'await'].includes(name) || looksLikePlaceholder(name);
  if (!isMacroInScope || scope.through.some(({ identifier }) => changesMeaning(identifier.name)))
    return undefined;

  const [offset] = getRange(arrow.body);
  const edits: Edit[] = [];
  for (const [index, name] of arrow.params.map(getName).entries()) {
    const placeholder = arrow.params.length === 1 ? DOLLAR : `$${index + 1}`;
    const outer = findVariable(placeholder, scope.upper);
    const isTaken = outer && !isImported(outer);
    // `{ __proto__: $ }` would set the prototype, which the shorthand does not.
    if (isTaken || !macro.placeholders.has(placeholder) || name === '__proto__') return undefined;

    for (const { identifier } of scope.set.get(name)?.references ?? []) {
      const { parent } = asRuleNode(identifier);
      const needsKey = parent.type === 'Property' && parent.shorthand && name !== placeholder;
      const [start, end] = getRange(identifier);
      const text = needsKey ? `${name}: ${placeholder}` : placeholder;
      edits.push({ start: start - offset, end: end - offset, text });
    }
  }
  return `${macro.name}(${applyEdits(sourceCode.getText(arrow.body), sortEdits(edits))})`;
}

/** Whether the arrow is async, or has a pattern, a default or a type. */
function hasSignature(arrow: Arrow): boolean {
  const hasType = (node: Node): boolean =>
    ['returnType', 'typeParameters', 'typeAnnotation', 'optional'].some(key =>
      Reflect.get(node, key),
    );
  return (
    arrow.async ||
    hasType(arrow) ||
    arrow.params.some(each => each.type !== 'Identifier' || hasType(each))
  );
}

/** A comment that is in the arrow, gives it a type, or silences an error that the call may not get. */
function hasComment(arrow: Arrow, sourceCode: SourceCode): boolean {
  const isAboutArrow = (comment: Comment): boolean => {
    const [start] = getRange(comment);
    const linesAbove = (arrow.loc?.start.line ?? 0) - (comment.loc?.end.line ?? 0);
    const isInCall = start > getRange(arrow.parent)[0] && start < getRange(arrow)[1];
    return (
      (isInCall && linesAbove === 0) ||
      ([0, 1].includes(linesAbove) && SUPPRESSION.test(comment.value))
    );
  };
  if (sourceCode.getAllComments().some(isAboutArrow)) return true;

  const nodes = [arrow, ...getAncestors(arrow)];
  const block = nodes.findIndex(({ type }) => /^(?:Program|BlockStatement|ClassBody)$/.test(type));
  return nodes
    .slice(0, block)
    .some(node => JSDOC_TYPE.test(sourceCode.getCommentsBefore(node).at(-1)?.value ?? ''));
}
