import { createFilter } from './filter.js';
import { withDefault, type Factory } from './options.js';
import { createPlugin } from './rollup-api.js';

const plugin: Factory<{ name: string }> = withDefault(options => {
  let wantsMap = true;
  return {
    ...createPlugin(createFilter(options), () => wantsMap),
    // Rolldown calls this before it builds.
    outputOptions: {
      order: 'post',
      handler: ({ sourcemap }: { sourcemap?: unknown }): void =>
        void (wantsMap = Boolean(sourcemap)),
    },
  };
});

export { plugin as default, plugin as 'module.exports' };
