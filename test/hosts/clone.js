import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { projectsIn, succeeds } from '../support/project.js';

export function commitAll(project) {
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Add']])
    succeeds(project.run('git', args));
}

/** What a teammate gets. The project itself is deleted, so that nothing can still lead to it. */
export function cloneAlone(project) {
  commitAll(project);
  const clone = projectsIn(tmpdir())({});
  rmSync(clone.path('package.json'));
  succeeds(clone.run('git', ['clone', project.dir, '.']));
  rmSync(project.dir, { recursive: true });
  return clone;
}
