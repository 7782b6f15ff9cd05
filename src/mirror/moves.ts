// Finds the files that a tool has moved. An expansion must arrive as its source.
import { basename } from 'node:path';
import { decode } from '../transform/read/encoding.js';
import { expandBytes } from '../virtual/write-back.js';
import { hashFile, identity, readIfSettled, type Version } from './files.js';
import { isHandWritten } from './origin.js';
import { isBuiltFrom, isOutputPath } from './output.js';
import type { Change, Sides } from './types.js';

/** How much of an expansion another file must hold to count as moved and edited. Git asks the same. */
const MIN_SIMILARITY = 0.5;

/** `changes` are the tool's. */
export function findMoves(changes: Change[], sides: Sides): void {
  findReusedNames(changes);
  if (!changes.some(({ lastSynced }) => lastSynced?.isExpanded)) return;
  findExactMoves(changes, sides);
  findEditedMoves(changes, sides);
}

/** A plain file that was renamed must reach its new name before something else takes the old one. */
function findReusedNames(changes: Change[]): void {
  const written = new Map(changes.map(each => [identity(each.mirror?.fingerprint), each]));
  for (const change of changes) {
    const { origin, lastSynced, mirror } = change;
    if (origin !== 'plain' || lastSynced?.kind !== 'file' || !lastSynced.mirror || !mirror)
      continue;
    const renamed = written.get(identity(lastSynced.mirror));
    if (renamed && renamed !== change) change.isMoved = true;
  }
}

function recordMove(from: Change, to: Change): void {
  from.isMoved = true;
  to.movedFrom = from.path;
  to.isRename = from.mirror === undefined;
}

function findExactMoves(changes: Change[], sides: Sides): void {
  const { directory, manifest } = sides.mirror;
  const changed = new Map(changes.map(change => [change.path, change]));
  const expanded = [...manifest].filter(([, { isExpanded }]) => isExpanded);

  for (const change of changes) {
    const { path, lastSynced, mirror: written } = change;
    const hash = hashFile(directory.toMirror(path), written);
    if (hash === undefined) continue;
    const equals = expanded
      .filter(([other, each]) => each.hash === hash && other !== path)
      .map(([other]) => other)
      .filter(other => isHandWritten(other, sides));
    const olds = equals.flatMap(other => changed.get(other) ?? []);
    const renamed = olds.find(
      old => identity(old.lastSynced?.mirror) === identity(written?.fingerprint),
    );
    if (!renamed && hash === lastSynced?.hash) continue;
    const moved = renamed ?? olds.find(old => !old.mirror && !old.isMoved);
    if (moved) recordMove(moved, change);
    // A copy is an expansion, as in a build, unless it would replace a file with calls.
    else if (equals[0] && lastSynced?.isExpanded && isHandWritten(path, sides))
      change.movedFrom = equals[0];
  }
}

/** Pairs each source that has vanished with the written file that is most like its expansion. */
function findEditedMoves(changes: Change[], { mirror, project }: Sides): void {
  const vanished = changes.filter(
    each => each.origin === 'source' && !each.mirror && !each.isMoved,
  );
  if (vanished.length === 0) return;
  const written = changes
    .filter(({ origin, movedFrom }) => origin === 'plain' && movedFrom === undefined)
    .filter(({ path }) => !isOutputPath(path, {}, project.outputFolders))
    .map(change => {
      const pairs = readWordPairs(mirror.directory.toMirror(change.path), change.mirror);
      // What a file held before has not been moved there.
      for (const pair of readWordPairs(change.path, change.project?.version)) pairs.delete(pair);
      return { change, pairs };
    })
    .filter(({ pairs }) => pairs.size > 0);
  if (written.length === 0) return;

  const matches = vanished.flatMap(from => {
    const source = readIfSettled(from.path, from.project?.version);
    const pairs = wordPairs((source && expandBytes(source, from.path)?.text) ?? '');
    return written
      .map(each => ({ from, to: each.change, share: shareOf(pairs, each.pairs) }))
      .filter(({ to, share }) => share >= MIN_SIMILARITY && !isBuiltFrom(from.path, to.path));
  });
  // A file that keeps its name comes first, and then the closest match.
  const rank = ({ from, to, share }: (typeof matches)[number]): number =>
    share + (basename(from.path) === basename(to.path) ? 1 : 0);
  for (const { from, to } of matches.sort((a, b) => rank(b) - rank(a)))
    if (!from.isMoved && to.movedFrom === undefined) recordMove(from, to);
}

function readWordPairs(path: string, version: Version | undefined): Set<string> {
  const bytes = readIfSettled(path, version);
  return wordPairs(bytes && !bytes.includes('\0\0') ? decode(bytes).text : '');
}

/** Each pair of adjacent words. Reformatting changes none of them. */
function wordPairs(text: string): Set<string> {
  const words = text.match(/[\w$]+/g) ?? [];
  return new Set(words.slice(1).map((word, index) => `${words[index]} ${word}`));
}

/** How much of `pairs` is among `others`, from 0 to 1. */
function shareOf(pairs: Set<string>, others: Set<string>): number {
  return [...pairs].filter(pair => others.has(pair)).length / Math.max(1, pairs.size);
}
