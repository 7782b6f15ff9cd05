// Adds our plugin to a bundler's config, or to a build script that calls a bundler's API.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../../core/names.js';
import { readJson } from '../../../support/json.js';
import { ancestorPaths, isInside, tryReadDir } from '../../../support/paths.js';
import { isOlder } from '../../../support/versions.js';
import { SCRIPT } from '../../../transform/read/language.js';
import { findFiles } from '../../expand/find-files.js';
import { displayPath } from '../changes.js';
import { importEntry, listImports, usesEntry } from '../config/imports.js';
import {
  Config,
  ifCertain,
  listItems,
  propertyName,
  stringValue,
  Uncertain,
} from '../config/read.js';
import { addToHook, addToList, Code } from '../config/write.js';
import type { Project, ScriptCommand, Use } from '../project.js';
import { findOption, isMirrored } from '../shell.js';
import { reportCopy, runInPlace, suggestsServer } from './run.js';

export const BLANK_CONFIG = 'export default {};\n';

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
const NATIVE_CHECKERS = ['tsgo', 'oxlint', 'biome'];
const PROCESS_APIS = ['child_process', 'node:child_process', 'execa', 'zx', 'shelljs', 'tinyexec'];
/** Any other option is taken to own the word after it. */
const SWITCH =
  /^(?:-w|--(?:watch|force|emptyOutDir|strictPort|cors|turbo\w*|webpack|no-.*|.*=.*))$/;

interface Plugin {
  /** Our entry point, such as `vite`. */
  entry: string;
  /** Where the config lists its plugins. */
  path?: string;
}

/** The folder that `vite build web` or `astro dev --root web` works in. */
export function findRoot({ project, command }: Use): string {
  if (!command) return project.folder;
  const { args, folder, name } = command;
  const isFolder = ({ value }: { value: string }, index: number): boolean => {
    const previous = args[index - 1]?.value ?? '';
    const isSubcommand = index === 0 && ['build', 'dev', 'serve', 'generate'].includes(value);
    const isPlain = !previous.startsWith('-') || SWITCH.test(previous);
    return isPlain && !isSubcommand && tryReadDir(resolve(folder, value)).length > 0;
  };
  const plain = ['vite', 'next', 'nuxt', 'nuxi'].includes(name) ? args.find(isFolder) : undefined;
  return resolve(folder, (findOption(args, '--root', '--cwd') ?? plain)?.value ?? '');
}

/** The config file that the command names, or else `stem.config.*` in its folder. */
export function findToolConfig(use: Use, stem: string): string | undefined {
  const { project, command } = use;
  const named = command && findOption(command.args, '-c', '--config');
  if (named) return resolve(command.folder, named.value);
  const file = project.findConfig(`${stem}.config`, findRoot(use));
  return file && (findTypeScriptSource(file) ?? file);
}

/** `tsc -b` may generate vite.config.js from vite.config.ts, and would overwrite an edit. */
function findTypeScriptSource(file: string): string | undefined {
  const source = file.replace(/js$/, 'ts');
  if (source === file || !existsSync(source)) return undefined;
  const isEmitted = readdirSync(dirname(file))
    .filter(name => /^tsconfig.*\.json$/.test(name))
    .map(name => readJson<{ compilerOptions: { noEmit?: boolean } }>(join(dirname(file), name)))
    .some(
      each => !each.compilerOptions?.noEmit && JSON.stringify(each).includes(basename(file, '.js')),
    );
  return isEmitted || existsSync(file.replace(/([cm]?)js$/, 'd.$1ts')) ? source : undefined;
}

/** Adds the plugin to `file`, which is created if it is missing and `isNew`. */
export function addPlugin(
  use: Use,
  file: string,
  { entry, path = 'plugins' }: Plugin,
  isNew = false,
): void {
  const { project, tool } = use;
  project.editConfig({
    tool,
    file,
    blank: isNew ? BLANK_CONFIG : undefined,
    byHand: `Import fn from '${PACKAGE_NAME}/${entry}', and add fn() to \`${path}\`.`,
    edit(original) {
      if (hasPlugin(project, original, entry)) return original.text;
      if (original.isJson) throw new Uncertain('JSON cannot hold a plugin');
      const [config, name] = importEntry(original, entry);
      return addToEach(config, path, name, each => {
        // Rollup and webpack take a list of configs. Vite does not.
        const root = each.resolve(each.root);
        return root.type === 'ArrayExpression' && entry !== 'vite' ? listItems(root) : [root];
      });
    },
  });
}

/** Adds `name()` to the list at `path` in each object that `select` finds. */
function addToEach(
  config: Config,
  path: string,
  name: string,
  select: (config: Config) => Node[],
): string {
  if (select(config).length === 0) throw new Uncertain('its settings are computed');
  const plugin = new Code(`${name}()`);
  // Each edit moves the nodes after it, so the text is parsed again.
  return select(config).reduce(
    (current, _, index) =>
      new Config(config.file, addToList(current, path.split('.'), plugin, select(current)[index])),
    config,
  ).text;
}

