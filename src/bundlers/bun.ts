import { readFileSync } from 'node:fs';
import { createBunPlugin } from 'unplugin';
import { withDefault, type Factory, type Options } from './options.js';
import { definePlugin } from './plugin.js';

interface Builder {
  config?: object;
  onLoad(filter: object, load: (file: { path: string }) => Promise<object | undefined>): void;
}

/** Bun's runtime treats whatever a plugin loads as an ES module, so CommonJS is left to it. */
const OWN_MODULES = /^(?!.*[\\/]node_modules[\\/]).*\.(?:m?[jt]s|[jt]sx)$/;

const forBundler = createBunPlugin<Options | undefined, false>(definePlugin);

const plugin: Factory<{ name: string; setup(build: unknown): void }> = withDefault(options => {
  const { name, setup } = forBundler(options);
  return { name, setup: (build: Builder) => setup(build.config ? build : asBundler(build)) };
});

/** `Bun.plugin` passes no config, and wants contents for every file that a hook matches. */
function asBundler(runtime: Builder): Builder {
  return {
    config: {},
    onLoad: (_, load) =>
      runtime.onLoad(
        { filter: OWN_MODULES },
        async file => (await load(file)) ?? { contents: readFileSync(file.path, 'utf8') },
      ),
  };
}

export { plugin as default, plugin as 'module.exports' };
