import { createFilter } from './filter.js';
import { withDefault, type Factory } from './options.js';
import { createPlugin } from './rollup-api.js';

// Rollup learns whether maps are wanted only after it has transformed every module.
const plugin: Factory<{ name: string }> = withDefault(options =>
  createPlugin(createFilter(options), () => true),
);

export { plugin as default, plugin as 'module.exports' };
