// Names each script that, as planned, needs fn.macro where development dependencies may be missing.
import { PACKAGE_NAME } from '../core/names.js';
import { listImports } from './config/imports.js';
import { ENTRY } from './config/ours.js';
import { stringValue } from './config/read.js';
import { REGISTER } from './edits/node-hook.js';
import { findToolConfig } from './project/find-config.js';
import {
  MOVE_TO_DEPENDENCIES,
  describeProductionUse,
  findProductionUse,
  isProductionDependency,
} from './project/production.js';
import { findEntry } from './project/programs.js';
import type { Project, ScriptCommand } from './project/project.js';
import { displayPath } from './project/report.js';
import { compiles, findTool } from './tools/index.js';

export function reportProductionNeeds(project: Project): void {
  for (const command of project.listPlannedCommands()) {
    const need = findProductionUse(project, command) && describeNeed(project, command);
    if (need)
      project.report(
        'note',
        project.describeScript(command.script),
        `It runs ${describeProductionUse(project, command.script)}, and ${need}. If production has no development dependencies, ${MOVE_TO_DEPENDENCIES}.`,
      );
  }
}

function describeNeed(project: Project, command: ScriptCommand): string | undefined {
  if (command.run) return 'needs `fn-macro run`';
  const line = project
    .listPlannedScripts()
    .get(command.script)
    ?.slice(command.line.start, command.line.end);
  if (line?.includes(REGISTER)) return `loads ${REGISTER}`;

  const tool = findTool(command, project);
  if (!tool) return undefined;
  const use = { project, tool: tool.name, command };
  const file =
    tool.findPreload?.(use) ??
    (tool.config ? findToolConfig(use, tool.config) : findEntry(project, command));
  return file && loadsPackage(project, file, compiles(tool))
    ? `loads ${PACKAGE_NAME} through ${displayPath(file)}`
    : undefined;
}

/** A name such as 'fn.macro/loader' is looked up only by a command that compiles. */
function loadsPackage(project: Project, file: string, isCompiled: boolean): boolean {
  const config = project.read(file).includes(PACKAGE_NAME) && project.parse(file);
  if (!config) return false;
  const imported = listImports(config)
    .filter(({ statement }) => Reflect.get(statement, 'importKind') !== 'type')
    .map(({ specifier }) => specifier);
  // Such a file did not load there before, either.
  if (imported.some(specifier => !ENTRY.test(specifier) && isDevelopmentOnly(project, specifier)))
    return false;
  const names = isCompiled ? config.find('Literal').map(stringValue) : imported;
  return names.some(name => ENTRY.test(name ?? ''));
}

function isDevelopmentOnly(project: Project, specifier: string): boolean {
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  return name !== PACKAGE_NAME && project.has(name) && !isProductionDependency(project, name);
}
