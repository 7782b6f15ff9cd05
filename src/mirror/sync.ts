// The sync: scan both sides, decide each path, deliver the tool's changes, update the mirror.
import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isInside } from '../support/paths.js';
import {
  adoptFolders,
  findChanges,
  hasMirrorChanged,
  inspectChanges,
  unlinkFolders,
} from './changes.js';
import { decide, type Action, type Trust } from './decide.js';
import { scanProject } from './in/scan.js';
import { removeToolCaches, updateMirror } from './in/update.js';
import { OUT_OF_SYNC, saveManifest } from './manifest.js';
import {
  deliver,
  isSameOnBothSides,
  setAside,
  type Delivery,
  type Failure,
} from './out/deliver.js';
import { scanMirror } from './out/scan.js';
import { trashFolder } from './out/trash.js';
import { Writer } from './out/writer.js';
import type { Change, Mirror, Phase } from './types.js';

export interface SyncResult {
  /** The paths that the mirror took from the project. */
  updated: string[];
  /** While the tool runs, the changes that could not be delivered yet. */
  postponed: Failure[];
}

const MAX_MESSAGES = 20;
const DISK_FULL =
  'the temporary folder is full, so what the tool wrote may be cut off. Make room there, or set TMPDIR to another disk.';

export function sync(
  mirror: Mirror,
  phase: Phase,
  onProgress: (path: string) => void = () => {},
): SyncResult {
  const { hasRefused, ...first } = syncOnce(mirror, phase, onProgress);
  if (!hasRefused || phase === 'end' || phase === 'recover') return first;
  // The project's version now takes the place of each refused one.
  const second = syncOnce(mirror, phase, onProgress);
  return { updated: [...first.updated, ...second.updated], postponed: second.postponed };
}

function syncOnce(
  mirror: Mirror,
  phase: Phase,
  onProgress: (path: string) => void,
): SyncResult & { hasRefused: boolean } {
  const { directory } = mirror;
  const isToolRunning = phase === 'watch' || phase === 'git';
  const onlyDelivers = phase === 'end' || phase === 'recover';

  const scan = scanMirror(mirror);
  if (phase === 'recover') removeToolCaches(scan.toolCaches, mirror);
  if (onlyDelivers && !hasMirrorChanged(scan, mirror))
    return { updated: [], postponed: [], hasRefused: false };
  // After a kill, nobody saw who deleted what.
  const isWhole = directory.isWhole && phase !== 'recover';
  const unlinked = isWhole && phase !== 'start' ? unlinkFolders(scan, mirror) : [];
  const project = scanProject(mirror, phase === 'start', onProgress);
  adoptFolders(unlinked, project, mirror);
  mirror.folders = project.folders;

  const delivery: Delivery = { mirror, project, scan, writer: new Writer() };
  const changes = findChanges(project, scan, mirror);
  if (phase !== 'start') inspectChanges(changes, project, mirror);
  const trust: Trust = {
    changes: phase !== 'start',
    isWhole,
    deletions:
      phase === 'watch'
        ? 'none'
        : changes.some(each => isSuspicious(each, mirror))
          ? 'refuse'
          : 'deliver',
  };
  const actions: Record<Action, Change[]> = {
    none: [],
    update: [],
    deliver: [],
    refuse: [],
    discard: [],
  };
  for (const change of changes) {
    const action = decide(change, trust);
    actions[action === 'refuse' && isSameOnBothSides(change, delivery) ? 'deliver' : action].push(
      change,
    );
  }

  for (const path of project.skipped) delivery.writer.removeIfAbandoned(path);
  const isFull = actions.deliver.length > 0 && directory.isFull;
  if (isFull) directory.isRunning = false;
  const failures = isFull
    ? actions.deliver.map(change => ({ change, reason: DISK_FULL }))
    : deliver(actions.deliver, delivery);
  const postponed = isToolRunning && !isFull ? failures : [];
  const refused: Failure[] = [
    ...[...actions.refuse, ...actions.discard].map(change => ({
      change,
      reason: explain(change, trust),
    })),
    ...(postponed === failures ? [] : failures),
  ];
  refuse(refused, phase, delivery);
  reportTrash(actions.deliver, failures, delivery);

  let updated: string[] = [];
  if (!onlyDelivers && actions.update.length > 0) {
    // If we are killed from here on, the saved manifest cannot tell our writes from the tool's.
    if (isToolRunning) directory.isRunning = false;
    else rmSync(directory.file('manifest.json'), { recursive: true, force: true });
  }
  if (
    phase === 'start' &&
    (mirror.purpose === 'check' || changes.some(each => outdatesCaches(each, mirror)))
  )
    removeToolCaches(scan.toolCaches, mirror);
  if (!onlyDelivers)
    updated = updateMirror(actions.update, { mirror, project, scan, isToolRunning, onProgress });
  if (phase !== 'start' && changes.length > actions.none.length) save(mirror, isToolRunning);
  return { updated, postponed, hasRefused: refused.length > 0 };
}

