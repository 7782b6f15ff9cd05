// Where the project's version of a path came from. That settles what a tool may do to it.
import { classifyFileWithCalls } from './output.js';
import type { Mismatch, Origin, Sides } from './types.js';

/** `isRewritten` says that a tool has written the path's file in the mirror. */
export function findOrigin(
  { path, lastSynced, project: entry }: Mismatch,
  isRewritten: boolean,
  { mirror, project, scan }: Sides,
): Origin {
  if (scan.installed.has(path)) return 'package';
  if (lastSynced?.isStandIn)
    return lastSynced.target?.includes('node_modules') ? 'package' : 'linked';
  if (entry?.isUnseen) return 'unseen';
  // A file's place is enough to let a build delete it, but not to let arrows replace its calls.
  if (entry?.facts.isExpanded && isRewritten)
    return classifyFileWithCalls(path, project, mirror.purpose === 'tsc');
  if (lastSynced?.isToolOutput || lastSynced?.isOutput) return 'output';
  return lastSynced?.isExpanded ? 'source' : 'plain';
}

/** Whether the calls of an expanded file must follow it when it is moved. */
export function isHandWritten(path: string, { mirror, project }: Sides): boolean {
  return (
    !mirror.manifest.get(path)?.isOutput || classifyFileWithCalls(path, project, false) === 'source'
  );
}
