import type { BabelFile, NodePath, types } from '@babel/core';
import { analyze, type Plan } from '../core/analyze.js';
import { MacroError } from '../core/error.js';
import type { Import } from '../core/imports.js';
import { looksLikeDirective, type Node, type NodeOfType, type Path } from '../core/syntax/ast.js';
import { turnIntoArrow } from './arrow.js';
import { refreshBindings } from './bindings.js';

export function analyzeFile(file: BabelFile, t: typeof types): Plan {
  return analyze({
    program: file.path.node as unknown as NodeOfType<'Program'>,
    visitorKeys: t.VISITOR_KEYS,
    source: file.code ?? '',
    // Earlier plugins may have added or moved nodes.
    hasOffsets: false,
  });
}

/** Throws the plan's first problem, or rewrites its calls and removes the given imports. */
export function applyPlan(file: BabelFile, t: typeof types, plan: Plan, toRemove: Import[]): void {
  const [first] = plan.problems;
  if (first) throw createError(file, first);

  const imports = new Map(plan.imports.map(each => [each, toBabelPath(each.path, file.path)]));
  const references = [...imports].flatMap(([{ names }, { scope }]) =>
    names.flatMap(({ local }) => scope.getBinding(local.name)?.referencePaths ?? []),
  );

  // Replacing each call through its path would crawl nested calls again at every level.
  for (const call of plan.calls) turnIntoArrow(call, t);
  refreshBindings(references, plan.calls);

  for (const [each, path] of imports) {
    const statement = path.getStatementParent();
    const next = statement?.inList ? statement.getNextSibling() : undefined;
    if (next && looksLikeDirective(next.node as unknown as Node))
      next.insertBefore(t.emptyStatement());
    if (toRemove.includes(each)) path.remove();
  }
  if (plan.needsEmptyExport) file.path.pushContainer('body', t.exportNamedDeclaration());
}

export function createError(
  file: BabelFile,
  problem: { code: string; message: string; node: Node },
): MacroError {
  const { line = 1, column = 0 } = (problem.node as unknown as types.Node).loc?.start ?? {};
  const filename = file.opts.filename ?? 'unknown file';
  const code = file.code ?? '';
  const bomLength = line === 1 && code.startsWith('\uFEFF') ? 1 : 0;
  return new MacroError(problem, filename, code, { line, column: Math.max(0, column - bomLength) });
}

function toBabelPath({ parent, key, index }: Path, program: NodePath): NodePath {
  if (!parent) return program;
  return toBabelPath(parent, program).get(
    index === undefined ? key : `${key}.${index}`,
  ) as NodePath;
}
