// What runs where development dependencies, and so fn.macro, may not be installed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { unlessUnreadable } from '../../support/errors.js';
import { findFiles } from '../../support/find-files.js';
import { readJson } from '../../support/json.js';
import { SCRIPT } from '../../transform/read/language.js';
import { stringValue } from '../config/read.js';
import { readManifest, type PackageJson } from './manifest.js';
import type { ProductionUse, Project, Script, ScriptCommand, Use } from './project.js';
import { listCalledScripts } from './script-calls.js';

/** What `npm ci --omit=dev` runs, with their `pre` and `post` scripts. */
const INSTALL_SCRIPTS = ['install', 'prepare', 'prepublish'];
const START_SCRIPT = /^(?:start|(?:(?:start|serve|server)[:_-])?prod(?:uction)?|prod:start)$/;
const IMPORTS_PACKAGE = /(?:from|require\()\s*['"]fn\.macro['"]/;
const RUNTIMES = ['node', 'bun'];

/** Fills each project's `productionScripts`, by following the scripts that an install and a start run. */
export function findProductionScripts(projects: Project[]): void {
  function follow(
    { project, name }: Script,
    use: Omit<ProductionUse, 'origin'>,
    from?: Script,
  ): void {
    for (const each of [`pre${name}`, name, `post${name}`]) {
      if (!project.scripts.has(each) || project.productionScripts.has(each)) continue;
      const origin = from ?? { project, name: each };
      project.productionScripts.set(each, { ...use, origin });
      for (const command of project.commands.filter(({ script }) => script === each))
        for (const called of listCalledScripts(command, projects)) follow(called, use, origin);
    }
  }

  // An install comes first, since less may be changed in what it runs.
  for (const name of INSTALL_SCRIPTS)
    for (const project of projects) follow({ project, name }, { occasion: 'install' });
  for (const project of projects)
    for (const name of [...project.scripts.keys()].filter(each => START_SCRIPT.test(each)))
      follow({ project, name }, { occasion: 'start' });
}

/** Set if the command works without development dependencies today, and would find no fn.macro there. */
export function findProductionUse(
  project: Project,
  command: ScriptCommand,
): ProductionUse | undefined {
  const use = project.productionScripts.get(command.script);
  if (!use) return undefined;
  // Some package managers run `preinstall` before they install anything.
  if (isProductionDependency(project, PACKAGE_NAME) && use.origin.name !== 'preinstall')
    return undefined;
  // npx downloads a program that is missing. A library's `prepare` does not count on that.
  const isFetched = command.start < command.program.start && !command.run && !isPrepare(use);
  return isFetched || hasProgramInProduction(project, command.name) ? use : undefined;
}

export function breaksInstall(project: Project, command: ScriptCommand): boolean {
  return findProductionUse(project, command)?.occasion === 'install';
}

/** Tells whether an install runs the user's program, which then gets no hook or preload, and says so. */
export function leavesInstallAlone(use: Use, entry: string | undefined): boolean {
  const { project, command } = use;
  if (!command || !breaksInstall(project, command)) return false;
  const hasCalls = !!entry && importsPackage(entry);
  project.reportUse(
    hasCalls ? 'by hand' : 'note',
    use,
    `It runs ${describeProductionUse(project, command.script)}, where ${PACKAGE_NAME} may be missing, so its calls are not expanded. Keep calls out of it. Or ${MOVE_TO_DEPENDENCIES}, and run this again.`,
  );
  return true;
}

/** Tells whether a start runs the command, which then does not get `addition`, and says so. */
export function leavesStartAlone(use: Use, addition: string): boolean {
  const { project, command } = use;
  if (!command || findProductionUse(project, command)?.occasion !== 'start') return false;
  // With calls, the start needs the addition to work at all. It then gets a note instead.
  if (findFiles([project.plan.root]).some(file => SCRIPT.test(file) && importsPackage(file)))
    return false;
  project.reportUse(
    'by hand',
    use,
    `It runs ${describeProductionUse(project, command.script)}, where ${PACKAGE_NAME} may be missing, so it did not get \`${addition}\`. Before you give it calls, ${MOVE_TO_DEPENDENCIES}. Then run this again.`,
  );
  return true;
}

function importsPackage(file: string): boolean {
  const text = unlessUnreadable(() => readFileSync(file, 'utf8'));
  return IMPORTS_PACKAGE.test(text ?? '');
}

/** False only for a file that names neither the macro nor another file. */
export function mayLoadCalls(project: Project, file: string): boolean {
  const config = project.parse(file);
  return (
    !config ||
    config.find('Literal').some(each => /^(?:\.\.?\/|#|fn\.macro$)/.test(stringValue(each) ?? ''))
  );
}

export function isProductionDependency(project: Project, name: string): boolean {
  return listProductionDependencies(project).includes(name);
}

function isPrepare({ origin }: ProductionUse): boolean {
  return /prepare|prepublish/.test(origin.name);
}

function hasProgramInProduction(project: Project, program: string): boolean {
  return (
    RUNTIMES.includes(program) ||
    listProductionDependencies(project).some(name => {
      const installed = project.findInstalled(name);
      const bin = installed && readJson<PackageJson>(installed).bin;
      return name === program || (typeof bin === 'object' && Object.hasOwn(bin, program));
    })
  );
}

/** The workspace's root serves its packages too. */
function listProductionDependencies({ manifest, plan }: Project): string[] {
  return [manifest, readManifest(join(plan.root, 'package.json'))].flatMap(each =>
    Object.keys({ ...each.dependencies, ...each.optionalDependencies }),
  );
}

/** As in `during installs, through script "prepare"`. */
export function describeProductionUse(project: Project, script: string): string {
  const { occasion, origin } = project.productionScripts.get(script) ?? {};
  const when = occasion === 'install' ? 'during installs' : 'when the app starts';
  const isOrigin = !origin || (origin.project === project && origin.name === script);
  return isOrigin ? when : `${when}, through ${origin.project.describeScript(origin.name)}`;
}

export const MOVE_TO_DEPENDENCIES = `list ${PACKAGE_NAME} under "dependencies", and update the lock file`;
