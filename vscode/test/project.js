import { tmpdir } from 'node:os';
import { projectsIn, succeeds } from '../../test/support/project.js';

/** Outside the repository, where no package is in sight but a project's own. */
export const createFolder = projectsIn(tmpdir());

export function install(project, ...packages) {
  const flags = ['--save-dev', '--prefer-offline', '--no-audit'];
  succeeds(project.run('npm', ['install', ...flags, ...packages]));
  return project;
}
