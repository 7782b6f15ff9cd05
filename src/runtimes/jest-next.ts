// Finds and loads the user's transformer.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

export interface Context {
  config: { rootDir: string };
  configString: string;
  cacheFS: Map<string, string>;
  instrument: boolean;
  supportsStaticESM: boolean;
  transformerConfig: unknown;
}

export interface Output {
  code: string;
  map?: object | string | null;
}

type Step<Result> = (code: string, path: string, context: Context) => Result;

export interface Transformer {
  canInstrument?: boolean | undefined;
  getCacheKey?: Step<string>;
  getCacheKeyAsync?: Step<Promise<string>>;
  process?: Step<Output>;
  processAsync?: Step<Promise<Output>>;
}

interface Exports extends Transformer {
  default?: Exports;
  createTransformer?(options: unknown): Transformer | Promise<Transformer>;
}

interface Next {
  name: string;
  options: unknown;
  isAsyncOnly: boolean;
  nextFor(rootDir: string): Transformer;
}

const EXAMPLE = "['fn.macro/jest', { transformer: 'ts-jest', options: {} }]";

export async function prepareNext(settings: unknown): Promise<Next> {
  const { transformer: name, options = {}, ...rest } = (settings ?? {}) as Record<string, unknown>;
  if (typeof name !== 'string' || name === '')
    fail(`\`transformer\` must name the one that compiles the files, as in ${EXAMPLE}.`);
  const [unknown] = Object.keys(rest);
  if (unknown) fail(`\`${unknown}\` is not an option. Those for "${name}" go in \`options\`.`);

  function create(exports: Exports | undefined): Transformer | Promise<Transformer> | undefined {
    if (exports?.createTransformer) return exports.createTransformer(options);
    return exports?.default ? create(exports.default) : exports;
  }

  // Jest names the project's folder only along with a file, when it may be too late to wait for
  // anything. The working directory nearly always leads to the same module.
  const likely = find(name, process.cwd());
  const ready = likely ? await create(await load(likely)) : undefined;

  function nextFor(rootDir: string): Transformer {
    const path = find(name as string, rootDir);
    if (!path)
      fail(`the transformer "${name}" was not found from ${rootDir}. Install it, or fix its name.`);
    const next = path === likely ? ready : create(createRequire(path)(path) as Exports);
    if (next instanceof Promise)
      fail(`"${name}" starts asynchronously, so give \`transformer\` its absolute path.`);
    if (!next || !(next.process ?? next.processAsync))
      fail(`"${name}" is not a Jest transformer: it has no \`process\` or \`processAsync\`.`);
    return next;
  }
  return { name, options, nextFor, isAsyncOnly: !!ready?.processAsync && !ready.process };
}

function find(name: string, folder: string): string | undefined {
  try {
    return createRequire(join(folder, 'package.json')).resolve(name.replace(/^<rootDir>/, '.'));
  } catch {
    return undefined;
  }
}

function load(path: string): Promise<Exports> {
  return import(pathToFileURL(path).href) as Promise<Exports>;
}

function fail(message: string): never {
  throw new Error(`fn.macro/jest: ${message}`);
}
