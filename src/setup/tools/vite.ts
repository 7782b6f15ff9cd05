import { pluginCall } from '../edits/list-item.js';
import { addToToolConfig } from '../edits/new-file.js';
import { requireMirror, runInPlace } from '../edits/run.js';
import { configNames, findToolConfig, type ConfigSearch } from '../project/find-config.js';
import type { Use } from '../project/project.js';
import { besidePlugin, runWithChecker } from './checkers.js';
import { builds, hasConfig, serves, subcommands, uses, type KnownTool } from './tool.js';

export const VITE_CONFIG: ConfigSearch = {
  names: configNames('vite.config', 'js mjs ts cjs mts cts'),
  flags: ['-c', '--config'],
  takesRoot: true,
  isOptional: true,
};
export const vitePlugin = pluginCall('vite');

/** Plugins whose TypeScript reads files from disk, past our plugin. */
const CHECKERS = ['vite-plugin-checker'];
const BUILD_CHECKERS = [
  'vite-plugin-dts',
  'unplugin-dts',
  '@rollup/plugin-typescript',
  'rollup-plugin-typescript2',
];

export const vite: KnownTool = {
  name: 'Vite',
  commands: [
    'vite',
    ...subcommands('react-router', 'build dev'),
    ...subcommands('remix', 'vite:build vite:dev'),
  ],
  config: VITE_CONFIG,
  detect: hasConfig(VITE_CONFIG),
  serves,
  edits: [vitePlugin],
  cases: [
    { commands: ['vite preview', 'vite optimize'], edits: [] },
    {
      commands: ['vite'],
      when: (command, project) =>
        uses(CHECKERS)(command, project) ||
        (command.args[0]?.value === 'build' && uses(BUILD_CHECKERS)(command, project)),
      host: 'vite',
      replacesMirror: true,
      edits: [vitePlugin, runInPlace, requireMirror],
      setUp: setUpCheckedVite,
    },
    {
      commands: ['vite-node'],
      config: { ...VITE_CONFIG, rootFlags: ['-r', '--root'], takesRoot: false },
      serves,
      edits: [vitePlugin],
    },
  ],
};

function setUpCheckedVite(use: Use): void {
  const isBuild = !!use.command && builds(use.command);
  besidePlugin(
    use,
    () => addToToolConfig(use, vitePlugin, VITE_CONFIG),
    () => runWithChecker(use, findToolConfig(use, VITE_CONFIG), isBuild),
  );
}
