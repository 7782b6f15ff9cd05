// What gives an editor the exact types: plugins in tsconfig.json or in Nuxt's config.
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { isSystemError } from '../../support/errors.js';
import { parseJson } from '../../support/json.js';
import { isInside } from '../../support/paths.js';
import { UsageError } from '../../support/usage-error.js';
import { isOlder } from '../../support/versions.js';
import { readProjects, type TypeScriptProject } from '../../typescript/projects.js';
import { Uncertain } from '../config/read.js';
import type { Value } from '../config/write.js';
import { addToConfig, type ConfigEdit } from '../edits/edit.js';
import { pluginName } from '../edits/list-item.js';
import { findConfigIn } from '../project/find-config.js';
import type { Project, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import { NUXT_CONFIG } from './nuxt.js';
import type { KnownTool } from './tool.js';
import { addWorkspaceExtension } from './vscode.js';

interface EditorPlugin {
  tool: string;
  entry: string;
  section: 'compilerOptions' | 'vueCompilerOptions';
  item: Value;
}

const TYPESCRIPT: EditorPlugin = {
  tool: 'editor',
  entry: 'typescript',
  section: 'compilerOptions',
  item: { name: 'fn.macro/typescript' },
};
const VUE: EditorPlugin = {
  tool: "Vue's editor tools",
  entry: 'vue',
  section: 'vueCompilerOptions',
  item: 'fn.macro/vue',
};

export const editor: KnownTool = {
  name: 'editor',
  commands: [],
  config: { names: ['tsconfig.json', 'jsconfig.json'] },
  detect: project => findTsconfig(project) ?? findConfigIn(project, NUXT_CONFIG),
  edits: [editorPlugin(TYPESCRIPT), editorPlugin(VUE)],
  setUp: setUpEditor,
};

/** `base` is the path to the settings of a tsconfig. */
function editorPlugin({ entry, section, item }: EditorPlugin, base: string[] = []): ConfigEdit {
  return pluginName(entry, [...base, section, 'plugins'], item);
}

function findTsconfig({ folder }: Project): string | undefined {
  return editor.config?.names.map(name => join(folder, name)).find(existsSync);
}

function setUpEditor({ project }: Use): void {
  const isNative = !isOlder(project.version('typescript') ?? '6', '7');
  const isTooOld = project.checkHost('tsserver') !== undefined;
  const usesVue = project.has('vue') || project.has('nuxt');
  const plugins = [
    ...(isNative || isTooOld ? [] : [TYPESCRIPT]),
    ...(usesVue && !project.checkHost('vueTsc') ? [VUE] : []),
  ];

  const nuxt = findConfigIn(project, NUXT_CONFIG);
  for (const plugin of plugins) {
    if (nuxt) addToNuxt(project, nuxt, plugin);
    else for (const each of listSourceProjects(project)) addToTsconfig(project, each, plugin);
  }

  addWorkspaceExtension(project.plan);

  let others = "Other editors must use the project's TypeScript.";
  if (isNative)
    others = 'TypeScript 7 loads no plugins, so other editors run `fn-macro lsp --stdio`.';
  if (isTooOld)
    others = `Other editors load our plugin from tsconfig.json only with a newer TypeScript than ${project.version('typescript')}.`;
  project.report('note', 'editor', `${others} See docs/types.md in the package.`);
}

function listSourceProjects(project: Project): TypeScriptProject[] {
  const root = findTsconfig(project);
  try {
    return readProjects(root ? [root] : []).filter(each => holdsSources(project, each));
  } catch (error) {
    if (!(error instanceof UsageError || isSystemError(error))) throw error;
    project.report(
      'note',
      'editor',
      `The projects that ${displayPath(root ?? '')} references could not be read. Add ${JSON.stringify(TYPESCRIPT.item)} to their \`compilerOptions.plugins\`.`,
    );
    return [];
  }
}

/** Not if it only lists other projects, or only holds the config files of tools. */
function holdsSources(
  project: Project,
  { configFile, isSolution, config: { include } }: TypeScriptProject,
): boolean {
  const isForTools =
    Array.isArray(include) && include.every(name => String(name).includes('.config.'));
  const isGenerated = /(?:^|[\\/])(?:\.|node_modules)/.test(relative(project.folder, configFile));
  if (isSolution || isForTools || isGenerated) return false;
  return isInside(project.folder, configFile) && project.owns(configFile);
}

function addToTsconfig(
  project: Project,
  { configFile, config: merged }: TypeScriptProject,
  plugin: EditorPlugin,
): void {
  const { tool, entry, section } = plugin;
  // This includes what the file inherits.
  const plugins = (Reflect.get(merged, section) as { plugins?: unknown } | undefined)?.plugins;
  const own = editorPlugin(plugin);
  const edit: ConfigEdit = {
    ...own,
    isThere: config =>
      own.isThere(config, project) || JSON.stringify(plugins ?? []).includes(`fn.macro/${entry}`),
    add(config, owner) {
      if (plugins && !config.get([section, 'plugins']))
        throw new Uncertain('a list of its own would replace the one that it inherits');
      return own.add(config, owner);
    },
  };
  addToConfig({ project, tool }, edit, findPluginList(project, configFile, section) ?? configFile);
}

/** The file that sets the plugins for a tsconfig: itself, or one that it extends by a relative path. */
function findPluginList(
  project: Project,
  file: string,
  section: string,
  heirs: string[] = [],
): string | undefined {
  const config = parseJson<Record<string, unknown>>(project.read(file));
  if (Object(config[section]).plugins) return file;
  return [config.extends]
    .flat()
    .filter(base => String(base).startsWith('.'))
    .map(base => resolve(dirname(file), String(base).replace(/(?:\.json)?$/, '.json')))
    .filter(base => !heirs.includes(base))
    .map(base => findPluginList(project, base, section, [...heirs, file]))
    .findLast(Boolean);
}

/** Nuxt generates its tsconfig files from this setting. */
function addToNuxt(project: Project, file: string, plugin: EditorPlugin): void {
  addToConfig(
    { project, tool: plugin.tool },
    editorPlugin(plugin, ['typescript', 'tsConfig']),
    file,
  );
}
