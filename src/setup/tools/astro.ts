import { pluginCall } from '../edits/list-item.js';
import { runInMirror } from '../edits/run.js';
import { configNames, type ConfigSearch } from '../project/find-config.js';
import { hasConfig, serves, subcommands, type KnownTool } from './tool.js';

const ASTRO_CONFIG: ConfigSearch = {
  names: configNames('astro.config'),
  flags: ['-c', '--config'],
  rootFlags: ['--root', '--cwd'],
  isOptional: true,
};

export const astro: KnownTool = {
  name: 'Astro',
  commands: subcommands('astro', 'build dev'),
  config: ASTRO_CONFIG,
  detect: hasConfig(ASTRO_CONFIG),
  host: 'vite',
  serves,
  edits: [pluginCall('vite', 'vite.plugins')],
  cases: [
    { commands: ['astro check'], onlyChecks: true, edits: [runInMirror] },
    { commands: subcommands('astro', 'preview sync'), edits: [] },
  ],
};
