import type { Manifest } from './manifest.js';
import { Place } from './place.js';

/** `tsc` is `run` for a TypeScript compiler. Each has a copy of its own. */
export type Purpose = 'run' | 'tsc' | 'check';

/** What the passes of one run share. */
export interface State {
  place: Place;
  purpose: Purpose;
  root: string;
  /** More places to copy, which the command names. */
  named: string[];
  manifest: Manifest;
  /** The folders that are copied with all that they hold. */
  folders: Set<string>;
  startedAt: number;
  /** The files with mistakes, or in a language that cannot be expanded, and what to say of each. */
  mistakes: Map<string, string[]>;
  unreadable: Map<string, string[]>;
  /** The files that the user saved, and the output that the tool made, while it ran. */
  savedByUser: Set<string>;
  madeByTool: Set<string>;
  /** The tool has changed the copy, so the manifest must be saved again. */
  hasToolWritten: boolean;
}
