import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { findFiles } from '../../support/find-files.js';
import { loadPicomatch } from '../../support/libraries.js';
import { ancestorPaths, withSlashes } from '../../support/paths.js';
import { isOlder } from '../../support/versions.js';
import { SCRIPT } from '../../transform/read/language.js';
import {
  ifCertain,
  listItems,
  propertyName,
  stringValue,
  type ConfigFile,
} from '../config/read.js';
import { addToConfig } from '../edits/edit.js';
import { pluginCall } from '../edits/list-item.js';
import { BLANK_CONFIG, addToToolConfig } from '../edits/new-file.js';
import { runInPlace } from '../edits/run.js';
import {
  configNames,
  findConfigIn,
  findNamedConfig,
  findRoot,
  findToolConfig,
  newConfigFile,
  type ConfigSearch,
} from '../project/find-config.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import { besidePlugin, runWithChecker } from './checkers.js';
import { hasConfig, type KnownTool } from './tool.js';
import { vitePlugin } from './vite.js';

const EXTENSIONS = 'ts mts cts js mjs cjs';
const FALLBACK: ConfigSearch = { names: configNames('vite.config', EXTENSIONS) };
const VITEST_CONFIG: ConfigSearch = {
  names: configNames('vitest.config', EXTENSIONS),
  flags: ['-c', '--config'],
  isNamedFromRoot: true,
  rootFlags: ['-r', '--root'],
  searchesUp: ({ project }) => isBefore(project, '5'),
  isOptional: true,
  fallback: FALLBACK,
};
/** Before version 4, a file of its own could list the projects. */
const WORKSPACE_FILE: ConfigSearch = {
  names: ['workspace', 'projects'].flatMap(name =>
    configNames(`vitest.${name}`, `${EXTENSIONS} json`),
  ),
  flags: ['--workspace'],
};

export const vitest: KnownTool = {
  name: 'Vitest',
  commands: ['vitest'],
  config: VITEST_CONFIG,
  detect: hasConfig(VITEST_CONFIG),
  host: 'vitest',
  serves: () => true,
  edits: [vitePlugin],
  setUp: setUpVitest,
  cases: [
    {
      commands: ['vitest'],
      when: vitestChecksTypes,
      host: 'vitest',
      replacesMirror: true,
      edits: [vitePlugin, runInPlace],
      setUp: use =>
        besidePlugin(use, setUpVitest, () =>
          runWithChecker(use, findToolConfig(use, VITEST_CONFIG), false),
        ),
    },
  ],
};

/** An unknown version counts as an old one, which reads more files. */
function isBefore(project: Project, version: string): boolean {
  return isOlder(project.version('vitest') ?? '3', version);
}

function setUpVitest(use: Use): void {
  const { project } = use;
  addToToolConfig(use, vitePlugin, VITEST_CONFIG);
  const file = findToolConfig(use, VITEST_CONFIG);
  const config = file ? project.parse(file) : undefined;
  const setting = config && findProjectsSetting(config);
  const root = findRoot(use, VITEST_CONFIG);
  if (config && setting && !stringValue(setting))
    return setUpProjects(use, config.file, findProjectsSetting);
  if (!isBefore(project, '4')) return;

  const named = stringValue(setting);
  const list =
    findNamedConfig(use, WORKSPACE_FILE) ??
    (named
      ? resolve(root, named)
      : findConfigIn(project, WORKSPACE_FILE, file ? dirname(file) : root));
  if (list) setUpProjects(use, list, each => each.root);
}

/** The value of `test.projects`, or of `test.workspace` as it was called. */
function findProjectsSetting(config: ConfigFile): Node | undefined {
  const settings = config.find('Property').filter(each => propertyName(each) === 'test');
  return settings
    .flatMap(({ value }) => listItems(ifCertain(() => config.resolve(value))))
    .flatMap(each =>
      each.type === 'Property' && ['projects', 'workspace'].includes(propertyName(each) ?? '')
        ? each.value
        : [],
    )[0];
}

