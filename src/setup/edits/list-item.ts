// Our plugin as an item of a list: a call such as `fn()`, or a name such as 'fn.macro/babel'.
import { basename, dirname, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../core/names.js';
import { importEntry, listImports, usesEntry } from '../config/imports.js';
import { pluginKind } from '../config/ours.js';
import { removeAndPrune } from '../config/prune.js';
import { ConfigFile, Uncertain, listItems, propertyName } from '../config/read.js';
import { Code, addToList, removeItem, replaceText, type Value } from '../config/write.js';
import { findTypeScriptSource } from '../project/find-config.js';
import type { Project } from '../project/project.js';
import type { ConfigEdit } from './edit.js';
import { removeEntryName } from './entry-name.js';
import { findEmptyHook } from './hook.js';

/** `entry` is our entry point, such as `vite`. `select` finds the objects that have the list at `path`. */
export function pluginCall(
  entry: string,
  path = 'plugins',
  select?: (config: ConfigFile) => Node[],
): ConfigEdit {
  const listConfigs = (config: ConfigFile): Node[] => {
    // Rollup and webpack take a list of configs. Vite does not.
    const root = config.resolve(config.root);
    return root.type === 'ArrayExpression' && entry !== 'vite' ? listItems(root) : [root];
  };
  return {
    kind: 'config',
    byHand: `Import fn from '${PACKAGE_NAME}/${entry}', and add fn() to \`${path}\`.`,
    isThere: (config, project) => hasPlugin(project, config, entry),
    add(original) {
      if (original.isJson) throw new Uncertain('JSON cannot hold a plugin');
      const [config, name] = importEntry(original, entry);
      return addToEach(config, path, name, select ?? listConfigs);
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
  path: string,
  name: string,
  select: (config: ConfigFile) => Node[],
): string {
  if (select(config).length === 0) throw new Uncertain('its settings are computed');
  const plugin = new Code(`${name}()`);
  // Each edit moves the nodes after it, so the text is parsed again.
  return select(config).reduce(
    (current, _, index) =>
      new ConfigFile(
        config.file,
        addToList(current, path.split('.'), plugin, select(current)[index]),
      ),
    config,
  ).text;
}

/** A config that merges another one gets its plugins too. */
function hasPlugin(project: Project, config: ConfigFile, entry: string): boolean {
  if (usesEntry(config, entry)) return true;
  const merged = config
    .find('CallExpression')
    .filter(call => ['mergeConfig', 'merge'].includes(config.source(call.callee)))
    .map(call => config.source(call));
  return listImports(config).some(({ specifier, names }) => {
    const isMerged = names.some(name => merged.some(call => call.split(/[^\w$]/).includes(name)));
    if (!isMerged || !specifier.startsWith('.')) return false;
    const path = resolve(dirname(config.file), specifier.replace(/\.[cm]?[jt]s$/, ''));
    const file = project.findConfig(basename(path), dirname(path));
    const base = file && project.parse(findTypeScriptSource(file) ?? file);
    return !!base && usesEntry(base, entry);
  });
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
