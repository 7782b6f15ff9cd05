// Edits a list of strings in bunfig.toml line by line, so that the rest of the file keeps its bytes.
import { Uncertain } from './read.js';
import { lineEnd } from './write.js';

const HEADER = /^\s*\[+([^\]"']+)\]+\s*(?:#.*)?$/;

interface Location {
  lines: string[];
  /** The line of the table's header. It is -1 for the top level, and missing if there is no such table. */
  header: number | undefined;
  /** The line that sets the key, or -1. */
  at: number;
  /** What follows the `=` on that line. */
  value: string;
}

function locate(text: string, table: string, key: string): Location {
  const lines = text.split(lineEnd(text));
  const found = lines.findIndex(line => HEADER.exec(line)?.[1]?.trim() === table);
  if (table && found < 0) return { lines, header: undefined, at: -1, value: '' };
  const next = lines.findIndex((line, index) => index > found && HEADER.test(line));
  const at = lines.findIndex(
    (line, index) =>
      index > found && (next < 0 || index < next) && line.split('=')[0]?.trim() === key,
  );
  return { lines, header: found, at, value: lines[at]?.split('=').slice(1).join('=') ?? '' };
}

export function readTomlList(text: string, table: string, key: string): string[] {
  const { lines, at, value } = locate(text, table, key);
  const rest = at < 0 ? '' : [value, ...lines.slice(at + 1)].join('\n');
  const list = /^\s*(?:\[[^\]]*|.*)/.exec(rest)?.[0] ?? '';
  return Array.from(list.matchAll(/#.*|["']([^"']+)["']/g)).flatMap(([, item]) => item ?? []);
}

/** The item goes first, which is where a preload must be to see the others load. */
export function addToTomlList(text: string, table: string, key: string, item: string): string {
  const { lines, header, at, value } = locate(text, table, key);
  const line = `${key} = ["${item}"]`;
  const end = lines.at(-1) === '' ? lines.length - 1 : lines.length;
  if (at >= 0) {
    if (!value.trimStart().startsWith('[')) throw new Uncertain(`\`${key}\` is not a list`);
    lines[at] = lines[at]?.replace('[', `["${item}", `) ?? '';
  } else if (header !== undefined) lines.splice(header + 1, 0, line);
  else if (lines.some(each => each.split(/[.=]/)[0]?.trim() === table.split('.')[0]))
    throw new Uncertain(`\`${table}\` is not a plain table`);
  else lines.splice(end, 0, ...(end > 0 ? [''] : []), `[${table}]`, line);
  return lines.join(lineEnd(text));
}

/** The inverse of `addToTomlList`. */
export function removeFromTomlList(text: string, table: string, key: string, item: string): string {
  const { lines, header = -1, at, value } = locate(text, table, key);
  const quoted = text.includes(`"${item}"`) ? `"${item}"` : `'${item}'`;
  const holder = lines.findIndex((line, index) => index >= at && line.includes(quoted));
  if (at < 0 || holder < 0) return text;

  if ([quoted, `[${quoted}]`].includes(value.trim())) {
    const rest = lines.slice(at + 1).find(line => line.trim() !== '');
    const isTableEmpty =
      table !== '' && header === at - 1 && (rest === undefined || HEADER.test(rest));
    const start = isTableEmpty ? header - (lines[header - 1] === '' ? 1 : 0) : at;
    lines.splice(start, at + 1 - start);
  } else {
    const line = lines[holder] ?? '';
    const form = [`${quoted}, `, `${quoted},`, `, ${quoted}`].find(each => line.includes(each));
    const left = line.replace(form ?? quoted, '');
    lines.splice(holder, 1, ...(left.trim() === '' ? [] : [left]));
  }
  return lines.join(lineEnd(text));
}
