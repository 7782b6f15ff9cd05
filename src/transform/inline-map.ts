import { readFileSync } from 'node:fs';
import remapping from '@jridgewell/remapping';
import type { Expansion } from './expand.js';

// In two parts, or a tool that scans this file for the comment would take it for our own map.
const COMMENT = ['//#', 'sourceMappingURL='].join(' ');

/** The key that marks a map with no compiler between it and the user's file. */
export const LEADS_STRAIGHT_BACK = 'x_fn_macro';

/**
 * The code with its map in a last comment. `source` is what the map calls the file. If a compiler
 * wrote the code and left a map, the new one leads through it to that compiler's input.
 */
export function withInlineMap({ code, makeMap }: Expansion, source: string): string {
  let map: object = { ...makeMap(), sources: [source], [LEADS_STRAIGHT_BACK]: true };
  const at = code.lastIndexOf(COMMENT);
  const url = at < 0 ? undefined : /^([^\s'"`]+)\s*$/.exec(code.slice(at + COMMENT.length))?.[1];
  if (url !== undefined) {
    try {
      map = through(map, url, source);
    } catch {
      // The host may know where that map is. Lines keep their numbers, so it still holds for them.
      return code;
    }
  }
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  const body = url === undefined ? code : code.slice(0, at);
  return `${body}\n${COMMENT}data:application/json;base64,${encoded}\n`;
}

function through(map: object, url: string, source: string): object {
  const inline = /^data:[^,]*;base64,(.*)/.exec(url)?.[1];
  return remapping(JSON.stringify(map), (_, context) => {
    if (context.depth > 1) return null;
    if (inline) return Buffer.from(inline, 'base64').toString();
    // A map names its sources from its own folder.
    context.source = new URL(url, source).href;
    return readFileSync(new URL(context.source), 'utf8');
  });
}
