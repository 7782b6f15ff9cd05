// Every tool that `init` knows. To add one, add an object to TOOLS, and a case to test/cli/init.test.js.
import { join, resolve } from 'node:path';
import { isOlder, type HostId } from '../../support/versions.js';
import { SCRIPT } from '../../transform/read/language.js';
import type { Project, ScriptCommand, Use } from './project.js';
import { findBabelConfig, setUpBabel, setUpExpo } from './setup/babel.js';
import { findBunEntry, setUpBun } from './setup/bun.js';
import {
  addPlugin,
  addPluginTo,
  findToolConfig,
  setUpStorybook,
  setUpVitest,
  vitestChecksTypes,
} from './setup/bundlers.js';
import { findTsconfig, setUpEditor, setUpSvelte } from './setup/editor.js';
import { findEslintConfig, setUpEslint } from './setup/eslint.js';
import { setUpJest } from './setup/jest.js';
import { setUpNext } from './setup/next.js';
import {
  addNodeHook,
  isBuildOutput,
  reportOtherPackage,
  runInMirror,
  runsFiles,
  SCRIPT_RUNNERS,
} from './setup/scripts.js';
import { hasFlag } from './shell.js';

type Step = (use: Use) => unknown;

export interface Tool {
  name: string;
  /** A program, alone or with a subcommand. A command goes to the first tool that matches it. */
  commands: string[];
  /** Narrows `commands`. */
  when?(command: ScriptCommand, project: Project): boolean;
  /** Finds the tool by its config, for when no script runs it. */
  detect?(project: Project): unknown;
  /** Its row in the table of oldest supported versions. */
  host?: HostId;
  /** Set if the steps are better than a `fn-macro run` that the command has. Otherwise that is left to serve it. */
  replacesMirror?: boolean;
  /** Empty for a command that reads no calls. */
  steps: Step[];
}

/** Bundler plugins whose TypeScript reads files from disk, past our plugin. */
const DISK_READERS = {
  viteBuild: [
    'vite-plugin-dts',
    'unplugin-dts',
    '@rollup/plugin-typescript',
    'rollup-plugin-typescript2',
  ],
  vite: ['vite-plugin-checker'],
  rollup: ['@rollup/plugin-typescript', 'rollup-plugin-typescript2', 'rollup-plugin-dts'],
  rolldown: ['rolldown-plugin-dts'],
  webpack: ['ts-loader', 'fork-ts-checker-webpack-plugin'],
  rspack: ['ts-checker-rspack-plugin'],
  rsbuild: ['@rsbuild/plugin-type-check'],
};

const words = (text: string): string[] => text.trim().split(/\s+/);
const subcommands = (program: string, names: string): string[] =>
  words(names).map(name => `${program} ${name}`);
const hasConfig = (stem: string) => (project: Project) => project.findConfig(`${stem}.config`);
const uses = (packages: string[]) => (_: unknown, project: Project) =>
  packages.some(name => project.has(name));
const advise =
  (step: string): Step =>
  use =>
    use.project.reportUse('by hand', use, step);

/** A bundler that takes our plugin in its config. It needs `fn-macro run` if it has no config, or reads files past the plugin. */
function bundler(stem: keyof typeof DISK_READERS, entry: string, path?: string): Step {
  return use => {
    const file = findToolConfig(use, stem);
    const reader = DISK_READERS[stem].find(name => use.project.has(name));
    if (file && !reader) addPlugin(use, file, { entry, path });
    else if (use.command) runInMirror(use);
    else
      advise(
        `${reader} reads files from disk, so put \`fn-macro run\` before the command that loads it.`,
      )(use);
  };
}

