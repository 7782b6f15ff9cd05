import { resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../core/names.js';
import { ancestorPaths, isInside } from '../../support/paths.js';
import { isOlder } from '../../support/versions.js';
import { ifCertain, listItems, stringValue, type ConfigFile } from '../config/read.js';
import { addToConfig, type ConfigEdit } from '../edits/edit.js';
import { pluginCall } from '../edits/list-item.js';
import { BLANK_CONFIG } from '../edits/new-file.js';
import { runInPlace } from '../edits/run.js';
import {
  configNames,
  findConfigIn,
  findRoot,
  findToolConfig,
  newConfigFile,
  type ConfigSearch,
} from '../project/find-config.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import { findOption } from '../project/shell.js';
import { besidePlugin, runWithChecker } from './checkers.js';
import { hasConfig, type KnownTool } from './tool.js';
import { VITE_CONFIG, vitePlugin } from './vite.js';

/** Vitest's plain arguments are filters. */
const FALLBACK: ConfigSearch = { ...VITE_CONFIG, takesRoot: false };
const VITEST_CONFIG: ConfigSearch = {
  names: configNames('vitest.config'),
  flags: ['-c', '--config'],
  rootFlags: ['--root', '--cwd'],
  isOptional: true,
  fallback: FALLBACK,
};

const pluginInProjects: ConfigEdit = {
  ...pluginCall('vite', 'plugins', listStandalone),
  byHand: 'Add fn() to the `plugins` of each of `test.projects`, or give it `extends: true`.',
  isThere: config => listStandalone(config).some(each => /\bfn\w*\(\)/.test(config.source(each))),
};

export const vitest: KnownTool = {
  name: 'Vitest',
  commands: ['vitest'],
  config: VITEST_CONFIG,
  detect: hasConfig(VITEST_CONFIG),
  host: 'vitest',
  serves: () => true,
  edits: [vitePlugin, pluginInProjects],
  setUp: setUpVitest,
  cases: [
    {
      commands: ['vitest'],
      when: vitestChecksTypes,
      host: 'vitest',
      replacesMirror: true,
      edits: [vitePlugin, pluginInProjects, runInPlace],
      setUp: use =>
        besidePlugin(use, setUpVitest, () => runWithChecker(use, findVitestConfig(use), false)),
    },
  ],
};

/** Vitest reads Vite's config if it has none, and before version 5 looks in parent folders too. */
function findVitestConfig(use: Use): string | undefined {
  const { project } = use;
  const own = findToolConfig(use, VITEST_CONFIG) ?? findToolConfig(use, FALLBACK);
  if (own || !isOlder(project.version('vitest') ?? '4', '5')) return own;
  return ancestorPaths(findRoot(use, VITEST_CONFIG))
    .filter(folder => isInside(project.plan.root, folder))
    .map(
      folder =>
        findConfigIn(project, VITEST_CONFIG, folder) ?? findConfigIn(project, FALLBACK, folder),
    )
    .find(Boolean);
}

function listTestProjects(config: ConfigFile): Node[] {
  return listItems(
    ifCertain(() => config.get(['test', 'projects']) ?? config.get(['test', 'workspace'])),
  );
}

/** The inline projects that do not inherit the root's plugins. */
function listStandalone(config: ConfigFile): Node[] {
  return listTestProjects(config).filter(
    each => each.type !== 'Literal' && !ifCertain(() => config.get(['extends'], each)),
  );
}

function setUpVitest(use: Use): void {
  const { project, tool, command } = use;
  const found = findVitestConfig(use);
  const file = found ?? newConfigFile(use, VITEST_CONFIG);
  const wasSetUp = project.read(file).includes(`${PACKAGE_NAME}/vite`);
  addToConfig(use, vitePlugin, file, found ? undefined : BLANK_CONFIG);

  const config = project.parse(file);
  if (config && listStandalone(config).length > 0)
    addToConfig(
      use,
      wasSetUp ? pluginInProjects : { ...pluginInProjects, isThere: () => false },
      file,
    );

  const globs = config ? listTestProjects(config).flatMap(each => stringValue(each) ?? []) : [];
  const list =
    (command && findOption(command.args, '--workspace')?.value) ??
    project.findConfig('vitest.workspace') ??
    project.findConfig('vitest.projects');
  if (globs.length > 0 || list)
    project.report(
      'note',
      tool,
      `Each project that ${displayPath(resolve(project.folder, list ?? file))} lists needs the plugin in its own config, unless it extends one that has it.`,
    );
}

/** Vitest starts tsc on the files on disk for its type tests. */
function vitestChecksTypes(command: ScriptCommand, project: Project): boolean {
  if (
    command.args.some(({ value }) =>
      /^(?:--)?typecheck(?:\.(?:enabled|only))?(?:=true)?$/.test(value),
    )
  )
    return true;
  const file = findVitestConfig({ project, tool: '', command });
  const config = file ? project.parse(file) : undefined;
  const enabled = config && ifCertain(() => config.get(['test', 'typecheck', 'enabled']));
  return enabled?.type === 'Literal' && enabled.value === true;
}
