// The next transformer's source map leads to the expansion. This takes it on to the user's text.
import { basename } from 'node:path';
import { SourceMap as Encoder, type SourceMapSegment } from 'magic-string';
import type { Expansion, SourceMap } from '../transform/expand.js';
import type { Output } from './jest-next.js';

const INLINE_MAP =
  /(?<=^\/\/# source[M]appingURL=data:application\/json;[^,\n]*,)\S+(?=\s*$(?![^]))/m;
const BASE_64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Jest reads `map` for some jobs and the last comment for others, so both are redone. */
export function mapBack(output: Output, expansion: Expansion | undefined): Output {
  // Jest has its own message for a result of the wrong shape.
  if (!expansion || typeof output?.code !== 'string') return output;
  const ours = expansion.makeMap();
  const redo = (json: string): string => JSON.stringify(chain(JSON.parse(json) as SourceMap, ours));
  const { code, map } = output;
  return {
    code: code.replace(INLINE_MAP, data =>
      Buffer.from(redo(Buffer.from(data, 'base64').toString())).toString('base64'),
    ),
    map: map ? redo(typeof map === 'string' ? map : JSON.stringify(map)) : null,
  };
}

/** Lines keep their numbers, so only columns move. */
function chain(theirs: SourceMap, ours: SourceMap): SourceMap {
  const name = basename(ours.sources[0]!);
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
      (is, i) => (is ? ours.sourcesContent[0] : theirs.sourcesContent?.[i])!,
    ),
    mappings: new Encoder({ sources: [], names: [], mappings: lines }).mappings,
  };
}

function writtenColumn(line: SourceMapSegment[], column: number): number {
  // Our map has a segment for nearly every column, and never more than one.
  let index = Math.min(column, line.length - 1);
  while (index >= 0 && line[index]![0] > column) index--;
  const origin = line[index]?.[3];
  if (origin === undefined) return column;
  // What ends with its line lies one past the last segment.
  return index === line.length - 1 ? origin + column - line[index]![0] : origin;
}

function decode(mappings: string): SourceMapSegment[][] {
  const fields = [0, 0, 0, 0, 0];
  return mappings.split(';').map(line => {
    fields[0] = 0;
    const segments = line.split(',').filter(Boolean);
    return segments.map(
      text => numbersIn(text).map((n, i) => (fields[i]! += n)) as SourceMapSegment,
    );
  });
}

/** Base 64 VLQ: five bits to a digit, a sixth for "more", and the sign lowest. */
function numbersIn(text: string): number[] {
  const numbers: number[] = [];
  let [value, shift] = [0, 0];
  for (const character of text) {
    const digit = BASE_64.indexOf(character);
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(value & 1 ? -(value >>> 1) : value >>> 1);
    [value, shift] = [0, 0];
  }
  return numbers;
}
