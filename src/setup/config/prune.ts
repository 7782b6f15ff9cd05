// Takes a node out of a config, with what it leaves empty.
import type { Node } from 'oxc-parser';
import { applyEdits, removeWithLine } from '../../transform/write/edit.js';
import { listItems, type ConfigFile } from './read.js';
import { hasComments, removeItem } from './write.js';

/** Removes the node that starts where `old` did in an earlier parse of the file. */
export function removeAt(config: ConfigFile, old: Node): string {
  const node = config.find(old.type).find(({ start }) => start === old.start);
  return node ? removeAndPrune(config, node) : config.text;
}

/** Also removes the lists and objects that this empties, where `init` would have added them: at the end. */
export function removeAndPrune(config: ConfigFile, item: Node): string {
  const list = config.parents.get(item);
  const property = list && config.parents.get(list);
  const isLast =
    property?.type === 'Property' && listItems(config.parents.get(property)).at(-1) === property;
  const isEmptied = listItems(list).length === 1;
  return isLast && isEmptied && !hasComments(config, property, item)
    ? removeAndPrune(config, property)
    : removeItem(config, item);
}

export function removeStatement(config: ConfigFile, statement: Node): string | undefined {
  const { text } = config;
  const parent = config.parents.get(statement);
  // It may be the whole body of an `if`.
  if (parent?.type !== 'BlockStatement' && parent?.type !== 'Program') return undefined;
  return applyEdits(text, [removeWithLine(statement.start, statement.end, text)]);
}
