import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { transform } from '../transform/index.js';
import { IN_NODE_MODULES } from '../transform/read/language.js';

/** The expansion with its source map inline, or `code` itself. */
export function expandForNode(code: string, filename: string): string {
  const result = IN_NODE_MODULES.test(filename) ? null : transform(code, { filename });
  if (!result) return code;
  // Lines keep their numbers, so the map of an already compiled file still holds for them.
  if (/^\/\/# sourceMappingURL=/m.test(code)) return result.code;

  const map = { ...result.map, sources: [pathToFileURL(filename).href] };
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  return `${result.code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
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
