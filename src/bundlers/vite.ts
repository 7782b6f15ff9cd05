import { createVitePlugin } from 'unplugin';
import { PACKAGE_NAME } from '../core/names.js';
import { withDefault, type Factory, type Options } from './options.js';
import { definePlugin } from './plugin.js';

const plugin: Factory<{ name: string }> = withDefault(
  createVitePlugin<Options | undefined, false>((options, meta) => ({
    ...definePlugin(options, meta),
    vite: {
      config: () => ({
        // The dependency scan reads files before plugins do, and would bundle the stub.
        optimizeDeps: { exclude: [PACKAGE_NAME] },
        // Workers are built with a plugin list of their own.
        worker: { plugins: () => [plugin(options)] },
      }),
    },
  })),
);

export { plugin as default, plugin as 'module.exports' };
