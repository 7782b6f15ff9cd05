// Adds the Node hook to the scripts that run the user's own programs.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { PACKAGE_NAME } from '../../../core/names.js';
import { enterFolder, inheritedRules, isIgnored } from '../../../support/gitignore.js';
import { ancestorPaths, isInside } from '../../../support/paths.js';
import { IN_NODE_MODULES } from '../../../transform/read/language.js';
import { readConfig } from '../../../typescript/projects.js';
import { displayPath } from '../changes.js';
import { readManifest, type Project, type ScriptCommand, type Use } from '../project.js';
import { hasFlag, NODE_OPTIONS, operands } from '../shell.js';
import { callsNativeBundler, setUpBuildScript } from './bundlers.js';
import { leaveMirror, reportCopy } from './run.js';

export const REGISTER = `${PACKAGE_NAME}/register`;

/** These also run where development dependencies are not installed. */
const INSTALL_SCRIPTS = ['preinstall', 'install', 'postinstall'];
export const SCRIPT_RUNNERS = [
  'npm',
  'pnpm',
  'yarn',
  'bun',
  'nr',
  'run-s',
  'run-p',
  'npm-run-all',
  'npm-run-all2',
];
const OUTPUT_FOLDERS = ['dist', 'build', 'out', 'lib'];

/** `flag` is the option by which the tool preloads a module. */
export function addNodeHook(flag: string): (use: Use) => void {
  return use => {
    const { project, command } = use;
    if (!command) return;
    const entry = findEntry(project, command);
    if (entry && isBuildOutput(project, entry)) return takeOffMirror(use);
    if (entry && setUpBuildScript(use, entry)) return;

    const option = `${flag} ${REGISTER}`;
    if (command.run?.isInPlace || hasHook(project, command)) {
      project.editScript(command.script);
      takeOffMirror(use);
    } else if (runsOnInstall(project, command))
      project.reportUse(
        'note',
        use,
        `It runs during installs, where ${PACKAGE_NAME} may be missing, so it was not changed. Keep calls out of it.`,
      );
    else if (!command.isEditable)
      project.reportUse('by hand', use, `Add \`${option}\` after \`${command.name}\`.`);
    else {
      const [first] = command.args;
      const at = (first?.value === 'watch' ? first : command.program).end;
      project.editScript(command.script, { start: at, end: at, text: ` ${option}` });
      takeOffMirror(use);
      warnOfProductionUse(use);
    }
  };
}

function takeOffMirror(use: Use): void {
  if (!leaveMirror(use)) reportCopy(use, `Take \`${use.command?.name}\` out of \`fn-macro run\`.`);
}

/** Whether a program of the user's is there to check or compile, and so may need the mirror that it has. */
export function isBuildProgram(command: ScriptCommand, project: Project): boolean {
  const entry = operands(command.args, NODE_OPTIONS).find(({ value }) => value !== 'run')?.value;
  return (
    /build|check|lint|types/.test(`${command.script} ${basename(entry ?? '')}`) ||
    (!!entry && callsNativeBundler(project, resolve(command.folder, entry)))
  );
}

export function warnOfProductionUse(use: Use): void {
  if (use.command?.script === 'start' && !use.project.manifest.dependencies?.[PACKAGE_NAME])
    use.project.reportUse(
      'note',
      use,
      `It now loads ${PACKAGE_NAME} when it starts. If you run it in production, list ${PACKAGE_NAME} under "dependencies".`,
    );
}

/** Whether `node` or `tsx` is given files to run, and not code or a script's name. */
export function runsFiles(command: ScriptCommand): boolean {
  if (hasFlag(command, '--test')) return true;
  const [entry] = operands(command.args, NODE_OPTIONS);
  const args = command.args.filter(({ start }) => !entry || start < entry.start);
  return !!entry && !hasFlag({ ...command, args }, '-e', '--eval', '-p', '--print', '--run');
}

function findEntry(project: Project, command: ScriptCommand): string | undefined {
  if (command.name.endsWith('mocha')) return undefined;
  const entry = operands(command.args, NODE_OPTIONS).find(({ value }) => value !== 'watch');
  if (!entry) return undefined;
  const path = resolve(command.folder, entry.value);
  if (path === project.folder) return resolve(path, project.manifest.main ?? 'index.js');
  return [`${path}.js`, `${path}.ts`].find(existsSync) ?? path;
}

function hasHook(project: Project, command: ScriptCommand): boolean {
  const script = project.scripts.get(command.script) ?? '';
  const isInEnvironment = /NODE_OPTIONS=(?:"[^"]*|'[^']*|\S*)fn\.macro\/register/.test(script);
  const mocharc = ['js', 'cjs', 'json', 'jsonc', 'yml', 'yaml'].map(each => `.mocharc.${each}`);
  const configs = command.name.endsWith('mocha') ? mocharc : [];
  return (
    isInEnvironment ||
    command.args.some(({ value }) => value.includes(REGISTER)) ||
    configs.some(name => project.read(join(command.folder, name)).includes(REGISTER))
  );
}

function runsOnInstall({ commands }: Project, { script, name }: ScriptCommand): boolean {
  // `prepare` runs then too, so what it does without tsx or the like must go on working.
  if (script === 'prepare') return name === 'node';
  const reached = new Set(INSTALL_SCRIPTS);
  for (const caller of reached) {
    const calls = commands.filter(
      each => each.script === caller && SCRIPT_RUNNERS.includes(each.name),
    );
    for (const { args } of calls) for (const { value } of args) reached.add(value);
  }
  return reached.has(script);
}

/** Built files hold arrows already, and run where the package may not be installed. */
export function isBuildOutput(project: Project, file: string): boolean {
  // A tool that is started by its path goes on to load the user's files.
  if (IN_NODE_MODULES.test(file.slice(project.plan.root.length))) return false;
  const outDir = readConfig(join(project.folder, 'tsconfig.json')).compilerOptions?.outDir;
  const output = typeof outDir === 'string' && resolve(project.folder, outDir);
  const [top = ''] = relative(project.folder, file).split(sep);
  const isWritten = statSync(file, { throwIfNoEntry: false })?.isFile();
  const hasSource = file.endsWith('.js') && existsSync(file.replace(/js$/, 'ts'));
  return (
    hasSource ||
    top === 'dist' ||
    (!!output && output !== project.folder && isInside(output, file)) ||
    (!isWritten && (OUTPUT_FOLDERS.includes(top) || /^\.\w/.test(top))) ||
    isGitIgnored(project, file)
  );
}

function isGitIgnored({ folder }: Project, file: string): boolean {
  return ancestorPaths(file)
    .filter(path => path !== folder && isInside(folder, path))
    .some(path => {
      const parent = dirname(path);
      return isIgnored(path, path !== file, enterFolder(parent, inheritedRules(parent)));
    });
}

/** For `npm --prefix client run build`, where `client` is not in the workspace. */
export function reportOtherPackage({ project, command }: Use): void {
  const folder = command?.folder ?? project.folder;
  const { scripts = {} } = readManifest(join(folder, 'package.json'));
  const runsScript = command?.args.some(
    ({ value }) => value === 'run' || Object.hasOwn(scripts, value),
  );
  if (command && runsScript && existsSync(join(folder, 'package.json')) && !project.owns(folder))
    project.report(
      'by hand',
      project.describeScript(command.script),
      `It runs in ${displayPath(folder)}, which is another package. If that has calls, run \`fn-macro init\` there.`,
    );
}
