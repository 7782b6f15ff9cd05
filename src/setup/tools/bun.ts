// Bun's runtime, test runner and dev server each take the plugin from their own key in bunfig.toml.
import { spawnSync } from 'node:child_process';
import { basename, dirname, join, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { checkVersion, isOlder } from '../../support/versions.js';
import { usesEntry } from '../config/imports.js';
import { pluginKind } from '../config/ours.js';
import { removeStatement } from '../config/prune.js';
import type { ConfigFile } from '../config/read.js';
import { addToTomlList, readTomlList, removeFromTomlList } from '../config/toml.js';
import { isBuildProgram, setUpBuildScript } from '../edits/build-script.js';
import type { ConfigEdit, ScriptEdit } from '../edits/edit.js';
import { createFile } from '../edits/new-file.js';
import { COPY_COST, requireMirror } from '../edits/run.js';
import type { Changes } from '../project/changes.js';
import { findToolConfig, type ConfigSearch } from '../project/find-config.js';
import { breaksInstall, leavesInstallAlone, mayLoadCalls } from '../project/production.js';
import { isBuildOutput } from '../project/programs.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import { findOption, hasFlag, operands, type Word } from '../project/shell.js';
import type { KnownTool } from './tool.js';

export const PRELOAD = 'fn-macro.preload.js';
/** With a space for the `=`, Bun 1.4 would not find a `run` after it. */
const PRELOAD_FLAG = ` --preload=./${PRELOAD}`;
const PRELOAD_TEXT = `import fn from 'fn.macro/bun';

await Bun.plugin(fn());

export default fn();
`;

const BUN_CONFIG: ConfigSearch = { names: ['bunfig.toml'], flags: ['-c', '--config'] };

/** The table and key of each list of modules that Bun loads plugins from. */
const BUN_LISTS = {
  run: ['', 'preload'],
  test: ['test', 'preload'],
  serve: ['serve.static', 'plugins'],
} as const;

/** What the preload holds. */
const preloadModule: ConfigEdit = {
  kind: 'config',
  byHand: "Add a module with the plugin of 'fn.macro/bun' to `preload`.",
  isThere: config => usesEntry(config, 'bun'),
  add: ({ text }) => text + PRELOAD_TEXT,
  remove: removePreloadExport,
};

/** The preload for one command, where the list in bunfig.toml would reach too far. */
const preloadFlag: ScriptEdit = {
  kind: 'script',
  isThere: ({ args }) => args.some(({ value }) => value.endsWith(PRELOAD)),
  add(use) {
    const { project, command } = use;
    if (!command) return;
    const at = command.program.end;
    if (this.isThere(command, project)) project.editScript(command.script);
    else if (command.isEditable)
      project.editScript(command.script, { start: at, end: at, text: PRELOAD_FLAG });
    else project.reportUse('by hand', use, `Add \`${PRELOAD_FLAG.trim()}\` after \`bun\`.`);
  },
  remove({ text, read }) {
    const start = text.indexOf(PRELOAD_FLAG);
    // A preload that the user has added to is still needed.
    if (start < 0 || read(PRELOAD).trim() !== '') return undefined;
    return { start, end: start + PRELOAD_FLAG.length, text: '' };
  },
};

export const bun: KnownTool = {
  name: 'Bun',
  commands: ['bun'],
  when: (command, project) =>
    runsTests(command) || findBunEntry({ command, project }) !== undefined,
  config: BUN_CONFIG,
  // `bun init` writes no scripts.
  detect: project => project.has('@types/bun') && project.scripts.size === 0,
  serves: (command, project) => !isBuildProgram(command, project),
  edits: [preloadModule, preloadFlag],
  findPreload,
  setUp: setUpBun,
  release: releasePreload,
  cases: [{ commands: ['bun build', 'bun check'], edits: [requireMirror] }],
};

function listOperands(command: ScriptCommand | undefined): Word[] {
  return operands(command?.args ?? [], ['--preload', '-r', '--env-file', '--cwd', '--filter']);
}

function runsTests(command: ScriptCommand): boolean {
  return listOperands(command)[0]?.value === 'test' && !hasFlag(command, '--filter');
}

/** The file in `bun --hot src/index.ts` or `bun run src/index.ts`. */
function findBunEntry({ command, project }: Omit<Use, 'tool'>): string | undefined {
  const words = listOperands(command);
  const entry = words.find(({ value }) => value !== 'run')?.value ?? '';
  return command && /[./]/.test(entry) && !project.scripts.has(entry)
    ? resolve(command.folder, entry)
    : undefined;
}

function findBunfig(use: Use): string {
  const { folder } = use.command ?? use.project;
  return findToolConfig(use, BUN_CONFIG) ?? join(folder, 'bunfig.toml');
}

function setUpBun(use: Use): void {
  const { project, command } = use;
  const isTest = !!command && runsTests(command);
  const entry = isTest ? undefined : findBunEntry(use);
  if (entry && (isBuildOutput(project, entry) || setUpBuildScript(use, entry))) return;
  const keepsList = findListedPreload(use) !== undefined && !wantsFlags(use);
  if (entry && !keepsList && leavesInstallAlone(use, entry)) return unlistFromRuntime(use);

  const obstacle = checkBunVersion(project);
  if (obstacle) {
    const step = `${obstacle} Or put \`fn-macro run\` before the command. ${COPY_COST}`;
    project.reportUse('by hand', use, step);
  } else if (isTest) addToList(use, BUN_LISTS.test);
  else addPreload(use, entry);
}

/** Says why the installed Bun cannot take our preload, if it cannot. */
function checkBunVersion(project: Project): string | undefined {
  const version =
    project.version('bun') ?? spawnSync('bun', ['--version']).stdout?.toString().trim();
  if (!version) return undefined;
  const tooOld = checkVersion('bunPreload', version);
  if (tooOld) return tooOld;
  const refusesCommonJs = isOlder(version, '1.5') && project.manifest.type !== 'module';
  return refusesCommonJs
    ? 'Before Bun 1.5, our preload cannot load CommonJS. Install 1.5 or later.'
    : undefined;
}

/** For a command that runs `entry`, or with no command, for all that the user may run. */
function addPreload(use: Use, entry: string | undefined): void {
  const { project, command } = use;
  if (command && (preloadFlag.isThere(command, project) || wantsFlags(use))) {
    unlistFromRuntime(use);
    preloadFlag.add(use);
    createFile(use, join(command.folder, PRELOAD), PRELOAD_TEXT, preloadModule.byHand);
  } else addToList(use, BUN_LISTS.run);
  if (!command) addToList(use, BUN_LISTS.test);
  if (servesPages(use, entry)) addToList(use, BUN_LISTS.serve);
}

function servesPages(use: Use, entry: string | undefined): boolean {
  const { project } = use;
  if (project.read(findBunfig(use)).includes('[serve.static]')) return true;
  return !!entry && (entry.endsWith('.html') || /\.html['"]/.test(project.read(entry)));
}

function addToList(use: Use, [table, key]: readonly [string, string]): void {
  const { project, tool } = use;
  const { folder } = use.command ?? project;
  const file = findBunfig(use);
  const isOurs = (name: string): boolean =>
    name === `./${PRELOAD}` || project.read(resolve(folder, name)).includes('fn.macro/bun');
  const isDone = readTomlList(project.read(file), table, key).some(isOurs);
  const byHand = `Add a module with the plugin of 'fn.macro/bun' to \`${table ? `${table}.` : ''}${key}\`.`;
  const isListed = project.editText({ tool, file, byHand, blank: '' }, text =>
    isDone ? text : addToTomlList(text, table, key, `./${PRELOAD}`),
  );
  if (isListed && !isDone) createFile(use, join(folder, PRELOAD), PRELOAD_TEXT, byHand);
}

/** `preload` in bunfig.toml reaches all that Bun runs, also build output and what an install starts. */
function wantsFlags(use: Use): boolean {
  const { project } = use;
  const listed = findListedPreload(use);
  // A preload of the user's own is theirs to move.
  if (listed && basename(listed) !== PRELOAD) return false;
  const installRuns = project.commands.flatMap(command => {
    const entry = command.name === 'bun' && findBunEntry({ command, project });
    return entry && breaksInstall(project, command) ? entry : [];
  });
  // Such a program may have come to depend on the list.
  if (listed && installRuns.some(entry => mayLoadCalls(project, entry))) return false;
  return installRuns.length > 0 || project.commands.some(each => runsWithoutSources(project, each));
}

/** Whether the command makes or runs a program for Bun that needs no expansion. */
function runsWithoutSources(project: Project, command: ScriptCommand): boolean {
  const { name, args, script, line } = command;
  const text = project.scripts.get(script)?.slice(line.start, line.end) ?? '';
  const entry = name === 'bun' ? findBunEntry({ command, project }) : undefined;
  if (entry) return isBuildOutput(project, entry);
  if (name === 'bun' && args[0]?.value === 'build')
    return hasFlag(command, '--compile') || findOption(args, '--target')?.value === 'bun';
  return project.productionScripts.has(script) && text.split(' ').includes('--bun');
}

function unlistFromRuntime(use: Use): void {
  const { project, tool } = use;
  const file = findBunfig(use);
  if (findListedPreload(use) !== join(dirname(file), PRELOAD)) return;
  project.plan.changes.edit(file, text => {
    const rest = removeFromTomlList(text, ...BUN_LISTS.run, `./${PRELOAD}`);
    return rest.trim() === '' ? undefined : rest;
  });
  project.report('changed', tool, displayPath(file));
}

function findPreload(use: Use): string | undefined {
  const { project, command } = use;
  return command && preloadFlag.isThere(command, project)
    ? join(command.folder, PRELOAD)
    : findListedPreload(use);
}

/** The module with our plugin that bunfig.toml gives to every program. */
function findListedPreload(use: Use): string | undefined {
  const { project } = use;
  const { folder } = use.command ?? project;
  return readTomlList(project.read(findBunfig(use)), ...BUN_LISTS.run)
    .map(name => resolve(folder, name))
    .find(file => project.read(file).includes('fn.macro/bun'));
}

/** The export of a module that only hands Bun our plugin. */
function removePreloadExport(config: ConfigFile, node: Node): string | undefined {
  if (node.type !== 'ExportDefaultDeclaration' || !pluginKind(config, node.declaration))
    return undefined;
  const isPreload = config.statements.every(
    each => /fn\.macro\/bun|^(?:await )?Bun\.plugin\(/.test(config.source(each)) || each === node,
  );
  return isPreload ? removeStatement(config, node) : undefined;
}

function releasePreload(preload: string, files: string[], changes: Changes): boolean {
  const bunfigs = files.filter(each => each.endsWith('.toml'));
  const isStillNamed = bunfigs.some(bunfig => {
    const rest = unlistPreload(bunfig, changes.read(bunfig)?.toString() ?? '', preload) ?? '';
    return rest.split(/["']/).some(path => resolve(dirname(bunfig), path) === preload);
  });
  if (isStillNamed) return false;
  for (const bunfig of bunfigs) changes.edit(bunfig, text => unlistPreload(bunfig, text, preload));
  return true;
}

/** Gives nothing if bunfig.toml then holds nothing. */
function unlistPreload(bunfig: string, original: string, preload: string): string | undefined {
  let text = original;
  for (const [table, key] of Object.values(BUN_LISTS).toReversed()) {
    const item = readTomlList(text, table, key).find(
      each => resolve(dirname(bunfig), each) === preload,
    );
    if (item) text = removeFromTomlList(text, table, key, item);
  }
  return text !== original && text.trim() === '' ? undefined : text;
}
