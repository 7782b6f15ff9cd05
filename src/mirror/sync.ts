// The sync: scan both sides, decide each path, deliver the tool's changes, update the mirror.
import { findChanges, hasMirrorChanged } from './changes.js';
import {
  deliverDatabase,
  includeSideFiles,
  planDatabases,
  recordCopy,
  type DatabasePlan,
} from './databases.js';
import {
  byPath,
  decide,
  isHeld,
  isMirrorChanged,
  isProjectChanged,
  isSuspicious,
  isToolRunning,
  mayWait,
  type Decision,
  type Situation,
} from './decide.js';
import { deliver, type Delivery } from './deliver/deliver.js';
import { failureOfDecision, type Failure } from './deliver/failure.js';
import { refuse, refuseUnreadableNames, reportTrash } from './deliver/refuse.js';
import { scanMirror } from './deliver/scan.js';
import { Writer } from './deliver/writer.js';
import { OUT_OF_SYNC } from './manifest.js';
import type { Change, Mirror, Phase, Sides } from './types.js';
import { scanProject } from './update/scan.js';
import { removeToolCaches, updateMirror } from './update/update.js';

export interface SyncResult {
  /** The paths that the mirror took from the project. */
  updated: string[];
  /** While the tool runs, the changes that could not be delivered yet. */
  postponed: Failure[];
}

type OnProgress = (path: string) => void;

/** What one pass has found and decided. */
interface Plan {
  sides: Sides;
  situation: Situation;
  changes: Change[];
  decisions: Decision[];
  databases: DatabasePlan;
}

/** Another process, such as a second run, may be writing the same files. */
const RETRIES = 5;

export function sync(mirror: Mirror, phase: Phase, onProgress: OnProgress = () => {}): SyncResult {
  for (let pass = 0; ; pass++) {
    const sides = scanBothSides(mirror, phase, pass === 0, onProgress);
    if (!sides) return { updated: [], postponed: [] };
    const plan = makePlan(sides, phase, pass < RETRIES);
    const { needsAnotherPass, ...result } = carryOut(plan, onProgress);
    if (phase !== 'start') saveManifest(plan, needsAnotherPass);
    if (!needsAnotherPass) return result;
  }
}

/** No tool will read the mirror after this pass. */
function onlyDelivers(phase: Phase): boolean {
  return phase === 'end' || phase === 'recover';
}

/** Returns nothing if the mirror alone shows that there is nothing to do. */
function scanBothSides(
  mirror: Mirror,
  phase: Phase,
  isFirstPass: boolean,
  onProgress: OnProgress,
): Sides | undefined {
  const scan = scanMirror(mirror);
  if (phase === 'recover') removeToolCaches(scan.toolCaches, mirror);
  if (phase === 'end' && isFirstPass) refuseUnreadableNames(scan, mirror);
  if (onlyDelivers(phase) && !hasMirrorChanged(scan, mirror)) return undefined;
  const project = scanProject(mirror, phase === 'start', onProgress);
  mirror.folders = project.folders;
  return { mirror, project, scan };
}

function makePlan(sides: Sides, phase: Phase, mayRetry: boolean): Plan {
  const { directory, root, purpose, refusals } = sides.mirror;
  // After a kill, nobody saw who deleted what.
  const isIntact = directory.isIntact && phase !== 'recover';
  const changes = findChanges(sides, phase);
  const situation: Situation = {
    phase,
    isIntact,
    isDiskFull: phase !== 'start' && changes.some(isMirrorChanged) && directory.isFull,
    isSuspect: changes.some(change => isSuspicious(change, root)),
    hasRefused: refusals > 0,
    mayRetry,
    isCheck: purpose === 'check',
  };
  const databases = planDatabases(changes, situation, sides);
  const decisions = decide(databases.others, databases.decisions, situation);
  return { sides, situation, changes, decisions, databases };
}

