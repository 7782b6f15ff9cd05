// V8 reports coverage as offsets in the expanded code. Node's test runner either applies them to the
// file as written, or maps them too coarsely. So rewrite them before any reporter reads them.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { findSourceMap, type SourceMap, type SourceMapping } from 'node:module';
import { join } from 'node:path';
import { takeCoverage } from 'node:v8';
import { threadId } from 'node:worker_threads';
import { DIRECT_MAP_KEY } from '../transform/inline-map.js';

interface Coverage {
  result: { url: string; functions: { ranges: { startOffset: number; endOffset: number }[] }[] }[];
  'source-map-cache'?: Record<string, unknown>;
}

export function mapCoverageBack(folder: string): void {
  takeCoverage();
  const ownReport = new RegExp(`^coverage-${process.pid}-\\d+-${threadId}\\.json$`);
  for (const name of readdirSync(folder).filter(each => ownReport.test(each))) {
    const coverage = JSON.parse(readFileSync(join(folder, name), 'utf8')) as Coverage;
    const maps = coverage['source-map-cache'] ?? {};
    for (const { url, functions } of coverage.result) {
      const map = url in maps ? findSourceMap(url) : undefined;
      if (!map || !(DIRECT_MAP_KEY in map.payload)) continue;
      const written = createOffsetMapper(map);
      for (const range of functions.flatMap(({ ranges }) => ranges)) {
        range.startOffset = written(range.startOffset);
        range.endOffset = written(range.endOffset);
      }
      delete maps[url];
    }
    writeFileSync(join(folder, name), JSON.stringify(coverage));
  }
}

/** Lines keep their numbers, so only columns are looked up. */
function createOffsetMapper(map: SourceMap): (offset: number) => number {
  const [source = ''] = map.payload.sourcesContent;
  const { lineLengths } = map as SourceMap & { lineLengths: number[] };
  const expanded = lineStarts(lineLengths);
  const written = lineStarts(source.split(/[\n\u2028\u2029]/).map(line => line.length));
  return offset => {
    const line = expanded.findLastIndex(start => start <= offset);
    const [start, nextStart] = [written[line], written[line + 1]];
    if (start === undefined || nextStart === undefined) return source.length;
    const column = offset - (expanded[line] ?? 0);
    if (column === 0) return start;
    if (column === lineLengths[line]) return nextStart - 1;
    const entry: Partial<SourceMapping> = map.findEntry(line, column);
    return start + (entry.originalLine === line ? (entry.originalColumn ?? column) : column);
  };
}

/** The offset of each line, and of the one after the last. */
function lineStarts(lengths: number[]): number[] {
  let start = 0;
  return [0, ...lengths.map(length => (start += length + 1))];
}
