import { dirname, join, resolve } from 'node:path';
import { callsEntry } from '../config/imports.js';
import { Uncertain, stringValue, type ConfigFile } from '../config/read.js';
import { addToConfig, findPlugin, type ConfigEdit } from '../edits/edit.js';
import { pluginInHook } from '../edits/hook.js';
import { configNames, findConfigIn, findTypeScriptSource } from '../project/find-config.js';
import type { Use } from '../project/project.js';
import { findOption } from '../project/shell.js';
import { serves, subcommands, type KnownTool } from './tool.js';
import { VITE_CONFIG, vitePlugin } from './vite.js';

const MAIN_NAMES = configNames('main', 'js mjs cjs jsx ts mts cts tsx');
const IN_RSBUILD = ['rsbuildFinal', 'tools', 'rspack', 'plugins'];

const viteFinal = inStorybookHook('vite', 'viteFinal');
const webpackFinal = inStorybookHook('webpack', 'webpackFinal');

export const storybook: KnownTool = {
  name: 'Storybook',
  commands: [...subcommands('storybook', 'build dev'), 'build-storybook', 'start-storybook'],
  config: { names: MAIN_NAMES.map(name => `.storybook/${name}`) },
  serves,
  edits: [vitePlugin, viteFinal, webpackFinal],
  setUp: setUpStorybook,
};

function mentions(main: ConfigFile, pattern: RegExp): boolean {
  return main.find('Literal').some(each => pattern.test(stringValue(each) ?? ''));
}

function inStorybookHook(entry: string, hook: string): ConfigEdit {
  const edit = pluginInHook(entry, hook, 'config.plugins?');
  return {
    ...edit,
    isThere: (main, project) =>
      edit.isThere(main, project) ||
      findPlugin(project, main, callsEntry('rspack')).isExported(IN_RSBUILD),
    add(main, project) {
      if (entry === 'webpack' && !mentions(main, /^@storybook\/(?:.*webpack5|nextjs|angular)$/))
        throw new Uncertain('its builder is neither Vite nor webpack');
      return edit.add(main, project);
    },
  };
}

/** Storybook's Vite builder reads the Vite config beside its own folder. Otherwise a hook in its own takes the plugin. */
function setUpStorybook(use: Use): void {
  const { project, command } = use;
  const named = command && findOption(command.args, '-c', '--config-dir')?.value;
  const folder = resolve(command?.folder ?? project.folder, named ?? '.storybook');
  const file = findConfigIn(project, { names: MAIN_NAMES }, folder) ?? join(folder, 'main.js');
  const main = project.parse(file);

  const usesVite = main && mentions(main, /^@storybook\/(?:.*-vite|sveltekit)$/);
  const viteConfig = findConfigIn(project, VITE_CONFIG, dirname(folder));
  if (usesVite && viteConfig && !main.text.includes('viteConfigPath'))
    addToConfig(use, vitePlugin, findTypeScriptSource(viteConfig) ?? viteConfig);
  else addToConfig(use, usesVite ? viteFinal : webpackFinal, file);
}
