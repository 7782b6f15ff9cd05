// Babel, and the tools that run it.
import { basename, join } from 'node:path';
import { isEntry } from '../config/imports.js';
import { NOT_ALWAYS, type IsPlugin } from '../config/in-effect.js';
import { Uncertain, listItems, stringValue, type ConfigFile } from '../config/read.js';
import { addToList } from '../config/write.js';
import { addToConfig, findPlugin, type ConfigEdit } from '../edits/edit.js';
import { removeEntryName } from '../edits/entry-name.js';
import { runInMirror } from '../edits/run.js';
import {
  configNames,
  findConfigIn,
  findRoot,
  findToolConfig,
  type ConfigSearch,
} from '../project/find-config.js';
import type { Project, Use } from '../project/project.js';
import { findOption, hasFlag } from '../project/shell.js';
import { IN_PLACE, hasConfig, serves, subcommands, uses, type KnownTool } from './tool.js';

const PLUGIN = 'fn.macro/babel';
const PLUGIN_NAMES = [PLUGIN, `module:${PLUGIN}`];
const MACROS_NAMES = ['macros', 'babel-plugin-macros'];
/** Their Babel plugin looks for functions before any macro has run. */
const WORKLETS = ['react-native-worklets', 'react-native-reanimated'];

/** What Expo uses when a project has no Babel config. */
const EXPO_CONFIG = "module.exports = {\n  presets: ['babel-preset-expo'],\n};\n";

const ROOT_NAMES = configNames('babel.config', 'js cjs mjs json cts ts mts');
const RELATIVE_NAMES = ['.babelrc', ...configNames('.babelrc', 'js cjs mjs json cts')];

/** Babel merges a config of each kind, so the plugin may be in either. */
const BABEL_CONFIG: ConfigSearch = {
  names: [...ROOT_NAMES, ...RELATIVE_NAMES],
  manifestKey: 'babel',
  flags: ['--config-file'],
  searchesUp: ({ command }) =>
    !!findOption(command?.args ?? [], '--root-mode')?.value.startsWith('upward'),
  isOptional: true,
  defaults: EXPO_CONFIG,
};
const WITHOUT_BABELRC: ConfigSearch = {
  ...BABEL_CONFIG,
  names: ROOT_NAMES,
  manifestKey: undefined,
};
const EXPO_SEARCH: ConfigSearch = {
  ...BABEL_CONFIG,
  names: [...RELATIVE_NAMES, ...ROOT_NAMES],
  takesRoot: true,
};

export const babelPlugin: ConfigEdit = {
  kind: 'config',
  byHand: `Add '${PLUGIN}' to Babel's \`plugins\`.`,
  host: 'babel',
  isThere: expandsCalls,
  add(config) {
    // Babel refuses a list that has a plugin twice.
    const list = config.get(pluginsPath(config));
    if (list && config.source(list).includes(PLUGIN)) throw new Uncertain(NOT_ALWAYS);
    return addToList(config, pluginsPath(config), PLUGIN);
  },
  remove: removeEntryName,
};

export const expo: KnownTool = {
  name: 'Expo',
  commands: subcommands('expo', 'start export run:android run:ios'),
  config: EXPO_SEARCH,
  serves,
  edits: [babelPlugin],
  setUp: setUpExpo,
  cases: [{ commands: ['expo prebuild'], edits: [] }],
};

export const vueCli: KnownTool = {
  name: 'Vue CLI',
  commands: ['vue-cli-service'],
  when: uses(['@vue/cli-plugin-typescript']),
  ...IN_PLACE,
};

export const babel: KnownTool = {
  name: 'Babel',
  commands: ['babel', 'babel-node', 'react-native', 'vue-cli-service'],
  config: BABEL_CONFIG,
  detect: hasConfig(BABEL_CONFIG),
  edits: [babelPlugin, runInMirror],
  setUp(use) {
    const file = findBabelConfig(use);
    if (file) addToConfig(use, babelPlugin, file);
    else runInMirror.add(use);
  },
  cases: [
    {
      commands: ['babel-node', 'react-native', 'vue-cli-service'],
      when: (command, project) =>
        !!command.run || !findBabelConfig({ project, tool: 'Babel', command }),
      ...IN_PLACE,
    },
  ],
};

function findBabelConfig(use: Use): string | undefined {
  const skipsBabelrc = use.command && hasFlag(use.command, '--no-babelrc');
  return findToolConfig(use, skipsBabelrc ? WITHOUT_BABELRC : BABEL_CONFIG);
}

/** For a tool that starts Babel with `root` as its root. A .babelrc counts only in a package that starts there. */
export function findBabelConfigIn(project: Project, root: string): string | undefined {
  const isPackage = project.exists(join(root, 'package.json'));
  return findConfigIn(project, isPackage ? BABEL_CONFIG : WITHOUT_BABELRC, root);
}

function setUpExpo(use: Use): void {
  const { project } = use;
  // A workspace's root may have scripts for Expo without being the app.
  if (!project.has('expo')) return;
  const file = findToolConfig(use, EXPO_SEARCH);
  const name = `babel.config.${project.manifest.type === 'module' ? 'cjs' : 'js'}`;
  const target = file ?? join(findRoot(use, EXPO_SEARCH), name);
  addToConfig({ ...use, tool: 'Babel' }, babelPlugin, target, file ? undefined : EXPO_CONFIG);
}

function pluginsPath({ file }: ConfigFile): string[] {
  return basename(file) === 'package.json' ? ['babel', 'plugins'] : ['plugins'];
}

function expandsCalls(config: ConfigFile, project: Project): boolean {
  const needsPlugin = WORKLETS.some(name => project.has(name));
  const expanders = needsPlugin ? PLUGIN_NAMES : [...PLUGIN_NAMES, ...MACROS_NAMES];
  const isExpander: IsPlugin = (file, node) => {
    // As a name, or in `require.resolve(name)`.
    const name = stringValue(node.type === 'CallExpression' ? node.arguments[0] : node);
    const [, options] = listItems(file.parents.get(node));
    const isOff = options && file.source(options) === 'false';
    return (expanders.includes(name ?? '') || isEntry(file, node, 'babel')) && !isOff;
  };
  // A plugin under `env` or `overrides` serves only some builds, so only this list counts.
  return findPlugin(project, config, isExpander).isExported(pluginsPath(config));
}
