import { mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { create } from '../../cli/set-up.js';
import { PACKAGE } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
import { CLI, installed } from '../support.js';

/**
 * A project outside the repository, with links to fn.macro and to the hosts in `names`, all as
 * development dependencies. It sees no other package, and needs no install.
 */
export function createLinkedProject(names, manifest, files) {
  const packages = [...names.map(name => [name, installed(name)]), ['fn.macro', PACKAGE]];
  const devDependencies = Object.fromEntries(packages.map(([name]) => [name, '*']));
  const project = create({
    'package.json': { type: 'module', devDependencies, ...manifest },
    ...files,
  });

  function link(target, name) {
    const path = project.path(`node_modules/${name}`);
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(target, path);
  }
  for (const [name, folder] of packages) {
    link(folder, name);
    const { bin = {} } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    for (const [program, file] of Object.entries(typeof bin === 'string' ? { [name]: bin } : bin))
      link(join(folder, file), `.bin/${program}`);
  }

  return {
    ...project,
    cli: (...args) => succeeds(project.node(CLI, ...args)),
    /** Leaves what an install without development dependencies would leave of fn.macro. */
    uninstall() {
      for (const name of ['fn.macro', '.bin/fn-macro'])
        rmSync(project.path(`node_modules/${name}`));
    },
  };
}