function carryOut(plan: Plan, onProgress: OnProgress): SyncResult & { needsAnotherPass: boolean } {
  const { phase, mayRetry } = plan.situation;
  const { refused, postponed } = deliverChanges(plan);
  if (onlyDelivers(phase))
    return { updated: [], postponed, needsAnotherPass: postponed.length > 0 };
  if (phase === 'start') removeOutdatedCaches(plan);
  // A refused file may still be in the way, under a name that differs only in case.
  if (refused.length > 0 && mayRetry) return { updated: [], postponed, needsAnotherPass: true };

  const updated = copyChanges(plan, onProgress);
  const torn = plan.databases.update.filter(each => recordCopy(each, mayRetry, plan.sides.mirror));
  return { updated, postponed, needsAnotherPass: torn.length > 0 };
}

function select({ decisions }: Plan, action: Decision['action']): Change[] {
  return decisions.filter(each => each.action === action).map(({ change }) => change);
}

/** Delivers what it can, and refuses what cannot wait. */
function deliverChanges(plan: Plan): { refused: Failure[]; postponed: Failure[] } {
  const { sides, situation, databases } = plan;
  const delivery: Delivery = { ...sides, writer: new Writer() };
  for (const path of sides.project.skipped) delivery.writer.removeIfAbandoned(path);

  const held = plan.decisions.filter(isHeld);
  // With no room to save the manifest, the next run must not take the cut-off files for the tool's.
  if (held.some(({ reason }) => reason === 'diskFull')) sides.mirror.directory.isRunning = false;
  const refused = held.filter(({ action }) => action === 'refuse').map(failureOfDecision);
  const postponed = held.filter(({ action }) => action === 'postpone').map(failureOfDecision);

  const deliveries = select(plan, 'deliver');
  const ownSteps = new Map(
    databases.changed.map(each => [each.main, () => deliverDatabase(each, delivery)]),
  );
  for (const failure of deliver(deliveries, ownSteps, delivery)) {
    const waits = mayWait(failure.change, failure.isRace === true, situation);
    (waits ? postponed : refused).push(failure);
  }
  refuse(
    refused.flatMap(each => includeSideFiles(each, databases)),
    situation.phase,
    delivery,
  );
  reportTrash(deliveries, delivery);
  return { refused, postponed };
}

/** Copies the user's changes to the mirror. Returns the paths that now agree. */
function copyChanges(plan: Plan, onProgress: OnProgress): string[] {
  const { sides, situation, databases } = plan;
  const updates = [...select(plan, 'update'), ...databases.update.flatMap(({ files }) => files)];
  if (updates.length === 0) return [];
  const isRunning = isToolRunning(situation.phase);
  // If we are killed from here on, the saved manifest cannot tell our writes from the tool's.
  if (isRunning) sides.mirror.directory.isRunning = false;
  else sides.mirror.manifest.markOutdated();
  return updateMirror(updates.sort(byPath), { ...sides, isToolRunning: isRunning, onProgress });
}

function saveManifest(plan: Plan, needsAnotherPass: boolean): void {
  const { directory, manifest } = plan.sides.mirror;
  const { phase } = plan.situation;
  // A watch leaves databases alone.
  const considered = phase === 'watch' ? plan.decisions : plan.changes;
  if (considered.length === select(plan, 'none').length) return;
  if (!isToolRunning(phase)) directory.isRunning = false;
  manifest.save();
  directory.isRunning = isToolRunning(phase) || needsAnotherPass;
}

function removeOutdatedCaches({ sides: { mirror, scan }, changes }: Plan): void {
  if (mirror.purpose === 'check' || changes.some(change => outdatesCaches(change, mirror)))
    removeToolCaches(scan.toolCaches, mirror);
}

/** Whether a tool with a cache of its last run would miss this change. */
function outdatesCaches(change: Change, { lastUsedAt }: Mirror): boolean {
  const { lastSynced, project } = change;
  if (isMirrorChanged(change) || lastSynced?.project === OUT_OF_SYNC) return true;
  if (lastSynced?.kind !== 'file') return false;
  // A file that was saved during a watch is about to get its earlier modification time back.
  if (!isProjectChanged(change))
    return lastSynced.isStale === true && !lastSynced.isToolOutput && !lastSynced.warnings;
  // The tool's output has changed, or the user saved a source while the last run was reading it.
  return (
    lastSynced.isWritten === true || (project !== undefined && project.version.mtimeMs < lastUsedAt)
  );
}