/** With only assets, a built `main`, or with Cloudflare's Vite plugin, Wrangler only uploads. */
function wranglerCompiles({ folder, args }: ScriptCommand, project: Project): boolean {
  const config = ['toml', 'jsonc', 'json']
    .map(each => project.read(join(folder, `wrangler.${each}`)))
    .join('\n');
  const main = /(?:^|[{,])\s*"?main"?\s*[=:]\s*["'](.+?)["']/m.exec(config)?.[1];
  if (project.has('@cloudflare/vite-plugin')) return false;
  const entry = args.find(({ value }) => SCRIPT.test(value))?.value ?? main;
  return entry === undefined
    ? config.trim() === ''
    : !isBuildOutput(project, resolve(folder, entry));
}

/** Mocha 11.7 loads ES modules by `require`, and before Node 22.15 no hook sees what those import. */
function mochaBypassesHook(project: Project): boolean {
  const usesRequire = !isOlder(project.version('mocha') ?? '0', '11.7');
  return (
    project.manifest.type === 'module' && usesRequire && isOlder(process.versions.node, '22.15')
  );
}

const vitePlugin = addPluginTo('vite', { entry: 'vite' });

export const TOOLS: Tool[] = [
  // Bundlers and frameworks take a plugin.
  { name: 'Vite', commands: ['vite preview', 'vite optimize'], steps: [] },
  {
    name: 'Vite',
    commands: ['vite'],
    when: (command, project) =>
      uses(DISK_READERS.vite)(command, project) ||
      (command.args[0]?.value === 'build' && uses(DISK_READERS.viteBuild)(command, project)),
    host: 'vite',
    steps: [vitePlugin, runInMirror],
  },
  {
    name: 'Vite',
    commands: [
      'vite',
      'vite-node',
      ...subcommands('react-router', 'build dev'),
      ...subcommands('remix', 'vite:build vite:dev'),
    ],
    detect: hasConfig('vite'),
    host: 'vite',
    steps: [vitePlugin],
  },
  {
    name: 'Vitest',
    commands: ['vitest'],
    when: vitestChecksTypes,
    host: 'vitest',
    steps: [setUpVitest, runInMirror],
  },
  {
    name: 'Vitest',
    commands: ['vitest'],
    detect: hasConfig('vitest'),
    host: 'vitest',
    steps: [setUpVitest],
  },
  {
    name: 'Astro',
    commands: subcommands('astro', 'build dev'),
    detect: hasConfig('astro'),
    host: 'vite',
    steps: [addPluginTo('astro', { entry: 'vite', path: 'vite.plugins' })],
  },
  {
    name: 'Nuxt',
    commands: ['nuxt', 'nuxi'].flatMap(name => subcommands(name, 'build dev generate')),
    detect: hasConfig('nuxt'),
    host: 'vite',
    steps: [
      addPluginTo('nuxt', { entry: 'vite', path: 'vite.plugins' }),
      addPluginTo('nuxt', { entry: 'rollup', path: 'nitro.rollupConfig.plugins' }),
    ],
  },
  {
    name: 'Next.js',
    commands: subcommands('next', 'start typegen export telemetry info'),
    steps: [],
  },
  {
    name: 'ESLint',
    commands: ['eslint', 'eslint_d', 'next lint', 'ng lint', 'expo lint', 'vue-cli-service lint'],
    detect: findEslintConfig,
    replacesMirror: true,
    steps: [setUpEslint],
  },
  { name: 'Next.js', commands: ['next'], detect: hasConfig('next'), steps: [setUpNext] },
  {
    name: 'Rollup',
    commands: ['rollup'],
    when: command => !command.args.some(({ value }) => /^(?:-w?cw?|--config)(?:=|$)/.test(value)),
    steps: [runInMirror],
  },
  {
    name: 'Rollup',
    commands: ['rollup'],
    detect: hasConfig('rollup'),
    host: 'rollup',
    steps: [bundler('rollup', 'rollup')],
  },
  {
    name: 'Rolldown',
    commands: ['rolldown'],
    detect: hasConfig('rolldown'),
    host: 'rolldown',
    steps: [bundler('rolldown', 'rolldown')],
  },
  {
    name: 'webpack',
    commands: ['webpack', 'webpack-cli', 'webpack-dev-server'],
    detect: hasConfig('webpack'),
    host: 'webpack',
    steps: [bundler('webpack', 'webpack')],
  },
  { name: 'Rspack', commands: ['rspack preview', 'rsbuild preview'], steps: [] },
  {
    name: 'Rspack',
    commands: ['rspack'],
    detect: hasConfig('rspack'),
    host: 'rspack',
    steps: [bundler('rspack', 'rspack')],
  },
  {
    name: 'Rsbuild',
    commands: ['rsbuild'],
    detect: hasConfig('rsbuild'),
    host: 'rspack',
    steps: [bundler('rsbuild', 'rspack', 'tools.rspack.plugins')],
  },
  {
    name: 'Storybook',
    commands: [...subcommands('storybook', 'build dev'), 'build-storybook', 'start-storybook'],
    steps: [setUpStorybook],
  },

  // Babel, and the tools that run it.
  {
    name: 'Expo',
    commands: subcommands('expo', 'start export run:android run:ios'),
    host: 'babel',
    steps: [setUpExpo],
  },
  {
    name: 'Vue CLI',
    commands: ['vue-cli-service'],
    when: uses(['@vue/cli-plugin-typescript']),
    steps: [runInMirror],
  },
  {
    name: 'Babel',
    commands: ['babel', 'babel-node', 'react-native', 'vue-cli-service'],
    detect: findBabelConfig,
    host: 'babel',
    steps: [use => (findBabelConfig(use.project) ? setUpBabel(use) : runInMirror(use))],
  },
  {
    name: 'Jest',
    commands: ['jest'],
    detect: project => project.findConfig('jest.config') ?? project.manifest.jest,
    steps: [setUpJest],
  },

  // The user's own programs get the Node hook, or Bun's preload.
  {
    // With an `--import`, Node would load the entry past a `--require` hook such as ts-node's.
    name: 'Node',
    commands: ['node'],
    when: command => runsFiles(command) && hasFlag(command, '-r', '--require'),
    steps: [addNodeHook('--require')],
  },
  { name: 'Node', commands: ['node'], when: runsFiles, steps: [addNodeHook('--import')] },
  // It starts ts-node for a TypeScript file, and that takes no `--import`.
  { name: 'nodemon', commands: ['nodemon'], when: runsFiles, steps: [addNodeHook('-r')] },
  {
    name: 'tsx',
    commands: ['tsx'],
    when: runsFiles,
    replacesMirror: true,
    steps: [addNodeHook('--import')],
  },
  {
    name: 'ts-node',
    commands: ['ts-node', 'ts-node-esm'],
    when: runsFiles,
    replacesMirror: true,
    steps: [addNodeHook('-r')],
  },
  {
    name: 'Mocha',
    commands: ['mocha', '_mocha'],
    when: (_, project) => mochaBypassesHook(project),
    steps: [runInMirror],
  },
  {
    name: 'Mocha',
    commands: ['mocha', '_mocha'],
    replacesMirror: true,
    steps: [addNodeHook('--require')],
  },
  { name: 'Bun', commands: ['bun build', 'bun check'], steps: [runInMirror] },
  {
    name: 'Bun',
    commands: ['bun'],
    when: (command, project) =>
      command.args[0]?.value === 'test' || findBunEntry({ command, project }) !== undefined,
    // `bun init` writes no scripts.
    detect: project => project.has('@types/bun') && project.scripts.size === 0,
    steps: [setUpBun],
  },

  // Checkers and compilers that take no plugin run in the mirror.
  {
    name: 'TypeScript',
    commands: ['tsc', 'tsgo'],
    when: command => hasFlag(command, '--clean', '--init', '--version'),
    steps: [],
  },
  { name: 'TypeScript', commands: ['tsc', 'tsgo'], host: 'typescript', steps: [runInMirror] },
  {
    name: 'checker',
    commands: [
      ...words('vue-tsc svelte-check oxlint'),
      'astro check',
      'nuxt typecheck',
      'nuxi typecheck',
      'biome lint',
      'playwright test',
    ],
    steps: [runInMirror],
  },
  {
    name: 'compiler',
    commands: words('tsdown tsup unbuild svelte-package esbuild swc'),
    steps: [runInMirror],
  },
  { name: 'Angular', commands: subcommands('ng', 'build serve test'), steps: [runInMirror] },
  { name: 'NestJS', commands: subcommands('nest', 'build start'), steps: [runInMirror] },
  {
    name: 'Docusaurus',
    commands: subcommands('docusaurus', 'build start deploy'),
    steps: [runInMirror],
  },
  {
    name: 'Drizzle Kit',
    commands: subcommands('drizzle-kit', 'generate export'),
    steps: [runInMirror],
  },
  {
    name: 'Create React App',
    commands: words('react-scripts craco react-app-rewired').flatMap(name =>
      subcommands(name, 'build start test'),
    ),
    steps: [runInMirror],
  },
  {
    name: 'Wrangler',
    commands: [...subcommands('wrangler', 'deploy dev publish'), 'wrangler versions upload'],
    steps: [use => use.command && wranglerCompiles(use.command, use.project) && runInMirror(use)],
  },

  // These need a decision that is the user's.
  {
    name: 'Biome',
    commands: subcommands('biome', 'check ci'),
    when: ({ args }) => !args.some(({ value }) => value === '--linter-enabled=false'),
    steps: [
      advise(
        'Split it into `fn-macro run biome lint` and `biome check --linter-enabled=false`, so that your own text is formatted.',
      ),
    ],
  },
  {
    name: 'Drizzle Kit',
    commands: subcommands('drizzle-kit', 'push studio'),
    steps: [
      advise(
        'If the schema has calls, put `fn-macro run` before the command. Do not share a SQLite file with a running app then.',
      ),
    ],
  },
  {
    name: 'jiti',
    commands: ['jiti'],
    steps: [
      advise(
        'jiti reads files past the Node hook. If they have calls, put `fn-macro run` before the command.',
      ),
    ],
  },
  {
    name: 'JSR',
    commands: ['jsr publish', 'deno publish'],
    detect: project => project.findConfig('jsr'),
    steps: [
      advise('JSR publishes your sources, so publish with `fn-macro run` before the command.'),
    ],
  },
  {
    name: 'Deno',
    commands: subcommands('deno', 'run serve'),
    when: ({ args }) => !args.some(({ value }) => value.includes('fn.macro/register')),
    steps: [advise('Add `--preload npm:fn.macro/register` to the command.')],
  },

  // Editors.
  {
    name: "Svelte's editor tools",
    commands: [],
    detect: project => project.has('svelte'),
    host: 'svelte',
    steps: [setUpSvelte],
  },
  {
    name: 'editor',
    commands: [],
    detect: project => findTsconfig(project) ?? project.findConfig('nuxt.config'),
    steps: [setUpEditor],
  },

  // These only start other scripts, which get their own verdicts.
  {
    name: 'script runner',
    commands: [...SCRIPT_RUNNERS, 'turbo', 'lerna'],
    steps: [reportOtherPackage],
  },

  // These read no calls, or are about the user's own text.
  {
    name: 'other',
    commands: [
      ...words(`fn-macro node tsx ts-node [ cat chmod cp curl echo exit export false find git gh grep head ln ls mkdir mv open printf pwd
        rm rmdir sed set sleep sort tail tar tee test touch true unset wait which zip docker docker-compose
        copyfiles cpx cpy del del-cli mkdirp ncp premove rimraf shx trash wait-on open-cli
        prettier oxfmt dprint stylelint markdownlint markdownlint-cli2 cspell sort-package-json
        husky lefthook simple-git-hooks is-ci patch-package only-allow commitlint cz git-cz
        changeset bumpp changelogen np release-it semantic-release standard-version gh-pages
        attw publint size-limit knip sherif syncpack manypkg taze ncu npm-check-updates codecov coveralls
        serve http-server sirv react-router-serve remix-serve webpack-bundle-analyzer tsc-alias
        sass postcss tailwindcss svelte-kit api-extractor bundlewatch pino-pretty plop shadcn`),
      ...subcommands('prisma', 'format generate migrate studio validate'),
      ...subcommands('astro', 'preview sync'),
      ...subcommands('biome', 'format check ci'),
      ...['nuxt', 'nuxi'].flatMap(name => subcommands(name, 'preview prepare cleanup')),
      ...subcommands('docusaurus', 'clear serve swizzle write-heading-ids write-translations'),
      ...subcommands('drizzle-kit', 'check migrate up'),
      ...subcommands('playwright', 'install show-report'),
      ...subcommands('wrangler', 'types d1 kv login r2 secret tail'),
      ...subcommands('deno', 'fmt run serve'),
      ...['react-router typegen', 'react-scripts eject', 'expo prebuild', 'msw init'],
    ],
    steps: [],
  },
  {
    name: 'alias',
    commands: ['astro', 'docusaurus', 'ng', 'nest', 'expo', 'wrangler'],
    when: ({ args }) => args.length === 0,
    steps: [],
  },
];
