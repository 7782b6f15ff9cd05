import { withoutStack } from '../core/error.js';
import { PACKAGE_NAME } from '../core/names.js';
import { expand } from '../transform/expand.js';
import { withDefault } from './options.js';

interface LoaderContext {
  resource: string;
  sourceMap?: boolean;
  loaders?: { path?: string }[];
  _module?: { type?: string };
  callback(error: Error | null, code?: string | Uint8Array, map?: unknown, meta?: unknown): void;
}

/** A webpack-style loader, which is what Turbopack runs. It belongs before any other loader. */
function load(
  this: LoaderContext,
  content: string | Uint8Array,
  inputMap?: unknown,
  meta?: unknown,
): void {
  let expansion;
  try {
    if ((content as Buffer).includes(PACKAGE_NAME) && !isWantedAsText(this))
      expansion = expand(content.toString().replace(/^\uFEFF/, ''), this.resource);
  } catch (error) {
    throw withoutStack(error);
  }
  if (!expansion) return this.callback(null, content, inputMap, meta);
  // Lines keep their numbers, so an earlier loader's map still holds for them.
  const map = inputMap ?? (this.sourceMap === false ? undefined : expansion.makeMap());
  this.callback(null, expansion.code, map);
}

/** Any other asset is a script that is shipped to be run. */
function isWantedAsText({ _module, loaders = [] }: LoaderContext): boolean {
  const isText = /^asset\/(?:source|bytes)$/.test(_module?.type ?? '');
  return isText || loaders.some(({ path = '' }) => /[\\/]raw-loader[\\/]/.test(path));
}

// As bytes, a file that is not ours passes untouched.
const loader: typeof load & { raw: boolean } = withDefault(Object.assign(load, { raw: true }));

export { loader as default, loader as 'module.exports' };
export const raw = true;
