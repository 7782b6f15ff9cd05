import { join } from 'node:path';
import type { Node } from 'oxc-parser';
import { ifCertain, listItems, stringValue } from '../config/read.js';
import { addToList } from '../config/write.js';
import type { Project, Use } from '../project.js';

const PLUGIN = 'fn.macro/babel';
const PLUGIN_NAMES = [PLUGIN, `module:${PLUGIN}`];
const MACROS_NAMES = ['macros', 'babel-plugin-macros'];
/** Their Babel plugin looks for functions before any macro has run. */
const WORKLETS = ['react-native-worklets', 'react-native-reanimated'];

/** What Expo uses when a project has no Babel config. */
export const EXPO_CONFIG = "module.exports = {\n  presets: ['babel-preset-expo'],\n};\n";

export function findBabelConfig(project: Project): string | undefined {
  const babelrc = join(project.folder, '.babelrc');
  return (
    project.findConfig('babel.config') ??
    (project.exists(babelrc) ? babelrc : project.findConfig('.babelrc')) ??
    (project.manifest.babel ? project.manifestFile : undefined)
  );
}

/** A workspace's root may have scripts for Expo without being the app. */
export function setUpExpo(use: Use): void {
  if (use.project.has('expo')) setUpBabel({ ...use, tool: 'Babel' }, EXPO_CONFIG);
}

/** Tells whether Babel then expands the calls. `blank` starts a new config, should there be none. */
export function setUpBabel({ project, tool }: Use, blank?: string): boolean {
  const extension = project.manifest.type === 'module' ? 'cjs' : 'js';
  const file = findBabelConfig(project) ?? join(project.folder, `babel.config.${extension}`);
  const path = file === project.manifestFile ? ['babel', 'plugins'] : ['plugins'];
  const needsPlugin = WORKLETS.some(name => project.has(name));
  const expanders = needsPlugin ? PLUGIN_NAMES : [...PLUGIN_NAMES, ...MACROS_NAMES];
  return project.editConfig({
    tool,
    file,
    blank,
    byHand: `Add '${PLUGIN}' to Babel's \`plugins\`.`,
    edit(config) {
      const names = (nodes: Node[]): (string | undefined)[] =>
        nodes.map(each => stringValue(each.type === 'ArrayExpression' ? each.elements[0] : each));
      // A plugin under `env` or `overrides` serves only some builds, so only this list counts.
      const listed = ifCertain(() => config.descend(path));
      const isPlain =
        listed && (listed.missing.length > 0 || listed.found.type === 'ArrayExpression');
      const isDone = isPlain
        ? listed.missing.length === 0 &&
          names(listItems(listed.found)).some(each => expanders.includes(each ?? ''))
        : names(config.find('Literal')).includes(PLUGIN);
      return isDone ? config.text : addToList(config, path, PLUGIN);
    },
  });
}
