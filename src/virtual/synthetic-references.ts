// Expansion removes every use of `fn`, so TypeScript would report its import as unused, and hover and
// rename could not find it. A synthetic reference is a copy of such a use, appended to the file.
import type { Plan } from '../core/analyze.js';
import { isShorthand, type Node } from '../core/syntax/ast.js';

/** An editor needs a reference for each use. A checker needs only one for each name. */
export type Consumer = 'checker' | 'editor';

/** It is printed as `before`, the source text of `node`, and `after`. */
export interface SyntheticReference {
  kind: 'macro-reference' | 'placeholder-reference';
  /** The imported name that it uses. */
  name: string;
  node: Node;
  before: string;
  after: string;
}

export function syntheticReferences(
  { imports, calls }: Plan,
  consumer: Consumer,
): SyntheticReference[] {
  const imported = new Set(imports.flatMap(({ names }) => names.map(({ local }) => local.name)));
  const used = new Set<string>();
  const result: SyntheticReference[] = [];

  function add(
    kind: SyntheticReference['kind'],
    name: string,
    node: Node,
    open = '',
    close = '',
  ): void {
    if (consumer === 'checker' && used.has(name)) return;
    // A `switch` cannot continue the previous statement, causes no diagnostic, and does not affect
    // TypeScript's guess at whether the file uses semicolons.
    result.push({ kind, name, node, before: `switch(${open}`, after: `${close}){}` });
    used.add(name);
  }

  for (const { path, macro, references } of calls) {
    add('macro-reference', macro.name, path.node.callee);
    for (const reference of references) {
      const { node } = reference;
      if (!imported.has(node.name)) continue;
      if (isShorthand(reference)) add('placeholder-reference', node.name, node, '{', '}');
      else add('placeholder-reference', node.name, node);
    }
  }
  return result;
}
