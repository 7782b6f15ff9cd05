// Looks up every command of every script in the table of tools, and plans the edits.
import { PACKAGE_NAME } from '../core/names.js';
import { findWorkspaceRoot } from '../support/workspace.js';
import { reportBundlerCalls } from './edits/build-script.js';
import type { SetupEdit } from './edits/edit.js';
import { addToToolConfig } from './edits/new-file.js';
import { needsNoManualStep, replaceMirror, reportCopy, suggestsServer } from './edits/run.js';
import { reportLocalInstall } from './local-install.js';
import { reportProductionNeeds } from './production-needs.js';
import { Changes } from './project/changes.js';
import { listCandidates } from './project/find-config.js';
import { describeInstall, findPackageManager, listPackages } from './project/packages.js';
import { parseScript } from './project/parse-script.js';
import { findProductionScripts } from './project/production.js';
import { Project, type ScriptCommand, type SetupPlan, type Use } from './project/project.js';
import { displayPath } from './project/report.js';
import { SCRIPT_RUNNERS } from './project/script-calls.js';
import { findOption, hasFlag, isMirrored, operands } from './project/shell.js';
import { TOOLS, compiles, findTool, listUsages } from './tools/index.js';
import type { KnownTool } from './tools/tool.js';

export function planInit(folder: string): SetupPlan {
  const root = findWorkspaceRoot(folder) ?? folder;
  const plan: SetupPlan = {
    changes: new Changes(),
    findings: [],
    folders: listPackages(folder),
    root,
    searches: [],
  };
  const projects = plan.folders.map(each => new Project(plan, each));
  const [main] = projects as [Project];
  for (const project of projects) readCommands(project);
  plan.searches.push(...projects.flatMap(listSearches));
  findProductionScripts(projects);
  for (const project of projects) planCommands(project);
  reportBundlerCalls(projects);
  const foundNoTool = plan.findings.length === 0;
  for (const project of projects) {
    const editors = TOOLS.filter(
      ({ commands, detect }) => commands.length === 0 && detect?.(project),
    );
    for (const tool of editors) setUp(tool, { project, tool: tool.name });
  }
  for (const project of projects) reportProductionNeeds(project);

  if (root !== folder)
    main.report(
      'note',
      'workspace',
      `Only this package was read. A package that imports its source needs the set-up too, so run \`fn-macro init\` in ${displayPath(root)}.`,
    );
  if (foundNoTool)
    main.report(
      'by hand',
      'package.json',
      'No script runs a tool that compiles your code. Put `fn-macro run` before a checker or compiler, and run Node with `--import fn.macro/register`.',
    );
  reportInstall(projects, new Project(plan, root));
  for (const each of new Set([root, ...plan.folders])) reportLocalInstall(new Project(plan, each));
  return plan;
}

function readCommands(project: Project): void {
  for (const [script, text] of project.scripts) {
    const commands = parseScript(text, project.folder, project.scripts);
    if (commands) project.commands.push(...commands.map(command => ({ ...command, script })));
    else project.report('unknown', project.describeScript(script), text);
  }
}

function listSearches(project: Project): string[][] {
  const usages = listUsages();
  return project.commands.flatMap(command => {
    const tool = findTool(command, project, usages);
    return tool?.config ? [listCandidates({ project, tool: tool.name, command }, tool.config)] : [];
  });
}

/** `npm run build -- --config other.js` runs the last command of `build` with another config. */
function listPassedConfigs(project: Project, usages: KnownTool[]): ScriptCommand[] {
  return project.commands.flatMap(caller => {
    const at = caller.args.findIndex(({ value }) => project.scripts.has(value));
    const called = project.commands.findLast(({ script }) => script === caller.args[at]?.value);
    if (!called || !SCRIPT_RUNNERS.includes(caller.name) || caller.folder !== project.folder)
      return [];
    const passed = caller.args.slice(at + 1).filter(({ value }) => value !== '--');
    const { flags = [], rootFlags = [] } = findTool(called, project, usages)?.config ?? {};
    const picks = [...flags, ...rootFlags].filter(flag => hasFlag({ args: passed }, flag));
    if (picks.length === 0) return [];
    // The passed flag wins over one that the script has.
    const replaced = findOption(called.args, ...picks);
    const own = called.args.filter(word => !replaced || word.end !== replaced.end);
    return { ...called, args: [...own, ...passed] };
  });
}

