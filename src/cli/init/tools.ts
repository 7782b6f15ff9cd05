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
  findNativeChecker,
  findToolConfig,
  findVitestConfig,
  setUpStorybook,
  setUpVitest,
  vitestChecksTypes,
} from './setup/bundlers.js';
import { findTsconfig, setUpEditor, setUpSvelte } from './setup/editor.js';
import { findEslintConfig, setUpEslint } from './setup/eslint.js';
import { setUpJest } from './setup/jest.js';
import { setUpNext } from './setup/next.js';
import {
  needsNoManualStep,
  reportCopy,
  requireMirror,
  runInMirror,
  runInPlace,
} from './setup/run.js';
import {
  addNodeHook,
  isBuildOutput,
  isBuildProgram,
  reportOtherPackage,
  runsFiles,
  SCRIPT_RUNNERS,
} from './setup/scripts.js';
import { hasFlag, isMirrored } from './shell.js';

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
  /** Set if the steps themselves decide what becomes of a plain `fn-macro run` that the command has. */
  replacesMirror?: boolean;
  /** Whether the command serves or starts the user's code. If so, the steps take the place of a plain `fn-macro run`. */
  serves?(command: ScriptCommand, project: Project): boolean;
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

/** The settings of a tool that needs only `fn-macro run --in-place`. */
const IN_PLACE = { replacesMirror: true, steps: [runInPlace] };

const builds = ({ name, args }: ScriptCommand): boolean =>
  name === 'build-storybook' ||
  args.some(({ value }) => ['build', 'vite:build', 'generate', 'export'].includes(value));
const serves = (command: ScriptCommand): boolean => !builds(command);
const watches = (command: ScriptCommand): boolean =>
  hasFlag(command, '-w', '--watch', '-cw', '-wc');

/** For a command that serves or starts the user's code, and has a part that reads files natively. */
function reportNoWay(use: Use, reader: string, fix: string): void {
  reportCopy(use, `Only plain \`fn-macro run\` reaches ${reader}. ${fix}`);
}

/** For a tool whose plugin starts a checker on the files on disk. */
function runWithChecker(use: Use, config: string | undefined, isBuild: boolean): void {
  const checker = findNativeChecker(use.project, config);
  if (!checker) runInPlace(use);
  else if (isBuild) requireMirror(use);
  else
    reportNoWay(
      use,
      checker,
      'Run that check in a script of its own, or put `fn-macro run` before this command.',
    );
}

