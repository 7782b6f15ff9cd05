// The one decision of the sync: what to do about each path. It reads no file and changes none.
import { dirname, join } from 'node:path';
import { ancestorPaths } from '../support/paths.js';
import type { Reason } from './reasons.js';
import type { Change, Mismatch, Phase } from './types.js';

export interface Situation {
  phase: Phase;
  /** No temp cleaner has been in the mirror, so a missing file was deleted by the tool. */
  isIntact: boolean;
  /** What the tool wrote may be cut off. */
  isDiskFull: boolean;
  /** A file with calls or package.json has vanished, so no deletion is trusted. */
  isSuspect: boolean;
  /** An earlier pass of this run has refused a change. */
  hasRefused: boolean;
  /** Another pass can follow this one. */
  mayRetry: boolean;
  /** What `check` leaves in its mirror is only tsc's output, and not worth keeping. */
  isCheck: boolean;
}

export type Decision = Accepted | Held;

interface Accepted {
  change: Change;
  /** `update` makes the mirror match the project. Only `deliver` changes the user's files. */
  action: 'none' | 'update' | 'deliver';
}

export interface Held {
  change: Change;
  /** `refuse` keeps the mirror's version in the trash. If a tool of this run wrote it, the run fails. */
  action: 'postpone' | 'refuse';
  reason: Reason;
  /** The change that the reason is about, if it is another. */
  cause?: Change;
}

/** `databases` are already decided, and are passed in because they can block other paths. The result is sorted by path. */
export function decide(changes: Change[], databases: Decision[], situation: Situation): Decision[] {
  const alone = [...changes.map(change => decideAlone(change, situation)), ...databases].sort(
    (a, b) => byPath(a.change, b.change),
  );
  const inFolders = holdWritesToMissingFolders(delayFolderDeletions(alone), situation);
  // Withholding may keep a file where the tool has made a folder.
  return holdWritesToMissingFolders(withholdRemovals(inFolders, situation), situation);
}

export function byPath(a: Change, b: Change): number {
  return a.path < b.path ? -1 : 1;
}

export function isHeld(decision: Decision): decision is Held {
  return 'reason' in decision;
}

export function isMirrorChanged({ lastSynced, mirror }: Mismatch): boolean {
  return mirror?.fingerprint !== lastSynced?.mirror;
}

export function isProjectChanged({ lastSynced, project }: Mismatch): boolean {
  return project?.version.fingerprint !== lastSynced?.project;
}

export function isToolRunning(phase: Phase): boolean {
  return phase === 'watch' || phase === 'git';
}

/** No build deletes a file with calls, or package.json. */
export function isSuspicious(change: Change, root: string): boolean {
  const { path, origin, lastSynced, project, mirror, isMoved } = change;
  if (!lastSynced || !project || mirror || isMoved) return false;
  return origin === 'source' || (origin === 'plain' && path === join(root, 'package.json'));
}

/** Whether delivering the change removes a file of the user's that the tool may have moved. */
export function removesUsersFile(change: Change): boolean {
  const { origin, project, isMoved } = change;
  if (!project || origin === 'output') return false;
  return isMoved === true || needsRemoval(change);
}

/** A file or a link replaces another in one step. Anything else must be removed first. */
export function needsRemoval({ project, mirror }: Change): boolean {
  if (!project) return false;
  return !mirror || (project.version.kind === 'folder') !== (mirror.kind === 'folder');
}

/** Whether a change that was not delivered keeps the user's files from being removed. */
export function blocksRemovals(change: Change, isRace: boolean): boolean {
  return change.mirror !== undefined && (!isRace || change.movedFrom !== undefined);
}

/** Whether a later pass tries again. A moved file cannot wait, as its old path may be reused. */
export function mayWait(change: Change, isRace: boolean, situation: Situation): boolean {
  if (change.movedFrom !== undefined) return false;
  return isToolRunning(situation.phase) || (isRace && situation.mayRetry);
}

function decideAlone(change: Change, situation: Situation): Decision {
  if (!isMirrorChanged(change))
    return {
      change,
      action: isProjectChanged(change) || change.project?.isStale ? 'update' : 'none',
    };
  if (situation.phase === 'start') return decideDamage(change, situation);
  return change.mirror ? decideWrite(change, situation) : decideDeletion(change, situation);
}

/** No tool runs between two runs, so a change in the mirror is damage. */
function decideDamage(change: Change, { isCheck }: Situation): Decision {
  const hasNothingToKeep = !change.mirror || areFolders(change) || change.found.isSame || isCheck;
  return hasNothingToKeep ? { change, action: 'update' } : refuse(change, 'betweenRuns');
}

