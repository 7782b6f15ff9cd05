import { existsSync, readFileSync } from 'node:fs';
import { usesEntry, withEntry, withoutComments } from '../config/imports.js';
import { readConfig } from '../config/read.js';
import { Code, setValue, type Value } from '../config/write.js';
import { foldersOf } from '../folders.js';
import type { Project } from '../project.js';
import { editScript } from './scripts.js';

const RULE: Value = {
  condition: { all: [{ not: 'foreign' }, { content: new Code('/fn\\.macro/') }] },
  loaders: ['fn.macro/loader'],
};
const BUILD = /(?<=^|&& *)next build\b/;

export function setUpNext(project: Project): void {
  if (!project.has('next')) return;
  const folders = foldersOf(project, 'next');
  for (const folder of folders.filter(Boolean))
    project.report('by hand', 'Next.js', `A script runs it in ${folder}. Follow its recipe there.`);
  if (folders.length > 0 && !folders.includes('')) return;

  const file = project.configOf('next') ?? 'next.config.mjs';
  const common = { file, blank: 'export default {};\n' };

  // Turbopack takes the rule's condition from version 16 on.
  const isOld = project.majorOf('next') < 16;
  if (isOld || project.runs(/\bnext\b.* --webpack/)) {
    project.take({
      ...common,
      tool: 'Next.js with webpack',
      byHand:
        "Import fn from 'fn.macro/webpack', and push fn() onto `config.plugins` in `webpack(config)`.",
      isDone: text => usesEntry('webpack', text),
      edit: text => withWebpackPlugin(file, text),
    });
  }
  if (isOld && project.runs(/(?<!fn-macro run )\bnext [^&|;]*--turbo/)) {
    project.report(
      'by hand',
      'Next.js with Turbopack',
      'Our rule needs Next.js 16. Upgrade and run this again, or take `--turbopack` or `--turbo` out of the scripts.',
    );
  }
  if (!isOld) {
    project.take({
      ...common,
      tool: 'Next.js',
      byHand: "Add the rule with 'fn.macro/loader' to `turbopack.rules`.",
      isDone: text => usesEntry('loader', text),
      edit: text =>
        setValue(
          readConfig(file, text),
          ['turbopack', 'rules', '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}'],
          RULE,
        ),
    });
  }
  if (project.has('typescript') && existsSync('tsconfig.json'))
    replaceTypeCheck(project, common, isOld);
}

function withWebpackPlugin(file: string, text: string): string {
  const [imported, name] = withEntry('webpack', text, file);
  return setValue(
    readConfig(file, imported),
    ['webpack'],
    new Code(`config => ({ ...config, plugins: [...config.plugins, ${name}()] })`),
  );
}

/** Next's own check reads the calls as written. It is turned off only where ours takes its place. */
function replaceTypeCheck(
  project: Project,
  common: { file: string; blank: string },
  isOld: boolean,
): void {
  const tool = "Next's type check";
  const byHand = 'Run `fn-macro check` with `next build`, and set `typescript.ignoreBuildErrors`.';
  const isOff = (text: string): boolean =>
    /ignoreBuildErrors['"]?:\s*true/.test(withoutComments(text));
  // A build that checks no types may have errors, and must go on passing.
  const wasOff = existsSync(common.file) && isOff(readFileSync(common.file, 'utf8'));
  if (wasOff && !project.runs(/fn-macro check/))
    return project.report('note', tool, 'It is off. To check types, run `fn-macro check`.');

  const builds = project.scripts().filter(([, command]) => /\bnext build\b/.test(command));
  if (builds.length === 0 || builds.some(([, command]) => !BUILD.test(command)))
    return project.report('by hand', tool, byHand);

  // The check needs the types of the routes, which only a build made before version 16.
  const withCheck = (command: string): string => {
    if (command.includes('fn-macro check')) return command;
    return isOld
      ? `${command} && fn-macro check`
      : command.replace(BUILD, 'next typegen && fn-macro check && $&');
  };
  if (!builds.every(([name]) => editScript(project, name, withCheck))) return;
  project.take({
    ...common,
    tool,
    byHand: 'Set `typescript.ignoreBuildErrors`, since `fn-macro check` now checks the types.',
    isDone: isOff,
    edit: text =>
      setValue(
        readConfig(common.file, text),
        ['typescript', 'ignoreBuildErrors'],
        new Code('true /* fn-macro check does it */'),
      ),
  });
}
