import { readFileSync } from 'node:fs';
import { withoutStack } from '../core/error.js';
import { PACKAGE_NAME } from '../core/names.js';
import { expandInRuntime, type Runtime } from '../runtimes/bun-runtime.js';
import { withDefault } from '../support/entry.js';
import { assertVersion } from '../support/versions.js';
import { expand } from '../transform/expand.js';
import { SCRIPT } from '../transform/read/language.js';
import { createFilter, type Filter } from './filter.js';
import type { Factory } from './options.js';
import { describeAsset, describeUnexpanded, importsPackage, PACKAGE_ID } from './unexpanded.js';

declare const Bun: { version: string; resolveSync(specifier: string, folder: string): string };

interface ResolveArguments {
  path: string;
  importer: string;
  resolveDir: string;
  with?: { type?: string };
}

interface Builder {
  config: object;
  onResolve(which: object, resolve: (found: ResolveArguments) => undefined): void;
  onLoad(which: object, load: (file: { path: string; loader: string }) => object | undefined): void;
}

/**
 * The plugin for `Bun.build`, and for Bun's runtime as a preload.
 *
 * @example
 * import fn from 'fn.macro/bun';
 * await Bun.build({ entrypoints: ['src/main.js'], plugins: [fn()] });
 */
const plugin: Factory<{ name: string; setup(build: unknown): void }> = withDefault(options => ({
  name: PACKAGE_NAME,
  // `Bun.plugin` passes no config.
  setup: (build: Builder | Runtime): void =>
    'config' in build && build.config
      ? expandInBuild(build, createFilter(options))
      : expandInRuntime(build as Runtime, createFilter(options)),
}));

function expandInBuild(build: Builder, accepts: Filter): void {
  assertVersion('bunBuild', Bun.version);
  build.onResolve({ filter: PACKAGE_ID }, ({ importer }) => {
    throw new Error(describeUnexpanded(importer, accepts));
  });
  // Only this hook is told of `with { type: 'text' }`.
  const texts = new Set<string>();
  build.onResolve({ filter: SCRIPT }, found => {
    const type = found.with?.type;
    if (type !== 'text' && type !== 'file') return;
    const path = Bun.resolveSync(found.path, found.resolveDir);
    texts.add(path);
    // `onLoad` could not tell this import from one of the same file as code.
    if (type === 'file' && importsPackage(readFileSync(path, 'utf8'), path))
      throw new Error(describeAsset(path, "Make it an entry point, import it with `type: 'text'`"));
  });
  build.onLoad({ filter: SCRIPT, namespace: 'file' }, ({ path, loader }) => {
    if (!accepts(path) || texts.has(path) || !/^[jt]sx?$/.test(loader)) return undefined;
    try {
      // Bun does not read a plugin's source map.
      const expansion = expand(readFileSync(path, 'utf8'), path);
      return expansion && { contents: expansion.code, loader };
    } catch (error) {
      throw withoutStack(error);
    }
  });
}

export { plugin as default, plugin as 'module.exports' };
