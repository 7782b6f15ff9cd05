import type { Fix } from '../eslint-api.js';

/** A report, as a processor gets it. Lines and columns count from 1. */
export interface Message {
  ruleId: string | null;
  severity: number;
  message: string;
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
  fatal?: boolean;
  fix?: Fix;
  suggestions?: { fix: Fix }[];
  /** Present if a comment has disabled it. */
  suppressions?: object[];
}

/** ESLint 9 takes `fix: undefined` for a fix, so the keys must go. */
export function withoutEdits(message: Message): Message {
  const copy = { ...message };
  delete copy.fix;
  delete copy.suggestions;
  return copy;
}

export function byPlace(a: Pick<Message, 'line' | 'column'>, b: typeof a): number {
  return a.line - b.line || a.column - b.column;
}
