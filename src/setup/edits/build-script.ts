// Our plugin, in a program of the user's that calls a bundler's API.
import { basename, resolve } from 'node:path';
import { PACKAGE_NAME } from '../../core/names.js';
import { findFiles } from '../../support/find-files.js';
import { PLAIN_SCRIPT, SCRIPT } from '../../transform/read/language.js';
import { listImports } from '../config/imports.js';
import { Uncertain, type ConfigFile } from '../config/read.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import { NODE_OPTIONS, isMirrored, operands } from '../project/shell.js';
import { addToConfig, type ConfigEdit } from './edit.js';
import { pluginCall } from './list-item.js';
import { reportCopy, runInPlace, suggestsServer } from './run.js';

/** The packages whose API compiles files. Vite's is not listed, since it reads vite.config.js. */
const COMPILER_APIS = [
  'rollup',
  'rolldown',
  'webpack',
  '@rspack/core',
  'tsup',
  'tsdown',
  '@swc/core',
];
const PROCESS_APIS = ['child_process', 'node:child_process', 'execa', 'zx', 'shelljs', 'tinyexec'];

/** Whether a program of the user's is there to check or compile, and so may need the mirror that it has. */
export function isBuildProgram(command: ScriptCommand, project: Project): boolean {
  const entry = operands(command.args, NODE_OPTIONS).find(({ value }) => value !== 'run')?.value;
  return (
    /build|check|lint|types/.test(`${command.script} ${basename(entry ?? '')}`) ||
    (!!entry && callsNativeBundler(project, resolve(command.folder, entry)))
  );
}

/** Sets up a program of the user's that compiles other files. Tells whether `file` is one. */
export function setUpBuildScript(use: Use, file: string): boolean {
  const { project, command } = use;
  const script = PLAIN_SCRIPT.test(file) ? project.parse(file) : undefined;
  if (!script || !command) return false;
  const imports = listImports(script).map(({ specifier }) => specifier);
  const entry = findPluginEntry(imports, script.text);
  const api = entry ?? imports.find(each => COMPILER_APIS.includes(each));
  if (!api) {
    if (imports.some(each => PROCESS_APIS.includes(each))) reportChildPrograms(use, command, file);
    return false;
  }
  if (keepRun(use, command, file)) return true;
  if (entry) {
    const tool = entry === 'bun' ? 'Bun.build' : entry;
    addToConfig({ ...use, tool }, pluginInBuilds(entry), file);
  } else if (script.text.includes(`${PACKAGE_NAME}/`))
    project.report('set up', use.tool, displayPath(file));
  else reportCompilerCall(use, file, api);
  return true;
}

/** Our entry point for the bundler that a program calls, if we can add its plugin to the call. */
function findPluginEntry(imports: string[], text: string): 'esbuild' | 'bun' | undefined {
  if (imports.includes('esbuild')) return 'esbuild';
  return text.includes('Bun.build(') ? 'bun' : undefined;
}

/** Tells whether the command has a `fn-macro run` that reaches the program's compiler. */
function keepRun(use: Use, command: ScriptCommand, file: string): boolean {
  if (isMirrored(command) && !suggestsServer(command.script))
    use.project.editScript(command.script);
  else if (command.run && !callsNativeBundler(use.project, file)) runInPlace.add(use);
  else if (isMirrored(command))
    reportCopy(
      use,
      `If ${displayPath(file)} serves, give its bundler our plugin, and take \`fn-macro run\` off.`,
    );
  else return false;
  return true;
}

function reportChildPrograms(use: Use, command: ScriptCommand, file: string): void {
  if (!command.script.startsWith('build') || command.run) return;
  use.project.reportUse(
    'by hand',
    use,
    `${displayPath(file)} starts other programs. If one is a checker or compiler with no plugin of ours, put \`fn-macro run\` before it.`,
  );
}

function reportCompilerCall(use: Use, file: string, api: string): void {
  const run = callsNativeBundler(use.project, file) ? 'fn-macro run' : 'fn-macro run --in-place';
  use.project.reportUse(
    'by hand',
    use,
    `${displayPath(file)} calls ${api}. Give that our plugin, or put \`${run}\` before the command.`,
  );
}

/** Whether `file` calls a bundler that `--in-place` does not reach. */
export function callsNativeBundler(project: Project, file: string): boolean {
  const script = SCRIPT.test(file) ? project.parse(file) : undefined;
  if (!script) return false;
  return (
    script.text.includes('Bun.build(') ||
    listImports(script).some(({ specifier }) => ['rolldown', 'tsdown'].includes(specifier))
  );
}

/** A test or a helper module may call a bundler too. It may also be published code, so it is not edited. */
export function reportBundlerCalls(projects: Project[]): void {
  const [main] = projects;
  const apis = ['esbuild', ...COMPILER_APIS];
  if (!main || !projects.some(project => [...apis, '@types/bun'].some(name => project.has(name))))
    return;
  // The files that scripts name have been handled already.
  const named = projects
    .flatMap(({ commands }) => commands)
    .flatMap(({ folder, args }) =>
      args.map(({ value }) => resolve(folder, value).replace(SCRIPT, '')),
    );

  for (const file of findFiles([main.folder])) {
    if (!SCRIPT.test(file) || named.includes(file.replace(SCRIPT, '')) || !main.owns(file))
      continue;
    const text = main.read(file);
    if (
      text.includes(`${PACKAGE_NAME}/`) ||
      ![...apis, 'Bun.build'].some(name => text.includes(name))
    )
      continue;
    const script = main.parse(file);
    const api = script && findBundlerCall(script, apis);
    if (api)
      main.report(
        'by hand',
        displayPath(file),
        `It calls ${api}. If that builds files with calls, add our plugin to its \`plugins\`.`,
      );
  }
}

/** The package whose `build`, `rollup` or the like the file calls. Importing a type or a plugin does not count. */
function findBundlerCall(script: ConfigFile, apis: string[]): string | undefined {
  const callees = script
    .find('CallExpression')
    .map(call => script.source(call.callee))
    .filter(callee =>
      /(?:^|\.)(?:build|buildSync|context|rollup|rolldown|webpack|rspack)$/.test(callee),
    );
  if (callees.includes('Bun.build')) return 'Bun.build';
  return listImports(script).find(
    ({ specifier, names }) =>
      apis.includes(specifier) &&
      callees.some(callee => names.includes(callee.split('.')[0] ?? '')),
  )?.specifier;
}

/** The plugin in each call of esbuild's API, or of `Bun.build`. */
function pluginInBuilds(entry: string): ConfigEdit {
  const callee = entry === 'bun' ? /^Bun\.build$/ : /^(?:esbuild\.)?(?:build|context|buildSync)$/;
  const plugin = pluginCall(entry, 'plugins', config =>
    config
      .find('CallExpression')
      .filter(call => callee.test(config.source(call.callee)))
      .flatMap(call => call.arguments.slice(0, 1)),
  );
  return {
    ...plugin,
    byHand: `Import fn from '${PACKAGE_NAME}/${entry}', and add fn() to the \`plugins\` of each build.`,
    host: entry === 'bun' ? 'bunBuild' : 'esbuild',
    add(config, project) {
      if (config.text.includes('buildSync')) throw new Uncertain('`buildSync` takes no plugins');
      return plugin.add(config, project);
    },
  };
}
