// Changes several files, all or none, for `init`, `remove` and `expand --write`.
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { resolveRealPath, withSlashes } from './paths.js';
import {
  backUp,
  discard,
  moveIntoPlace,
  removeFile,
  stageFile,
  TargetChanged,
} from './replace-file.js';
import { UsageError } from './usage-error.js';

/** A missing `before` creates the file, and a missing `after` deletes it. */
export interface FileChange {
  before: Buffer | undefined;
  after: Buffer | undefined;
}

interface Step extends FileChange {
  path: string;
  staged?: string;
  /** The old file keeps this second name until all steps are done. */
  backup?: string;
  isDone?: boolean;
}

export function readIfPresent(path: string): Buffer | undefined {
  return existsSync(path) && statSync(path).isFile() ? readFileSync(path) : undefined;
}

export function isSame(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}

/** Makes the changes in their order. No file changes until the new contents of all are on disk. */
export function writeAllOrNone(changes: Map<string, FileChange>): void {
  // Renaming onto a link would replace the link itself.
  const steps: Step[] = [...changes].map(([path, { before, after }]) => ({
    path: resolveRealPath(path),
    before,
    after,
  }));
  for (const phase of [prepare, commit]) {
    for (const step of steps) {
      try {
        phase(step);
      } catch (error) {
        const problems = steps.flatMap(rollBack);
        throw new UsageError(describeFailure(step, error as Error, problems));
      }
    }
  }
  for (const { backup } of steps) if (backup) discard(backup);
}

function prepare(step: Step): void {
  const { path, before, after } = step;
  assertHolds(path, before);
  if (before) step.backup = backUp(path);
  if (!after) return;
  mkdirSync(dirname(path), { recursive: true });
  const mode = before && statSync(path).mode;
  step.staged = stageFile(path, { contents: after, mode, flush: true });
}

function commit(step: Step): void {
  assertHolds(step.path, step.before);
  if (step.staged) moveIntoPlace(step.staged, step.path);
  else removeFile(step.path);
  step.isDone = true;
}

function assertHolds(path: string, contents: Buffer | undefined): void {
  if (!isSame(readIfPresent(path), contents)) throw new TargetChanged();
}

/** Returns a message for each file that it could not restore or remove. */
function rollBack(step: Step): string[] {
  return step.isDone ? restore(step) : [step.staged, step.backup].flatMap(clearAway);
}

function restore({ path, after, backup }: Step): string[] {
  try {
    assertHolds(path, after);
    if (backup) moveIntoPlace(backup, path);
    else removeFile(path);
    return [];
  } catch {
    // Whatever the cause, the other files must still be restored.
    const fix = backup ? `Its old content is in ${show(backup)}.` : 'Delete it.';
    return [`${show(path)} could not be restored. ${fix}`];
  }
}

function clearAway(temporary: string | undefined): string[] {
  if (temporary === undefined) return [];
  try {
    discard(temporary);
    return [];
  } catch {
    // Whatever the cause, the other files must still be restored.
    return [`${show(temporary)} is left over. Delete it.`];
  }
}

function describeFailure({ path }: Step, error: Error, problems: string[]): string {
  const changed = error instanceof TargetChanged && `${show(path)} has changed since it was read`;
  if (changed && problems.length === 0)
    return `${changed}, so nothing was written. Run this again.`;
  const outcome = problems.join('\n') || 'Nothing was changed. Fix that, and run this again.';
  return `Could not write the changes: ${changed || error.message}\n${outcome}`;
}

function show(path: string): string {
  return withSlashes(relative('.', path));
}
