import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { isInside, withSlashes } from '../../../support/paths.js';
import { readProjects, type Project as TypeScriptProject } from '../../../typescript/projects.js';
import { usesEntry, withEntry } from '../config/imports.js';
import { itemsOf, readConfig, Uncertain } from '../config/read.js';
import { addToList, Code, descend, replaceValue, type Value } from '../config/write.js';
import type { Project } from '../project.js';

export function setUpEditor(project: Project): void {
  if (project.has('svelte')) setUpSvelte(project);
  const root = ['tsconfig.json', 'jsconfig.json'].find(existsSync);
  if (!root) return;

  const isNative = project.has('typescript') && project.majorOf('typescript') >= 7;
  for (const each of projectsWithCode(root)) {
    if (!isNative) addPlugin(project, each, 'editor', 'compilerOptions', 'typescript');
    if (project.has('vue'))
      addPlugin(project, each, "Vue's editor tools", 'vueCompilerOptions', 'vue');
  }
  const other = isNative
    ? 'TypeScript 7 loads no plugins, so other editors run `fn-macro lsp --stdio`.'
    : "Other editors must use the project's TypeScript.";
  project.report(
    'note',
    'editor',
    `In VS Code, install the fn.macro extension. ${other} See docs/types.md in the package.`,
  );
}

/** Not those that only list other projects, or only hold the configuration files of tools. */
function projectsWithCode(root: string): TypeScriptProject[] {
  let projects: TypeScriptProject[];
  try {
    projects = readProjects([resolve(root)]);
  } catch {
    // A framework may generate the referenced projects.
    return [];
  }
  return projects.filter(({ configFile, isSolution, config: { include } }) => {
    const isForTools =
      Array.isArray(include) && include.every(name => /\.config\./.test(String(name)));
    const isGenerated = /(?:^|[\\/])(?:\.|node_modules)/.test(relative('', configFile));
    return !isSolution && !isForTools && !isGenerated && isInside(process.cwd(), configFile);
  });
}

function addPlugin(
  project: Project,
  { configFile, config }: TypeScriptProject,
  tool: string,
  section: string,
  entry: string,
): void {
  const file = withSlashes(relative('', configFile));
  const name = `fn.macro/${entry}`;
  const item: Value = entry === 'vue' ? name : { name };
  // With what the file inherits.
  const plugins = (config as Record<string, { plugins?: unknown } | undefined>)[section]?.plugins;
  project.take({
    tool,
    file,
    byHand: `Add ${JSON.stringify(item)} to \`${section}.plugins\`.`,
    isDone: () => JSON.stringify(plugins ?? []).includes(name),
    edit(text) {
      const own = readConfig(file, text);
      if (plugins && descend(own, own.root, [section, 'plugins']).missing.length > 0)
        throw new Uncertain('a list of its own would replace the one that it inherits');
      return addToList(own, [section, 'plugins'], item);
    },
  });
}

/** Svelte's settings are in a file of their own, or in the call of its Vite plugin. */
function setUpSvelte(project: Project): void {
  const own = project.configOf('svelte');
  const file = own ?? project.configOf('vite');
  if (!file) return;
  project.take({
    tool: "Svelte's editor tools",
    file,
    byHand: "Import fn from 'fn.macro/svelte', and add fn() to Svelte's `preprocess`.",
    isDone: text => usesEntry('svelte', text),
    edit(text) {
      const [imported, name] = withEntry('svelte', text, file);
      const config = readConfig(file, imported);
      const plugins = own ? [] : (itemsOf(descend(config, config.root, ['plugins']).found) ?? []);
      const settings = own
        ? config.root
        : plugins.find(each => /^svelte(?:kit)?$/.test(each?.callee?.name))?.arguments[0];
      if (!settings) throw new Uncertain('it holds no settings for Svelte');

      const ours = new Code(`${name}()`);
      const { found } = descend(config, settings, ['preprocess']);
      const isSingle = found.type === 'CallExpression' && found.callee.name === 'vitePreprocess';
      return isSingle
        ? replaceValue(config, found, [ours, new Code(imported.slice(found.start, found.end))])
        : addToList(config, ['preprocess'], ours, settings);
    },
  });
}
