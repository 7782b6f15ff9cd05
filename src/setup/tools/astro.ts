import { pluginCall } from '../edits/list-item.js';
import { runInMirror } from '../edits/run.js';
import { configNames, type ConfigSearch } from '../project/find-config.js';
import { hasConfig, serves, subcommands, type KnownTool } from './tool.js';

const ASTRO_CONFIG: ConfigSearch = {
  names: configNames('astro.config', 'mjs js ts mts cjs cts'),
  flags: ['--config'],
  isNamedFromRoot: true,
  rootFlags: ['--root'],
  isOptional: true,
};

export const astro: KnownTool = {
  name: 'Astro',
  commands: subcommands('astro', 'build dev'),
  config: ASTRO_CONFIG,
  detect: hasConfig(ASTRO_CONFIG),
  serves,
  edits: [pluginCall('vite', 'vite.plugins')],
  cases: [
    { commands: ['astro check'], onlyChecks: true, edits: [runInMirror] },
    { commands: subcommands('astro', 'preview sync'), edits: [] },
  ],
};
