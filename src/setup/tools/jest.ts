// Jest gets our transformer around ts-jest or SWC, or else the Babel plugin through babel-jest.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { parseJson } from '../../support/json.js';
import { ancestorPaths } from '../../support/paths.js';
import { applyEdits } from '../../transform/write/edit.js';
import { isSetting } from '../config/ours.js';
import { removeAndPrune } from '../config/prune.js';
import {
  ConfigFile,
  Uncertain,
  ifCertain,
  listItems,
  propertyName,
  stringValue,
} from '../config/read.js';
import {
  Code,
  hasComments,
  indentAt,
  indentUnit,
  quote,
  reindent,
  replaceText,
  replaceValue,
  setValue,
} from '../config/write.js';
import { addToConfig, findPlugin, type ConfigEdit } from '../edits/edit.js';
import { JEST_TRANSFORMER, withRequireResolve } from '../edits/entry-name.js';
import { runInPlace } from '../edits/run.js';
import { namesEntry } from '../edits/setting.js';
import {
  configNames,
  findConfigIn,
  findNamedConfig,
  findRoot,
  type ConfigSearch,
} from '../project/find-config.js';
import type { PackageJson } from '../project/manifest.js';
import type { Project, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import { findOption, hasFlag } from '../project/shell.js';
import { babelPlugin, findBabelConfigIn } from './babel.js';
import type { KnownTool } from './tool.js';

const JEST_CONFIG: ConfigSearch = {
  names: configNames('jest.config', 'js ts mjs mts cjs cts json'),
  flags: ['-c', '--config'],
  isOptional: true,
};

/** The one key of `transform` in ts-jest's preset. */
const PRESET_PATTERN = '^.+\\.tsx?$';

const WRAPPED = ['ts-jest', '@swc/jest'];
const BABEL_PRESET = /^(?:react-native|@react-native\/jest-preset|jest-expo(?:\/\w+)?)$/;
const EXTENSIONS = ['.js', '.jsx', '.ts', '.tsx'];
/** With one of these flags, the config no longer says which transformer runs. */
const OVERRIDES = ['--projects', '--preset', '--transform'];
const BY_RUN = 'Put `fn-macro run --in-place` before the command.';
const OR_BY_RUN = 'Or put `fn-macro run --in-place` before the command.';

/** One entry of `transform`. */
interface Entry {
  pattern: string;
  node: Node;
  /** Empty if it is computed. */
  name: string;
  options: Node | undefined;
}

interface Settings {
  /** The path to `transform`. */
  path: string[];
  preset: string | undefined;
  /** Missing if there is no `transform`. */
  entries: Entry[] | undefined;
}

const wrappedTransformers: ConfigEdit = {
  kind: 'config',
  byHand: BY_RUN,
  isThere: config => wrapTransformers(config) === config.text,
  add: wrapTransformers,
  remove(config, node) {
    if (stringValue(node) !== JEST_TRANSFORMER || !isSetting(config, node)) return undefined;
    const entry = config.parents.get(withRequireResolve(config, node));
    return entry?.type === 'ArrayExpression' ? unwrapTransformer(config, entry) : undefined;
  },
};

export const jest: KnownTool = {
  name: 'Jest',
  commands: ['jest'],
  config: JEST_CONFIG,
  detect: project => findConfigIn(project, JEST_CONFIG) ?? project.manifest.jest,
  replacesMirror: true,
  edits: [wrappedTransformers, babelPlugin, runInPlace],
  setUp: setUpJest,
};

function setUpJest(use: Use): void {
  const { project, tool, command } = use;
  // `fn-macro run` works with any config, so the user may have chosen it over an edit.
  if (command?.run) return runInPlace.add(use);
  const file = findJestConfig(use);
  const text = project.read(file);
  // next/jest hides its transformer behind a function.
  if (command && /['"]next\/jest(?:\.js)?['"]/.test(text)) return runInPlace.add(use);

  let config: ConfigFile;
  let settings: Settings;
  try {
    if (!project.exists(file)) throw new Uncertain('it does not exist');
    const flag = OVERRIDES.find(each => command && hasFlag(command, each));
    if (flag) throw new Uncertain(`the script sets \`${flag}\``);
    config = new ConfigFile(file, text);
    settings = readSettings(config);
  } catch (error) {
    if (!(error instanceof Uncertain)) throw error;
    if (isWrappedByHand(use, file)) return project.report('set up', tool, displayPath(file));
    const step = `${describeByHand(project)} (It was not edited: ${error.message}.)`;
    return leaveToUser(use, file, step);
  }
  setUpTransformers(use, config, settings);
}

/** Wraps the transformers that take no plugin, and gives Babel ours. With neither, Jest runs in place. */
function setUpTransformers(use: Use, config: ConfigFile, settings: Settings): void {
  const { project } = use;
  const { file } = config;
  const wraps = hasTransformerToWrap(settings);
  const tooOld = wraps && project.checkHost('jest');
  if (tooOld) return leaveToUser(use, file, `${tooOld} ${OR_BY_RUN}`);
  const steps = listManualSteps(config, settings);
  for (const step of steps) leaveToUser(use, file, step);
  if (wraps) addToConfig(use, { ...wrappedTransformers, byHand: describeByHand(project) }, file);

  const usesBabel = compilesWithBabel(config, settings);
  const babelConfig = usesBabel && findBabelConfigIn(project, findRootDir(use, config));
  if (babelConfig) {
    if (steps.length === 0)
      addToConfig({ ...use, tool: 'Jest, through Babel' }, babelPlugin, babelConfig);
  } else if (usesBabel && wraps) leaveToUser(use, file, describeWrapping('babel-jest'));
  else if (!wraps && steps.length === 0) {
    if (use.command) runInPlace.add(use);
    else leaveToUser(use, file, BY_RUN);
  }
}

function hasTransformerToWrap({ preset, entries = [] }: Settings): boolean {
  const names = [JEST_TRANSFORMER, ...WRAPPED];
  return isPlainTsJest(preset) || entries.some(({ name }) => names.includes(name));
}

function compilesWithBabel(config: ConfigFile, { preset, entries }: Settings): boolean {
  if (BABEL_PRESET.test(preset ?? '')) return true;
  // Without `transform`, Jest's default is babel-jest.
  return entries ? entries.some(each => readsBabelConfig(config, each)) : !isPlainTsJest(preset);
}

function describeByHand(project: Project): string {
  const transformer = WRAPPED.find(name => project.has(name));
  return transformer ? `${describeWrapping(transformer)} ${OR_BY_RUN}` : BY_RUN;
}

function leaveToUser(use: Use, file: string, step: string): void {
  use.project.reportUse('by hand', use, `${displayPath(file)}: ${step}`, file);
}

/** Jest goes up from where it runs, or from a folder that `--config` names, as far as a package.json. */
function findJestConfig(use: Use): string {
  const { project } = use;
  const start = findNamedConfig(use, JEST_CONFIG) ?? findRoot(use, JEST_CONFIG);
  if (project.exists(start) || !existsSync(start)) return start;
  const file =
    ancestorPaths(start)
      .flatMap(folder => [...JEST_CONFIG.names, 'package.json'].map(name => join(folder, name)))
      .find(each => project.exists(each)) ?? project.manifestFile;
  const named = file.endsWith('package.json') && parseJson<PackageJson>(project.read(file)).jest;
  return typeof named === 'string' ? resolve(dirname(file), named) : file;
}

/** babel-jest looks for Babel's config there. */
function findRootDir({ command }: Use, config: ConfigFile): string {
  const named = command && findOption(command.args, '--rootDir');
  if (named) return resolve(command.folder, named.value);
  const rootDir = stringValue(ifCertain(() => config.get([...basePath(config), 'rootDir'])));
  return resolve(dirname(config.file), rootDir ?? '');
}

function basePath({ file }: ConfigFile): string[] {
  return file.endsWith('package.json') ? ['jest'] : [];
}

/** For a config that is too computed to edit. */
function isWrappedByHand({ project, command }: Use, file: string): boolean {
  const config = project.parse(file);
  if (!config || (command && hasFlag(command, ...OVERRIDES))) return false;
  const hasProjects = config.find('Property').some(each => propertyName(each) === 'projects');
  const path = [...basePath(config), ...(hasProjects ? ['projects'] : []), 'transform'];
  return findPlugin(project, config, namesEntry('jest')).isExported(path);
}

function isPlainTsJest(preset: string | undefined): boolean {
  return preset === 'ts-jest' || preset === 'ts-jest/presets/default';
}

function describeWrapping(transformer: string): string {
  return `In \`transform\`, write ['${JEST_TRANSFORMER}', { transformer: '${transformer}', options: {} }] for '${transformer}'.`;
}

/** For the files that go to a transformer that we neither wrap nor reach through Babel. */
function listManualSteps(config: ConfigFile, { preset, entries = [] }: Settings): string[] {
  const steps = entries
    .filter(
      each =>
        ![JEST_TRANSFORMER, ...WRAPPED].includes(each.name) && !readsBabelConfig(config, each),
    )
    .filter(
      each => /[jt]sx?[?)$]*$/.test(each.pattern) || EXTENSIONS.some(end => matches(each, end)),
    )
    .map(({ name }) => (name ? describeWrapping(name) : BY_RUN));
  if (!preset || isPlainTsJest(preset) || BABEL_PRESET.test(preset)) return steps;

  const left = unmatched(
    entries,
    preset.startsWith('ts-jest/presets/default') ? ['.ts', '.tsx'] : EXTENSIONS,
  );
  if (left.length > 0)
    steps.push(
      `The preset '${preset}' may compile ${left.join(', ')} files. Give them '${JEST_TRANSFORMER}' in \`transform\`, or put \`fn-macro run --in-place\` before the command.`,
    );
  return steps;
}

function readsBabelConfig(config: ConfigFile, { name, options }: Entry): boolean {
  return name === 'babel-jest' && !(options && /configFile|babelrc/.test(config.source(options)));
}

function matches({ pattern }: Entry, extension: string): boolean {
  try {
    return new RegExp(pattern).test(`/src/a${extension}`);
  } catch {
    // Jest refuses such a pattern itself.
    return false;
  }
}

function unmatched(entries: Entry[], extensions: string[]): string[] {
  return extensions.filter(extension => !entries.some(each => matches(each, extension)));
}

function readSettings(config: ConfigFile): Settings {
  const base = basePath(config);
  if (config.get([...base, 'projects']))
    throw new Uncertain('each of `projects` has a `transform` of its own');
  const preset = config.get([...base, 'preset']);
  if (preset && !stringValue(preset)) throw new Uncertain('`preset` is computed');
  const path = [...base, 'transform'];
  const transform = config.get(path);
  if (transform && transform.type !== 'ObjectExpression')
    throw new Uncertain('`transform` is computed');

  const entries = transform?.properties.map(property => {
    const pattern = propertyName(property);
    if (property.type !== 'Property' || pattern === undefined)
      throw new Uncertain('`transform` is computed');
    const node = property.value;
    const [name, options] = node.type === 'ArrayExpression' ? listItems(node) : [node];
    return { pattern, node, name: stringValue(name) ?? '', options };
  });
  return { path, preset: stringValue(preset), entries };
}

/** Wraps each entry of `transform` that names ts-jest or SWC, and the one that ts-jest's preset adds. */
function wrapTransformers(config: ConfigFile): string {
  const { path, preset, entries = [] } = readSettings(config);
  const entry = entries.find(({ name }) => WRAPPED.includes(name));
  if (entry) return wrapTransformers(new ConfigFile(config.file, wrapEntry(config, entry, preset)));
  return isPlainTsJest(preset) && unmatched(entries, ['.ts', '.tsx']).length > 0
    ? setValue(config, [...path, PRESET_PATTERN], [JEST_TRANSFORMER, { transformer: 'ts-jest' }])
    : config.text;
}

function wrapEntry(
  config: ConfigFile,
  { node, name, pattern, options }: Entry,
  preset: string | undefined,
): string {
  const [nameNode] = listItems(node);
  if (!options || !nameNode) {
    // Empty options in front tell `remove` that the user wrote this entry, and we did not add it for the preset.
    const repeatsPreset = isPlainTsJest(preset) && pattern === PRESET_PATTERN;
    return replaceValue(config, node, [
      JEST_TRANSFORMER,
      { ...(repeatsPreset && { options: {} }), transformer: name },
    ]);
  }
  // The array keeps its layout and comments. Only its two elements change.
  const indent = indentAt(config.text, options.start);
  const moved = new Code(reindent(config, options, indent, indent + indentUnit(config.text)));
  const wrapped = new ConfigFile(
    config.file,
    replaceValue(config, options, { transformer: name, options: moved }),
  );
  return replaceText(wrapped, nameNode, quote(JEST_TRANSFORMER, config));
}

/** `['fn.macro/jest', { transformer, options }]` becomes `[transformer, options]`. */
function unwrapTransformer(config: ConfigFile, entry: Node): string | undefined {
  const [ours, settings] = listItems(entry);
  const property = config.parents.get(entry);
  if (!ours || settings?.type !== 'ObjectExpression' || !property) return undefined;
  const valueOf = (key: string): Node | undefined => {
    const found = settings.properties.find(each => propertyName(each) === key);
    return found?.type === 'Property' ? found.value : undefined;
  };
  const [transformer, options] = [valueOf('transformer'), valueOf('options')];
  if (!transformer || hasComments(config, settings, options ?? transformer)) return undefined;

  const hasPreset = config
    .find('Property')
    .some(
      each => propertyName(each) === 'preset' && stringValue(each.value)?.startsWith('ts-jest'),
    );
  if (
    !options &&
    hasPreset &&
    propertyName(property) === PRESET_PATTERN &&
    stringValue(transformer) === 'ts-jest'
  )
    return removeAndPrune(config, property);
  if (!options || (options.start < transformer.start && config.source(options) === '{}'))
    return hasComments(config, entry, settings)
      ? undefined
      : replaceText(config, entry, config.source(transformer));

  const { text } = config;
  return applyEdits(text, [
    { start: ours.start, end: ours.end, text: config.source(transformer) },
    {
      start: settings.start,
      end: settings.end,
      text: reindent(
        config,
        options,
        indentAt(text, options.start),
        indentAt(text, settings.start),
      ),
    },
  ]);
}
