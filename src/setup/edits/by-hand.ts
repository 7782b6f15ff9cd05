// Set-up that the docs describe, and that `init` never writes.
import type { Node } from 'oxc-parser';
import { isOurs, isSetting } from '../config/ours.js';
import { removeAndPrune } from '../config/prune.js';
import { listItems, propertyName, stringValue, type ConfigFile } from '../config/read.js';
import { hasComments, removeItem, replaceText } from '../config/write.js';
import type { ConfigUndo } from './edit.js';

export const UNDOS_OF_RECIPES: ConfigUndo[] = [undoRunInConfig, undoLintRule];

/** `fn-macro run` in a command that a config holds, as lint-staged's does. */
function undoRunInConfig(config: ConfigFile, node: Node): string | undefined {
  const isCommand =
    stringValue(node)?.startsWith('fn-macro run ') && !config.file.endsWith('package.json');
  if (!isCommand || !isSetting(config, node)) return undefined;
  return replaceText(
    config,
    node,
    config.source(node).replace(/fn-macro run (?:--in-place )?(?:-- )?/, ''),
  );
}

/** `'fn/prefer-fn': 'warn'` and `plugins: { fn }`, with the config object if it sets nothing else. */
function undoLintRule(config: ConfigFile, node: Node): string | undefined {
  if (node.type !== 'Property') return undefined;
  const list = config.parents.get(node);
  const holder = list && config.parents.get(list);
  const isRule =
    propertyName(holder) === 'rules' &&
    /^fn\/(?:valid|prefer-fn|prefer-arrow)$/.test(propertyName(node) ?? '');
  if (!holder || !(isRule || (propertyName(holder) === 'plugins' && isOurs(config, node.value))))
    return undefined;

  const object = config.parents.get(holder);
  const setsNothingElse =
    listItems(list).length === 1 &&
    listItems(object).every(
      each => each === holder || ['files', 'name'].includes(propertyName(each) ?? ''),
    );
  const siblings = listItems(object && config.parents.get(object));
  return object && setsNothingElse && siblings.length > 1 && !hasComments(config, object, node)
    ? removeItem(config, object)
    : removeAndPrune(config, node);
}
