// The sync: scan both sides, decide each path, deliver the tool's changes, update the mirror.
import { join } from 'node:path';
import { byPath, findChanges, hasMirrorChanged, inspectChanges } from './changes.js';
import { deliverDatabase, planDatabases, recordCopy } from './databases.js';
import { decide, type Action, type Trust } from './decide.js';
import { scanProject } from './update/scan.js';
import { removeToolCaches, updateMirror } from './update/update.js';
import { OUT_OF_SYNC } from './manifest.js';
import { deliver, isSameOnBothSides, type Delivery, type Failure } from './deliver/deliver.js';
import {
  DISK_FULL,
  explainRefusal,
  refuse,
  refuseUnreadableNames,
  reportTrash,
} from './deliver/refuse.js';
import { scanMirror } from './deliver/scan.js';
import { Writer } from './deliver/writer.js';
import type { Change, Mirror, Phase } from './types.js';

export interface SyncResult {
  /** The paths that the mirror took from the project. */
  updated: string[];
  /** While the tool runs, the changes that could not be delivered yet. */
  postponed: Failure[];
}

type OnProgress = (path: string) => void;

/** Another process, such as a second run, may be writing the same files. */
const RETRIES = 5;

export function sync(mirror: Mirror, phase: Phase, onProgress: OnProgress = () => {}): SyncResult {
  for (let retries = RETRIES; ; retries--) {
    const { needsAnotherPass, ...result } = syncOnce(mirror, phase, retries, onProgress);
    if (!needsAnotherPass) return result;
  }
}

function syncOnce(
  mirror: Mirror,
  phase: Phase,
  retries: number,
  onProgress: OnProgress,
): SyncResult & { needsAnotherPass: boolean } {
  const { directory } = mirror;
  const isToolRunning = phase === 'watch' || phase === 'git';
  const onlyDelivers = phase === 'end' || phase === 'recover';

  // 1. Scan.
  const scan = scanMirror(mirror);
  if (phase === 'recover') removeToolCaches(scan.toolCaches, mirror);
  if (phase === 'end' && retries === RETRIES) refuseUnreadableNames(scan, mirror);
  if (onlyDelivers && !hasMirrorChanged(scan, mirror))
    return { updated: [], postponed: [], needsAnotherPass: false };
  // After a kill, nobody saw who deleted what.
  const isWhole = directory.isWhole && phase !== 'recover';
  const project = scanProject(mirror, phase === 'start', onProgress);
  mirror.folders = project.folders;

  // 2. Decide.
  const delivery: Delivery = { mirror, project, scan, writer: new Writer() };
  const changes = findChanges(project, scan, mirror);
  if (phase !== 'start') inspectChanges(changes, project, mirror);
  const deletions = changes.some(change => isSuspicious(change, mirror)) ? 'refuse' : 'deliver';
  // A temp cleaner may be at work and not have reached the canary yet, so a watch puts deletions off.
  const trust: Trust = {
    changes: phase !== 'start',
    isWhole,
    deletions: phase === 'watch' ? 'none' : deletions,
  };
  const databases = planDatabases(changes, phase, trust, delivery);
  const actions = groupByAction(databases.others, trust, delivery);

  // 3. Deliver, and refuse the rest.
  for (const path of project.skipped) delivery.writer.removeIfAbandoned(path);
  const refused: Failure[] = [...actions.refuse, ...actions.discard].map(change => ({
    change,
    reason: explainRefusal(change, trust),
  }));
  refused.push(...databases.refuse);
  const postponed: Failure[] = [];
  // A database is removed before its folder, and written after it.
  const failures = databases.remove.flatMap(each => deliverDatabase(each, delivery));
  if (actions.deliver.length > 0 && directory.isFull) {
    directory.isRunning = false;
    refused.push(...actions.deliver.map(change => ({ change, reason: DISK_FULL })));
  } else for (const failure of deliver(actions.deliver, delivery)) failures.push(failure);
  failures.push(...databases.deliver.flatMap(each => deliverDatabase(each, delivery)));
  for (const failure of failures) {
    // A moved file cannot wait: its old name is gone, and with it the way back to its calls.
    const mayWait = isToolRunning || (failure.isRace === true && retries > 0);
    (mayWait && failure.change.movedFrom === undefined ? postponed : refused).push(failure);
  }
  refuse(refused, phase, delivery);
  reportTrash(actions.deliver, delivery);

  // 4. Update.
  if (
    phase === 'start' &&
    (mirror.purpose === 'check' || changes.some(change => outdatesCaches(change, mirror)))
  )
    removeToolCaches(scan.toolCaches, mirror);
  let updated: string[] = [];
  // A refused file may still be in the way, under a name that differs only in case.
  let needsAnotherPass = onlyDelivers ? postponed.length > 0 : refused.length > 0 && retries > 0;
  const updates = [...actions.update, ...databases.update.flatMap(({ files }) => files)].sort(
    byPath,
  );
  if (!onlyDelivers && !needsAnotherPass && updates.length > 0) {
    // If we are killed from here on, the saved manifest cannot tell our writes from the tool's.
    if (isToolRunning) directory.isRunning = false;
    else mirror.manifest.markOutdated();
    updated = updateMirror(updates, { mirror, project, scan, isToolRunning, onProgress });
    for (const each of databases.update)
      if (recordCopy(each, retries > 0, mirror)) needsAnotherPass = true;
  }
  const pending = phase === 'watch' ? databases.others : changes;
  if (phase !== 'start' && pending.length > actions.none.length) {
    if (!isToolRunning) directory.isRunning = false;
    mirror.manifest.save();
    directory.isRunning = isToolRunning || needsAnotherPass;
  }
  return { updated, postponed, needsAnotherPass };
}

function groupByAction(
  changes: Change[],
  trust: Trust,
  delivery: Delivery,
): Record<Action, Change[]> {
  const actions: Record<Action, Change[]> = {
    none: [],
    update: [],
    deliver: [],
    refuse: [],
    discard: [],
  };
  for (const change of changes) {
    let action = decide(change, trust);
    if (action === 'refuse' && isSameOnBothSides(change, delivery)) action = 'deliver';
    // What `check` leaves in its mirror is only tsc's output.
    if (action === 'discard' && delivery.mirror.purpose === 'check') action = 'update';
    actions[action].push(change);
  }
  return actions;
}

/** No build deletes the user's calls or package.json. If they are gone, no deletion is trusted. */
function isSuspicious(
  { path, agreed, project, mirror, isMoved }: Change,
  { root }: Mirror,
): boolean {
  if (!agreed || !project || mirror || isMoved || agreed.isToolOutput || agreed.isOutput)
    return false;
  return agreed.isExpanded === true || path === join(root, 'package.json');
}

/** Whether a tool that trusts what it remembers of its last run would miss this change. */
function outdatesCaches({ agreed, project, mirror }: Change, { lastUsedAt }: Mirror): boolean {
  if (mirror?.fingerprint !== agreed?.mirror || agreed?.project === OUT_OF_SYNC) return true;
  if (agreed?.kind !== 'file') return false;
  // A file that was saved during a watch is about to get its earlier modification time back.
  if (project?.version.fingerprint === agreed.project)
    return agreed.isStale === true && !agreed.isToolOutput && !agreed.warnings;
  // The tool's output has changed, or the user saved a source while the last run was reading it.
  return (
    agreed.isWritten === true || (project !== undefined && project.version.mtimeMs < lastUsedAt)
  );
}