/** A bundler that takes our plugin in its config. It needs `fn-macro run` if it has no config, or reads files past the plugin. */
function bundler(stem: keyof typeof DISK_READERS, entry: string, path?: string): Step {
  return use => {
    const { project, command } = use;
    const file = findToolConfig(use, stem);
    const reader = DISK_READERS[stem].find(name => project.has(name));
    const isNative = stem === 'rolldown';
    if (file && !reader && (isNative || !command?.run)) addPlugin(use, file, { entry, path });
    else if (!command)
      advise(
        `${reader} reads files from disk, so put \`fn-macro run${isNative ? '' : ' --in-place'}\` before the command that loads it.`,
      )(use);
    else if (isNative) requireMirror(use);
    else if (reader)
      runWithChecker(use, file, stem === 'rollup' ? !watches(command) : bundlesOnly(command));
    else if (stem === 'rollup' && !watches(command)) runInMirror(use);
    else runInPlace(use);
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

/** tsup and tsdown can start the user's program after each build. */
function hasOnSuccess(command: ScriptCommand, project: Project): boolean {
  const file = findToolConfig({ project, tool: command.name, command }, command.name);
  const settings = file ? project.read(file) : JSON.stringify({ ...project.manifest, scripts: {} });
  return hasFlag(command, '--onSuccess', '--on-success') || settings.includes('onSuccess');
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

/** `--in-place` does not reach Vite's own reads, so a command leaves the mirror only once it has the plugin. */
function besidePlugin(use: Use, plugin: Step, run: () => void): void {
  if (needsNoManualStep(use, () => plugin(use)) || !isMirrored(use.command)) run();
  else reportCopy(use, 'Add the plugin, and run this again.');
}

function setUpCheckedVite(use: Use): void {
  const isBuild = !!use.command && builds(use.command);
  besidePlugin(use, vitePlugin, () => runWithChecker(use, findToolConfig(use, 'vite'), isBuild));
}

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
    replacesMirror: true,
    steps: [setUpCheckedVite],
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
    serves,
    steps: [vitePlugin],
  },
  {
    name: 'Vitest',
    commands: ['vitest'],
    when: vitestChecksTypes,
    host: 'vitest',
    replacesMirror: true,
    steps: [
      use =>
        besidePlugin(use, setUpVitest, () => runWithChecker(use, findVitestConfig(use), false)),
    ],
  },
  {
    name: 'Vitest',
    commands: ['vitest'],
    detect: hasConfig('vitest'),
    host: 'vitest',
    serves: () => true,
    steps: [setUpVitest],
  },
  {
    name: 'Astro',
    commands: subcommands('astro', 'build dev'),
    detect: hasConfig('astro'),
    host: 'vite',
    serves,
    steps: [addPluginTo('astro', { entry: 'vite', path: 'vite.plugins' })],
  },
  {
    name: 'Nuxt',
    commands: ['nuxt', 'nuxi'].flatMap(name => subcommands(name, 'build dev generate')),
    detect: hasConfig('nuxt'),
    host: 'vite',
    serves,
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
  { name: 'Next.js', commands: ['next'], detect: hasConfig('next'), serves, steps: [setUpNext] },
  {
    name: 'Rollup',
    commands: ['rollup'],
    when: command => !command.args.some(({ value }) => /^(?:-w?cw?|--config)(?:=|$)/.test(value)),
    replacesMirror: true,
    steps: [use => (use.command && watches(use.command) ? runInPlace(use) : runInMirror(use))],
  },
  {
    name: 'Rollup',
    commands: ['rollup'],
    detect: hasConfig('rollup'),
    host: 'rollup',
    replacesMirror: true,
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
    replacesMirror: true,
    steps: [bundler('webpack', 'webpack')],
  },
  { name: 'Rspack', commands: ['rspack preview', 'rsbuild preview'], steps: [] },
  {
    name: 'Rspack',
    commands: ['rspack'],
    detect: hasConfig('rspack'),
    host: 'rspack',
    replacesMirror: true,
    steps: [bundler('rspack', 'rspack')],
  },
  {
    name: 'Rsbuild',
    commands: ['rsbuild'],
    detect: hasConfig('rsbuild'),
    host: 'rspack',
    replacesMirror: true,
    steps: [bundler('rsbuild', 'rspack', 'tools.rspack.plugins')],
  },
  {
    name: 'Storybook',
    commands: [...subcommands('storybook', 'build dev'), 'build-storybook', 'start-storybook'],
    serves,
    steps: [setUpStorybook],
  },

  // Babel, and the tools that run it.
  {
    name: 'Expo',
    commands: subcommands('expo', 'start export run:android run:ios'),
    host: 'babel',
    serves,
    steps: [setUpExpo],
  },
  {
    name: 'Vue CLI',
    commands: ['vue-cli-service'],
    when: uses(['@vue/cli-plugin-typescript']),
    ...IN_PLACE,
  },
  {
    name: 'Babel',
    commands: ['babel-node', 'react-native', 'vue-cli-service'],
    when: (command, project) => !!command.run || !findBabelConfig(project),
    ...IN_PLACE,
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
    replacesMirror: true,
    steps: [setUpJest],
  },

  // The user's own programs get the Node hook, or Bun's preload.
  {
    // Unlike the hook, this also reaches the programs that it starts, as the mirror did.
    name: 'Node',
    commands: ['node', 'nodemon'],
    when: (command, project) =>
      isMirrored(command) && runsFiles(command) && !isBuildProgram(command, project),
    ...IN_PLACE,
  },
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
    ...IN_PLACE,
  },
  {
    name: 'Mocha',
    commands: ['mocha', '_mocha'],
    replacesMirror: true,
    steps: [addNodeHook('--require')],
  },
  { name: 'Bun', commands: ['bun build', 'bun check'], steps: [requireMirror] },
  {
    name: 'Bun',
    commands: ['bun'],
    when: (command, project) =>
      command.args[0]?.value === 'test' || findBunEntry({ command, project }) !== undefined,
    // `bun init` writes no scripts.
    detect: project => project.has('@types/bun') && project.scripts.size === 0,
    serves: (command, project) => !isBuildProgram(command, project),
    steps: [setUpBun],
  },

  // Tools that take no plugin, and serve or start the user's code, run in place.
  // A tool's other commands go with them, since they share its cache.
  { name: 'Angular', commands: subcommands('ng', 'build serve test'), ...IN_PLACE },
  { name: 'NestJS', commands: subcommands('nest', 'build start'), ...IN_PLACE },
  { name: 'Docusaurus', commands: subcommands('docusaurus', 'build start deploy'), ...IN_PLACE },
  { name: 'Playwright', commands: ['playwright test'], ...IN_PLACE },
  { name: 'jiti', commands: ['jiti'], ...IN_PLACE },
  { name: 'tsup', commands: ['tsup'], when: hasOnSuccess, ...IN_PLACE },
  {
    name: 'Drizzle Kit',
    commands: subcommands('drizzle-kit', 'generate export push studio'),
    ...IN_PLACE,
  },
  {
    name: 'Create React App',
    commands: words('react-scripts craco react-app-rewired').flatMap(name =>
      subcommands(name, 'build start test'),
    ),
    ...IN_PLACE,
  },
  {
    name: 'Wrangler',
    commands: [...subcommands('wrangler', 'deploy dev publish'), 'wrangler versions upload'],
    when: (command, project) => !!command.run || wranglerCompiles(command, project),
    ...IN_PLACE,
  },

  // These would too, but they read files natively.
  {
    name: 'esbuild',
    commands: ['esbuild'],
    when: command => hasFlag(command, '--serve', '--servedir'),
    replacesMirror: true,
    steps: [
      use =>
        reportNoWay(
          use,
          "esbuild's command",
          "Serve from a script that calls esbuild's API with our plugin, or put `fn-macro run` before this command.",
        ),
    ],
  },
  {
    name: 'tsdown',
    commands: ['tsdown'],
    when: hasOnSuccess,
    replacesMirror: true,
    steps: [
      use =>
        reportNoWay(
          use,
          'tsdown',
          'Put that before it, and if `onSuccess` starts your app, move that to a command of its own.',
        ),
    ],
  },

  // Checkers and compilers that take no plugin run in the mirror.
  {
    name: 'TypeScript',
    commands: ['tsc', 'tsgo'],
    when: command => hasFlag(command, '--clean', '--init', '--version'),
    steps: [],
  },
  {
    name: 'TypeScript',
    commands: ['tsc', 'tsgo'],
    host: 'typescript',
    steps: [
      use =>
        use.command?.name === 'tsgo' || findNativeChecker(use.project, undefined)
          ? requireMirror(use)
          : runInMirror(use),
    ],
  },
  {
    name: 'checker',
    commands: ['vue-tsc', 'svelte-check', 'astro check', 'nuxt typecheck', 'nuxi typecheck'],
    steps: [runInMirror],
  },
  { name: 'checker', commands: ['oxlint', 'biome lint'], steps: [requireMirror] },
  { name: 'compiler', commands: words('tsup unbuild svelte-package swc'), steps: [runInMirror] },
  { name: 'compiler', commands: ['tsdown', 'esbuild'], steps: [requireMirror] },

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
    serves: () => true,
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
      ...subcommands('wrangler', 'types d1 kv login r2 secret tail deploy dev publish'),
      'wrangler versions upload',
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