/** A config that merges another one gets its plugins too. */
function hasPlugin(project: Project, config: Config, entry: string): boolean {
  if (usesEntry(config, entry)) return true;
  const merged = config
    .find('CallExpression')
    .filter(call => ['mergeConfig', 'merge'].includes(config.source(call.callee)))
    .map(call => config.source(call));
  return listImports(config).some(({ specifier, names }) => {
    const isMerged = names.some(name => merged.some(call => call.split(/[^\w$]/).includes(name)));
    if (!isMerged || !specifier.startsWith('.')) return false;
    const path = resolve(dirname(config.file), specifier.replace(/\.[cm]?[jt]s$/, ''));
    const file = project.findConfig(basename(path), dirname(path));
    const base = file && project.parse(findTypeScriptSource(file) ?? file);
    return !!base && usesEntry(base, entry);
  });
}

export function newConfigFile(use: Use, stem: string): string {
  const extension = use.project.manifest.type === 'module' ? 'js' : 'mjs';
  return join(findRoot(use), `${stem}.config.${extension}`);
}

/** For a tool that works with no config file, which is then created. */
export function addPluginTo(stem: string, plugin: Plugin): (use: Use) => void {
  return use => {
    const file = findToolConfig(use, stem);
    addPlugin(use, file ?? newConfigFile(use, stem), plugin, !file);
  };
}

/** Vitest reads Vite's config if it has none, and before version 5 looks in parent folders too. */
export function findVitestConfig(use: Use): string | undefined {
  const { project } = use;
  const own = findToolConfig(use, 'vitest') ?? findToolConfig(use, 'vite');
  if (own || !isOlder(project.version('vitest') ?? '4', '5')) return own;
  return ancestorPaths(findRoot(use))
    .filter(folder => isInside(project.plan.root, folder))
    .map(
      folder =>
        project.findConfig('vitest.config', folder) ?? project.findConfig('vite.config', folder),
    )
    .find(Boolean);
}

export function setUpVitest(use: Use): void {
  const { project, tool, command } = use;
  const found = findVitestConfig(use);
  const file = found ?? newConfigFile(use, 'vitest');
  const wasSetUp = project.read(file).includes(`${PACKAGE_NAME}/vite`);
  addPlugin(use, file, { entry: 'vite' }, !found);

  const listProjects = (config: Config): Node[] =>
    listItems(
      ifCertain(() => config.get(['test', 'projects']) ?? config.get(['test', 'workspace'])),
    );
  const standalone = (config: Config): Node[] =>
    listProjects(config).filter(
      each => each.type !== 'Literal' && !ifCertain(() => config.get(['extends'], each)),
    );
  const config = project.parse(file);
  const lacksPlugin = (each: Node): boolean => !/\bfn\w*\(\)/.test(config?.source(each) ?? '');
  if (
    config &&
    standalone(config).length > 0 &&
    (!wasSetUp || standalone(config).every(lacksPlugin))
  )
    project.editConfig({
      tool,
      file,
      byHand: 'Add fn() to the `plugins` of each of `test.projects`, or give it `extends: true`.',
      edit(original) {
        const [imported, name] = importEntry(original, 'vite');
        return addToEach(imported, 'plugins', name, standalone);
      },
    });

  const globs = config ? listProjects(config).flatMap(each => stringValue(each) ?? []) : [];
  const list =
    (command && findOption(command.args, '--workspace')?.value) ??
    project.findConfig('vitest.workspace') ??
    project.findConfig('vitest.projects');
  if (globs.length > 0 || list)
    project.report(
      'note',
      tool,
      `Each project that ${displayPath(resolve(project.folder, list ?? file))} lists needs the plugin in its own config, unless it extends one that has it.`,
    );
}

/** Vitest starts tsc on the files on disk for its type tests. */
export function vitestChecksTypes(command: ScriptCommand, project: Project): boolean {
  if (
    command.args.some(({ value }) =>
      /^(?:--)?typecheck(?:\.(?:enabled|only))?(?:=true)?$/.test(value),
    )
  )
    return true;
  const file = findVitestConfig({ project, tool: '', command });
  const config = file ? project.parse(file) : undefined;
  const enabled = config && ifCertain(() => config.get(['test', 'typecheck', 'enabled']));
  return enabled?.type === 'Literal' && enabled.value === true;
}

/** The checker that `--in-place` does not reach, if the plugins in the config `file` would start one. */
export function findNativeChecker(project: Project, file: string | undefined): string | undefined {
  if (!isOlder(project.version('typescript') ?? '0', '7')) return 'TypeScript 7';
  const config = file ? project.parse(file) : undefined;
  // As in `checker({ oxlint: true })` or `typecheck: { checker: 'tsgo' }`.
  return config
    ?.find('Property')
    .filter(({ value }) => config.source(value) !== 'false')
    .flatMap(property => [propertyName(property), stringValue(property.value)])
    .find(name => NATIVE_CHECKERS.includes(name ?? ''));
}

