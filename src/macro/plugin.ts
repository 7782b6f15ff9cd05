import type { BabelFile, types } from '@babel/core';
import { PACKAGE_NAME } from '../core/names.js';
import { analyzeFile, expand } from './expand.js';

/** The Babel plugin. Its place in the plugin list does not matter. */
// The signature names no Babel type, so that users need none installed and Babel 7 and 8 both fit.
function plugin(babel: object): { name: string; visitor: object; pre(file: object): void } {
  const t = (babel as { types: typeof types }).types;
  return {
    name: PACKAGE_NAME,
    visitor: {},
    // `pre` runs ahead of every visitor, so nothing has moved or instrumented the calls yet.
    pre(file: BabelFile): void {
      if (file.code && !file.code.includes(PACKAGE_NAME)) return;
      const plan = analyzeFile(file, t);
      expand(file, t, plan, plan.imports);
    },
  };
}
plugin.default = plugin;

export { plugin as default, plugin as 'module.exports' };
