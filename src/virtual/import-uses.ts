// Echoes keep the imports in use, and let hover and rename reach the `fn` of a call.
import type { Plan } from '../core/analyze.js';
import { isShorthand, type Identifier, type Node } from '../core/syntax/ast.js';

/** A checker needs only one echo of each name. */
export type Reader = 'checker' | 'editor';

/** A copy, after the last line, of a use of an import that the expansion took away. */
export interface Echo {
  kind: 'macro-echo' | 'placeholder-echo';
  /** The imported name that it uses. */
  name: string;
  node: Node;
  before: string;
  after: string;
}

export function echoesFor({ imports, calls }: Plan, reader: Reader): Echo[] {
  const imported = new Set(imports.flatMap(({ names }) => names.map(({ local }) => local.name)));
  const used = new Set<string>();
  const echoes: Echo[] = [];

  function echo(kind: Echo['kind'], { name }: Identifier, node: Node, open = '', close = ''): void {
    if (reader === 'checker' && used.has(name)) return;
    // A `switch` continues no statement, draws no diagnostic, and has no say when TypeScript guesses
    // whether the file uses semicolons.
    echoes.push({ kind, name, node, before: `switch(${open}`, after: `${close}){}` });
    used.add(name);
  }

  for (const { path, macro, references } of calls) {
    echo('macro-echo', macro, path.node.callee);
    for (const reference of references) {
      const { node } = reference;
      if (!imported.has(node.name)) continue;
      if (isShorthand(reference)) echo('placeholder-echo', node, node, '{', '}');
      else echo('placeholder-echo', node, node);
    }
  }
  return echoes;
}
