// What cannot be delivered is kept in the trash, and named.
import { rmSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { OUT_OF_SYNC } from '../manifest.js';
import type { Change, Mirror, MirrorScan, Phase } from '../types.js';
import type { Delivery } from './deliver.js';
import type { Failure } from './failure.js';
import { trashFolder } from './trash.js';

const MAX_MESSAGES = 20;

export function say(message: string): void {
  console.error(`fn-macro: ${message}`);
}

export function refuse(refused: Failure[], phase: Phase, delivery: Delivery): void {
  const parents = new Set(refused.map(({ change }) => dirname(change.path)));
  const messages: string[] = [];
  for (const failure of refused) {
    const { change, reason, database = change.path } = failure;
    const kept = setAside(failure, phase, delivery);
    // One message is enough for a database, unless a side file could not follow it to the trash.
    if (database !== change.path && kept !== delivery.mirror.directory.toMirror(change.path))
      continue;
    // Skip a folder whose files get their own messages, and at the start any path with nothing to keep.
    if (kept === undefined && (parents.has(change.path) || phase === 'start')) continue;
    const other = kept === undefined ? '' : ` The tool's version is ${kept}`;
    messages.push(`${relative('.', change.path) || '.'} was left as it is: ${reason}${other}`);
  }
  if (phase !== 'start' && phase !== 'recover') delivery.mirror.refusals += refused.length;
  if (phase === 'recover' && messages.length > 0)
    say('The last run was killed. Some of its changes cannot be delivered:');
  for (const message of messages.slice(0, MAX_MESSAGES)) say(message);
  const more = messages.length - MAX_MESSAGES;
  if (more > 0)
    say(`${more} more were left as they are. The tool's versions are in ${trashFolder()}`);
}

/** Keeps the mirror's version, so that the project's can take its place. Returns where it is. */
function setAside(
  { change, database }: Failure,
  phase: Phase,
  { mirror, scan, writer }: Delivery,
): string | undefined {
  const { path, origin, lastSynced, mirror: version, found } = change;
  const mirrorPath = mirror.directory.toMirror(path);
  // A folder's files are changes of their own, but a package is one change.
  const isFolder = (version ?? lastSynced)?.kind === 'folder' && !scan.installed.has(path);
  let kept: string | undefined;
  try {
    if (version && !isFolder) kept = writer.trash.keepRefused(mirrorPath, path);
  } catch (error) {
    // It stays where it is. The next run tries again before it overwrites anything.
    if (phase === 'end') return mirrorPath;
    throw error;
  }
  // This makes room, in case the disk is full. A database must stay whole in at least one place.
  const isRemoved = kept !== undefined && phase === 'end' && database === undefined;
  if (isRemoved) rmSync(mirrorPath, { recursive: true, force: true });
  mirror.manifest.set(path, {
    kind: isFolder ? 'folder' : 'file',
    project: OUT_OF_SYNC,
    mirror: isRemoved ? undefined : version?.fingerprint,
    isWritten: lastSynced?.isWritten || origin === 'unseen' || lastSynced?.isStandIn,
  });
  // The next run copies that folder, and does not link it.
  if (found.standsFor) mirror.manifest.amend(found.standsFor, { isWritten: true });
  return kept;
}

export function reportTrash(changes: Change[], { mirror, writer }: Delivery): void {
  const [first, ...others] = changes.filter(
    ({ path, origin }) =>
      origin === 'unseen' &&
      mirror.manifest.get(path)?.isWritten &&
      mirror.manifest.get(path)?.project !== OUT_OF_SYNC,
  );
  if (first) {
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    say(
      `Replaced ${relative('.', first.path)}${more} as old output, which the tool could not read. The earlier content is in ${trashFolder()}`,
    );
  }
  const unseenFolder = changes.findLast(
    ({ path, mirror: version, project }) =>
      version?.kind === 'folder' && !project && mirror.manifest.get(path)?.isToolOutput === false,
  );
  if (unseenFolder && !first) {
    say(
      `${relative('.', unseenFolder.path)} was not in the mirror, so the tool could not read or delete its old files. From the next run on, it can.`,
    );
  }
  const removed = writer.trash.limitSize();
  if (removed.length > 0)
    say(
      `The trash is full, so its largest files were removed early: ${removed.length}, starting with ${removed[0]}`,
    );
}

/** Node cannot open a file whose name is not valid UTF-8 by the name that it lists. */
export function refuseUnreadableNames({ unreadableNames }: MirrorScan, mirror: Mirror): void {
  for (const path of unreadableNames)
    say(
      `${path} cannot be delivered, since its name is not valid UTF-8. Copy it by hand before the next run.`,
    );
  mirror.refusals += unreadableNames.length;
  if (unreadableNames.length > 0) mirror.directory.markDamaged();
}