function save({ directory, manifest }: Mirror, isToolRunning: boolean): void {
  if (!isToolRunning) directory.isRunning = false;
  saveManifest(directory, manifest);
  if (isToolRunning) directory.isRunning = true;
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
  if (agreed?.kind !== 'file' || project?.version.fingerprint === agreed.project) return false;
  // The tool's output has changed, or the user saved a source while the last run was reading it.
  return (
    agreed.isWritten === true || (project !== undefined && project.version.mtimeMs < lastUsedAt)
  );
}

function explain({ agreed, project, mirror }: Change, trust: Trust): string {
  if (!trust.changes) return 'it was changed in the mirror after the last run had ended.';
  if (!mirror && !trust.isWhole)
    return 'it is missing from the mirror, and something other than the tool may have deleted it. Run the command again.';
  if (project?.isUnseen)
    return 'it was not in the mirror, so the tool could not read it. It will be if you run the command again.';
  if (project?.version.fingerprint !== agreed?.project)
    return 'you changed it while the tool ran. Merge the two by hand, or run the command again.';
  return agreed?.isExpanded
    ? 'the tool deleted it, but it has calls. Delete it by hand if that was meant.'
    : 'the tool deleted it along with package.json or a file with calls. Delete it by hand if that was meant.';
}

function refuse(refused: Failure[], phase: Phase, delivery: Delivery): void {
  const { mirror, scan } = delivery;
  const messages: string[] = [];
  for (const { change, reason } of refused) {
    let kept: string | undefined;
    try {
      kept = setAside(change, delivery);
    } catch (error) {
      // The mirror's version must not be overwritten before it is safe.
      if (phase !== 'end' || !(error instanceof Error && 'syscall' in error)) throw error;
      kept = mirror.directory.toMirror(change.path);
    }
    const kind = change.mirror?.kind ?? change.agreed?.kind;
    // The files in a folder are named instead.
    const isImplied =
      kind === 'folder' &&
      !scan.installed.has(change.path) &&
      refused.some(other => other.change !== change && isInside(change.path, other.change.path));
    if (isImplied || (phase === 'start' && kept === undefined)) continue;
    const other = kept === undefined ? '' : ` The tool's version is ${kept}`;
    messages.push(`${relative('.', change.path) || '.'} was left as it is: ${reason}${other}`);
  }
  if (phase !== 'start' && phase !== 'recover') mirror.refusals += refused.length;
  if (phase === 'recover' && messages.length > 0)
    say('The last run was killed. Some of its changes cannot be delivered:');
  for (const message of messages.slice(0, MAX_MESSAGES)) say(message);
  if (messages.length > MAX_MESSAGES)
    say(
      `${messages.length - MAX_MESSAGES} more were left as they are. What the tool wrote is in ${trashFolder()}`,
    );
}

function reportTrash(delivered: Change[], failures: Failure[], { writer }: Delivery): void {
  const unseen = delivered.filter(
    change => change.project?.isUnseen && !failures.some(each => each.change === change),
  );
  const [first] = unseen;
  if (first) {
    const others = unseen.length > 1 ? ` and ${unseen.length - 1} more files of old output` : '';
    say(
      `Replaced ${relative('.', first.path)}${others}, which the tool could not read. The earlier content is in ${trashFolder()}`,
    );
  }
  const removed = writer.trash.limitSize();
  if (removed.length > 0)
    say(
      `The trash is full, so its ${removed.length} largest older files were removed, such as ${removed[0]}`,
    );
}

export function say(message: string): void {
  console.error(`fn-macro: ${message}`);
}
