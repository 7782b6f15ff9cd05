// Finds and loads the user's transformer.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tryResolve } from '../support/resolve.js';

export interface TransformOptions {
  config: { rootDir: string };
  configString: string;
  cacheFS: Map<string, string>;
  instrument: boolean;
  supportsStaticESM: boolean;
  transformerConfig: unknown;
}

/** Jest 27 also takes the code alone. */
export type TransformedSource = string | { code: string; map?: object | string | null };

type TransformerMethod<Result> = (code: string, path: string, context: TransformOptions) => Result;

export interface Transformer {
  canInstrument?: boolean | undefined;
  getCacheKey?: TransformerMethod<string>;
  getCacheKeyAsync?: TransformerMethod<Promise<string>>;
  process?: TransformerMethod<TransformedSource>;
  processAsync?: TransformerMethod<Promise<TransformedSource>>;
}

interface Exports extends Transformer {
  default?: Exports;
  createTransformer?(options: unknown): Transformer | Promise<Transformer>;
}

export interface Next {
  name: string;
  options: unknown;
  isAsyncOnly: boolean;
  getTransformer(rootDir: string): Transformer;
}

const EXAMPLE = "['fn.macro/jest', { transformer: 'ts-jest', options: {} }]";

/** Jest 27 and 28 cannot wait for a transformer, so this gives a promise only if theirs does. */
export function prepareNext(settings: unknown): Next | Promise<Next> {
  const { name, options } = readSettings(settings);

  function create(exports: Exports | undefined): Transformer | Promise<Transformer> | undefined {
    if (exports?.createTransformer) return exports.createTransformer(options);
    return exports?.default ? create(exports.default) : exports;
  }

  function load(path: string): Transformer | Promise<Transformer | undefined> | undefined {
    let exports;
    try {
      exports = createRequire(path)(path) as Exports;
    } catch {
      // It may have a top-level `await`. Any other error is thrown again here.
      return import(pathToFileURL(path).href).then(create);
    }
    return create(exports);
  }

  // Jest gives `rootDir` only along with a file, when it may be too late to wait for anything.
  // The working directory nearly always leads to the same module, so load that one now.
  const likelyPath = resolveTransformer(name, process.cwd());

  function finish(preloaded: Transformer | undefined): Next {
    function getTransformer(rootDir: string): Transformer {
      const path = resolveTransformer(name, rootDir);
      if (!path)
        fail(
          `the transformer "${name}" was not found from ${rootDir}. Install it, or fix its name.`,
        );
      const next = path === likelyPath ? preloaded : create(createRequire(path)(path) as Exports);
      if (next instanceof Promise)
        fail(`"${name}" starts asynchronously, so give \`transformer\` its absolute path.`);
      if (!next || !(next.process ?? next.processAsync))
        fail(
          `"${name}" is not a Jest transformer: it has no \`process\` or \`processAsync\`. Name one such as 'ts-jest' or '@swc/jest'.`,
        );
      return next;
    }
    const isAsyncOnly = Boolean(preloaded?.processAsync && !preloaded.process);
    return { name, options, isAsyncOnly, getTransformer };
  }

  const loaded = likelyPath === undefined ? undefined : load(likelyPath);
  return loaded instanceof Promise ? loaded.then(finish) : finish(loaded);
}

function readSettings(settings: unknown): { name: string; options: unknown } {
  const { transformer: name, options = {}, ...rest } = (settings ?? {}) as Record<string, unknown>;
  if (typeof name !== 'string' || name === '')
    fail(`\`transformer\` must name the one that compiles the files, as in ${EXAMPLE}.`);
  const [unknown] = Object.keys(rest);
  if (unknown) fail(`\`${unknown}\` is not an option. Those for "${name}" go in \`options\`.`);
  return { name, options };
}

function resolveTransformer(name: string, folder: string): string | undefined {
  return tryResolve(name.replace(/^<rootDir>/, '.'), join(folder, 'package.json'));
}

export function fail(message: string): never {
  throw new Error(`fn.macro/jest: ${message}`);
}
