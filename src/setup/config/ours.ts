// Tells our own entry points from the user's code and data.
import { basename } from 'node:path';
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../core/names.js';
import { listImports, requiredSpecifier } from './imports.js';
import { propertyName, unwrap, type ConfigFile } from './read.js';
import { topLevelIdentifiers } from './scope.js';

const CONFIG_NAME = /^\.|config|^(?:package|settings|jest[\w.-]*|nodemon)\.json$/;
export const ENTRY =
  /^(?:module:|npm:|--(?:import|require)=|(?:\.\/)?node_modules\/)?fn\.macro\/[\w-]+$/;

/** Whether `node` is the default export of one of our plugins' entry points. */
export function isOurs(config: ConfigFile, node: Node): boolean {
  const specifier =
    node.type === 'Identifier'
      ? listImports(config).find(({ names }) => names.includes(node.name))?.specifier
      : requiredSpecifier(node);
  if (!ENTRY.test(specifier ?? '') || specifier === `${PACKAGE_NAME}/transform`) return false;
  if (node.type !== 'Identifier') return true;
  const identifiers = topLevelIdentifiers(config, node.name);
  return identifiers.includes(node) && !identifiers.some(each => isAssigned(config, each));
}

/** After `fn = other`, the variable may hold anything. */
function isAssigned(config: ConfigFile, target: Node): boolean {
  const parent = config.parents.get(target);
  if (!parent) return false;
  if (parent.type === 'AssignmentExpression') return parent.left === target;
  const isInPattern =
    parent.type.endsWith('Pattern') || ['Property', 'RestElement'].includes(parent.type);
  return isInPattern && isAssigned(config, parent);
}

/** Anywhere else, a string that names one of our entry points is the user's own data. */
export function isSetting(config: ConfigFile, node: Node | undefined): boolean {
  if (!node) return CONFIG_NAME.test(basename(config.file));
  return (
    ['plugins', 'transform'].includes(propertyName(node) ?? '') ||
    isSetting(config, config.parents.get(node))
  );
}

/** Whether `node` is `fn()`, or a preset such as `fn.configs.recommended`. */
export function pluginKind(config: ConfigFile, node: Node): 'call' | 'preset' | undefined {
  const value = unwrap(node.type === 'SpreadElement' ? node.argument : node);
  if (value.type === 'CallExpression') return isOurs(config, value.callee) ? 'call' : undefined;
  const owner = value.type === 'MemberExpression' ? value.object : undefined;
  const isPreset =
    owner?.type === 'MemberExpression' &&
    config.source(owner.property) === 'configs' &&
    isOurs(config, owner.object);
  return isPreset ? 'preset' : undefined;
}
