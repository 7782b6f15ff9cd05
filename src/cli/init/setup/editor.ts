// What gives an editor the exact types: plugins in tsconfig.json, Nuxt's config or Svelte's.
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { parseJson } from '../../../support/json.js';
import { isInside } from '../../../support/paths.js';
import { isOlder } from '../../../support/versions.js';
import { readProjects, type Project as TypeScriptProject } from '../../../typescript/projects.js';
import { displayPath } from '../changes.js';
import { importEntry, usesEntry } from '../config/imports.js';
import { listItems, Uncertain } from '../config/read.js';
import { addToList, Code, replaceText, type Value } from '../config/write.js';
import type { Project, Use } from '../project.js';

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

export function findTsconfig({ folder }: Project): string | undefined {
  return ['tsconfig.json', 'jsconfig.json'].map(name => join(folder, name)).find(existsSync);
}

export function setUpEditor({ project }: Use): void {
  const isNative = !isOlder(project.version('typescript') ?? '6', '7');
  const isTooOld = project.checkHost('tsserver') !== undefined;
  const usesVue = project.has('vue') || project.has('nuxt');
  const plugins = [
    ...(isNative || isTooOld ? [] : [TYPESCRIPT]),
    ...(usesVue && !project.checkHost('vueTsc') ? [VUE] : []),
  ];

  const nuxt = project.findConfig('nuxt.config');
  for (const plugin of plugins) {
    if (nuxt) addToNuxt(project, nuxt, plugin);
    else for (const each of listSourceProjects(project)) addToTsconfig(project, each, plugin);
  }

  let others = "Other editors must use the project's TypeScript.";
  if (isNative)
    others = 'TypeScript 7 loads no plugins, so other editors run `fn-macro lsp --stdio`.';
  if (isTooOld)
    others = `Other editors load our plugin from tsconfig.json only with a newer TypeScript than ${project.version('typescript')}.`;
  project.report(
    'note',
    'editor',
    `In VS Code, install the fn.macro extension. ${others} See docs/types.md in the package.`,
  );
}

/** Not those that only list other projects, or only hold the config files of tools. */
function listSourceProjects(project: Project): TypeScriptProject[] {
  const root = findTsconfig(project);
  try {
    return readProjects(root ? [root] : []).filter(
      ({ configFile, isSolution, config: { include } }) => {
        const isForTools =
          Array.isArray(include) && include.every(name => String(name).includes('.config.'));
        const isGenerated = /(?:^|[\\/])(?:\.|node_modules)/.test(
          relative(project.folder, configFile),
        );
        return (
          !isSolution &&
          !isForTools &&
          !isGenerated &&
          isInside(project.folder, configFile) &&
          project.owns(configFile)
        );
      },
    );
  } catch {
    project.report(
      'note',
      'editor',
      `The projects that ${displayPath(root ?? '')} references could not be read. Add ${JSON.stringify(TYPESCRIPT.item)} to their \`compilerOptions.plugins\`.`,
    );
    return [];
  }
}

function addToTsconfig(
  project: Project,
  { configFile, config: merged }: TypeScriptProject,
  { tool, entry, section, item }: EditorPlugin,
): void {
  // This includes what the file inherits.
  const plugins = (Reflect.get(merged, section) as { plugins?: unknown } | undefined)?.plugins;
  project.editConfig({
    tool,
    file: findPluginList(project, configFile, section) ?? configFile,
    byHand: `Add ${JSON.stringify(item)} to \`${section}.plugins\`.`,
    edit(config) {
      if (usesEntry(config, entry) || JSON.stringify(plugins ?? []).includes(`fn.macro/${entry}`))
        return config.text;
      if (plugins && !config.get([section, 'plugins']))
        throw new Uncertain('a list of its own would replace the one that it inherits');
      return addToList(config, [section, 'plugins'], item);
    },
  });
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
function addToNuxt(
  project: Project,
  file: string,
  { tool, entry, section, item }: EditorPlugin,
): void {
  const path = ['typescript', 'tsConfig', section, 'plugins'];
  project.editConfig({
    tool,
    file,
    byHand: `Add ${JSON.stringify(item)} to \`${path.join('.')}\`.`,
    edit: config => (usesEntry(config, entry) ? config.text : addToList(config, path, item)),
  });
}

/** Svelte's settings are in a file of their own, or in the call of its Vite plugin. */
export function setUpSvelte({ project, tool }: Use): void {
  const own = project.findConfig('svelte.config');
  const file = own ?? project.findConfig('vite.config');
  if (!file) return;
  project.editConfig({
    tool,
    file,
    byHand: "Import fn from 'fn.macro/svelte', and add fn() to Svelte's `preprocess`.",
    edit(original) {
      if (usesEntry(original, 'svelte')) return original.text;
      const [config, name] = importEntry(original, 'svelte');
      const call = config
        .find('CallExpression')
        .find(each => /^svelte(?:kit)?$/.test(config.source(each.callee)));
      const [settings] = own ? [config.root] : listItems(call);
      if (!settings) throw new Uncertain('it holds no settings for Svelte');

      // One preprocessor may stand without a list. Ours then goes first, which `remove` recognises.
      const single = config.get(['preprocess'], settings);
      return single?.type === 'CallExpression' && /preprocess$/i.test(config.source(single.callee))
        ? replaceText(config, single, `[${name}(), ${config.source(single)}]`)
        : addToList(config, ['preprocess'], new Code(`${name}()`), settings);
    },
  });
}
