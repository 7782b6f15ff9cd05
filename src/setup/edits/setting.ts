// A setting of a tool's own, which `remove` must be able to tell from one that the user made.
import { PACKAGE_NAME } from '../../core/names.js';
import { applyEdits } from '../../transform/write/edit.js';
import type { IsPlugin } from '../config/in-effect.js';
import { removeAt } from '../config/prune.js';
import {
  ConfigFile,
  Uncertain,
  ifCertain,
  listItems,
  propertyName,
  stringValue,
} from '../config/read.js';
import { Code, replaceText, setValue } from '../config/write.js';
import type { ConfigEdit } from './edit.js';

/** Recognises an object that names our entry point, with no condition on the way. */
export function namesEntry(entry: string): IsPlugin {
  const names: IsPlugin = (config, value) => {
    const node = ifCertain(() => config.resolve(value));
    if (node?.type === 'Property') return names(config, node.value);
    if (node?.type === 'ConditionalExpression')
      return names(config, node.consequent) && names(config, node.alternate);
    return (
      stringValue(node) === `${PACKAGE_NAME}/${entry}` ||
      listItems(node).some(each => names(config, each))
    );
  };
  return (config, node) => node.type === 'ObjectExpression' && names(config, node);
}

/** The comments after a value that say it is ours, and whether it replaced a `false`. */
export interface Markers {
  added: string;
  replaced: string;
}

/** Turns on the setting at `path`. */
export function markedSwitch(
  path: string[],
  { added, replaced }: Markers,
  byHand: string,
): ConfigEdit {
  const key = path.at(-1);
  return {
    kind: 'config',
    byHand,
    isThere: ({ text }) => new RegExp(`${key}['"]?:\\s*true`).test(text),
    add(config) {
      const value = ifCertain(() => config.get(path));
      if (!value) return setValue(config, path, new Code(`true${added}`));
      if (config.source(value) !== 'false') throw new Uncertain(`\`${key}\` is computed`);
      return replaceText(config, value, `true${replaced}`);
    },
    remove(config, node) {
      if (node.type !== 'Property' || propertyName(node) !== key) return undefined;
      const { start, end } = node.value;
      const marker = [added, replaced].find(each => config.text.startsWith(each, end));
      if (!marker) return undefined;
      const text = applyEdits(config.text, [{ start, end: end + marker.length, text: 'false' }]);
      return marker === replaced ? text : removeAt(new ConfigFile(config.file, text), node);
    },
  };
}
