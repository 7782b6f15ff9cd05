import type { NodePath } from '@babel/core';
import type { Call } from '../core/analyze.js';

type BabelScope = NodePath['scope'];

/**
 * Brings Babel's bindings up to date once the calls are arrows, because later plugins rely on them.
 * Crawling the whole program again would do the same at several times the cost.
 */
export function refreshBindings(macroReferences: NodePath[], calls: Call[]): void {
  const arrows = new Set<object>(calls.map(call => call.path.node));
  const isArrow = (path: NodePath): boolean => arrows.has(path.node);
  const enclosing = new Set<BabelScope>();

  for (const reference of macroReferences) {
    const arrow = reference.findParent(isArrow);
    if (!arrow || arrow.type === arrow.node.type || arrow.findParent(isArrow)) continue;
    for (let { scope } = arrow; scope && !enclosing.has(scope); scope = scope.parent)
      enclosing.add(scope);
    // This gives the arrow its scope, which crawls the body and any calls nested in it.
    arrow.type = arrow.node.type;
    arrow.setContext(arrow.context);
  }

  // Placeholders used to refer to an import or a `declare`, if the file has one.
  const placeholders = new Set<object>();
  for (const call of calls) for (const { node } of call.references) placeholders.add(node);

  for (const scope of enclosing) {
    for (const binding of Object.values(scope.bindings)) {
      binding.referencePaths = binding.referencePaths.filter(
        path => isInTree(path) && !placeholders.has(path.node),
      );
      binding.references = binding.referencePaths.length;
      binding.constantViolations = binding.constantViolations.filter(isInTree);
    }
  }
}

/** The callee is gone, and an argument that moved down into the body has a new path. */
function isInTree({ key, listKey, parent }: NodePath): boolean {
  return parent.type !== 'ArrowFunctionExpression' || (key !== 'callee' && listKey !== 'arguments');
}
