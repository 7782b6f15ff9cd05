import { existsSync } from 'node:fs';
import { stringValue } from '../../../core/syntax/node.js';
import { usesEntry, withoutComments } from '../config/imports.js';
import { itemsOf, readConfig, Uncertain, valueOf } from '../config/read.js';
import { addToList, Code, descend, replaceValue, setValue } from '../config/write.js';
import type { Project } from '../project.js';

const BABELRC = ['.babelrc', '.babelrc.json', '.babelrc.js', '.babelrc.cjs', '.babelrc.mjs'];
const TRANSFORMERS = ['ts-jest', '@swc/jest'];

export function setUpBabel(project: Project): void {
  const byHand = "Add 'fn.macro/babel' to Babel's `plugins`.";
  const own = project.configOf('babel') ?? BABELRC.find(existsSync);
  if (own || project.manifest.babel) {
    const file = own ?? 'package.json';
    project.take({
      tool: 'Babel',
      file,
      byHand,
      isDone(text) {
        const settings = own ? text : JSON.stringify(project.manifest.babel);
        return (
          usesEntry('babel', settings) ||
          /['"](?:babel-plugin-)?macros['"](?!\s*:)/.test(withoutComments(settings))
        );
      },
      edit: text =>
        addToList(
          readConfig(file, text),
          own ? ['plugins'] : ['babel', 'plugins'],
          'fn.macro/babel',
        ),
    });
  } else if (project.has('expo') || project.has('react-native')) {
    project.report('by hand', 'Metro', `Make a babel.config.js with your preset. ${byHand}`);
  }
}

export function setUpJest(project: Project): void {
  if (!project.has('jest') || project.runs(/fn-macro run jest/)) return;
  const own = project.configOf('jest');
  const transformer = TRANSFORMERS.find(name => project.has(name));
  if (!transformer) {
    const babel = project.findings.find(({ tool }) => tool === 'Babel');
    if (!babel || project.has('next'))
      project.report('by hand', 'Jest', 'Put `fn-macro run` before its command.');
    else if (babel.state !== 'by hand')
      project.report(babel.state, 'Jest', `through ${babel.detail}`);
    return;
  }
  const file = own ?? 'package.json';
  const byHand = `In \`transform\`, write ['fn.macro/jest', { transformer: '${transformer}', options: {} }] for '${transformer}'.`;
  project.reportOtherConfig('jest', { tool: 'Jest', byHand });
  project.take({
    tool: 'Jest',
    file,
    byHand,
    isDone: text => usesEntry('jest', text),
    edit: text => withOurTransformer(file, text, own ? [] : ['jest']),
  });
}

/** Wraps each entry of `transform` that names ts-jest or SWC, or adds the one of ts-jest's preset. */
function withOurTransformer(file: string, text: string, base: string[]): string {
  const config = readConfig(file, text);
  const { found, missing } = descend(config, config.root, [...base, 'transform']);
  if (missing.length > 0) {
    const preset = descend(config, config.root, [...base, 'preset']).found;
    if (stringValue(preset) !== 'ts-jest') throw new Uncertain('it names no transformer');
    return setValue(config, [...base, 'transform'], {
      '^.+\\.tsx?$': ['fn.macro/jest', { transformer: 'ts-jest' }],
    });
  }
  if (found.type !== 'ObjectExpression' || found.properties.some(({ type }) => type !== 'Property'))
    throw new Uncertain('`transform` is computed');

  // From the last, so that the places of the others hold.
  const edited = found.properties.map(valueOf).reduceRight((current, node) => {
    const [name, options] = node.type === 'ArrayExpression' ? itemsOf(node) : [node];
    const transformer = (name && stringValue(name)) ?? '';
    if (!TRANSFORMERS.includes(transformer)) return current;
    const ours = {
      transformer,
      ...(options && { options: new Code(text.slice(options.start, options.end)) }),
    };
    return replaceValue({ ...config, text: current }, node, ['fn.macro/jest', ours]);
  }, text);
  if (edited === text) throw new Uncertain('it names no transformer that we know');
  return edited;
}
