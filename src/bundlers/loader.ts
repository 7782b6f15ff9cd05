import { MacroError, withoutStack } from '../core/error.js';
import { transform } from '../transform/index.js';
import { withDefault } from './options.js';

interface LoaderContext {
  resource: string;
  callback(error: Error | null, code?: string, map?: unknown): void;
}

/** A webpack-style loader, which is what Turbopack runs. It belongs before any other loader. */
const loader = withDefault(function (this: LoaderContext, code: string, inputMap?: unknown): void {
  let result;
  try {
    result = transform(code, { filename: this.resource });
  } catch (error) {
    throw error instanceof MacroError ? withoutStack(error) : error;
  }
  // Lines keep their numbers, so an earlier loader's map still holds for them.
  this.callback(null, result?.code ?? code, inputMap ?? result?.map);
});

export { loader as default, loader as 'module.exports' };
