// Our loader, in a rule that `webpack(config)` adds. Unlike the plugin it needs no import, so the
// config still loads where fn.macro is not installed.
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../core/names.js';
import { usesEntry } from '../config/imports.js';
import { NOT_ALWAYS } from '../config/in-effect.js';
import { removeAndPrune, removeStatement } from '../config/prune.js';
import { Uncertain, isFunction, stringValue, type ConfigFile } from '../config/read.js';
import { addToHook, hasComments, indentUnit, quote, trailingComma } from '../config/write.js';
import { findPlugin, type ConfigEdit } from './edit.js';
import { namesEntry } from './setting.js';

export const LOADER = `${PACKAGE_NAME}/loader`;

export const loaderInHook: ConfigEdit = {
  kind: 'config',
  byHand: `In \`webpack(config)\`, push the rule with '${LOADER}' onto \`config.module.rules\`: see docs/setup.md.`,
  isThere: (config, project) =>
    findPlugin(project, config, namesEntry('loader')).isExported(['webpack', 'module', 'rules']),
  add(config) {
    if (
      usesEntry(config, 'webpack') ||
      config.find('Literal').some(each => findRulePush(config, each))
    )
      throw new Uncertain(NOT_ALWAYS);
    const properties = [
      `enforce: ${quote('pre', config)}`,
      String.raw`test: /\.[cm]?[jt]sx?$/`,
      'exclude: /node_modules/',
      `loader: ${quote(LOADER, config)}`,
    ].map(each => `\n${indentUnit(config.text)}${each}`);
    const rule = `{${properties.join(',')}${trailingComma(config)}\n}`;
    return addToHook(config, 'webpack', `config.module.rules.push(${rule})`);
  },
  remove(config, node) {
    const statement = findRulePush(config, node);
    if (!statement) return undefined;
    const hook = findHookOfOnly(config, statement);
    return hook ? removeAndPrune(config, hook) : removeStatement(config, statement);
  },
};

/** The statement `….rules.push({ loader })`, if `name` is our loader in it. */
export function findRulePush(config: ConfigFile, name: Node): Node | undefined {
  if (stringValue(name) !== LOADER) return undefined;
  const up = (node: Node | undefined): Node | undefined => node && config.parents.get(node);
  const call = up(up(up(name)));
  const isPush =
    call?.type === 'CallExpression' &&
    call.arguments.length === 1 &&
    config.source(call.callee).endsWith('.rules.push');
  return isPush && up(call)?.type === 'ExpressionStatement' ? up(call) : undefined;
}

/** The `webpack(config) { … }` method, as `init` writes it, that only runs `statement` and returns its argument. */
function findHookOfOnly(config: ConfigFile, statement: Node): Node | undefined {
  const body = config.parents.get(statement);
  const func = body && config.parents.get(body);
  if (body?.type !== 'BlockStatement' || !func || !isFunction(func)) return undefined;
  const property = config.parents.get(func);
  const [, last] = body.body;
  const [parameter] = func.params;
  const returnsConfig =
    last?.type === 'ReturnStatement' &&
    last.argument &&
    parameter &&
    config.source(last.argument) === config.source(parameter);
  const isOnly = body.body.length === 2 && returnsConfig && !hasComments(config, func, statement);
  return isOnly && property?.type === 'Property' && property.method ? property : undefined;
}