/** Storybook's Vite builder reads the project's Vite config. Otherwise a hook in its own takes the plugin. */
export function setUpStorybook(use: Use): void {
  const { project, tool, command } = use;
  const named = command && findOption(command.args, '-c', '--config-dir')?.value;
  const folder = resolve(command?.folder ?? project.folder, named ?? '.storybook');
  const file = project.findConfig('main', folder) ?? join(folder, 'main.js');
  const main = project.parse(file);
  const strings = main?.find('Literal').map(each => stringValue(each) ?? '') ?? [];
  const mentions = (pattern: RegExp): boolean => strings.some(each => pattern.test(each));

  const usesVite = mentions(/^@storybook\/(?:.*-vite|sveltekit)$/);
  const viteConfig = findToolConfig({ project, tool }, 'vite');
  if (usesVite && viteConfig && !main?.text.includes('viteConfigPath'))
    return addPlugin(use, viteConfig, { entry: 'vite' });

  const [entry, hook] = usesVite ? ['vite', 'viteFinal'] : ['webpack', 'webpackFinal'];
  project.editConfig({
    tool,
    file,
    byHand: `Import fn from '${PACKAGE_NAME}/${entry}', and push fn() onto \`config.plugins\` in \`${hook}\`.`,
    edit(original) {
      if (['vite', 'webpack', 'rspack'].some(each => usesEntry(original, each)))
        return original.text;
      if (!usesVite && !mentions(/^@storybook\/(?:.*webpack5|nextjs|angular)$/))
        throw new Uncertain('its builder is neither Vite nor webpack');
      const [config, name] = importEntry(original, entry);
      return addToHook(config, hook, `config.plugins?.push(${name}())`);
    },
  });
}

/** Sets up a program of the user's that compiles other files. Tells whether `file` is one. */
export function setUpBuildScript(use: Use, file: string): boolean {
  const { project, command } = use;
  const script = /\.[cm]?[jt]s$/.test(file) ? project.parse(file) : undefined;
  if (!script || !command) return false;
  const imports = listImports(script).map(({ specifier }) => specifier);
  const entry = imports.includes('esbuild')
    ? 'esbuild'
    : script.text.includes('Bun.build(') && 'bun';
  const api = imports.find(each => COMPILER_APIS.includes(each));
  const name = displayPath(file);

  if (!entry && !api) {
    if (
      command.script.startsWith('build') &&
      !command.run &&
      imports.some(each => PROCESS_APIS.includes(each))
    )
      project.reportUse(
        'by hand',
        use,
        `${name} starts other programs. If one is a checker or compiler with no plugin of ours, put \`fn-macro run\` before it.`,
      );
    return false;
  }
  const tooOld = entry && project.checkHost(entry === 'bun' ? 'bunBuild' : entry);
  const isNative = callsNativeBundler(project, file);
  if (isMirrored(command) && !suggestsServer(command.script)) project.editScript(command.script);
  else if (command.run && !isNative) runInPlace(use);
  else if (isMirrored(command))
    reportCopy(
      use,
      `If ${name} serves, give its bundler our plugin, and take \`fn-macro run\` off.`,
    );
  else if (tooOld) project.reportUse('by hand', use, tooOld);
  else if (entry) addToBuildCalls(project, file, entry);
  else if (script.text.includes(`${PACKAGE_NAME}/`)) project.report('set up', use.tool, name);
  else
    project.reportUse(
      'by hand',
      use,
      `${name} calls ${api}. Give that our plugin, or put \`fn-macro run${isNative ? '' : ' --in-place'}\` before the command.`,
    );
  return true;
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
  // The files that scripts name have had their verdict.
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
function findBundlerCall(script: Config, apis: string[]): string | undefined {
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

function addToBuildCalls(project: Project, file: string, entry: string): void {
  const callee = entry === 'bun' ? /^Bun\.build$/ : /^(?:esbuild\.)?(?:build|context|buildSync)$/;
  project.editConfig({
    tool: entry === 'bun' ? 'Bun.build' : entry,
    file,
    byHand: `Import fn from '${PACKAGE_NAME}/${entry}', and add fn() to the \`plugins\` of each build.`,
    edit(original) {
      if (usesEntry(original, entry)) return original.text;
      if (original.text.includes('buildSync')) throw new Uncertain('`buildSync` takes no plugins');
      const [config, name] = importEntry(original, entry);
      return addToEach(config, 'plugins', name, each =>
        each
          .find('CallExpression')
          .filter(call => callee.test(each.source(call.callee)))
          .flatMap(call => call.arguments.slice(0, 1)),
      );
    },
  });
}
