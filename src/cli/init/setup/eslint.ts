import { dirname, join, resolve } from 'node:path';
import { PLACEHOLDERS } from '../../../core/names.js';
import { ancestorPaths, isInside } from '../../../support/paths.js';
import { applyEdits } from '../../../transform/write/edit.js';
import { displayPath } from '../changes.js';
import { importedName, importEntry } from '../config/imports.js';
import { Config, Uncertain } from '../config/read.js';
import { lineEnd, replaceText, semicolon, setValue } from '../config/write.js';
import type { Project, Use } from '../project.js';
import { findOption } from '../shell.js';
import { leaveMirror } from './run.js';

/** The constant that holds a config too long to wrap where it stands. `remove` knows it by this name. */
export const UNCOMPOSED = 'uncomposed';

/** `$` goes last, so that `remove` can tell it from one that the file already had for jQuery. */
export const GLOBALS = [...[...PLACEHOLDERS].filter(name => name !== '$'), '$'];

const ESLINTRC = ['.js', '.cjs', '.yaml', '.yml', '.json', ''].map(each => `.eslintrc${each}`);

/** The config in this folder. A flat one wins, as it does in ESLint. */
export function findEslintConfig(project: Project, folder = project.folder): string | undefined {
  const manifest = join(folder, 'package.json');
  return (
    project.findConfig('eslint.config', folder) ??
    ESLINTRC.map(name => join(folder, name)).find(file => project.exists(file)) ??
    (project.read(manifest).includes('"eslintConfig"') ? manifest : undefined)
  );
}

export function setUpEslint(use: Use): void {
  const { project, command } = use;
  const named = command && findOption(command.args, '-c', '--config');
  const file = named
    ? resolve(command.folder, named.value)
    : ancestorPaths(command?.folder ?? project.folder)
        .filter(folder => isInside(project.plan.root, folder))
        .map(folder => findEslintConfig(project, folder))
        .find(Boolean);
  if (!file)
    return project.reportUse(
      'by hand',
      use,
      'No config was found. Wrap yours in `fn.compose`: see docs/eslint.md.',
    );

  const isFlat = /\.[cm]?[jt]s$/.test(file) && !/eslintrc[^\\/]*$/.test(file);
  const tooOld = isFlat && project.checkHost('eslint');
  if (tooOld) project.reportUse('by hand', use, tooOld);
  else if (isFlat ? composeConfig(project, file) : declareGlobals(project, file)) leaveMirror(use);
}

function composeConfig(project: Project, file: string): boolean {
  return project.editConfig({
    tool: 'ESLint',
    file,
    byHand: "Import fn from 'fn.macro/eslint', and wrap what the file exports in fn.compose(...).",
    edit(original) {
      const callee = `${importedName(original, 'eslint')}.compose`;
      if (original.find('CallExpression').some(call => original.source(call.callee) === callee))
        return original.text;
      const [config, name] = importEntry(original, 'eslint');
      const { root, text } = config;
      const source = config.source(root);
      if (root.type.endsWith('Declaration')) throw new Uncertain('it exports a declaration');
      const statement = config.statements.find(
        ({ start, end }) => start <= root.start && root.end <= end,
      );
      const wrapsInPlace = root.type === 'ArrayExpression' || !source.includes('\n');
      if (wrapsInPlace || !statement || config.identifiers(UNCOMPOSED).length > 0)
        return replaceText(config, root, `${name}.compose(${source})`);

      // A formatter would indent every line of a call inside a call.
      const start = text.slice(statement.start, root.start);
      const exported = `${start}${name}.compose(${UNCOMPOSED})${semicolon(config)}`;
      const newline = lineEnd(text);
      const end =
        statement.end + (/^[ \t]*\/\/.*/.exec(text.slice(statement.end))?.[0].length ?? 0);
      return applyEdits(text, [
        { start: statement.start, end: root.start, text: `const ${UNCOMPOSED} = ` },
        { start: end, end, text: newline + newline + exported },
      ]);
    },
  });
}

/** The old format can load no plugin of ours, so this only stops `no-undef` from reporting placeholders. */
function declareGlobals(project: Project, file: string): boolean {
  const inherits =
    !/\broot['"]?:\s*true/.test(project.read(file)) &&
    ancestorPaths(dirname(dirname(file)))
      .filter(folder => isInside(project.plan.root, folder))
      .some(folder => project.read(findEslintConfig(project, folder) ?? folder).includes('$rest'));
  if (inherits) return true;
  const base = file.endsWith('package.json') ? ['eslintConfig', 'globals'] : ['globals'];
  const byHand = `Add ${GLOBALS.join(', ')} to \`globals\`, each as "readonly".`;
  const isDone = project.editText({ tool: 'ESLint', file, byHand }, text => {
    if (text.includes('$rest')) return text;
    if (/\.ya?ml$/.test(file)) throw new Uncertain('it is YAML');
    return GLOBALS.reduce((current, name) => {
      const config = new Config(file, current);
      if (config.get([...base, name])) return current;
      if (config.get(base)) return setValue(config, [...base, name], 'readonly');
      return setValue(config, base, Object.fromEntries(GLOBALS.map(each => [each, 'readonly'])));
    }, text);
  });
  project.report(
    'note',
    'ESLint',
    `${displayPath(file)} has the old format, which cannot load our plugin. Its rules see fn(...) as a plain call: type-aware rules take $ for any, and hook rules cannot see into a call. For exact results, see docs/eslint.md#eslintrc.`,
  );
  return isDone;
}
