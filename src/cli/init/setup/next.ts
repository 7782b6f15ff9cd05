import { join } from 'node:path';
import { isOlder } from '../../../support/versions.js';
import { displayPath } from '../changes.js';
import { importEntry, usesEntry } from '../config/imports.js';
import { ifCertain, Uncertain } from '../config/read.js';
import { addToHook, Code, replaceText, setValue, type Value } from '../config/write.js';
import type { FileEdit, Use } from '../project.js';
import { hasFlag } from '../shell.js';
import { BLANK_CONFIG, findRoot } from './bundlers.js';

const TURBOPACK_RULE: Value = {
  condition: { all: [{ not: 'foreign' }, { content: new Code('/fn\\.macro/') }] },
  loaders: ['fn.macro/loader'],
};
const IGNORE_ERRORS = ['typescript', 'ignoreBuildErrors'];

/** By these comments `remove` knows that the setting is ours, and whether it replaced a `false`. */
export const CHECK_ADDED = ' /* fn-macro check does it */';
export const CHECK_REPLACED = ' /* was false, until fn-macro check */';

export function setUpNext(use: Use): void {
  const { project, tool, command } = use;
  const root = findRoot(use);
  const file = project.findConfig('next.config', root) ?? join(root, 'next.config.mjs');
  const target = { tool, file, blank: BLANK_CONFIG };
  // From version 16 on, Turbopack is the default and takes our rule's condition.
  const isOld = isOlder(project.version('next') ?? '16', '16');

  if (isOld && command && hasFlag(command, '--turbo', '--turbopack'))
    project.reportUse(
      'by hand',
      use,
      'Our rule for Turbopack needs Next.js 16. Upgrade and run this again, or take `--turbopack` or `--turbo` out of the script.',
    );
  if (isOld || (command && hasFlag(command, '--webpack')))
    project.editConfig({
      ...target,
      byHand:
        "Import fn from 'fn.macro/webpack', and push fn() onto `config.plugins` in `webpack(config)`.",
      edit(original) {
        if (usesEntry(original, 'webpack')) return original.text;
        const [config, name] = importEntry(original, 'webpack');
        return addToHook(config, 'webpack', `config.plugins.push(${name}())`);
      },
    });
  else
    project.editConfig({
      ...target,
      byHand: "Add the rule with 'fn.macro/loader' to `turbopack.rules`.",
      edit: config =>
        usesEntry(config, 'loader')
          ? config.text
          : setValue(
              config,
              ['turbopack', 'rules', '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}'],
              TURBOPACK_RULE,
            ),
    });

  if (command?.args[0]?.value === 'build' && project.exists(join(root, 'tsconfig.json')))
    replaceTypeCheck(use, target, isOld);
}

/** Next's own check reads the calls as written. It is turned off only where ours takes its place. */
function replaceTypeCheck(
  use: Use,
  target: Omit<FileEdit, 'byHand' | 'edit'>,
  isOld: boolean,
): void {
  const { project, command } = use;
  if (!command) return;
  const text = project.read(target.file);
  const isOurs = text.includes(CHECK_ADDED) || text.includes(CHECK_REPLACED);
  const isOff = /ignoreBuildErrors['"]?:\s*true/.test(text);
  const isChecked = project.commands.some(
    ({ script, name, args }) =>
      script === command.script && name === 'fn-macro' && args[0]?.value === 'check',
  );
  // A build that checks no types may have errors, and must go on passing.
  if (isOff && !isOurs && !isChecked) return;

  const byHand = `Run \`fn-macro check\` with \`next build\`, and set \`typescript.ignoreBuildErrors\` in ${displayPath(target.file)}.`;
  const tooOld = project.checkHost('check');
  if (tooOld)
    return project.reportUse(
      'by hand',
      use,
      `Its type check reads calls as written, and \`fn-macro check\` cannot replace it: ${tooOld} Then run this again.`,
    );
  if (!isChecked && (!command.isEditable || findRoot(use) !== command.folder))
    return project.reportUse('by hand', use, byHand);

  const isTurnedOff = project.editConfig({
    ...target,
    byHand,
    edit(config) {
      if (isOff) return config.text;
      const value = ifCertain(() => config.get(IGNORE_ERRORS));
      if (!value) return setValue(config, IGNORE_ERRORS, new Code(`true${CHECK_ADDED}`));
      if (config.source(value) !== 'false') throw new Uncertain('`ignoreBuildErrors` is computed');
      return replaceText(config, value, `true${CHECK_REPLACED}`);
    },
  });
  if (!isTurnedOff) return;
  if (isChecked) return project.editScript(command.script);

  // The check needs the types of the routes, which only a build generated before version 16.
  const { line } = command;
  const prefix = project.scripts.get(command.script)?.slice(line.start, command.program.start);
  project.editScript(
    command.script,
    isOld
      ? { start: line.end, end: line.end, text: ' && fn-macro check' }
      : { start: line.start, end: line.start, text: `${prefix}next typegen && fn-macro check && ` },
  );
}
