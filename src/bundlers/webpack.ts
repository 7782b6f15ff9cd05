import { fileURLToPath } from 'node:url';
import { PACKAGE_NAME } from '../core/names.js';
import { SUPPORTED_ID } from '../transform/read/language.js';
import { createFilter } from './filter.js';
import { withDefault, type Factory } from './options.js';
import { describeUnexpanded } from './unexpanded.js';

interface Hook<Argument> {
  tap(name: string, listener: (argument: Argument) => void): void;
}

interface Compiler {
  options: { module: { rules: object[] } };
  hooks: {
    afterEnvironment: Hook<void>;
    normalModuleFactory: Hook<{
      hooks: { beforeResolve: Hook<{ request: string; contextInfo: { issuer: string } }> };
    }>;
  };
}

const LOADER = fileURLToPath(new URL('loader.js', import.meta.url));

const plugin: Factory<{ apply(compiler: unknown): void }> = withDefault(options => {
  const accepts = createFilter(options);
  // The loader gets no options, so it can run in a worker pool.
  const use = ({ resource = '', resourceQuery = '' }): object[] =>
    SUPPORTED_ID.test(resource) && accepts(resource + resourceQuery) ? [{ loader: LOADER }] : [];

  return {
    apply(compiler: Compiler): void {
      // By then other plugins have read the rules. The last rule's loader runs first.
      compiler.hooks.afterEnvironment.tap(PACKAGE_NAME, () => {
        compiler.options.module.rules.push({ enforce: 'pre', use });
      });
      compiler.hooks.normalModuleFactory.tap(PACKAGE_NAME, ({ hooks }) =>
        hooks.beforeResolve.tap(PACKAGE_NAME, ({ request, contextInfo: { issuer } }) => {
          if (request === PACKAGE_NAME) throw new Error(describeUnexpanded(issuer, accepts));
        }),
      );
    },
  };
});

export { plugin as default, plugin as 'module.exports' };
