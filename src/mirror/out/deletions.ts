import { readFileSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { entriesOf, statsOf } from '../../support/paths.js';
import { IN_NODE_MODULES } from '../../transform/read/language.js';
import type { Entry } from '../manifest.js';
import { expansionOn } from './changed-expansion.js';
import { leave, wasSaved, type Pass } from './pass.js';

/** Deletes what the tool has deleted in the copy. */
export function deleteMissing(pass: Pass): void {
  const { isFinal } = pass;
  const { manifest, madeByTool, place } = pass.state;
  const missing = [...manifest].filter(
    ([path]) => !pass.present.has(path) && dirname(path) !== path && !IN_NODE_MODULES.test(path),
  );
  // No build deletes the user's calls or package.json. If they are gone, the copy was damaged.
  const isDamaged =
    isFinal &&
    missing.some(
      ([path, entry]) => path === join(pass.state.root, 'package.json') || holdsCalls(path, entry),
    );
  if (!place.isIntact) return;

  for (const [path, entry] of missing.sort(([a], [b]) => b.length - a.length)) {
    const isMade = entry.isOutput || (entry.isFromTool && madeByTool.has(path));
    if (!isFinal && !isMade) continue;
    manifest.delete(path);
    if (entry.kind === 'folder') {
      if (statsOf(path)?.isDirectory() && entriesOf(path).length === 0 && (isMade || !isDamaged))
        rmdirSync(path);
    } else if (entry.kind === 'link' || (isDamaged && !isMade)) {
      if (statsOf(path))
        leave(path, 'it was deleted in the copy. Delete it by hand if that was meant.', pass);
    } else deleteFile(path, entry, pass);
  }
}

function holdsCalls(path: string, { kind, isOutput, isFromTool }: Entry): boolean {
  const isSource = kind === 'file' && !isOutput && !isFromTool && statsOf(path)?.isFile();
  return isSource === true && expansionOn(readFileSync(path), path) !== undefined;
}

export function deleteFile(path: string, entry: Entry, pass: Pass): boolean {
  const current = statsOf(path);
  if (!current) return true;
  const isKept = wasSaved(path, current, entry, pass.state) || holdsCalls(path, entry);
  if (isKept) leave(path, 'the tool deleted it, but it has calls or changes of yours.', pass);
  else rmSync(path);
  return !isKept;
}
