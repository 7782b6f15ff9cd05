import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PACKAGE_NAME } from '../core/names.js';
import { withDefault } from '../support/entry.js';
import { buildVersion } from '../support/package-version.js';
import { readAsWritten } from '../support/patch-fs.js';
import { assertVersion } from '../support/versions.js';
import { MENTIONS_PACKAGE, SUPPORTED_ID } from '../transform/read/language.js';
import { createFilter } from './filter.js';
import type { Factory } from './options.js';
import { describeUnexpanded } from './unexpanded.js';

interface Hook<Argument> {
  tap(name: string, listener: (argument: Argument) => void): void;
}

type Cache = boolean | { type?: string; version?: string };

interface WebpackCompiler {
  /** webpack 4 does not say its version. */
  webpack?: { rspackVersion?: string };
  watchMode: boolean;
  /** Empty until the configuration's plugins have been applied. */
  outputPath: string;
  options: { module: { rules: object[] }; cache?: Cache; experiments?: { cache?: Cache } };
  hooks: {
    afterEnvironment: Hook<void>;
    normalModuleFactory: Hook<{
      hooks: { beforeResolve: Hook<{ request: string; contextInfo: { issuer: string } }> };
    }>;
  };
}

const LOADER = fileURLToPath(new URL('../bundlers/loader.cjs', import.meta.url));

/**
 * The webpack plugin, which Rspack takes too.
 *
 * @example
 * import fn from 'fn.macro/webpack';
 * export default { entry: './src/main.js', plugins: [fn()] };
 */
const plugin: Factory<{ apply(compiler: unknown): void }> = withDefault(options => {
  const accepts = createFilter(options);

  return {
    apply(compiler: WebpackCompiler): void {
      assertVersion('rspack', compiler.webpack?.rspackVersion);

      function use({ resource = '', resourceQuery = '' }): object[] {
        if (!SUPPORTED_ID.test(resource) || !accepts(resource + resourceQuery)) return [];
        // A loader changes a module's id in Rspack, so skip it where we can. A cached module needs
        // it anyway, since an edit may add the module's first call.
        const { cache, experiments } = compiler.options;
        const isCached = compiler.watchMode || cache || experiments?.cache;
        // It gets no options, so it can run in a worker pool.
        return isCached || mayMentionPackage(resource) ? [{ loader: LOADER }] : [];
      }

      // The last rule's loader runs first.
      const addRule = (): void => void compiler.options.module.rules.push({ enforce: 'pre', use });
      // Other plugins inspect the rules in their `apply`, so our rule is added after that.
      if (compiler.outputPath) addRule();
      else compiler.hooks.afterEnvironment.tap(PACKAGE_NAME, addRule);
      compiler.hooks.afterEnvironment.tap(PACKAGE_NAME, () => addOurBuildToCacheKey(compiler));
      compiler.hooks.normalModuleFactory.tap(PACKAGE_NAME, ({ hooks }) =>
        hooks.beforeResolve.tap(PACKAGE_NAME, ({ request, contextInfo: { issuer } }) => {
          if (request === PACKAGE_NAME) throw new Error(describeUnexpanded(issuer, accepts));
        }),
      );
    },
  };
});

/** A cache on disk tells one release of a loader from the next only by its version number. */
function addOurBuildToCacheKey({ options }: WebpackCompiler): void {
  for (const cache of [options.cache, options.experiments?.cache]) {
    if (typeof cache === 'object' && (cache.type === 'filesystem' || cache.type === 'persistent'))
      cache.version = `${cache.version ?? ''}|${PACKAGE_NAME}@${buildVersion()}`;
  }
}

/** A virtual module has no file to look at, so assume that it mentions the package. */
function mayMentionPackage(path: string): boolean {
  return !existsSync(path) || MENTIONS_PACKAGE.test(readAsWritten(path));
}

export { plugin as default, plugin as 'module.exports' };
