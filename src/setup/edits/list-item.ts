// Our plugin as an item of a list: a call such as `fn()`, or a name such as 'fn.macro/babel'.
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../core/names.js';
import { findHost } from '../../support/versions.js';
import { callsEntry, importEntry, usesEntry } from '../config/imports.js';
import { NOT_ALWAYS } from '../config/in-effect.js';
import { pluginKind } from '../config/ours.js';
import { removeAndPrune } from '../config/prune.js';
import { ConfigFile, Uncertain, ifCertain, listItems, propertyName } from '../config/read.js';
import { Code, addToList, removeItem, replaceText, type Value } from '../config/write.js';
import { findPlugin, type ConfigEdit } from './edit.js';
import { removeEntryName } from './entry-name.js';
import { findEmptyHook } from './hook.js';

/** `entry` is our entry point, such as `vite`. `select` finds the objects that have the list at `path`. */
export function pluginCall(
  entry: string,
  path = 'plugins',
  select?: (config: ConfigFile) => Node[],
): ConfigEdit {
  const keys = path.split('.');
  const listConfigs = (config: ConfigFile): Node[] => {
    // Rollup and webpack take a list of configs. Vite does not.
    const root = config.resolve(config.root);
    return root.type === 'ArrayExpression' && entry !== 'vite' ? listItems(root) : [root];
  };
  return {
    kind: 'config',
    byHand: `Import fn from '${PACKAGE_NAME}/${entry}', and add fn() to \`${path}\`.`,
    host: findHost(entry),
    isThere(config, project) {
      const finder = findPlugin(project, config, callsEntry(entry));
      const targets = select?.(config);
      return targets
        ? targets.length > 0 && targets.every(each => finder.holds(each, keys))
        : finder.isExported(keys);
    },
    add(original, project) {
      if (original.isJson) throw new Uncertain('JSON cannot hold a plugin');
      const listTargets = select ?? listConfigs;
      const listLacking = (config: ConfigFile): Node[] => {
        const finder = findPlugin(project, config, callsEntry(entry));
        return listTargets(config).filter(each => !finder.holds(each, keys));
      };
      const isUnrelated = (): boolean =>
        isOnlyElsewhere(original, entry, keys, listTargets(original), listLacking(original));
      if (usesEntry(original, entry) && !ifCertain(isUnrelated)) throw new Uncertain(NOT_ALWAYS);
      const [config, name] = importEntry(original, entry);
      return addToEach(config, keys, name, listLacking);
    },
    remove: removePluginCall,
  };
}

/** `item` names our entry point `entry`. */
export function pluginName(entry: string, path: string[], item: Value): ConfigEdit {
  return {
    kind: 'config',
    byHand: `Add ${JSON.stringify(item)} to \`${path.join('.')}\`.`,
    isThere: config => usesEntry(config, entry),
    add: config => addToList(config, path, item),
    remove: removeEntryName,
  };
}

/** Adds `name()` to the list at `path` in each object that `select` finds. */
function addToEach(
  config: ConfigFile,
  path: string[],
  name: string,
  select: (config: ConfigFile) => Node[],
): string {
  if (select(config).length === 0) throw new Uncertain('its settings are computed');
  const plugin = new Code(`${name}()`);
  // Each edit moves the nodes after it, so the last goes first.
  return select(config).reduceRight(
    (current, _, index) =>
      new ConfigFile(config.file, addToList(current, path, plugin, select(current)[index])),
    config,
  ).text;
}

/** Whether the file has the plugin only in other settings, such as `worker.plugins`, so that adding it makes no duplicate. */
function isOnlyElsewhere(
  config: ConfigFile,
  entry: string,
  path: string[],
  targets: Node[],
  lacking: Node[],
): boolean {
  const lists = lacking.flatMap(each => config.get(path, each) ?? []);
  const statements = config.statements.filter(each => targets.some(node => contains(each, node)));
  return config
    .find('CallExpression')
    .filter(call => callsEntry(entry)(config, call))
    .every(
      call =>
        statements.some(each => contains(each, call)) && !lists.some(each => contains(each, call)),
    );
}

function contains(outer: Node, inner: Node): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** `fn()` in a list, or `fn.configs.recommended` in a list or among the arguments of a call. */
function removePluginCall(config: ConfigFile, node: Node): string | undefined {
  const kind = pluginKind(config, node);
  const parent = config.parents.get(node);
  if (kind === 'preset' && parent?.type === 'CallExpression' && parent.callee !== node)
    return removeItem(config, node);
  if (!kind || parent?.type !== 'ArrayExpression' || isReadByPosition(config, parent))
    return undefined;

  // `init` puts ours first only where Svelte's `preprocess` was not a list.
  const [, other] = listItems(parent);
  const wasSingle =
    other &&
    propertyName(config.parents.get(parent)) === 'preprocess' &&
    config.source(parent) === `[${config.source(node)}, ${config.source(other)}]`;
  return wasSingle
    ? replaceText(config, parent, config.source(other))
    : removeAndPrune(config, findEmptyHook(config, node) ?? node);
}

/** In `const [a, b] = [fn(), other()]`, the other items would move. */
function isReadByPosition(config: ConfigFile, list: Node): boolean {
  const parent = config.parents.get(list);
  return parent?.type === 'VariableDeclarator'
    ? parent.id.type === 'ArrayPattern'
    : parent?.type === 'MemberExpression' && parent.computed;
}
