// Which variable an identifier in a config means, by the core's scope analysis.
import { visitorKeys, type Node } from 'oxc-parser';
import { collectBindings, findDeclaration } from '../../core/bindings.js';
import type { Tree } from '../../core/syntax/walk.js';
import type { ConfigFile } from './read.js';

/** The identifiers that declare or use the top-level variable `name`, and not one that shadows it. */
export function topLevelIdentifiers(config: ConfigFile, name: string): Node[] {
  const [program] = config.parents.keys();
  const tree = { program, visitorKeys, source: config.text, hasOffsets: true } as Tree;
  const bindings = collectBindings(tree, new Set([name]));
  const { programScope, values, types, declarations } = bindings;

  const innerUses = [...values, ...types].filter(
    ({ scope }) => findDeclaration(bindings, name, scope)?.scope !== programScope,
  );
  const innerDeclarations = [...(declarations.get(name)?.values() ?? [])].filter(
    ({ scope }) => scope !== programScope,
  );
  const inner = new Set([
    ...innerUses.map(({ path }) => path.node.start),
    ...innerDeclarations.map(({ identifier }) => identifier.start),
  ]);
  return config.identifiers(name).filter(({ start }) => !inner.has(start));
}
