import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expand } from '../transform/expand.js';
import { withInlineMap } from '../transform/inline-map.js';
import { IN_NODE_MODULES } from '../transform/read/language.js';

/** The expansion with its source map inline, or `code` itself. */
export function expandForNode(code: string, filename: string): string {
  const expansion = IN_NODE_MODULES.test(filename) ? undefined : expand(code, filename);
  return expansion ? withInlineMap(expansion, pathToFileURL(filename).href) : code;
}

export function expandLoaded(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { source } = loaded;
  if (!source || !url.startsWith('file:') || /json|wasm|addon/.test(loaded.format ?? ''))
    return loaded;
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source as Uint8Array);
  const expanded = expandForNode(code, fileURLToPath(url));
  return expanded === code ? loaded : { ...loaded, source: expanded };
}

/** The hook that `module.register` looks for. */
export const load: LoadHook = async (url, context, next) =>
  expandLoaded(url, await next(url, context));
