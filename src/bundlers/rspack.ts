import type { Factory } from './options.js';
import webpack from './webpack.js';

/**
 * The plugin for Rspack and Rsbuild.
 *
 * @example
 * import fn from 'fn.macro/rspack';
 * export default { entry: './src/main.js', plugins: [fn()] };
 */
const plugin: Factory<{ apply(compiler: unknown): void }> = webpack;

export { plugin as default, plugin as 'module.exports' };
