// How `init` and `remove` name paths and print lists.
import { relative } from 'node:path';
import { withSlashes } from '../../support/paths.js';

/** A path as messages show it. */
export function displayPath(path: string): string {
  return withSlashes(relative('', path)) || '.';
}

export function printList(heading: string, rows: string[]): void {
  if (rows.length > 0) console.log([heading, ...new Set(rows)].join('\n  '));
}
