import { createRollupPlugin } from 'unplugin';
import { withDefault, type Factory, type Options } from './options.js';
import { definePlugin } from './plugin.js';

const plugin: Factory<{ name: string }> = withDefault(
  createRollupPlugin<Options | undefined, false>(definePlugin),
);

export { plugin as default, plugin as 'module.exports' };
