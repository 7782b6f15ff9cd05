import { PACKAGE_NAME } from '../core/names.js';
import { withDefault } from '../support/entry.js';
import { buildVersion } from '../support/package-version.js';
import { assertVersion } from '../support/versions.js';
import { expandOnLoad, type Build } from './esbuild-api.js';
import { createFilter, type Filter } from './filter.js';
import type { Factory, Options } from './options.js';
import { createPlugin } from './rollup-api.js';
import { assetsPlugin } from './vite/assets.js';
import { compiledPagesPlugin } from './vite/compiled-pages.js';
import { findDependenciesWithCalls, readTextOrEmpty } from './vite/dependencies.js';

interface ViteConfig {
  command: string;
  build: { sourcemap: unknown };
  plugins: { name: string }[];
  resolve: { alias: { replacement: unknown }[] };
}

/**
 * The plugin for Vite and Vitest. Its position in the list does not matter.
 *
 * @example
 * import fn from 'fn.macro/vite';
 * export default { plugins: [fn()] };
 */
const plugin: Factory<{ name: string }> = withDefault((options = {}) => {
  const accepts = createFilter(options);
  let config: ViteConfig | undefined;
  const wantsMap = ({ environment }: { environment?: { config: ViteConfig } }): boolean => {
    const { command, build } = environment?.config ?? config ?? {};
    return command !== 'build' || Boolean(build?.sourcemap);
  };

  return {
    ...createPlugin(accepts, wantsMap),
    enforce: 'pre',

    config(this: { meta?: { rolldownVersion?: string } } | undefined, { root = '.' }): object {
      const optimizeDeps = createOptimizerOptions(
        options,
        accepts,
        Boolean(this?.meta?.rolldownVersion),
      );
      const { all, commonJs } = findDependenciesWithCalls(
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

    configResolved(resolved: ViteConfig): void {
      assertVersion('vite', findViteVersion(resolved));
      config = resolved;
      // A plugin has one `transform`, and ours runs first. Vite's `define` follows the users' compilers.
      const late = resolved.plugins.findIndex(({ name }) => name === 'vite:define');
      resolved.plugins.splice(late, 0, compiledPagesPlugin(accepts, wantsMap), assetsPlugin());
    },
  };
});

/** Vite 7 is the first to tell plugins its version, but each has an alias into its own package. */
function findViteVersion({ resolve }: ViteConfig): string | undefined {
  const CLIENT = /^(?:\/@fs(?:\/(?=\w:))?)?(.+)[\\/]dist[\\/]client[\\/]env\.mjs$/;
  const [folder] = resolve.alias.flatMap(
    ({ replacement }) => CLIENT.exec(String(replacement))?.[1] ?? [],
  );
  const manifest = (folder && readTextOrEmpty(`${folder}/package.json`)) || '{}';
  const { name, version } = JSON.parse(manifest) as { name?: string; version?: string };
  // A fork has version numbers of its own.
  return name === 'vite' ? version : undefined;
}

/** The dev server bundles dependencies ahead of time, with a plugin list of its own. */
function createOptimizerOptions(options: Options, accepts: Filter, hasRolldown: boolean): object {
  // The names of its plugins are part of its cache's key.
  const name = [PACKAGE_NAME, buildVersion(), options.include, options.exclude].join(':');
  const { transform } = createPlugin(accepts, () => true);
  function setup(build: Build): void {
    // Only one esbuild plugin loads a file, and the scan's own must, to follow `import.meta.glob`.
    const isScan = build.initialOptions.plugins?.some(each => each.name === 'vite:dep-scan');
    if (!isScan) expandOnLoad(build, accepts);
  }
  return {
    // The dependency scan reads files as they are written, and would pre-bundle the stub.
    exclude: [PACKAGE_NAME],
    ...(hasRolldown
      ? { rolldownOptions: { plugins: [{ name, transform }] } }
      : { esbuildOptions: { plugins: [{ name, setup }] } }),
  };
}

export { plugin as default, plugin as 'module.exports' };
