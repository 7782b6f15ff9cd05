import { pluginCall } from '../edits/list-item.js';
import { runInMirror } from '../edits/run.js';
import { configNames, type ConfigSearch } from '../project/find-config.js';
import { hasConfig, serves, subcommands, type KnownTool } from './tool.js';

export const NUXT_CONFIG: ConfigSearch = {
  names: configNames('nuxt.config'),
  flags: ['-c', '--config'],
  rootFlags: ['--root', '--cwd'],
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
    { commands: nuxtCommands('typecheck'), onlyChecks: true, edits: [runInMirror] },
    { commands: nuxtCommands('preview prepare cleanup'), edits: [] },
  ],
};
