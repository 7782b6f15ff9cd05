import { existsSync } from 'node:fs';
import { usesEntry, withoutComments } from '../config/imports.js';
import { readConfig } from '../config/read.js';
import { addToList } from '../config/write.js';
import type { Project } from '../project.js';

const BABELRC = ['.babelrc', '.babelrc.json', '.babelrc.js', '.babelrc.cjs', '.babelrc.mjs'];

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
