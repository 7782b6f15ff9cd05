import type { UnpluginContext, UnpluginContextMeta, UnpluginOptions } from 'unplugin';
import { codeFrame, MacroError, withoutStack } from '../core/error.js';
import { PACKAGE_NAME } from '../core/names.js';
import { transform, type TransformResult } from '../transform/index.js';
import {
  IN_NODE_MODULES,
  MENTIONS_PACKAGE,
  SUPPORTED_ID,
  withoutQuery,
} from '../transform/read/language.js';
import type { Options } from './options.js';

/** An import such as `./a.js?raw` asks for the file's text as it was written. */
const RAW_QUERY = /[?&]raw\b/;

export function definePlugin(
  { include = SUPPORTED_ID, exclude = IN_NODE_MODULES }: Options = {},
  { framework }: UnpluginContextMeta,
): UnpluginOptions {
  const hook = {
    // Rollup and Vite read this: it puts us ahead of other `pre` plugins, whatever the list's order.
    order: 'pre',
    filter: { id: { include, exclude }, code: MENTIONS_PACKAGE },
    handler(this: UnpluginContext, code: string, id: string): TransformResult | null {
      if (RAW_QUERY.test(id.slice(withoutQuery(id).length))) return null;
      try {
        return transform(code, { filename: id });
      } catch (error) {
        if (!(error instanceof MacroError)) throw error;
        report(error, this, framework, code, withoutQuery(id));
        return null;
      }
    },
  };
  return { name: PACKAGE_NAME, enforce: 'pre', transform: hook };
}

function report(
  error: MacroError,
  context: UnpluginContext,
  framework: UnpluginContextMeta['framework'],
  code: string,
  file: string,
): void {
  const loc = { ...error.loc, file };
  if (framework === 'esbuild') {
    context.error({ id: error.code, message: `${error.reason}\n\n${codeFrame(code, loc)}`, loc });
  } else if (framework === 'webpack' || framework === 'rspack' || framework === 'bun') {
    throw withoutStack(error);
  } else {
    // These print the frame from its own field.
    error.message = error.message.split('\n', 1)[0]!;
    throw Object.assign(withoutStack(error), { id: file, loc, frame: codeFrame(code, loc) });
  }
}
