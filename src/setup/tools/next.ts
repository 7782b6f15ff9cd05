import { join } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { isOlder } from '../../support/versions.js';
import { SCRIPT } from '../../transform/read/language.js';
import type { Edit } from '../../transform/write/edit.js';
import { listImports, removeImport, usesEntry } from '../config/imports.js';
import { NOT_ALWAYS } from '../config/in-effect.js';
import { pluginKind } from '../config/ours.js';
import { ConfigFile, Uncertain, ifCertain, stringValue } from '../config/read.js';
import { Code, setValue } from '../config/write.js';
import { isCheck } from '../edits/check.js';
import {
  addToConfig,
  findPlugin,
  type ConfigEdit,
  type ScriptEdit,
  type ScriptToUndo,
} from '../edits/edit.js';
import { removeEntryName } from '../edits/entry-name.js';
import { pluginInHook } from '../edits/hook.js';
import { LOADER, findRulePush, loaderInHook } from '../edits/loader-rule.js';
import { BLANK_CONFIG } from '../edits/new-file.js';
import { markedSwitch, namesEntry, type Markers } from '../edits/setting.js';
import {
  configNames,
  findRoot,
  findToolConfig,
  type ConfigSearch,
} from '../project/find-config.js';
import { isProductionDependency } from '../project/production.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import { hasFlag } from '../project/shell.js';
import { hasConfig, serves, subcommands, type KnownTool } from './tool.js';

const NEXT_CONFIG: ConfigSearch = {
  names: configNames('next.config', 'js mjs ts mts'),
  takesRoot: true,
  searchesUp: () => true,
  isOptional: true,
};

/** What earlier releases wrote. `next start` loads the config too, and so needed fn.macro. */
const webpackPlugin = { ...pluginInHook('webpack', 'webpack'), host: undefined };
const TURBOPACK_RULES = ['turbopack', 'rules'];
const turbopackRule: ConfigEdit = {
  kind: 'config',
  byHand: `Add the rule with '${LOADER}' to \`turbopack.rules\`.`,
  isThere: (config, project) =>
    findPlugin(project, config, namesEntry('loader')).isExported(TURBOPACK_RULES),
  add(config) {
    const isNamed = config
      .find('Literal')
      .some(each => stringValue(each) === LOADER && !findRulePush(config, each));
    if (isNamed) throw new Uncertain(NOT_ALWAYS);
    return setValue(config, [...TURBOPACK_RULES, '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}'], {
      condition: { all: [{ not: 'foreign' }, { content: new Code('/fn\\.macro/') }] },
      loaders: [LOADER],
    });
  },
  remove: removeEntryName,
};

const MARKERS: Markers = {
  added: ' /* fn-macro check does it */',
  replaced: ' /* was false, until fn-macro check */',
};
const ownCheckOff = markedSwitch(
  ['typescript', 'ignoreBuildErrors'],
  MARKERS,
  'Run `fn-macro check` with `next build`, and set `typescript.ignoreBuildErrors`.',
);
const checkWithBuild: ScriptEdit = {
  kind: 'script',
  isThere: (command, { commands }) =>
    commands.some(each => each.script === command.script && isCheck(each)),
  add: addCheck,
  remove: removeCheck,
};

