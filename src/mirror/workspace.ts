// Which folder is mirrored.
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ancestorPaths, findHome, resolveRealPath } from '../support/paths.js';
import { UsageError } from '../support/usage-error.js';
import { findWorkspaceRoot } from '../support/workspace.js';

/** The package that holds `folder`, or the workspace that it is a member of. */
export function findMirroredRoot(folder: string): string {
  const above = ancestorPaths(folder).filter(each => !isTooWide(each));
  const findNearest = (...names: string[]): string | undefined =>
    above.find(each => names.some(name => existsSync(join(each, name))));

  const nearest = findNearest('package.json', '.git') ?? findNearest('tsconfig.json') ?? folder;
  const isProject = ['package.json', 'tsconfig.json'].some(name => existsSync(join(nearest, name)));
  if (nearest === dirname(nearest) || (isTooWide(nearest) && !isProject))
    throw new UsageError(
      `${folder} is not a project, so it was not copied. Run this in your project's own folder.`,
    );
  const workspace = findWorkspaceRoot(nearest);
  return workspace === undefined || isTooWide(workspace) ? nearest : workspace;
}

export function isTooWide(folder: string): boolean {
  const shared = [findHome() ?? [], tmpdir()].flat().map(resolveRealPath);
  return folder === dirname(folder) || shared.includes(folder);
}
