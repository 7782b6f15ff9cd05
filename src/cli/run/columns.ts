// Maps the columns in the locations that a tool prints back to the user's own text.
import { existsSync } from 'node:fs';
import { normalize, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { locate, offsetAt } from '../../core/syntax/lines.js';
import { createMappingCache } from '../../mirror/expansion.js';
import { fromLatin1 } from '../../mirror/deliver/paths-in-text.js';
import type { Mirror } from '../../mirror/types.js';
import { ANY_SCRIPT } from '../../transform/read/language.js';
import { inferSpan } from '../../virtual/diagnostics.js';
import { toSourceSpan } from '../../virtual/mapping.js';
import { explainStray } from './strays.js';

const COLOUR = String.raw`(?:\x1b\[[\d;]*m)*`;
const EXTENSION = String.raw`\.(?:${ANY_SCRIPT}|vue|svelte|astro|html)`;
/** `file(line,col)` and `file:line:col`. */
const LOCATION = new RegExp(
  String.raw`(?<=${EXTENSION})(${COLOUR}[(:]${COLOUR})(\d+)(${COLOUR}[,:]${COLOUR})(\d+)`,
  'g',
);
/** ESLint prints a file's name once, and its locations below it. */
const HEADING = new RegExp(`${EXTENSION}${COLOUR}\\s*$`);
const LOCATION_UNDER_HEADING = new RegExp(
  String.raw`^(${COLOUR} +${COLOUR} *)(\d+)(${COLOUR}:${COLOUR})(\d+)(?=${COLOUR} )`,
);
const LONGEST_PATH = 500;

/** Returns a function to call with each line of one stream, in order. */
export function createColumnMapper(mirror: Mirror): (line: string) => string {
  const findFile = createMappingCache(mirror);
  let heading: string | undefined;
  /** Some tools print a message on the line below its location. */
  let lastPath: string | undefined;

  /** A path may hold spaces, so each possible start is tried, longest first. */
  function findPathAtEnd(before: string): string | undefined {
    const text = fromLatin1(stripVTControlCharacters(before.slice(-LONGEST_PATH)));
    const starts = [
      0,
      ...Array.from(
        text.matchAll(/file:\/\/|[\s([{'"`=,>]/g),
        ({ index, 0: mark }) => index + mark.length,
      ),
    ];
    const names = starts
      .map(start => text.slice(start))
      .flatMap(name => [name, name.replaceAll('%20', ' ')]);
    const found = names
      .map(name => resolve(name))
      .find(path => mirror.manifest.has(path) || existsSync(path));
    if (found) return found;
    // A script in another package of the workspace prints paths from its own folder.
    const ending = normalize(`/${names.at(-1)}`);
    const matches = [...mirror.manifest.keys()].filter(path => path.endsWith(ending));
    return matches.length === 1 ? matches[0] : undefined;
  }

  function mapColumn(path: string | undefined, line: string, column: string, text: string): string {
    lastPath = path;
    const file = path === undefined ? undefined : findFile(path);
    if (!file) return column;
    const start = offsetAt(file.text, { line: Number(line), column: Number(column) - 1 });
    const code = Number(/TS(\d+)/.exec(text)?.[1]);
    const mapped = locate(file.source, toSourceSpan(file, inferSpan(file, start, code)).start);
    return mapped.line === Number(line) ? String(mapped.column + 1) : column;
  }

  return text => {
    if (HEADING.test(text)) heading = findPathAtEnd(text.trimEnd());
    else if (text.trim() === '') heading = undefined;
    const rewrite =
      (path: (at: number) => string | undefined) =>
      (
        _: string,
        open: string,
        line: string,
        between: string,
        column: string,
        at: number,
      ): string =>
        open + line + between + mapColumn(path(at), line, column, text);
    const mapped = text
      .replace(
        LOCATION_UNDER_HEADING,
        rewrite(() => heading),
      )
      .replace(
        LOCATION,
        rewrite(at => findPathAtEnd(text.slice(0, at))),
      );
    return explainStray(mapped, lastPath);
  };
}
