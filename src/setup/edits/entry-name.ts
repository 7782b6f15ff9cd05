// Takes out a string that names an entry point of ours, with the options or the rule that it belongs to.
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../core/names.js';
import { ENTRY, isSetting } from '../config/ours.js';
import { removeAndPrune, removeAt } from '../config/prune.js';
import { ConfigFile, listItems, propertyName, stringValue } from '../config/read.js';
import { removeItem } from '../config/write.js';

export const JEST_TRANSFORMER = `${PACKAGE_NAME}/jest`;

export function removeEntryName(config: ConfigFile, node: Node): string | undefined {
  const value = stringValue(node) ?? '';
  // Our transformer holds the user's, so it is unwrapped instead.
  if (!ENTRY.test(value) || value === JEST_TRANSFORMER || !isSetting(config, node))
    return undefined;
  const item = withRequireResolve(config, node);
  const parent = config.parents.get(item);
  if (parent?.type === 'Property' && parent.value === item) return removeProperty(config, parent);
  if (parent?.type !== 'ArrayExpression') return undefined;
  const whole = findPluginWithOptions(config, parent, item) ?? findRuleOfLoader(config, parent);
  return whole ? removeAndPrune(config, whole) : removeWithFlag(config, parent, item);
}

/** The `require.resolve(…)` around `name`, or else `name` itself. */
export function withRequireResolve(config: ConfigFile, name: Node): Node {
  const parent = config.parents.get(name);
  const isResolved =
    parent?.type === 'CallExpression' && config.source(parent.callee) === 'require.resolve';
  return isResolved ? parent : name;
}

/** `{ name: … }` leaves its list whole. `require: …` leaves its object. */
function removeProperty(config: ConfigFile, property: Node): string | undefined {
  const key = propertyName(property) ?? '';
  if (/^(?:require|import)$|tsdk/.test(key)) return removeAndPrune(config, property);
  const object = config.parents.get(property);
  const isListed = object && config.parents.get(object)?.type === 'ArrayExpression';
  return isListed && ['name', 'specifier', 'loader', 'use'].includes(key)
    ? removeAndPrune(config, object)
    : undefined;
}

/** `['fn.macro/babel', {}]`, in a list of plugins. */
function findPluginWithOptions(config: ConfigFile, list: Node, item: Node): Node | undefined {
  const [first, options] = listItems(list);
  const isPair = first === item && (!options || options.type === 'ObjectExpression');
  return isPair && config.parents.get(list)?.type === 'ArrayExpression' ? list : undefined;
}

/** The Turbopack or webpack rule that has no other loader. */
function findRuleOfLoader(config: ConfigFile, list: Node): Node | undefined {
  const property = config.parents.get(list);
  const isOnlyLoader =
    ['loaders', 'use'].includes(propertyName(property) ?? '') && listItems(list).length === 1;
  const rule = property && isOnlyLoader ? config.parents.get(property) : undefined;
  const holder = rule && config.parents.get(rule);
  return holder?.type === 'Property' ? holder : rule;
}

/** In a list of Node's arguments, the `--import` before the name goes too. */
function removeWithFlag(config: ConfigFile, list: Node, item: Node): string {
  const items = listItems(list);
  const flag = items[items.indexOf(item) - 1];
  return flag && ['--import', '--require', '-r'].includes(stringValue(flag) ?? '')
    ? removeAt(new ConfigFile(config.file, removeItem(config, item)), flag)
    : removeAndPrune(config, item);
}
