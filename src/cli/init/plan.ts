// Gives every command of every script a verdict from the table of tools, and plans the edits.
import { PACKAGE_NAME } from '../../core/names.js';
import { findWorkspaceRoot } from '../../support/workspace.js';
import { Changes, displayPath } from './changes.js';
import { describeInstall, findPackageManager, listPackages } from './packages.js';
import { Project, type Plan, type ScriptCommand, type Use } from './project.js';
import { reportBundlerCalls } from './setup/bundlers.js';
import { replaceMirror, reportCopy, suggestsServer } from './setup/run.js';
import { isMirrored, operands, parseScript } from './shell.js';
import { TOOLS, type Tool } from './tools.js';

export function planInit(folder: string): Plan {
  const root = findWorkspaceRoot(folder) ?? folder;
  const plan: Plan = { changes: new Changes(), findings: [], folders: listPackages(folder), root };
  const projects = plan.folders.map(each => new Project(plan, each));
  const [main] = projects as [Project];
  for (const project of projects) planCommands(project);
  reportBundlerCalls(projects);
  const foundNoTool = plan.findings.length === 0;
  for (const project of projects) {
    const editors = TOOLS.filter(
      ({ commands, detect }) => commands.length === 0 && detect?.(project),
    );
    for (const tool of editors) setUp(tool, { project, tool: tool.name });
  }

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
  return plan;
}

function planCommands(project: Project): void {
  for (const [script, text] of project.scripts) {
    const commands = parseScript(text, project.folder, project.scripts);
    if (commands) project.commands.push(...commands.map(command => ({ ...command, script })));
    else project.report('unknown', project.describeScript(script), text);
  }

  const verdicts = project.commands.map(command => ({ command, tool: findTool(command, project) }));
  // In the table's order, so that Vitest finds the config that was planned for Vite.
  for (const tool of TOOLS.filter(({ commands }) => commands.length > 0)) {
    const commands = verdicts.filter(each => each.tool === tool).map(({ command }) => command);
    for (const command of commands) setUp(tool, { project, tool: tool.name, command });
    const isRun = verdicts.some(
      each => each.tool?.name === tool.name && each.tool.steps.length > 0,
    );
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

function findTool(command: ScriptCommand, project: Project): Tool | undefined {
  const words = operands(command.args, []).map(({ value }) => value);
  const line = `${[command.name, ...words].join(' ')} `;
  return TOOLS.find(
    ({ commands, when }) =>
      commands.some(each => line.startsWith(`${each} `)) && (when?.(command, project) ?? true),
  );
}

function setUp(tool: Tool, use: Use): void {
  const { project, command } = use;
  if (!command || !isMirrored(command) || tool.replacesMirror) takeSteps(tool, use);
  else if (tool.serves?.(command, project)) replaceMirror(use, () => takeSteps(tool, use));
  else keepMirror(use, command, runsAnyFile(command) ? [command.script] : []);
}

const runsAnyFile = ({ name }: ScriptCommand): boolean => ['node', 'nodemon', 'bun'].includes(name);

function takeSteps(tool: Tool, use: Use): void {
  const tooOld = tool.host && use.project.checkHost(tool.host);
  if (tooOld) use.project.reportUse('by hand', use, `${tooOld} Then run this again.`);
  else for (const step of tool.steps) step(use);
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
