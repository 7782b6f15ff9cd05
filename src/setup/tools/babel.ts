// Babel, and the tools that run it.
import { basename, join } from 'node:path';
import type { Node } from 'oxc-parser';
import { ifCertain, listItems, stringValue, type ConfigFile } from '../config/read.js';
import { addToList } from '../config/write.js';
import { addToConfig, type ConfigEdit } from '../edits/edit.js';
import { removeEntryName } from '../edits/entry-name.js';
import { runInMirror } from '../edits/run.js';
import { configNames, findConfigIn, type ConfigSearch } from '../project/find-config.js';
import type { Project, Use } from '../project/project.js';
import { IN_PLACE, serves, subcommands, uses, type KnownTool } from './tool.js';

const PLUGIN = 'fn.macro/babel';
const PLUGIN_NAMES = [PLUGIN, `module:${PLUGIN}`];
const MACROS_NAMES = ['macros', 'babel-plugin-macros'];
/** Their Babel plugin looks for functions before any macro has run. */
const WORKLETS = ['react-native-worklets', 'react-native-reanimated'];

/** What Expo uses when a project has no Babel config. */
const EXPO_CONFIG = "module.exports = {\n  presets: ['babel-preset-expo'],\n};\n";

const BABEL_CONFIG: ConfigSearch = {
  names: [...configNames('babel.config'), '.babelrc', ...configNames('.babelrc')],
  isOptional: true,
  defaults: EXPO_CONFIG,
};

export const babelPlugin: ConfigEdit = {
  kind: 'config',
  byHand: `Add '${PLUGIN}' to Babel's \`plugins\`.`,
  isThere: expandsCalls,
  add: config => addToList(config, pluginsPath(config), PLUGIN),
  remove: removeEntryName,
};

export const expo: KnownTool = {
  name: 'Expo',
  commands: subcommands('expo', 'start export run:android run:ios'),
  config: BABEL_CONFIG,
  host: 'babel',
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
  detect: findBabelConfig,
  host: 'babel',
  edits: [babelPlugin, runInMirror],
  setUp: use => (findBabelConfig(use.project) ? setUpBabel(use) : runInMirror.add(use)),
  cases: [
    {
      commands: ['babel-node', 'react-native', 'vue-cli-service'],
      when: (command, project) => !!command.run || !findBabelConfig(project),
      ...IN_PLACE,
    },
  ],
};

export function findBabelConfig(project: Project): string | undefined {
  return (
    findConfigIn(project, BABEL_CONFIG) ??
    (project.manifest.babel ? project.manifestFile : undefined)
  );
}

/** A workspace's root may have scripts for Expo without being the app. */
function setUpExpo(use: Use): void {
  if (use.project.has('expo')) setUpBabel({ ...use, tool: 'Babel' }, EXPO_CONFIG);
}

/** Tells whether Babel then expands the calls. `blank` starts a new config, should there be none. */
export function setUpBabel(use: Use, blank?: string): boolean {
  const { project } = use;
  const extension = project.manifest.type === 'module' ? 'cjs' : 'js';
  const file = findBabelConfig(project) ?? join(project.folder, `babel.config.${extension}`);
  return addToConfig(use, babelPlugin, file, blank);
}

function pluginsPath({ file }: ConfigFile): string[] {
  return basename(file) === 'package.json' ? ['babel', 'plugins'] : ['plugins'];
}

function expandsCalls(config: ConfigFile, project: Project): boolean {
  const needsPlugin = WORKLETS.some(name => project.has(name));
  const expanders = needsPlugin ? PLUGIN_NAMES : [...PLUGIN_NAMES, ...MACROS_NAMES];
  const names = (nodes: Node[]): (string | undefined)[] =>
    nodes.map(each => stringValue(each.type === 'ArrayExpression' ? each.elements[0] : each));
  // A plugin under `env` or `overrides` serves only some builds, so only this list counts.
  const listed = ifCertain(() => config.descend(pluginsPath(config)));
  if (listed && listed.missing.length > 0) return false;
  return listed?.found.type === 'ArrayExpression'
    ? names(listItems(listed.found)).some(each => expanders.includes(each ?? ''))
    : names(config.find('Literal')).includes(PLUGIN);
}