function planCommands(project: Project): void {
  const usages = listUsages();
  const verdicts = [...project.commands, ...listPassedConfigs(project, usages)].map(command => ({
    command,
    tool: findTool(command, project, usages),
  }));
  // In the table's order, so that Vitest finds the config that was planned for Vite.
  for (const tool of usages.filter(({ commands }) => commands.length > 0)) {
    const commands = verdicts.filter(each => each.tool === tool).map(({ command }) => command);
    for (const command of commands) setUp(tool, { project, tool: tool.name, command });
    const isRun = verdicts.some(each => each.tool?.name === tool.name && compiles(each.tool));
    if (!isRun && tool.detect?.(project)) setUp(tool, { project, tool: tool.name });
  }

  for (const { command } of verdicts.filter(({ tool }) => !tool)) {
    const text = [command.program, ...command.args].map(({ value }) => value).join(' ');
    const hasHook = project.scripts.get(command.script)?.includes(`${PACKAGE_NAME}/register`);
    if (isMirrored(command)) keepMirror({ project, tool: command.name }, command, [command.script]);
    else if (command.run || hasHook) project.editScript(command.script);
    else project.report('unknown', project.describeScript(command.script), text);
  }
  project.planScripts();
}

function setUp(tool: KnownTool, use: Use): void {
  const { project, command } = use;
  if (!command || !isMirrored(command) || tool.replacesMirror) takeSteps(tool, use);
  else if (tool.serves?.(command, project)) replaceMirror(use, () => takeSteps(tool, use));
  else keepMirror(use, command, runsAnyFile(command) ? [command.script] : []);
}

const runsAnyFile = ({ name }: ScriptCommand): boolean => ['node', 'nodemon', 'bun'].includes(name);

function takeSteps(tool: KnownTool, use: Use): void {
  const { findings } = use.project.plan;
  const count = findings.length;
  if (needsNoManualStep(use, () => addEdits(tool, use))) return;
  for (const finding of findings.slice(count)) finding.isPartial = true;
}

function addEdits(tool: KnownTool, use: Use): void {
  const tooOld = tool.host && use.project.checkHost(tool.host);
  if (tooOld) use.project.reportUse('by hand', use, `${tooOld} Then run this again.`);
  else if (tool.setUp) tool.setUp(use);
  else for (const edit of tool.edits) addEdit(tool, edit, use);
}

function addEdit({ name, config }: KnownTool, edit: SetupEdit, use: Use): void {
  if (edit.kind === 'script') edit.add(use);
  else if (config) addToToolConfig(use, edit, config);
  else throw new Error(`${name} declares an edit of its config, but no \`config\`.`);
}

/** A `fn-macro run` that the command has is enough, unless its arguments or `hints` suggest a server. */
function keepMirror(use: Use, command: ScriptCommand, hints: string[] = []): void {
  const words = [
    ...operands(command.args, [])
      .slice(0, 2)
      .map(({ value }) => value),
    ...hints,
  ];
  if (words.some(suggestsServer))
    reportCopy(
      { ...use, command },
      'If it serves, take `fn-macro run` off, or add `--in-place` if it reads files with calls in Node.',
    );
  else use.project.editScript(command.script);
}

/** Under Yarn 2 and later a package sees only its own dependencies. Otherwise the root's serve all. */
function reportInstall(projects: Project[], root: Project): void {
  const manager = findPackageManager(root.folder);
  const isShared = root.has(PACKAGE_NAME) && !manager.isStrict;
  const lacking = projects.filter(project => !project.has(PACKAGE_NAME));
  if (isShared && projects.length > 1)
    root.report(
      'note',
      PACKAGE_NAME,
      "The root's package.json lists it, which serves every package of the workspace.",
    );
  if (isShared || lacking.length === 0) return;
  const folders = (manager.isStrict || projects.length === 1 ? lacking : [root]).map(
    ({ folder }) => folder,
  );
  for (const folder of folders)
    root.report(
      'by hand',
      PACKAGE_NAME,
      `Install it as a development dependency: ${describeInstall(manager, 'add', folder)}`,
    );
}
