// Bun's runtime, test runner and dev server each take the plugin from their own key in bunfig.toml.
import { spawnSync } from 'node:child_process';
import { dirname, join, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { checkVersion, isOlder } from '../../support/versions.js';
import { usesEntry } from '../config/imports.js';
import { pluginKind } from '../config/ours.js';
import { removeStatement } from '../config/prune.js';
import type { ConfigFile } from '../config/read.js';
import { addToTomlList, readTomlList, removeFromTomlList } from '../config/toml.js';
import { isBuildProgram, setUpBuildScript } from '../edits/build-script.js';
import type { ConfigEdit } from '../edits/edit.js';
import { createFile } from '../edits/new-file.js';
import { COPY_COST, requireMirror } from '../edits/run.js';
import type { Changes } from '../project/changes.js';
import { findToolConfig, type ConfigSearch } from '../project/find-config.js';
import { isBuildOutput, warnOfProductionUse } from '../project/programs.js';
import type { ScriptCommand, Use } from '../project/project.js';
import { hasFlag, operands, type Word } from '../project/shell.js';
import type { KnownTool } from './tool.js';

const PRELOAD = 'fn-macro.preload.js';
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

export const bun: KnownTool = {
  name: 'Bun',
  commands: ['bun'],
  when: (command, project) =>
    runsTests(command) || findBunEntry({ command, project }) !== undefined,
  config: BUN_CONFIG,
  // `bun init` writes no scripts.
  detect: project => project.has('@types/bun') && project.scripts.size === 0,
  serves: (command, project) => !isBuildProgram(command, project),
  edits: [preloadModule],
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

function setUpBun(use: Use): void {
  const { project, tool, command } = use;
  const isTest = !!command && runsTests(command);
  const entry = isTest ? undefined : findBunEntry(use);
  if (entry && (isBuildOutput(project, entry) || setUpBuildScript(use, entry))) return;

  const version =
    project.version('bun') ?? spawnSync('bun', ['--version']).stdout?.toString().trim();
  const refusesCommonJs = version && isOlder(version, '1.5') && project.manifest.type !== 'module';
  const obstacle =
    checkVersion('bunPreload', version || undefined) ??
    (refusesCommonJs && 'Before Bun 1.5, our preload cannot load CommonJS. Install 1.5 or later.');
  if (obstacle)
    return project.reportUse(
      'by hand',
      use,
      `${obstacle} Or put \`fn-macro run\` before the command. ${COPY_COST}`,
    );

  const folder = command?.folder ?? project.folder;
  const file = findToolConfig(use, BUN_CONFIG) ?? join(folder, 'bunfig.toml');
  const servesPages =
    project.read(file).includes('[serve.static]') ||
    (entry !== undefined && (entry.endsWith('.html') || /\.html['"]/.test(project.read(entry))));
  const lists = [
    ...(isTest ? [] : [BUN_LISTS.run]),
    ...(isTest || !command ? [BUN_LISTS.test] : []),
    ...(servesPages && !isTest ? [BUN_LISTS.serve] : []),
  ];

  for (const [table, key] of lists) {
    const isOurs = (name: string): boolean =>
      name === `./${PRELOAD}` || project.read(resolve(folder, name)).includes('fn.macro/bun');
    const isDone = readTomlList(project.read(file), table, key).some(isOurs);
    const byHand = `Add a module with the plugin of 'fn.macro/bun' to \`${table ? `${table}.` : ''}${key}\`.`;
    const isListed = project.editText({ tool, file, byHand, blank: '' }, text =>
      isDone ? text : addToTomlList(text, table, key, `./${PRELOAD}`),
    );
    if (isDone || !isListed) continue;
    createFile(use, join(folder, PRELOAD), PRELOAD_TEXT, byHand);
  }
  warnOfProductionUse(use);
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
