import { createEsbuildPlugin } from 'unplugin';
import { SCRIPT } from '../transform/read/language.js';
import { withDefault, type Factory, type Options } from './options.js';
import { definePlugin } from './plugin.js';

const plugin: Factory<{ name: string; setup(build: unknown): void }> = withDefault(
  createEsbuildPlugin<Options | undefined, false>((options, meta) => ({
    ...definePlugin(options, meta),
    esbuild: {
      // Only one plugin loads a file, so components are left to their framework's.
      onLoadFilter: SCRIPT,
      // The loader that the user's own configuration gives the extension.
      loader: 'default',
    },
  })),
);

export { plugin as default, plugin as 'module.exports' };
