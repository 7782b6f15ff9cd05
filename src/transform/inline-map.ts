import type { Expansion } from './expand.js';

// In two parts, or a tool that scans this file for the comment would take it for our own map.
const COMMENT = ['//#', 'sourceMappingURL='].join(' ');

/** The code with its map in a last comment. `source` is what the map calls the file. */
export function withInlineMap({ code, makeMap }: Expansion, source: string): string {
  // Lines keep their numbers, so the map of an already compiled file still holds for them.
  if (code.includes(`\n${COMMENT}`)) return code;
  const encoded = Buffer.from(JSON.stringify({ ...makeMap(), sources: [source] })).toString(
    'base64',
  );
  return `${code}\n${COMMENT}data:application/json;base64,${encoded}\n`;
}