export const next: KnownTool = {
  name: 'Next.js',
  commands: ['next'],
  config: NEXT_CONFIG,
  detect: hasConfig(NEXT_CONFIG),
  serves,
  edits: [loaderInHook, webpackPlugin, turbopackRule, ownCheckOff, checkWithBuild],
  setUp: setUpNext,
  traces: [
    {
      file: SCRIPT,
      line: /ignoreBuildErrors['"]?\s*[:=](?!\s*false)/,
      evidence: /\bfn-macro check\b/,
      advice:
        'If `fn-macro check` took the place of the type check in `next build`, turn that back on.',
    },
  ],
  cases: [{ commands: subcommands('next', 'start typegen export telemetry info'), edits: [] }],
};

/** From version 16 on, Turbopack is the default and takes our rule's condition. */
function isBefore16(project: Project): boolean {
  return isOlder(project.version('next') ?? '16', '16');
}

function turnsCheckOff(text: string): boolean {
  return /ignoreBuildErrors['"]?:\s*true/.test(text);
}

function setUpNext(use: Use): void {
  const { project, command } = use;
  const root = findRoot(use, NEXT_CONFIG);
  const file = findToolConfig(use, NEXT_CONFIG) ?? join(root, 'next.config.mjs');
  const isOld = isBefore16(project);

  if (isOld && command && hasFlag(command, '--turbo', '--turbopack'))
    project.reportUse(
      'by hand',
      use,
      'Our rule for Turbopack needs Next.js 16. Upgrade and run this again, or take `--turbopack` or `--turbo` out of the script.',
    );
  const usesWebpack = isOld || (command && hasFlag(command, '--webpack'));
  addToConfig(
    use,
    usesWebpack ? chooseWebpackEdit(project, file) : turbopackRule,
    file,
    BLANK_CONFIG,
  );

  if (command?.args[0]?.value === 'build' && project.exists(join(root, 'tsconfig.json')))
    replaceTypeCheck(use, command, file);
}

/** Our plugin stays, unless `next start` would miss it in production and the loader can take its place. */
function chooseWebpackEdit(project: Project, file: string): ConfigEdit {
  const config = project.parse(file);
  if (!config || !webpackPlugin.isThere(config, project)) return loaderInHook;
  const isStarted = project.commands.some(
    ({ name, args }) => name === 'next' && args[0]?.value === 'start',
  );
  const isMissed = isStarted && !isProductionDependency(project, PACKAGE_NAME);
  const replaced = isMissed && ifCertain(() => replacePlugin(config, project));
  return replaced ? { ...loaderInHook, add: () => replaced } : webpackPlugin;
}

/** Gives nothing if the plugin has options, or is used in some other way. */
function replacePlugin(config: ConfigFile, project: Project): string | undefined {
  const call = config
    .find('CallExpression')
    .find(each => each.arguments.length === 0 && pluginKind(config, each) === 'call');
  const text = call && webpackPlugin.remove(config, call);
  if (!text) return undefined;
  const bare = new ConfigFile(config.file, text);
  if (usesEntry(bare, 'webpack')) return undefined;
  const unused = listImports(bare).find(({ specifier }) => specifier === `${PACKAGE_NAME}/webpack`);
  const rest = unused ? new ConfigFile(config.file, removeImport(bare, unused)) : bare;
  return loaderInHook.add(rest, project);
}

/** Next's own check reads the calls as written. It is turned off only where ours takes its place. */
function replaceTypeCheck(use: Use, command: ScriptCommand, file: string): void {
  const { project } = use;
  const text = project.read(file);
  const isMarked = text.includes(MARKERS.added) || text.includes(MARKERS.replaced);
  const isChecked = checkWithBuild.isThere(command, project);
  // A build that checks no types may have errors, and must go on passing.
  if (turnsCheckOff(text) && !isMarked && !isChecked) return;

  const byHand = `Run \`fn-macro check\` with \`next build\`, and set \`typescript.ignoreBuildErrors\` to \`true${MARKERS.added}\` in ${displayPath(file)}.`;
  const tooOld = project.checkHost('check');
  if (tooOld)
    return project.reportUse(
      'by hand',
      use,
      `Its type check reads calls as written, and \`fn-macro check\` cannot replace it: ${tooOld} Then run this again.`,
    );
  if (!isChecked && (!command.isEditable || findRoot(use, NEXT_CONFIG) !== command.folder))
    return project.reportUse('by hand', use, byHand);
  if (addToConfig(use, { ...ownCheckOff, byHand }, file, BLANK_CONFIG)) checkWithBuild.add(use);
}

function addCheck({ project, command }: Use): void {
  if (!command) return;
  if (checkWithBuild.isThere(command, project)) return project.editScript(command.script);
  // The check needs the types of the routes, which only a build generated before version 16.
  const { line } = command;
  const prefix = project.scripts.get(command.script)?.slice(line.start, command.program.start);
  project.editScript(
    command.script,
    isBefore16(project)
      ? { start: line.end, end: line.end, text: ' && fn-macro check' }
      : { start: line.start, end: line.start, text: `${prefix}next typegen && fn-macro check && ` },
  );
}

/** Once `next build` has its own type check back, ours just goes. */
function removeCheck({ text, commands, read }: ScriptToUndo): Edit | undefined {
  if (NEXT_CONFIG.names.map(read).some(turnsCheckOff)) return undefined;
  for (const { start, end } of commands.filter(each => isCheck(each) && each.args.length === 1)) {
    const [before, after] = [text.slice(0, start), text.slice(end)];
    // `init` repeats the build's variables and launchers before `next typegen`.
    const launch = /^ && (.*?)next build/.exec(after)?.[1];
    const typegen = `${launch}next typegen && `;
    if (launch !== undefined && before.endsWith(typegen))
      return { start: start - typegen.length, end: end + ' && '.length, text: '' };
    if (before.includes('next build') && before.endsWith(' && '))
      return { start: start - ' && '.length, end, text: '' };
  }
  return undefined;
}
