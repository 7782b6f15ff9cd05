// Warns of an install from a tarball or folder that a clone of the repository will not have.
import { isAbsolute, resolve } from 'node:path';
import { PACKAGE_NAME } from '../core/names.js';
import { isInside, resolveRealPath } from '../support/paths.js';
import { declaredRange } from './project/manifest.js';
import { describeInstall, findPackageManager } from './project/packages.js';
import type { Project } from './project/project.js';
import { displayPath, quotePath } from './project/report.js';
import { findRepository, isGitIgnored } from './project/repository.js';

export function reportLocalInstall(project: Project): void {
  const range = declaredRange(project.manifest, PACKAGE_NAME) ?? '';
  const path = parseLocalPath(range);
  const problem = path && findProblem(project, path);
  if (problem)
    project.report(
      'note',
      'warning',
      `An install from a clone or in CI will fail. ${displayPath(project.manifestFile)} takes ${PACKAGE_NAME} from ${JSON.stringify(range)}, ${problem}`,
    );
}

/** Package managers also take a path with no protocol. */
function parseLocalPath(range: string): string | undefined {
  const path = range.replace(/^(?:file|git\+file|link|portal):/, '');
  const isPath = isAbsolute(path) || /^(?:\.|~\/)|^[^:]+\.(?:tgz|tar\.gz|tar)$/.test(path);
  return path !== range || isPath ? path : undefined;
}

function findProblem({ folder, plan }: Project, path: string): string | undefined {
  const repository = resolveRealPath(findRepository(plan.root));
  const target = resolveRealPath(resolve(folder, path));
  const source = './vendor/<tarball>';
  const install = describeInstall(findPackageManager(plan.root), 'add', folder, source);
  const fix = `Commit the tarball to a \`vendor\` folder beside it, and install that: ${install}`;

  if (path.startsWith('~/') || !isInside(repository, target))
    return `which is outside the repository. ${fix}`;
  if (isAbsolute(path)) return `which is an absolute path. ${fix}`;
  if (isGitIgnored(repository, target))
    return `which git ignores. Commit it: git add --force ${quotePath(target)}`;
  return undefined;
}
