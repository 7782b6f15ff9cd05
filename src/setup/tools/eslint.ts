import { dirname } from 'node:path';
import type { Node } from 'oxc-parser';
import { PLACEHOLDERS } from '../../core/names.js';
import { ancestorPaths, isInside } from '../../support/paths.js';
import { PLAIN_SCRIPT } from '../../transform/read/language.js';
import { removeAt } from '../config/prune.js';
import { ConfigFile, Uncertain, listItems, propertyName } from '../config/read.js';
import { setValue } from '../config/write.js';
import { addToConfig, type ConfigEdit } from '../edits/edit.js';
import { leaveMirror } from '../edits/run.js';
import { composedExport } from '../edits/wrapped-export.js';
import {
  configNames,
  findConfigIn,
  findToolConfig,
  type ConfigSearch,
} from '../project/find-config.js';
import type { Project, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import type { KnownTool } from './tool.js';

/** `$` goes last, so that `remove` can tell it from one that the file already had for jQuery. */
const GLOBALS = [...[...PLACEHOLDERS].filter(name => name !== '$'), '$'];

const ESLINTRC = ['.js', '.cjs', '.yaml', '.yml', '.json', ''].map(each => `.eslintrc${each}`);

const FLAT_CONFIG: ConfigSearch = {
  names: configNames('eslint.config', 'js mjs cjs ts mts cts'),
  flags: ['-c', '--config'],
  searchesUp: () => true,
};
/** A flat config wins, as it does in ESLint, even from a folder further up. */
const ESLINT_CONFIG: ConfigSearch = {
  ...FLAT_CONFIG,
  names: [...FLAT_CONFIG.names, ...ESLINTRC],
  manifestKey: 'eslintConfig',
};

const placeholderGlobals: ConfigEdit = {
  kind: 'config',
  byHand: `Add ${GLOBALS.join(', ')} to \`globals\`, each as "readonly".`,
  isThere: ({ text }) => text.includes('$rest'),
  add: addGlobals,
  remove: undoGlobals,
};

export const eslint: KnownTool = {
  name: 'ESLint',
  commands: ['eslint', 'eslint_d', 'next lint', 'ng lint', 'expo lint', 'vue-cli-service lint'],
  config: ESLINT_CONFIG,
  detect: findEslintConfig,
  replacesMirror: true,
  edits: [composedExport, placeholderGlobals],
  setUp: setUpEslint,
  traces: [
    {
      file: /^(?:\.eslintrc|package\.json$)/,
      line: /(?<![\w$])\$(?:(?:[1-9]|rest)['"]?\s*:|['"]?\s*:\s*['"]?readonly)/,
      evidence: /\$rest['"]?\s*:/,
      advice: "Take our placeholders out of ESLint's `globals`, but not a `$` of your own.",
    },
  ],
};

export function findEslintConfig(project: Project, folder = project.folder): string | undefined {
  return findConfigIn(project, ESLINT_CONFIG, folder);
}

export function isFlatConfig(file: string): boolean {
  return PLAIN_SCRIPT.test(file) && !/eslintrc[^\\/]*$/.test(file);
}

function setUpEslint(use: Use): void {
  const { project } = use;
  const file = findToolConfig(use, FLAT_CONFIG) ?? findToolConfig(use, ESLINT_CONFIG);
  if (!file)
    return project.reportUse(
      'by hand',
      use,
      'No config was found. Wrap yours in `fn.compose`: see docs/eslint.md.',
    );

  const isFlat = isFlatConfig(file);
  if (isFlat ? addToConfig(use, composedExport, file) : declareGlobals(use, file)) leaveMirror(use);
}

/** The old format can load no plugin of ours, so this only stops `no-undef` from reporting placeholders. */
function declareGlobals(use: Use, file: string): boolean {
  const { project, tool } = use;
  const inherits =
    !/\broot['"]?:\s*true/.test(project.read(file)) &&
    ancestorPaths(dirname(dirname(file)))
      .filter(folder => isInside(project.plan.root, folder))
      .some(folder => project.read(findEslintConfig(project, folder) ?? folder).includes('$rest'));
  if (inherits) return true;
  const isDone =
    /\.ya?ml$/.test(file) || project.read(file).includes('$rest')
      ? project.editText({ tool, file, byHand: placeholderGlobals.byHand }, text => {
          if (!text.includes('$rest')) throw new Uncertain('it is YAML');
          return text;
        })
      : addToConfig(use, placeholderGlobals, file);
  project.report(
    'note',
    'ESLint',
    `${displayPath(file)} has the old format, which cannot load our plugin. Its rules see fn(...) as a plain call: type-aware rules take $ for any, and hook rules cannot see into a call. For exact results, see docs/eslint.md#eslintrc.`,
  );
  return isDone;
}

function addGlobals({ file, text }: ConfigFile): string {
  const base = file.endsWith('package.json') ? ['eslintConfig', 'globals'] : ['globals'];
  return GLOBALS.reduce((current, name) => {
    const config = new ConfigFile(file, current);
    if (config.get([...base, name])) return current;
    if (config.get(base)) return setValue(config, [...base, name], 'readonly');
    return setValue(config, base, Object.fromEntries(GLOBALS.map(each => [each, 'readonly'])));
  }, text);
}

/**
 * `init` appends the placeholders that ESLint's `globals` lack, in the order of GLOBALS and with one
 * value. One that is not in that run, such as jQuery's `$`, is the user's.
 */
function undoGlobals(config: ConfigFile, node: Node): string | undefined {
  const list = config.parents.get(node);
  if (propertyName(node) !== '$rest' || !list) return undefined;
  if (propertyName(config.parents.get(list)) !== 'globals') return undefined;

  const rank = (item: Node): number => GLOBALS.indexOf(propertyName(item) ?? '');
  const value = (item: Node): string => config.source(item.type === 'Property' ? item.value : item);
  const continues = (a: Node | undefined, b: Node | undefined): boolean =>
    !!a && !!b && rank(a) >= 0 && rank(a) < rank(b) && value(a) === value(b);
  const items = listItems(list);
  const at = items.indexOf(node);
  let start = at;
  while (continues(items[start - 1], items[start])) start--;
  if (start === at) return undefined;

  const ours = items.slice(start, at + (continues(node, items[at + 1]) ? 2 : 1));
  return ours.reduceRight(
    (current, each) => new ConfigFile(config.file, removeAt(current, each)),
    config,
  ).text;
}
