// A change that was not delivered, whether by decision or because the disk said no.
import { hasCode, isSystemError } from '../../support/errors.js';
import type { Held } from '../decide.js';
import { explain } from '../reasons.js';
import type { Change } from '../types.js';
import { TargetChanged } from './writer.js';

export interface Failure {
  change: Change;
  reason: string;
  /** Another process was changing the file, so a later try may succeed. */
  isRace?: boolean;
  /** For each file of a database, the path of its main file. */
  database?: string;
}

export function failureOfDecision({ change, reason, cause = change }: Held): Failure {
  return { change, reason: explain(reason, cause), isRace: reason === 'busy' };
}

/** Any other error is a bug of ours, and is thrown again. */
export function failureOfError(change: Change, error: unknown): Failure {
  if (isRace(error)) return { change, reason: explain('busy', change), isRace: true };
  if (isSystemError(error)) return { change, reason: `${error.message}.` };
  throw error;
}

export function isRace(error: unknown): boolean {
  return error instanceof TargetChanged || hasCode(error, 'ENOENT', 'ENOTEMPTY', 'EEXIST');
}
