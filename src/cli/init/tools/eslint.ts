import { nameOf, withEntry, withoutComments } from '../config/imports.js';
import { readConfig, Uncertain } from '../config/read.js';
import { append } from '../config/write.js';
import type { Project } from '../project.js';

const CONFIGS = ['recommended', 'expanded'];

/** Helpers that take the list of configurations as their arguments. */
const TAKES_LIST = /^(?:defineConfig(?:WithVueTs)?|withNuxt|(?:ts|tseslint)\.config)$/;

export function setUpEslint(project: Project): void {
  const file = project.configOf('eslint');
  if (!file) return;
  const missingIn = (text: string): string[] =>
    CONFIGS.filter(
      each => !withoutComments(text).includes(`${nameOf('eslint', text)}.configs.${each}`),
    );

  project.take({
    tool: 'ESLint',
    file,
    byHand:
      "Import fn from 'fn.macro/eslint', and end the list with fn.configs.recommended and fn.configs.expanded.",
    edit(text) {
      const [imported, name] = withEntry('eslint', text, file);
      return missingIn(text).reduce(
        (current, each) => withItem(file, current, `${name}.configs.${each}`),
        imported,
      );
    },
  });
}

function withItem(file: string, text: string, item: string): string {
  const config = readConfig(file, text);
  const list = config.follow(config.root);
  const isHelper =
    list.type === 'CallExpression' &&
    TAKES_LIST.test(text.slice(list.callee.start, list.callee.end));
  if (list.type !== 'ArrayExpression' && !isHelper)
    throw new Uncertain('it does not export a plain list');
  return append(config, list, () => item);
}
