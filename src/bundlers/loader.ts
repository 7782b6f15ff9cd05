import { withoutStack } from '../core/error.js';
import { PACKAGE_NAME } from '../core/names.js';
import { withDefault } from '../support/entry.js';
import { expand } from '../transform/expand.js';

interface LoaderContext {
  resource: string;
  sourceMap?: boolean;
  loaders?: { path?: string }[];
  _module?: { type?: string };
  callback(error: Error | null, code?: string | Uint8Array, map?: unknown, meta?: unknown): void;
}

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

/**
 * A webpack-style loader, for Turbopack. It must run before any other loader.
 * It takes bytes, so that a file with no calls passes through untouched.
 *
 * @example
 * export default { turbopack: { rules: { '*.ts': { loaders: ['fn.macro/loader'] } } } };
 */
const loader: typeof load & { raw: boolean } = withDefault(Object.assign(load, { raw: true }));

export { loader as default, loader as 'module.exports' };
export const raw = true;
