// webpack, Rspack and Bun are too large for the root's install. These call a plugin's hooks as they
// do, and leave the bundling to Rolldown or esbuild. The host tests run the real ones.
import { createRequire } from 'node:module';
import { PACKAGE } from '../support/pack.js';

function runLoader(path, resource, code) {
  let result;
  const callback = (_, text, map) => (result = { code: String(text), map });
  createRequire(PACKAGE)(path).call({ resource, callback }, Buffer.from(code));
  return result;
}

/** `fn.macro/loader` on every file, as a Rolldown plugin. */
export const loaderRule = () => ({
  name: 'loader',
  transform: (code, id) => runLoader('fn.macro/loader', id, code),
});

/** A webpack plugin, as a Rolldown plugin. */
export function fromWebpack(plugin) {
  const rules = [];
  let beforeResolve;
  const factory = {
    hooks: { beforeResolve: { tap: (_, listener) => (beforeResolve = listener) } },
  };
  plugin.apply({
    options: { module: { rules } },
    hooks: {
      afterEnvironment: { tap: (_, listener) => listener() },
      normalModuleFactory: { tap: (_, listener) => listener(factory) },
    },
  });
  return {
    name: 'webpack',
    resolveId: (request, issuer) => void beforeResolve({ request, contextInfo: { issuer } }),
    transform(code, resource) {
      const [entry] = rules.flatMap(({ use }) => use({ resource }));
      return entry && runLoader(entry.loader, resource, code);
    },
  };
}

/** A plugin for `Bun.build`, as an esbuild plugin. Bun's API is modelled on esbuild's. */
export const fromBun = plugin => ({
  name: 'bun',
  setup: ({ onResolve, onLoad }) =>
    plugin.setup({
      config: {},
      onResolve,
      onLoad: (which, load) => onLoad(which, ({ path }) => load({ path, loader: 'js' })),
    }),
});
