import type { Stats } from 'node:fs';
import { relative } from 'node:path';
import { stampOf, type Entry } from '../manifest.js';
import type { State } from '../state.js';
import type { Unmirror } from './paths-in-text.js';

/** One walk over the copy. */
export interface Pass {
  state: State;
  /** The tool has ended. */
  isFinal: boolean;
  unmirror: Unmirror;
  present: Set<string>;
  /** Files that stand where folders did. They wait for the deletions. */
  replacements: string[];
  /** A line for each of the user's files that was left as it is. */
  notes: string[];
}

export function leave(path: string, reason: string, { notes }: Pass): void {
  notes.push(`${relative('.', path)} was left as it is: ${reason}`);
}

/** The tool may have read the file before the save, unless it is the tool's own output. */
export function wasSaved(
  path: string,
  current: Stats | undefined,
  entry: Entry | undefined,
  state: State,
): boolean {
  if (state.savedByUser.has(path) && !state.madeByTool.has(path)) return true;
  if (entry?.kind === 'file')
    return entry.source !== stampOf(current) && !(entry.isFromTool && !current);
  return current !== undefined && current.ctimeMs >= state.startedAt;
}
