// Rollup, Rolldown, webpack, Rspack and Rsbuild. Each takes our plugin in its config, and needs
// `fn-macro run` if it has no config, or reads files past the plugin.
import { addToConfig, type ConfigEdit } from '../edits/edit.js';
import { pluginCall } from '../edits/list-item.js';
import { requireMirror, runInMirror, runInPlace } from '../edits/run.js';
import { configNames, findToolConfig, type ConfigSearch } from '../project/find-config.js';
import type { ScriptCommand } from '../project/project.js';
import { runWithChecker } from './checkers.js';
import { advise, builds, hasConfig, watches, type KnownTool } from './tool.js';

interface Bundler extends Pick<KnownTool, 'name' | 'commands' | 'host' | 'cases'> {
  config: ConfigSearch;
  plugin: ConfigEdit;
  /** Its plugins whose TypeScript reads files from disk, past ours. */
  diskReaders: string[];
}

const bundlerConfig = (stem: string): ConfigSearch => ({
  names: configNames(`${stem}.config`),
  flags: ['-c', '--config'],
  rootFlags: ['--root', '--cwd'],
});

export const BUNDLERS: KnownTool[] = [
  bundler({
    name: 'Rollup',
    commands: ['rollup'],
    config: bundlerConfig('rollup'),
    host: 'rollup',
    plugin: pluginCall('rollup'),
    diskReaders: ['@rollup/plugin-typescript', 'rollup-plugin-typescript2', 'rollup-plugin-dts'],
    cases: [
      {
        commands: ['rollup'],
        when: command =>
          !command.args.some(({ value }) => /^(?:-w?cw?|--config)(?:=|$)/.test(value)),
        replacesMirror: true,
        edits: [runInPlace, runInMirror],
        setUp: use => (use.command && watches(use.command) ? runInPlace : runInMirror).add(use),
      },
    ],
  }),
  bundler({
    name: 'Rolldown',
    commands: ['rolldown'],
    config: bundlerConfig('rolldown'),
    host: 'rolldown',
    plugin: pluginCall('rolldown'),
    diskReaders: ['rolldown-plugin-dts'],
  }),
  bundler({
    name: 'webpack',
    commands: ['webpack', 'webpack-cli', 'webpack-dev-server'],
    config: { ...bundlerConfig('webpack'), isOptional: true },
    host: 'webpack',
    plugin: pluginCall('webpack'),
    diskReaders: ['ts-loader', 'fork-ts-checker-webpack-plugin'],
  }),
  bundler({
    name: 'Rspack',
    commands: ['rspack'],
    config: { ...bundlerConfig('rspack'), isOptional: true },
    host: 'rspack',
    plugin: pluginCall('rspack'),
    diskReaders: ['ts-checker-rspack-plugin'],
    cases: [{ commands: ['rspack preview'], edits: [] }],
  }),
  bundler({
    name: 'Rsbuild',
    commands: ['rsbuild'],
    config: bundlerConfig('rsbuild'),
    host: 'rspack',
    plugin: pluginCall('rspack', 'tools.rspack.plugins'),
    diskReaders: ['@rsbuild/plugin-type-check'],
    cases: [{ commands: ['rsbuild preview'], edits: [] }],
  }),
];

function bundler({ plugin, diskReaders, ...tool }: Bundler): KnownTool {
  const isNative = tool.host === 'rolldown';
  const isRollup = tool.host === 'rollup';
  return {
    ...tool,
    detect: hasConfig(tool.config),
    replacesMirror: !isNative,
    edits: [plugin, runInMirror, runInPlace, requireMirror],
    setUp(use) {
      const { project, command } = use;
      const file = findToolConfig(use, tool.config);
      const reader = diskReaders.find(name => project.has(name));
      if (file && !reader && (isNative || !command?.run)) addToConfig(use, plugin, file);
      else if (!command)
        advise(
          `${reader} reads files from disk, so put \`fn-macro run${isNative ? '' : ' --in-place'}\` before the command that loads it.`,
        )(use);
      else if (isNative) requireMirror.add(use);
      else if (reader)
        runWithChecker(use, file, isRollup ? !watches(command) : bundlesOnly(command));
      else if (isRollup && !watches(command)) runInMirror.add(use);
      else runInPlace.add(use);
    },
  };
}

/** With no subcommand, webpack and Rspack build, and Rsbuild serves. */
function bundlesOnly(command: ScriptCommand): boolean {
  if (command.name === 'rsbuild') return builds(command);
  return (
    command.name !== 'webpack-dev-server' &&
    !command.args.some(({ value }) => ['serve', 'server', 's', 'dev'].includes(value))
  );
}
