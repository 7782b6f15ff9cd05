import { readFileSync } from 'node:fs';
import { stringValue, type Node } from '../../../core/syntax/node.js';
import { usesEntry, withoutComments } from '../config/imports.js';
import { itemsOf, readConfig, Uncertain, valueOf, type Config } from '../config/read.js';
import { Code, descend, replaceValue, setValue } from '../config/write.js';
import type { Project } from '../project.js';

const OURS = 'fn.macro/jest';
const TRANSFORMERS = ['ts-jest', '@swc/jest'];
const BABEL_PRESETS = ['react-native', 'jest-expo'];
/** The one key of `transform` in ts-jest's preset. */
const TYPESCRIPT = '^.+\\.tsx?$';
const EXTENSIONS = ['.js', '.jsx', '.ts', '.tsx'];
const BY_MIRROR = 'Put `fn-macro run` before its command.';

interface Entry {
  pattern: string;
  node: Node;
  /** Missing if it is computed. */
  name: string | undefined;
  options: string | undefined;
}

interface Settings {
  config: Config;
  /** Of `transform`. */
  path: string[];
  preset: string | undefined;
  /** Missing if there is no `transform`. */
  entries: Entry[] | undefined;
}

export function setUpJest(project: Project): void {
  if (!project.has('jest') || project.runs(/fn-macro run jest/)) return;
  const own = project.configOf('jest');
  const file = own ?? 'package.json';
  const written = own ? readFileSync(own, 'utf8') : JSON.stringify(project.manifest.jest ?? {});
  const transformer = TRANSFORMERS.find(name => project.has(name));
  const byHand = transformer ? wrapByHand(transformer) : BY_MIRROR;
  const hasOther = project.reportOtherConfig('jest', { tool: 'Jest', byHand });
  const isNamed = usesEntry('jest', written);

  if (
    /\bprojects['"]?\s*[:,}]/.test(withoutComments(written)) ||
    project.runs(/\bjest .*--projects/)
  )
    return project.report(
      isNamed ? 'note' : 'by hand',
      'Jest',
      `Each of \`projects\` has a \`transform\` of its own. ${byHand}`,
    );

  let settings: Settings;
  try {
    settings = readSettings(file, readFileSync(file, 'utf8'));
  } catch (error) {
    if (!(error instanceof Uncertain)) throw error;
    return isNamed
      ? project.report('set up', 'Jest', file)
      : project.report('by hand', 'Jest', `${byHand} (${file} was not edited: ${error.message}.)`);
  }

  const { preset, entries } = settings;
  const isWrapped =
    preset === 'ts-jest' || entries?.some(({ name }) => [OURS, ...TRANSFORMERS].includes(name!));
  const steps = stepsLeft(settings);
  for (const step of steps) project.report('by hand', 'Jest', step);
  if (isWrapped)
    project.take({ tool: 'Jest', file, byHand, edit: text => withOurTransformer(file, text) });

  const usesBabel =
    BABEL_PRESETS.includes(preset!) || (entries ? entries.some(readsBabelConfig) : !isWrapped);
  const babel = project.findings.find(({ tool }) => tool === 'Babel');
  if (usesBabel && babel && !project.has('next')) {
    if (babel.state !== 'by hand' && steps.length === 0 && !hasOther)
      project.report(babel.state, 'Jest', `through ${babel.detail}`);
  } else if (usesBabel && isWrapped) project.report('by hand', 'Jest', wrapByHand('babel-jest'));
  else if (!isWrapped && steps.length === 0) project.report('by hand', 'Jest', BY_MIRROR);
}

function wrapByHand(transformer: string): string {
  return `In \`transform\`, write ['${OURS}', { transformer: '${transformer}', options: {} }] for '${transformer}'.`;
}

/** For the scripts that go to a transformer that we neither wrap nor reach through Babel. */
function stepsLeft({ preset, entries = [] }: Settings): string[] {
  const steps = entries
    .filter(each => ![OURS, ...TRANSFORMERS].includes(each.name!) && !readsBabelConfig(each))
    .filter(each => /[jt]sx?[?)$]*$/.test(each.pattern) || EXTENSIONS.some(end => takes(each, end)))
    .map(({ name }) => (name ? wrapByHand(name) : BY_MIRROR));
  if (!preset || preset === 'ts-jest' || BABEL_PRESETS.includes(preset)) return steps;

  const left = untaken(
    entries,
    /^ts-jest\/presets\/default/.test(preset) ? ['.ts', '.tsx'] : EXTENSIONS,
  );
  if (left.length > 0)
    steps.push(
      `The preset '${preset}' may compile ${left.join(', ')} files. Give them '${OURS}' in \`transform\`, or put \`fn-macro run\` before the command.`,
    );
  return steps;
}

function readsBabelConfig({ name, options = '' }: Entry): boolean {
  return name === 'babel-jest' && !/configFile|babelrc/.test(options);
}

function takes({ pattern }: Entry, extension: string): boolean {
  try {
    return new RegExp(pattern).test(`/src/a${extension}`);
  } catch {
    // Jest refuses such a pattern itself.
    return false;
  }
}

function untaken(entries: Entry[], extensions: string[]): string[] {
  return extensions.filter(extension => !entries.some(each => takes(each, extension)));
}

function readSettings(file: string, text: string): Settings {
  const config = readConfig(file, text);
  const base = file === 'package.json' ? ['jest'] : [];
  const valueAt = (key: string): Node | undefined => {
    const { found, missing } = descend(config, config.root, [...base, key]);
    return missing.length === 0 ? found : undefined;
  };
  const [preset, transform] = [valueAt('preset'), valueAt('transform')];
  if (preset && !stringValue(preset)) throw new Uncertain('`preset` is computed');
  const isPlain = ({ type, computed }: Node): boolean => type === 'Property' && !computed;
  if (transform && (transform.type !== 'ObjectExpression' || !transform.properties.every(isPlain)))
    throw new Uncertain('`transform` is computed');

  const entries = transform?.properties.map(property => {
    const node = valueOf(property);
    const [name, options] = node.type === 'ArrayExpression' ? itemsOf(node) : [node];
    return {
      pattern: stringValue(property.key) ?? property.key.name,
      node,
      name: name && stringValue(name),
      options: options && text.slice(options.start, options.end),
    };
  });
  return { config, path: [...base, 'transform'], preset: preset && stringValue(preset), entries };
}

/** Wraps each entry of `transform` that names ts-jest or SWC, and the one that ts-jest's preset adds. */
function withOurTransformer(file: string, text: string): string {
  const { config, path, preset, entries = [] } = readSettings(file, text);
  // From the last, so that the places of the others hold.
  const edited = entries.reduceRight((current, { node, name = '', options }) => {
    if (!TRANSFORMERS.includes(name)) return current;
    const ours = { transformer: name, ...(options && { options: new Code(options) }) };
    return replaceValue({ ...config, text: current }, node, [OURS, ours]);
  }, text);
  // Jest tries the preset's entry after the file's own, so ours goes last too.
  return preset === 'ts-jest' && untaken(entries, ['.ts', '.tsx']).length > 0
    ? setValue(readConfig(file, edited), [...path, TYPESCRIPT], [OURS, { transformer: 'ts-jest' }])
    : edited;
}
