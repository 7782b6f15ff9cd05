// The next transformer's source map points at the expansion. This makes it point at the user's text.
import { basename } from 'node:path';
import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import type { Expansion, SourceMap } from '../transform/expand.js';
import type { TransformedSource } from './jest-next.js';

const INLINE_MAP =
  /(?<=^\/\/# source[M]appingURL=data:application\/json;[^,\n]*,)\S+(?=\s*$(?![^]))/m;

/** Jest reads `map` for some jobs and the last comment for others, so both are redone. */
export function mapBack(
  output: TransformedSource,
  expansion: Expansion | undefined,
): TransformedSource {
  const { code, map } = typeof output === 'string' ? { code: output, map: null } : { ...output };
  // Jest has its own message for a result of the wrong shape.
  if (!expansion || typeof code !== 'string') return output;
  const ours = expansion.makeMap();
  const redo = (json: string): string => JSON.stringify(chain(JSON.parse(json) as SourceMap, ours));
  return {
    code: code.replace(INLINE_MAP, data =>
      Buffer.from(redo(Buffer.from(data, 'base64').toString())).toString('base64'),
    ),
    map: map ? redo(typeof map === 'string' ? map : JSON.stringify(map)) : null,
  };
}

/** Lines keep their numbers, so only columns move. */
function chain(theirs: SourceMap, ours: SourceMap): object {
  const name = basename(ours.sources[0] ?? '');
  const isOurs = theirs.sources.map(source => basename(source ?? '') === name);
  const origins = decode(ours.mappings);
  const lines = decode(theirs.mappings);
  for (const segment of lines.flat()) {
    if (segment.length === 1 || !isOurs[segment[1]]) continue;
    segment[3] = writtenColumn(origins[segment[2]] ?? [], segment[3]);
  }
  return {
    ...theirs,
    sourcesContent: isOurs.map(
      (is, i) => (is ? ours.sourcesContent[0] : theirs.sourcesContent?.[i]) ?? null,
    ),
    mappings: encode(lines),
  };
}

function writtenColumn(line: SourceMapSegment[], column: number): number {
  // Our map has a segment for nearly every column, and never more than one.
  let index = Math.min(column, line.length - 1);
  while ((line[index]?.[0] ?? 0) > column) index--;
  const [start = 0, , , origin] = line[index] ?? [];
  if (origin === undefined) return column;
  // A range that ends with its line ends one column past the last segment.
  return index === line.length - 1 ? origin + column - start : origin;
}
