import { existsSync, readFileSync } from 'node:fs';
import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expand } from '../transform/expand.js';
import { withInlineMap } from '../transform/inline-map.js';
import { IN_NODE_MODULES, SCRIPT } from '../transform/read/language.js';
import { expandScript } from './expand-script.js';

/** The expansion with its source map inline, or `code` itself. */
export function expandForNode(code: string, filename: string): string {
  if (IN_NODE_MODULES.test(filename)) return code;
  try {
    const expansion = expandScript(code, filename, 'js');
    return expansion ? withInlineMap(expansion, pathToFileURL(filename).href) : code;
  } catch (error) {
    // Another hook may have compiled the code. A mistake is best shown in what the user wrote.
    if (SCRIPT.test(filename) && existsSync(filename))
      expand(readFileSync(filename, 'utf8'), filename);
    throw error;
  }
}

export function expandLoaded(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { source } = loaded;
  if (!source || !url.startsWith('file:') || /json|wasm|addon|text|bytes/.test(loaded.format ?? ''))
    return loaded;
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source as Uint8Array);
  const expanded = expandForNode(code, fileURLToPath(url));
  return expanded === code ? loaded : { ...loaded, source: expanded };
}

/** The hook that `module.register` looks for. */
export const load: LoadHook = async (url, context, next) =>
  expandLoaded(url, await next(url, context));
