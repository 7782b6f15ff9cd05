import { withDefault } from '../support/entry.js';
import { createFilter } from './filter.js';
import type { Factory } from './options.js';
import { createPlugin } from './rollup-api.js';

/**
 * The Rollup plugin.
 *
 * @example
 * import fn from 'fn.macro/rollup';
 * export default { input: 'src/main.js', plugins: [fn()] };
 */
const plugin: Factory<{ name: string }> = withDefault(options =>
  // Rollup says whether it wants a source map only after it has transformed every module.
  createPlugin(createFilter(options), () => true),
);

export { plugin as default, plugin as 'module.exports' };
