import { readFileSync } from 'node:fs';
import { loadRemapping } from '../support/libraries.js';
import type { Expansion } from './expand.js';

// Split in two, or tools that scan this file would mistake it for a source map comment.
const COMMENT = ['//#', 'sourceMappingURL='].join(' ');

/** Marks a map that points directly at the user's file, with no compiler in between. */
export const DIRECT_MAP_KEY = 'x_fn_macro';

/**
 * Appends the source map as a comment. `source` is the file's name in the map. If the code already
 * ends in another compiler's map, the two are composed.
 */
export function withInlineMap({ code, makeMap }: Expansion, source: string): string {
  let map: object = { ...makeMap(), sources: [source], [DIRECT_MAP_KEY]: true };
  const at = code.lastIndexOf(COMMENT);
  const url = at < 0 ? undefined : /^([^\s'"`]+)\s*$/.exec(code.slice(at + COMMENT.length))?.[1];
  if (url !== undefined) {
    try {
      map = composeMaps(map, url, source);
    } catch {
      // The other map is unreadable here, but the host may find it. Its line numbers are still right.
      return code;
    }
  }
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  const body = url === undefined ? code : code.slice(0, at);
  return `${body}\n${COMMENT}data:application/json;base64,${encoded}\n`;
}

function composeMaps(map: object, url: string, source: string): object {
  const inline = /^data:[^,]*;base64,(.*)/.exec(url)?.[1];
  return loadRemapping()(JSON.stringify(map), (_, context) => {
    if (context.depth > 1) return null;
    if (inline) return Buffer.from(inline, 'base64').toString();
    // A map's sources are relative to the map itself.
    context.source = new URL(url, source).href;
    return readFileSync(new URL(context.source), 'utf8');
  });
}
