import type { BabelFile, ParserOptions, types } from '@babel/core';
import { PACKAGE_NAME } from '../core/names.js';
import { assertVersion } from '../support/versions.js';
import { analyzeFile, applyPlan } from './apply-plan.js';
import { refuseMisplacedAwait, type Parse } from './misplaced-await.js';

/**
 * The Babel plugin. Its position in the plugin list does not matter.
 *
 * @example
 * // babel.config.json
 * { "plugins": ["fn.macro/babel"] }
 */
// The signature names no Babel type, so that users need none installed and Babel 7 and 8 both fit.
function plugin(babel: object): { name: string; visitor: object; pre(file: object): void } {
  const { types: t, version } = babel as { types: typeof types; version?: string };
  assertVersion('babel', version);

  // `pre` runs before every visitor, so nothing has moved or instrumented the calls yet.
  function pre(file: BabelFile): void {
    if (file.code && !file.code.includes(PACKAGE_NAME)) return;
    const plan = analyzeFile(file, t);
    applyPlan(file, t, plan, plan.imports);
  }

  // Some plugins, such as that of react-native-worklets, also work in `pre`. Babel runs those in the
  // order of this very array, so ours moves to its front.
  function manipulateOptions({ plugins = [] }: { plugins?: { pre?: unknown }[] }): void {
    const index = plugins.findIndex(each => each.pre === pre);
    if (index > 0) plugins.unshift(...plugins.splice(index, 1));
  }

  // This returns no tree, so Babel or another plugin still parses the file.
  function parserOverride(code: string, options: ParserOptions, parse: Parse): void {
    refuseMisplacedAwait(code, options, parse, t);
  }

  const hooks = { name: PACKAGE_NAME, visitor: {}, pre, manipulateOptions, parserOverride };
  return hooks;
}
plugin.default = plugin;

export { plugin as default, plugin as 'module.exports' };
