import { PACKAGE_NAME } from '../core/names.js';
import { packageVersion } from '../support/version.js';
import { expandOnLoad, type Build } from './esbuild-api.js';
import { createFilter, type Filter } from './filter.js';
import { withDefault, type Factory, type Options } from './options.js';
import { createPlugin } from './rollup-api.js';
import { assetsPlugin } from './vite/assets.js';
import { compiledPagesPlugin } from './vite/compiled-pages.js';
import { dependenciesWithCalls } from './vite/dependencies.js';

interface Config {
  command: string;
  build: { sourcemap: unknown };
  plugins: { name: string }[];
}

const plugin: Factory<{ name: string }> = withDefault((options = {}) => {
  const accepts = createFilter(options);
  let config: Config | undefined;
  const wantsMap = ({ environment }: { environment?: { config: Config } }): boolean => {
    const { command, build } = environment?.config ?? config ?? {};
    return command !== 'build' || Boolean(build?.sourcemap);
  };

  return {
    ...createPlugin(accepts, wantsMap),
    enforce: 'pre',

    config(this: { meta?: { rolldownVersion?: string } } | undefined, { root = '.' }): object {
      const optimizeDeps = forOptimizer(options, accepts, Boolean(this?.meta?.rolldownVersion));
      const { all, commonJs } = dependenciesWithCalls(
        root,
        options.exclude === undefined ? undefined : accepts,
      );
      return {
        optimizeDeps,
        // Node would load these by itself, unexpanded.
        ssr: {
          optimizeDeps: { ...optimizeDeps, include: commonJs },
          ...(all.length > 0 && { noExternal: all }),
        },
        // Workers are built with a plugin list of their own.
        worker: { plugins: () => [plugin(options)] },
      };
    },

    configResolved(resolved: Config): void {
      config = resolved;
      // A plugin has one `transform`, and ours runs first. Vite's `define` follows the users' compilers.
      const late = resolved.plugins.findIndex(({ name }) => name === 'vite:define');
      resolved.plugins.splice(late, 0, compiledPagesPlugin(accepts, wantsMap), assetsPlugin());
    },
  };
});

/** The dev server bundles dependencies ahead of time, with a plugin list of its own. */
function forOptimizer(options: Options, accepts: Filter, hasRolldown: boolean): object {
  // The names of its plugins are part of its cache's key.
  const name = [PACKAGE_NAME, packageVersion(), options.include, options.exclude].join(':');
  const { transform } = createPlugin(accepts, () => true);
  return {
    // Its scan reads components as they are written, and would bundle the stub.
    exclude: [PACKAGE_NAME],
    ...(hasRolldown
      ? { rolldownOptions: { plugins: [{ name, transform }] } }
      : {
          esbuildOptions: {
            plugins: [{ name, setup: (build: Build) => expandOnLoad(build, accepts) }],
          },
        }),
  };
}

export { plugin as default, plugin as 'module.exports' };