/** A project has only the plugins of its own config, and of one that it extends. */
function setUpProjects(
  use: Use,
  file: string,
  findList: (config: ConfigFile) => Node | undefined,
): void {
  const { project } = use;
  const listProjects = (config: ConfigFile): Node[] | undefined =>
    ifCertain(() => {
      const value = findList(config);
      const list = value && config.resolve(value);
      return list?.type === 'ArrayExpression'
        ? listItems(list).map(each => config.resolve(each))
        : undefined;
    });
  const config = project.parse(file);
  const items = config && listProjects(config);
  if (!config || !items?.every(each => each.type === 'ObjectExpression' || stringValue(each)))
    return project.reportUse(
      'by hand',
      use,
      `The projects in ${displayPath(file)} are computed. Each needs fn() of 'fn.macro/vite' in its own \`plugins\`, unless it extends a config that has it.`,
      file,
    );

  const listStandalone = (each: ConfigFile): Node[] =>
    listProjects(each)?.filter(item => isStandalone(project, each, item)) ?? [];
  if (listStandalone(config).length > 0) {
    const byHand = 'Add fn() to the `plugins` of each inline project, or give it `extends: true`.';
    addToConfig(use, { ...pluginCall('vite', 'plugins', listStandalone), byHand }, file);
  }

  const root = findRoot(use, VITEST_CONFIG);
  const bases = items.flatMap(
    each => stringValue(ifCertain(() => config.get(['extends'], each))) ?? [],
  );
  for (const base of bases) addToConfig(use, vitePlugin, resolve(root, base));
  for (const path of matchProjects(
    root,
    items.flatMap(each => stringValue(each) ?? []),
  ))
    setUpProjectAt(use, path);
}

/** From version 5 on, an inline project extends the root unless it says otherwise. */
function isStandalone(project: Project, config: ConfigFile, item: Node): boolean {
  if (item.type !== 'ObjectExpression') return false;
  const base = ifCertain(() => config.get(['extends'], item) ?? 'none');
  if (base === 'none') return isBefore(project, '5');
  return !base || !(stringValue(base) || config.source(base) === 'true');
}

/** The files and folders that the patterns name. */
function matchProjects(root: string, patterns: string[]): string[] {
  if (patterns.length === 0) return [];
  const fromRoot = (path: string): string =>
    withSlashes(relative(root, resolve(root, path))) || '.';
  const normalize = (pattern: string): string => fromRoot(pattern.replace(/^!|<rootDir>\/?/g, ''));
  const included = patterns.filter(each => !each.startsWith('!')).map(normalize);
  const ignore = patterns.filter(each => each.startsWith('!')).map(normalize);
  const picomatch = loadPicomatch();
  const globs = included.filter(each => picomatch.scan(each).isGlob);
  const matches = picomatch(globs, { ignore, dot: true });
  const folders = globs
    .map(each => resolve(root, picomatch.scan(each).base))
    .filter(each => existsSync(each));
  const found = [
    ...new Set(findFiles(folders).flatMap(file => ancestorPaths(resolve(file)))),
  ].filter(path => matches(fromRoot(path)));
  return [
    ...included.filter(each => !globs.includes(each)).map(each => resolve(root, each)),
    ...found,
  ];
}

/** `path` is a config, or a folder that may have one. */
function setUpProjectAt(use: Use, path: string): void {
  const { project } = use;
  if (project.exists(path) || !existsSync(path)) {
    // Before version 3, a pattern may also match files that are no configs.
    if (SCRIPT.test(path)) addToConfig(use, vitePlugin, path);
    return;
  }
  const file = findConfigIn(project, VITEST_CONFIG, path) ?? findConfigIn(project, FALLBACK, path);
  if (file) addToConfig(use, vitePlugin, file);
  else addToConfig(use, vitePlugin, newConfigFile(path, VITEST_CONFIG), BLANK_CONFIG);
}

/** Vitest starts tsc on the files on disk for its type tests. */
function vitestChecksTypes(command: ScriptCommand, project: Project): boolean {
  if (
    command.args.some(({ value }) =>
      /^(?:--)?typecheck(?:\.(?:enabled|only))?(?:=true)?$/.test(value),
    )
  )
    return true;
  const file = findToolConfig({ project, tool: '', command }, VITEST_CONFIG);
  const config = file ? project.parse(file) : undefined;
  const enabled = config && ifCertain(() => config.get(['test', 'typecheck', 'enabled']));
  return enabled?.type === 'Literal' && enabled.value === true;
}
