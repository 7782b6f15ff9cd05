import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE } from '../../support/pack.js';
import { projectsIn } from '../../support/project.js';

export const old = path => join(import.meta.dirname, 'node_modules', path);

export const readManifest = folder =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The subpaths that code imports. A tsconfig.json names the two others. */
export const ENTRIES = Object.keys(readManifest(PACKAGE).exports)
  .flatMap(subpath => /^\.\/(\w+)$/.exec(subpath)?.[1] ?? [])
  .filter(name => !['typescript', 'vue'].includes(name));

export const IMPORT = "import fn from 'fn.macro';";
export const MAIN = `${IMPORT}\nconsole.log([1, 2].map(fn($ * 2)).join());`;

/** A CommonJS package. `links` gives a name in its node_modules to an aliased package. */
export function createProject(files, links = {}) {
  const create = projectsIn(join(import.meta.dirname, '.tmp'));
  const project = create({ 'package.json': {}, 'src/main.js': MAIN, ...files });
  cpSync(PACKAGE, project.path('node_modules/fn.macro'), { recursive: true });
  for (const [name, alias] of Object.entries(links))
    symlinkSync(old(alias), project.path(`node_modules/${name}`));
  return project;
}
