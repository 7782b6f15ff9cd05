import { createRolldownPlugin } from 'unplugin';
import { withDefault, type Factory, type Options } from './options.js';
import { definePlugin } from './plugin.js';

const plugin = withDefault(
  createRolldownPlugin<Options | undefined, false>(definePlugin),
) as Factory<{ name: string }>;

export { plugin as default, plugin as 'module.exports' };
