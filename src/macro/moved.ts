import type { BabelFile, types } from '@babel/core';
import type { Plan } from '../core/analyze.js';
import { FUNCTION_TYPES, type Node, type Path } from '../core/syntax/ast.js';
import { createError } from './apply-plan.js';

type Position = types.SourceLocation['start'];

/** Where a call or a placeholder was written. */
interface Mark {
  node: Node;
  loc: types.SourceLocation;
  isCall: boolean;
  /** For a placeholder, the written location of the call that now contains it. */
  owner: types.SourceLocation | undefined;
}

const FIX =
  "List 'macros' first in Babel's `plugins`, or use the plugin 'fn.macro/babel', which works in any order.";

/** Throws if a plugin that ran earlier has treated a call's body as ordinary arguments. */
export function refuseMovedCode(file: BabelFile, plan: Plan): void {
  const moved = findMovedPlaceholder(plan);
  const [firstCall] = plan.calls;
  if (moved && firstCall) {
    const name = moved.type === 'Identifier' || moved.type === 'JSXIdentifier' ? moved.name : '$';
    const message = `Another Babel plugin moved \`${name}\` out of its \`fn(...)\` before the macro ran. ${FIX}`;
    const node = getLocation(moved) ? moved : firstCall.path.node;
    throw createError(file, { code: 'moved-by-plugin', message, node });
  }
  const rebuilt = plan.calls.find(({ path }) => isInRebuiltFunction(path));
  if (rebuilt) {
    const message = `Another Babel plugin, such as React Compiler, rewrote the function around this call before the macro ran. ${FIX}`;
    throw createError(file, { code: 'moved-by-plugin', message, node: rebuilt.path.node });
  }
}

/** A placeholder whose owner in the tree is not the call that it was written in. */
function findMovedPlaceholder({ calls, globalDollars, problems }: Plan): Node | undefined {
  if (calls.length === 0) return undefined;
  const strays = [
    ...globalDollars.map(({ node }) => node),
    ...problems.filter(({ code }) => code === 'placeholder-outside-call').map(({ node }) => node),
  ];
  const marks: Mark[] = [];
  for (const node of strays) {
    const loc = getLocation(node);
    // Only a plugin makes a node with no location.
    if (!loc) return node;
    marks.push({ node, loc, isCall: false, owner: undefined });
  }
  for (const { path, references } of calls) {
    const owner = getLocation(path.node);
    if (!owner) continue;
    marks.push({ node: path.node, loc: owner, isCall: true, owner: undefined });
    for (const { node } of references) {
      const loc = getLocation(node);
      if (loc) marks.push({ node, loc, isCall: false, owner });
    }
  }
  marks.sort((a, b) => compare(a.loc.start, b.loc.start));

  const open: types.SourceLocation[] = [];
  for (const { node, loc, isCall, owner } of marks) {
    open.length = open.findLastIndex(({ end }) => compare(end, loc.start) > 0) + 1;
    if (isCall) open.push(loc);
    // A plugin may have copied a whole call, and copies share one location object.
    else if (open.at(-1) !== owner) return node;
  }
  return undefined;
}

/**
 * React Compiler rebuilds a function, assuming that a call's arguments run at once. It may
 * hoist them, or drop an assignment that only the lambda would have seen.
 */
function isInRebuiltFunction(call: Path): boolean {
  // Only the parser sets `start`, so such a call was not rebuilt.
  if (call.node.start !== undefined) return false;
  for (let path = call; path.parent; path = path.parent) {
    const isFunctionBody = path.key === 'body' && FUNCTION_TYPES.has(path.parent.node.type);
    if (isFunctionBody && path.node.type === 'BlockStatement' && !getLocation(path.node))
      return true;
  }
  return false;
}

function getLocation(node: Node): types.SourceLocation | undefined {
  const { loc } = node as unknown as types.Node;
  return loc?.start ? loc : undefined;
}

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.column - b.column;
}
