// The one decision of the sync: what to do about a path. It reads no file and changes none.
import type { Change } from './types.js';

export type Action =
  | 'none'
  /** Make the mirror match the project. */
  | 'update'
  /** Make the project match the mirror. No other action changes the user's files. */
  | 'deliver'
  /** Keep the mirror's version in the trash, and fail the run. The next pass updates the mirror. */
  | 'refuse'
  /** The same without failing, for a change that was made between two runs. */
  | 'discard';

export interface Trust {
  /** A change in the mirror is a tool's. Between two runs, it is damage. */
  changes: boolean;
  /** No temp cleaner has been in the mirror, so a missing file was deleted by the tool. */
  isWhole: boolean;
  /** What becomes of a deletion, other than of build output. */
  deletions: 'deliver' | 'none' | 'refuse';
}

export function decide(change: Change, trust: Trust): Action {
  const { agreed, project, mirror } = change;
  const projectChanged = project?.version.fingerprint !== agreed?.project;
  const mirrorChanged = mirror?.fingerprint !== agreed?.mirror;

  if (!mirrorChanged) return projectChanged || project?.isStale ? 'update' : 'none';

  if (mirror === undefined) {
    if (project === undefined || !trust.changes) return 'update';
    if (projectChanged || !trust.isWhole) return 'refuse';
    return agreed?.isToolOutput || agreed?.isOutput ? 'deliver' : trust.deletions;
  }

  // A folder has no content to lose.
  const areFolders = mirror.kind === 'folder' && project?.facts.kind === 'folder';
  if (areFolders && (projectChanged || !trust.changes)) return 'update';
  if (!trust.changes) return 'discard';
  // A renamed source arrives together with the deletion of its old name.
  if (change.isRename && trust.deletions === 'none') return 'none';
  return projectChanged ? 'refuse' : 'deliver';
}
