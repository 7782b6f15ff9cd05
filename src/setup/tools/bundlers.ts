// Rollup, Rolldown, webpack, Rspack and Rsbuild. Each takes our plugin in its config, and needs
// `fn-macro run` if it has no config, or reads files past the plugin.
import { resolve } from 'node:path';
import { isOlder } from '../../support/versions.js';
import { SCRIPT } from '../../transform/read/language.js';
import { addToConfig, type ConfigEdit } from '../edits/edit.js';
import { pluginCall } from '../edits/list-item.js';
import { requireMirror, runInMirror, runInPlace } from '../edits/run.js';
import { configNames, findToolConfig, type ConfigSearch } from '../project/find-config.js';
import type { ScriptCommand, Use } from '../project/project.js';
import { hasFlag } from '../project/shell.js';
import { runWithChecker } from './checkers.js';
import { advise, builds, hasConfig, watches, type KnownTool } from './tool.js';

interface Bundler extends Pick<KnownTool, 'name' | 'commands' | 'cases'> {
  config: ConfigSearch;
  /** For a tool that `config` does not describe in full. */
  findConfigs?(use: Use, search: ConfigSearch): string[];
  plugin: ConfigEdit;
  /** Its plugins whose TypeScript reads files from disk, past ours. */
  diskReaders: string[];
}

const flags = ['-c', '--config'];

/** webpack-cli also loads what the package `interpret` knows, such as webpack.config.babel.js. */
const WEBPACK_NAMES = ['webpack.config', '.webpack/webpack.config', '.webpack/webpackfile'].flatMap(
  stem => configNames(stem, 'js mjs cjs ts cts mts babel.js babel.ts esm.js jsx tsx json coffee'),
);
const rspackConfig = (extensions: string): ConfigSearch => ({
  names: configNames('rspack.config', extensions),
  flags,
  isOptional: true,
});
const RSPACK_1_CONFIG = rspackConfig('js ts mjs mts cjs cts');

export const BUNDLERS: KnownTool[] = [
  bundler({
    name: 'Rollup',
    commands: ['rollup'],
    config: { names: configNames('rollup.config', 'mjs cjs ts js'), flags: [...flags, '-wc'] },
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
    config: {
      names: configNames('rolldown.config', 'js mjs cjs ts mts cts'),
      flags: [...flags, '-wc'],
    },
    plugin: pluginCall('rolldown'),
    diskReaders: ['rolldown-plugin-dts'],
  }),
  bundler({
    name: 'webpack',
    commands: ['webpack', 'webpack-cli', 'webpack-dev-server'],
    config: { names: WEBPACK_NAMES, flags, isOptional: true },
    findConfigs: findWebpackConfigs,
    plugin: pluginCall('webpack'),
    diskReaders: ['ts-loader', 'fork-ts-checker-webpack-plugin'],
  }),
  bundler({
    name: 'Rspack',
    commands: ['rspack'],
    config: rspackConfig('ts js mts mjs cts cjs'),
    findConfigs(use, search) {
      const isOld = isOlder(use.project.version('@rspack/core') ?? '2', '2');
      return findOneConfig(use, isOld ? RSPACK_1_CONFIG : search);
    },
    plugin: pluginCall('rspack'),
    diskReaders: ['ts-checker-rspack-plugin'],
    cases: [{ commands: ['rspack preview'], edits: [] }],
  }),
  bundler({
    name: 'Rsbuild',
    commands: ['rsbuild'],
    config: {
      names: configNames('rsbuild.config', 'ts js mts mjs cts cjs'),
      flags,
      isNamedFromRoot: true,
      rootFlags: ['-r', '--root'],
    },
    plugin: pluginCall('rspack', 'tools.rspack.plugins'),
    diskReaders: ['@rsbuild/plugin-type-check'],
    cases: [{ commands: ['rsbuild preview'], edits: [] }],
  }),
];

function bundler({
  plugin,
  diskReaders,
  findConfigs = findOneConfig,
  ...tool
}: Bundler): KnownTool {
  const isNative = plugin.host === 'rolldown';
  const isRollup = plugin.host === 'rollup';
  return {
    ...tool,
    detect: hasConfig(tool.config),
    replacesMirror: !isNative,
    edits: [plugin, runInMirror, runInPlace, requireMirror],
    setUp(use) {
      const { project, command } = use;
      const files = findConfigs(use, tool.config);
      const [file] = files;
      const reader = diskReaders.find(name => project.has(name));
      if (file && !reader && (isNative || !command?.run))
        for (const each of files) addToConfig(use, plugin, each);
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

function findOneConfig(use: Use, search: ConfigSearch): string[] {
  const file = findToolConfig(use, search);
  return file ? [file] : [];
}

/** webpack builds each config that the command names, or with `--merge` one that has the plugins of all. */
function findWebpackConfigs(use: Use, search: ConfigSearch): string[] {
  const { command } = use;
  if (!command) return findOneConfig(use, search);
  const named = command.args.flatMap(({ value }, index) => {
    const [flag = '', joined] = value.split('=');
    if (!flags.includes(flag)) return [];
    const rest = command.args.slice(index + 1).map(word => word.value);
    const end = rest.findIndex(each => each.startsWith('-'));
    return joined ?? rest.slice(0, end < 0 ? undefined : end).filter(each => SCRIPT.test(each));
  });
  // Before version 4, what follows the config is an entry.
  if (named.length < 2 || isOlder(use.project.version('webpack-cli') ?? '4', '4'))
    return findOneConfig(use, search);
  const built = hasFlag(command, '-m', '--merge') ? named.slice(-1) : named;
  return built.map(name => resolve(command.folder, name));
}

/** With no subcommand, webpack and Rspack build, and Rsbuild serves. */
function bundlesOnly(command: ScriptCommand): boolean {
  if (command.name === 'rsbuild') return builds(command);
  return (
    command.name !== 'webpack-dev-server' &&
    !command.args.some(({ value }) => ['serve', 'server', 's', 'dev'].includes(value))
  );
}
