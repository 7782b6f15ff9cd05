// ESLint keeps one processor for each file, and the last config wins. So ours must wrap the others.
import type { Linter } from 'eslint';
import { createProcessor, isOurProcessor, unwrapProcessor } from './processor/processor.js';

type EslintConfig = Linter.Config;

/** `defaults` come first, so that the user's configs can override their rules. */
export function compose(
  input: unknown[],
  defaults: EslintConfig[],
): EslintConfig[] | Promise<EslintConfig[]> {
  const items = input.flat(Infinity);
  // Some shared configs, such as Nuxt's, are promises.
  if (items.some(isThenable)) return Promise.all(items).then(all => compose(all, defaults));

  const configs = [...defaults, ...items.map(checkConfig)];
  const isLayoutRule = (ruleId: string): boolean => {
    const [plugin, name] = splitId(ruleId);
    return configs.some(({ plugins }) => plugins?.[plugin]?.rules?.[name]?.meta?.type === 'layout');
  };

  return configs.map((config, index) => {
    const { processor, ...rest } = config;
    if (!processor) return config;
    const found =
      typeof processor === 'string' ? findProcessor(processor, configs, index) : processor;
    // ESLint has its own message for a processor that does not exist.
    if (!found) return config;
    const inner = unwrapProcessor(found);
    // `configs.expanded` and the like would replace the processors before them.
    if (isOurProcessor(found) && !inner && index >= defaults.length) return rest;
    return { ...rest, processor: createProcessor(inner, isLayoutRule) };
  });
}

function isThenable(value: unknown): boolean {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

function checkConfig(item: unknown): EslintConfig {
  if (typeof item === 'function' || !item)
    throw new TypeError(
      `fn.compose() was given ${item ? 'a function' : String(item)} as a config. Pass it the config objects that ESLint would get.`,
    );
  if (typeof item === 'object' && 'extends' in item)
    throw new TypeError(
      'fn.compose() cannot read a config that has `extends`. Call it on the result of defineConfig(): fn.compose(defineConfig(...)).',
    );
  return item;
}

/** Configs for different files may give one name to different plugins, so the nearest counts. */
function findProcessor(
  id: string,
  configs: EslintConfig[],
  index: number,
): Linter.Processor | undefined {
  const slash = id.lastIndexOf('/');
  const [plugin, name] = [id.slice(0, slash), id.slice(slash + 1)];
  return [...configs.slice(0, index + 1).reverse(), ...configs]
    .map(({ plugins }) => plugins?.[plugin]?.processors?.[name])
    .find(Boolean);
}

/** As in ESLint, a rule's name may hold a slash unless its plugin has a scope. */
function splitId(ruleId: string): [plugin: string, name: string] {
  const slash = ruleId.startsWith('@') ? ruleId.lastIndexOf('/') : ruleId.indexOf('/');
  return [ruleId.slice(0, Math.max(slash, 0)), ruleId.slice(slash + 1)];
}
