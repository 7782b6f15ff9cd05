import { createHash } from 'node:crypto';
import { withoutStack } from '../core/error.js';
import { withDefault } from '../support/entry.js';
import { buildVersion } from '../support/package-version.js';
import { expand, type Expansion } from '../transform/expand.js';
import { ExpandedFiles } from './jest-files.js';
import { mapBack } from './jest-maps.js';
import {
  fail,
  prepareNext,
  type TransformOptions,
  type Next,
  type Transformer,
} from './jest-next.js';

const VERSION = buildVersion();

function createTransformer(settings: unknown): Transformer | Promise<Transformer> {
  const next = prepareNext(settings);
  return next instanceof Promise ? next.then(wrapTransformer) : wrapTransformer(next);
}

function wrapTransformer({ getTransformer, options, name, isAsyncOnly }: Next): Transformer {
  let next: Transformer | undefined;

  function delegate(context: TransformOptions): [Transformer, TransformOptions] {
    next ??= getTransformer(context.config.rootDir);
    const cacheFS = new ExpandedFiles(context.cacheFS);
    return [next, { ...context, cacheFS, transformerConfig: options }];
  }

  const ours: Transformer = {
    // Jest asks after it has had a file processed.
    get canInstrument() {
      return next?.canInstrument;
    },
    // The text and our build decide the expansion, so a key is made without it.
    getCacheKey(code, path, context) {
      const [transformer, theirs] = delegate(context);
      return cacheKey(code, path, context, transformer.getCacheKey?.(code, path, theirs));
    },
    async getCacheKeyAsync(code, path, context) {
      const [transformer, theirs] = delegate(context);
      const getKey = (transformer.getCacheKeyAsync ?? transformer.getCacheKey)?.bind(transformer);
      return cacheKey(code, path, context, await getKey?.(code, path, theirs));
    },
    process(code, path, context) {
      const [transformer, theirs] = delegate(context);
      if (!transformer.process)
        fail(`"${name}" is asynchronous, so give \`transformer\` its absolute path.`);
      const expansion = expandForJest(code, path);
      return mapBack(transformer.process(expansion?.code ?? code, path, theirs), expansion);
    },
    async processAsync(code, path, context) {
      const [transformer, theirs] = delegate(context);
      const expansion = expandForJest(code, path);
      const compile = (transformer.processAsync ?? transformer.process)?.bind(transformer);
      if (!compile) fail(`"${name}" has no \`process\` or \`processAsync\`.`);
      return mapBack(await compile(expansion?.code ?? code, path, theirs), expansion);
    },
  };
  // Jest never waits for a transformer that has `process`.
  if (isAsyncOnly) delete ours.process;
  return ours;
}

/** Holds all that Jest's own key would, since the next transformer may have none. */
function cacheKey(code: string, path: string, context: TransformOptions, theirs?: string): string {
  const { configString, instrument, supportsStaticESM } = context;
  const parts = [VERSION, theirs, code, path, configString, instrument, supportsStaticESM];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}

function expandForJest(code: string, path: string): Expansion | undefined {
  try {
    return expand(code, path);
  } catch (error) {
    throw withoutStack(error);
  }
}

/**
 * A Jest transformer that expands each file and passes it to the one that compiles it.
 *
 * @example
 * export default {
 *   transform: { '\\.ts$': ['fn.macro/jest', { transformer: 'ts-jest', options: {} }] },
 * };
 */
const factory: { createTransformer(settings: unknown): object | Promise<object> } = withDefault({
  createTransformer,
});

export { factory as default, factory as 'module.exports' };
