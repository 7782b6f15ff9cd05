// What a clone of the user's repository will have.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isIgnoredBelow } from '../../support/gitignore.js';
import { ancestorPaths, withSlashes } from '../../support/paths.js';

/** Before `git init`, `folder` stands for the repository. */
export function findRepository(folder: string): string {
  return ancestorPaths(folder).find(each => existsSync(join(each, '.git'))) ?? folder;
}

/** Whether `git add` would leave out `file`, which need not exist yet. */
export function isGitIgnored(repository: string, file: string): boolean {
  // Only git knows the user's global rules, and that no rule applies to a tracked file.
  const path = withSlashes(relative(repository, file));
  const { status } = spawnSync('git', ['check-ignore', '--quiet', '--', path], { cwd: repository });
  if (status === 0 || status === 1) return status === 0;

  // There is no git, or no repository yet.
  return isIgnoredBelow(repository, file);
}