function decideDeletion(change: Change, situation: Situation): Decision {
  if (!change.project) return { change, action: 'update' };
  if (!situation.isIntact) return refuse(change, 'missing');
  if (isProjectChanged(change)) return refuse(change, 'conflict');
  // Keep the old file for now: its calls are needed when the moved one is delivered.
  if (change.isMoved && situation.phase === 'watch') return { change, action: 'none' };
  if (change.origin !== 'output') {
    // A temp cleaner may be at work, and not yet have removed the marker file that would reveal it.
    if (situation.phase === 'watch') return { change, action: 'none' };
    if (situation.isSuspect)
      return refuse(change, change.origin === 'source' ? 'deletedCalls' : 'deletedAlong');
  }
  return deliverIfPossible(change, situation);
}

function decideWrite(change: Change, situation: Situation): Decision {
  if (areFolders(change) && isProjectChanged(change)) return { change, action: 'update' };
  // A renamed source arrives together with the deletion of its old name.
  if (change.isRename && situation.phase === 'watch') return { change, action: 'none' };
  if (isProjectChanged(change) && !change.found.isSame)
    return refuse(change, change.origin === 'unseen' ? 'unseen' : 'conflict');
  return deliverIfPossible(change, situation);
}

function deliverIfPossible(change: Change, situation: Situation): Decision {
  if (situation.isDiskFull) return refuse(change, 'diskFull');
  const obstacle = findObstacle(change);
  return obstacle ? postponeOrRefuse(change, obstacle, situation) : { change, action: 'deliver' };
}

function findObstacle({ origin, mirror, isMoved, movedFrom, found }: Change): Reason | undefined {
  if (origin === 'package' || origin === 'linked') return origin;
  if (origin === 'source' && mirror?.kind !== 'file' && !isMoved) return 'deletedCalls';
  if (origin === 'unknown' && movedFrom === undefined && !found.isRegenerated) return 'oldOutput';
  return found.flaw;
}

/**
 * During a watch, some deletions wait, and so must those of the folders above them. A folder's
 * deletion may be half of a rename that changes only the case, which would move its files too early.
 */
function delayFolderDeletions(decisions: Decision[]): Decision[] {
  const waiting = decisions.filter(({ change, action }) => !change.mirror && action === 'none');
  const folders = new Set(waiting.flatMap(({ change }) => ancestorPaths(dirname(change.path))));
  return decisions.map(decision => {
    const { change, action } = decision;
    const mustWait = action === 'deliver' && !change.mirror && folders.has(change.path);
    return mustWait ? { change, action: 'none' } : decision;
  });
}

/** Nothing is delivered into a folder that the project does not have and will not get. */
function holdWritesToMissingFolders(decisions: Decision[], situation: Situation): Decision[] {
  const barriers = new Map<string, Decision>();
  for (const decision of decisions) {
    const { path, project } = decision.change;
    const isAbsent = project ? project.facts.kind !== 'folder' : isHeld(decision);
    if (isAbsent && decision.action !== 'deliver') barriers.set(path, decision);
  }
  return decisions.map(decision => {
    const { change, action } = decision;
    if (action !== 'deliver' || !change.mirror) return decision;
    const [barrier] = ancestorPaths(dirname(change.path)).flatMap(path => barriers.get(path) ?? []);
    if (!barrier) return decision;
    const reason = isHeld(barrier) ? barrier.reason : 'noFolder';
    return { ...postponeOrRefuse(change, reason, situation), cause: barrier.change };
  });
}

/** A write that is held back may be the other half of a move, so the user's files stay with it. */
function withholdRemovals(decisions: Decision[], situation: Situation): Decision[] {
  const isBlocked = decisions.some(
    each => isHeld(each) && blocksRemovals(each.change, each.reason === 'busy'),
  );
  return decisions.map(decision => {
    const { change, action } = decision;
    const mustStay = isBlocked || (situation.hasRefused && !change.mirror);
    return mustStay && action === 'deliver' && removesUsersFile(change)
      ? postponeOrRefuse(change, 'withheld', situation)
      : decision;
  });
}

/** A folder has no content to lose. */
function areFolders({ project, mirror }: Change): boolean {
  return mirror?.kind === 'folder' && project?.facts.kind === 'folder';
}

function refuse(change: Change, reason: Reason): Held {
  return { change, action: 'refuse', reason };
}

/** For an obstacle that the tool or the user may still remove. */
function postponeOrRefuse(change: Change, reason: Reason, situation: Situation): Held {
  const action = mayWait(change, reason === 'busy', situation) ? 'postpone' : 'refuse';
  return { change, action, reason };
}
