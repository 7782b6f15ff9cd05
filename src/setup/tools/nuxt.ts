import { isOlder } from '../../support/versions.js';
import { ifCertain, stringValue } from '../config/read.js';
import { pluginCall } from '../edits/list-item.js';
import { runInMirror } from '../edits/run.js';
import { configNames, findToolConfig, type ConfigSearch } from '../project/find-config.js';
import type { Project, ScriptCommand } from '../project/project.js';
import { advise, hasConfig, serves, subcommands, type KnownTool } from './tool.js';

export const NUXT_CONFIG: ConfigSearch = {
  names: ['nuxt.config', '.config/nuxt', '.config/nuxt.config'].flatMap(stem =>
    configNames(stem, 'js ts mjs cjs mts cts json jsonc json5 yaml yml toml'),
  ),
  rootFlags: ['--cwd'],
  takesRoot: true,
  isOptional: true,
};

const nuxtCommands = (names: string): string[] =>
  ['nuxt', 'nuxi'].flatMap(name => subcommands(name, names));

export const nuxt: KnownTool = {
  name: 'Nuxt',
  commands: nuxtCommands('build dev generate'),
  config: NUXT_CONFIG,
  detect: hasConfig(NUXT_CONFIG),
  host: 'vite',
  serves,
  edits: [pluginCall('vite', 'vite.plugins'), pluginCall('rollup', 'nitro.rollupConfig.plugins')],
  cases: [
    {
      commands: nuxtCommands('build dev generate'),
      when: hasOtherBuilder,
      edits: [],
      setUp: advise(
        "It does not build with Vite. Give its builder the plugin of 'fn.macro/webpack' or 'fn.macro/rspack'.",
      ),
    },
    { commands: nuxtCommands('typecheck'), onlyChecks: true, edits: [runInMirror] },
    { commands: nuxtCommands('preview prepare cleanup'), edits: [] },
  ],
};

/** Nuxt 2 builds with webpack, and later versions can be told to. */
function hasOtherBuilder(command: ScriptCommand, project: Project): boolean {
  const file = findToolConfig({ project, tool: nuxt.name, command }, NUXT_CONFIG);
  const config = file ? project.parse(file) : undefined;
  const builder = config && stringValue(ifCertain(() => config.get(['builder'])));
  return isOlder(project.version('nuxt') ?? '3', '3') || !(builder ?? 'vite').includes('vite');
}
