// Knip cannot see a command behind `fn-macro run`, a transformer in our Jest wrapper, our loader in
// Next.js or Bun's `--preload`, and `knip --fix` deletes what it takes for unused. Knip does read
// every script, so we add one that runs nothing and names those tools. Unlike a list of ignored
// packages, it also shows Knip the entries and configs in their arguments.
import { basename, join, relative } from 'node:path';
import { withSlashes } from '../../support/paths.js';
import { removeAndPrune } from '../config/prune.js';
import { propertyName, stringValue, type ConfigFile } from '../config/read.js';
import { replaceValue, setValue } from '../config/write.js';
import { addToConfig, type ConfigEdit } from '../edits/edit.js';
import { JEST_TRANSFORMER } from '../edits/entry-name.js';
import { LOADER, findRulePush } from '../edits/loader-rule.js';
import { findToolConfig } from '../project/find-config.js';
import { KNIP_SCRIPT, readManifest, declaredRange } from '../project/manifest.js';
import type { Project, Use } from '../project/project.js';
import { hasFlag } from '../project/shell.js';
import { PRELOAD } from './bun.js';
import { jest } from './jest.js';
import { next } from './next.js';
import type { KnownTool } from './tool.js';

const SCRIPT_KEY = ['scripts', KNIP_SCRIPT];
const CONFIGS = [
  ...['knip.json', 'knip.jsonc', '.knip.json', '.knip.jsonc'],
  ...['knip.ts', 'knip.js', 'knip.config.ts', 'knip.config.js'],
];
const RUN = /\bfn-macro run (?:--in-place )?(?:-- )?/g;

export const knip: KnownTool = {
  name: 'Knip',
  commands: [],
  detect: usesKnip,
  edits: [scriptForKnip([])],
  setUp: setUpKnip,
};

/** In a workspace, one Knip at the root reads every package. */
function usesKnip(project: Project): boolean {
  return [project.folder, project.plan.root].some(folder => {
    const manifest = readManifest(join(folder, 'package.json'));
    return (
      declaredRange(manifest, 'knip') !== undefined ||
      'knip' in manifest ||
      Object.values(manifest.scripts ?? {}).some(script => /\bknip\b/.test(String(script))) ||
      CONFIGS.some(name => project.exists(join(folder, name)))
    );
  });
}

function setUpKnip(use: Use): void {
  const { project } = use;
  const hidden = [...listWrappedScripts(project), ...listLoadedModules(project)];
  if (hidden.length > 0 || project.manifest.scripts?.[KNIP_SCRIPT])
    addToConfig(use, scriptForKnip([...new Set(hidden)]), project.manifestFile);
  reportProductionMode(use);
}

function scriptForKnip(commands: string[]): ConfigEdit {
  const script = ['exit 0', ...commands].join(' && ');
  return {
    kind: 'config',
    byHand: `Add the script "${KNIP_SCRIPT}": ${JSON.stringify(script)}.`,
    isThere: config => stringValue(config.get(SCRIPT_KEY)) === script,
    add(config) {
      const outdated = config.get(SCRIPT_KEY);
      return outdated
        ? replaceValue(config, outdated, script)
        : setValue(config, SCRIPT_KEY, script);
    },
    remove: (config, node) =>
      propertyName(node) === KNIP_SCRIPT && basename(config.file) === 'package.json'
        ? removeAndPrune(config, node)
        : undefined,
  };
}

/** The scripts that use `fn-macro run`, with that prefix taken out. Parentheses keep a `cd` to its own script. */
function listWrappedScripts(project: Project): string[] {
  return [...project.listPlannedScripts().values()]
    .filter(script => script.search(RUN) >= 0)
    .map(script => script.replace(RUN, ''))
    .map(script => (/[;&|]/.test(script) ? `(${script})` : script));
}

function listLoadedModules(project: Project): string[] {
  const folders = [project.folder, ...project.commands.map(({ folder }) => folder)];
  const preloads = folders
    .map(folder => join(folder, PRELOAD))
    .filter(file => project.exists(file))
    .map(file => `./${withSlashes(relative(project.folder, file))}`);
  const transformers = listConfigs(project, jest).flatMap(listWrappedTransformers);
  const loaders = listConfigs(project, next)
    .flatMap(config => config.find('Literal').filter(each => findRulePush(config, each)))
    .map(() => LOADER);
  return [
    ...[...transformers, ...loaders].map(
      name => `node --require ${name.replace('<rootDir>', '.')}`,
    ),
    ...preloads.map(file => `node ${file}`),
  ];
}

function listConfigs(project: Project, { name: tool, commands, config }: KnownTool): ConfigFile[] {
  const own = project.commands.filter(({ name }) => commands.includes(name));
  const files = [undefined, ...own].map(
    command => config && findToolConfig({ project, tool, command }, config),
  );
  return [project.manifestFile, ...files].flatMap(file => (file && project.parse(file)) || []);
}

function listWrappedTransformers(config: ConfigFile): string[] {
  if (!config.text.includes(JEST_TRANSFORMER)) return [];
  return config
    .find('Property')
    .filter(property => propertyName(property) === 'transformer')
    .flatMap(({ value }) => stringValue(value) ?? []);
}

/** With `--production`, Knip reads no script but `start`. */
function reportProductionMode(use: Use): void {
  const { project } = use;
  const commands = project.listPlannedCommands();
  const hidden = commands.find(({ script, run }) => script === 'start' && run);
  const command = commands.find(
    each => each.name === 'knip' && hasFlag(each, '--production', '-p', '--strict', '-s'),
  );
  if (hidden && command)
    project.reportUse(
      'note',
      { ...use, command },
      `In production mode it reads only the script "start", and cannot see \`${hidden.name}\` behind \`fn-macro run\`. Add "fn-macro!" to \`ignoreBinaries\`, and that program's package, with a "!" after it, to \`ignoreDependencies\`.`,
    );
}
