// How `init` and `remove` name paths and print lists.
import { relative } from 'node:path';
import { withSlashes } from '../../support/paths.js';

export interface Finding {
  state: 'changed' | 'set up' | 'by hand' | 'unknown' | 'note';
  text: string;
  /** The tool and the file that it is about. */
  item?: string;
  /** For a manual step: the file that did not take the edit, and why. */
  refusal?: { file: string; reason: string };
  /** Set if the same command has a manual step too. */
  isPartial?: boolean;
}

/** A path as messages show it. */
export function displayPath(path: string): string {
  return withSlashes(relative('', path)) || '.';
}

/** A path as a word of a command that the user is told to run. */
export function quotePath(file: string): string {
  const path = displayPath(file);
  return /^[\w./@][\w./@-]*$/.test(path) ? path : `'./${path.replaceAll("'", "'\\''")}'`;
}

/** The rows under one of `init`'s headings. A manual step outranks a change, and a change what was there. */
export function listFindings(findings: Finding[], state: Finding['state']): string[] {
  const isAlso = ({ item }: Finding, ...states: Finding['state'][]): boolean =>
    !!item && findings.some(each => each.item === item && states.includes(each.state));
  const isOutranked = (finding: Finding): boolean =>
    state === 'set up'
      ? finding.isPartial || isAlso(finding, 'by hand', 'changed')
      : state === 'changed' && isAlso(finding, 'by hand');

  return findings
    .filter(each => each.state === state && !isOutranked(each))
    .map(finding => {
      const { text, refusal } = finding;
      if (!refusal) return text;
      const outcome = isAlso(finding, 'changed', 'set up')
        ? 'is set up only in part'
        : 'was not edited';
      return `${text} (${displayPath(refusal.file)} ${outcome}: ${refusal.reason}.)`;
    });
}

export function printList(heading: string, rows: string[]): void {
  if (rows.length > 0) console.log([heading, ...new Set(rows)].join('\n  '));
}
