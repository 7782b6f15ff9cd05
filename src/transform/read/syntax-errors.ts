import type { Plan } from '../../core/analyze.js';
import { SOLE } from '../../core/names.js';
import { offsetsOf, walk, type Tree } from '../../core/syntax/walk.js';
import type { TextProblem } from './text-problem.js';
import { onlyCode } from './tokens.js';

/**
 * Of the errors that the parser went on after, those that are ours to report. The rest are for the
 * user's compiler to judge: it may be laxer, or have been told to expect them.
 */
export function errorsToReport(errors: TextProblem[], tree: Tree, plan: Plan): TextProblem[] {
  if (errors.length === 0 || hasLostCode(tree, plan)) return errors;
  // The expansion would cure this one, and then only some hosts would accept the file.
  return errors.filter(
    ({ start }) =>
      tree.source.startsWith('await', start) &&
      plan.calls.some(({ path: { node } }) => node.start < start && start < node.end),
  );
}

/** To go on, the parser may leave out what it could not place, as in `class A extends B, fn($) {}`. */
function hasLostCode(tree: Tree, { imports }: Plan): boolean {
  const names = [SOLE, ...imports.flatMap(each => each.names.map(({ local }) => local.name))];
  const offsets = offsetsOf(names, onlyCode(tree.source));
  const leaves: { start: number; end: number }[] = [];
  walk(tree, offsets, undefined, ({ node }) => {
    if (/Identifier$|^JSXText$|^Literal$/.test(node.type)) leaves.push(node);
  });
  return offsets.some(at => !leaves.some(({ start, end }) => start <= at && at < end));
}
