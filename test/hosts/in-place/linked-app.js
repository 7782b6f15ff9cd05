import { mkdirSync, symlinkSync } from 'node:fs';
import { expect } from 'vitest';
import { PACKAGE } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
import { CLI, createProject } from '../support.js';

/** Like `createApp` and then `init --yes`, for tools that are among the installed hosts. */
export function setUpWithHosts(files, env) {
  const project = createProject(files);
  mkdirSync(project.path('node_modules/.bin'), { recursive: true });
  symlinkSync(PACKAGE, project.path('node_modules/fn.macro'));
  symlinkSync(CLI, project.path('node_modules/.bin/fn-macro'));
  expect(succeeds(project.node(CLI, 'init', '--yes'))).not.toContain('by hand');
  return {
    folder: project.dir,
    manager: 'npm',
    env,
    read: project.read,
    write: more => Object.entries(more).forEach(([file, text]) => project.write(file, text)),
    run: (command, ...args) => project.run(command, args, { env }),
  };
}
