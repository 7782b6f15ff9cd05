// Our plugin, pushed onto a bundler's config by a function such as `webpack(config)`.
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../core/names.js';
import { findHost } from '../../support/versions.js';
import { callsEntry, importEntry, usesEntry } from '../config/imports.js';
import { NOT_ALWAYS } from '../config/in-effect.js';
import { pluginKind } from '../config/ours.js';
import { removeAndPrune, removeStatement } from '../config/prune.js';
import { Uncertain, isFunction, type ConfigFile } from '../config/read.js';
import { addToHook, removeItem } from '../config/write.js';
import { findPlugin, type ConfigEdit } from './edit.js';

/** `list` is how the function reaches the plugins. */
export function pluginInHook(entry: string, hook: string, list = 'config.plugins'): ConfigEdit {
  return {
    kind: 'config',
    byHand: `Import fn from '${PACKAGE_NAME}/${entry}', and push fn() onto \`config.plugins\` in \`${hook}\`.`,
    host: findHost(entry),
    isThere: (config, project) =>
      findPlugin(project, config, callsEntry(entry)).isExported([hook, 'plugins']),
    add(original) {
      if (usesEntry(original, entry)) throw new Uncertain(NOT_ALWAYS);
      const [config, name] = importEntry(original, entry);
      return addToHook(config, hook, `${list}.push(${name}())`);
    },
    remove: removeRegisteredPlugin,
  };
}

/** `plugins.push(fn())` or `Bun.plugin(fn())`, with the hook around it if that does nothing else. */
function removeRegisteredPlugin(config: ConfigFile, node: Node): string | undefined {
  if (pluginKind(config, node) !== 'call') return undefined;
  const hook = findEmptyHook(config, node);
  if (hook) return removeAndPrune(config, hook);

  const call = config.parents.get(node);
  if (call?.type !== 'CallExpression' || call.callee === node) return undefined;
  if (!/\.(?:push|unshift)$|^(?:Bun\.)?plugin$/.test(config.source(call.callee))) return undefined;
  if (call.arguments.length > 1) return removeItem(config, node);

  let statement = config.parents.get(call);
  while (statement?.type === 'AwaitExpression' || statement?.type === 'ChainExpression')
    statement = config.parents.get(statement);
  return statement?.type === 'ExpressionStatement' ? removeStatement(config, statement) : undefined;
}

/** The `webpack(config) { … }` property around `plugin`, if adding the plugin is all that it does. */
export function findEmptyHook(config: ConfigFile, plugin: Node): Node | undefined {
  let func = config.parents.get(plugin);
  while (func && !isFunction(func)) func = config.parents.get(func);
  const property = func && config.parents.get(func);
  if (!func || property?.type !== 'Property') return undefined;
  const shape = config
    .source(func)
    .replace(config.source(plugin), '@')
    .replace(/async|function|=>|[\s;,()?!]/g, '');
  // `init` writes a method. A function in another style was there before, even if it did nothing.
  const isEmpty =
    (property.method && /^config\{config\.plugins\.push@returnconfig\}$/.test(shape)) ||
    /^(\w+)\{\.\.\.\1plugins:\[\.\.\.\1\.plugins@\]\}$/.test(shape);
  return isEmpty ? property : undefined;
}
