import { withDefault } from '../support/entry.js';
import { createFilter } from './filter.js';
import type { Factory } from './options.js';
import { createPlugin } from './rollup-api.js';

/**
 * The plugin for Rolldown and tsdown.
 *
 * @example
 * import fn from 'fn.macro/rolldown';
 * export default { input: 'src/main.js', plugins: [fn()] };
 */
const plugin: Factory<{ name: string }> = withDefault(options => {
  let wantsMap: boolean | undefined;
  return {
    ...createPlugin(createFilter(options), () => wantsMap ?? true),
    // Rolldown calls this for each output before it builds any, so one that wants a map decides.
    outputOptions: {
      order: 'post',
      handler: ({ sourcemap }: { sourcemap?: unknown }): void =>
        void (wantsMap ||= Boolean(sourcemap)),
    },
  };
});

export { plugin as default, plugin as 'module.exports' };
