// The tools that take a line or a few: they need only `fn-macro run`, a word of advice, or nothing.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { SCRIPT } from '../../transform/read/language.js';
import { reportNoWay, requireMirror, runInMirror } from '../edits/run.js';
import { configNames, findToolConfig, type ConfigSearch } from '../project/find-config.js';
import { readManifest } from '../project/manifest.js';
import { isBuildOutput } from '../project/programs.js';
import type { Project, ScriptCommand, Use } from '../project/project.js';
import { displayPath } from '../project/report.js';
import { SCRIPT_RUNNERS } from '../project/script-calls.js';
import { hasFlag } from '../project/shell.js';
import { findNativeChecker } from './checkers.js';
import { IN_PLACE, advise, subcommands, words, type KnownTool } from './tool.js';

const WRANGLER_CONFIG: ConfigSearch = {
  names: configNames('wrangler', 'json jsonc toml'),
  flags: ['-c', '--config'],
  isNamedFromRoot: true,
  rootFlags: ['--cwd'],
  searchesUp: () => true,
};

export const OTHER_TOOLS: KnownTool[] = [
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
    edits: [],
    setUp: use =>
      reportNoWay(
        use,
        "esbuild's command",
        "Serve from a script that calls esbuild's API with our plugin, or put `fn-macro run` before this command.",
      ),
  },
  {
    name: 'tsdown',
    commands: ['tsdown'],
    when: hasOnSuccess,
    replacesMirror: true,
    edits: [],
    setUp: use =>
      reportNoWay(
        use,
        'tsdown',
        'Put that before it, and if `onSuccess` starts your app, move that to a command of its own.',
      ),
  },

  // Checkers and compilers that take no plugin run in the mirror.
  {
    name: 'TypeScript',
    commands: ['tsc', 'tsgo'],
    when: command => hasFlag(command, '--clean', '--init', '--version'),
    edits: [],
  },
  {
    name: 'TypeScript',
    commands: ['tsc', 'tsgo'],
    host: 'typescript',
    edits: [runInMirror, requireMirror],
    setUp: use =>
      use.command?.name === 'tsgo' || findNativeChecker(use.project, undefined)
        ? requireMirror.add(use)
        : runInMirror.add(use),
  },
  {
    name: 'checker',
    commands: ['vue-tsc', 'svelte-check'],
    edits: [runInMirror],
  },
  { name: 'checker', commands: ['oxlint', 'biome lint'], edits: [requireMirror] },
  { name: 'compiler', commands: words('tsup unbuild svelte-package swc'), edits: [runInMirror] },
  { name: 'compiler', commands: ['tsdown', 'esbuild'], edits: [requireMirror] },

  // These need a decision that is the user's.
  {
    name: 'Biome',
    commands: subcommands('biome', 'check ci'),
    when: ({ args }) => !args.some(({ value }) => value === '--linter-enabled=false'),
    edits: [],
    setUp: advise(
      'Split it into `fn-macro run biome lint` and `biome check --linter-enabled=false`, so that your own text is formatted.',
    ),
    traces: [
      {
        file: /^package\.json$/,
        line: /--linter-enabled=false/,
        evidence: /\bfn-macro run biome lint\b/,
        advice: '`biome check` can lint again, in place of a separate `biome lint`.',
      },
    ],
  },
  {
    name: 'JSR',
    commands: ['jsr publish', 'deno publish'],
    detect: project => project.findConfig('jsr'),
    edits: [],
    setUp: advise('JSR publishes your sources, so publish with `fn-macro run` before the command.'),
  },
  {
    name: 'Deno',
    commands: subcommands('deno', 'run serve'),
    when: ({ args }) => !args.some(({ value }) => value.includes('fn.macro/register')),
    serves: () => true,
    edits: [],
    setUp: advise('Add `--preload npm:fn.macro/register` to the command.'),
  },

  // These only start other scripts, which are set up on their own.
  {
    name: 'script runner',
    commands: SCRIPT_RUNNERS,
    edits: [],
    setUp: reportOtherPackage,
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
      ...subcommands('biome', 'format check ci'),
      ...subcommands('docusaurus', 'clear serve swizzle write-heading-ids write-translations'),
      ...subcommands('drizzle-kit', 'check migrate up'),
      ...subcommands('playwright', 'install show-report'),
      ...subcommands('wrangler', 'types d1 kv login r2 secret tail deploy dev publish'),
      'wrangler versions upload',
      ...subcommands('deno', 'fmt run serve'),
      ...['react-router typegen', 'react-scripts eject', 'msw init'],
    ],
    edits: [],
  },
  {
    name: 'alias',
    commands: ['astro', 'docusaurus', 'ng', 'nest', 'expo', 'wrangler'],
    when: ({ args }) => args.length === 0,
    edits: [],
  },
];

/** tsup and tsdown can start the user's program after each build. */
function hasOnSuccess(command: ScriptCommand, project: Project): boolean {
  const file = findToolConfig(
    { project, tool: command.name, command },
    {
      names: configNames(`${command.name}.config`, 'ts cts mts js cjs mjs json'),
      flags: ['-c', '--config'],
    },
  );
  const settings = file ? project.read(file) : JSON.stringify({ ...project.manifest, scripts: {} });
  return hasFlag(command, '--onSuccess', '--on-success') || settings.includes('onSuccess');
}

/** With only assets, a built `main`, or with Cloudflare's Vite plugin, Wrangler only uploads. */
function wranglerCompiles(command: ScriptCommand, project: Project): boolean {
  const { folder, args } = command;
  const file = findToolConfig({ project, tool: 'Wrangler', command }, WRANGLER_CONFIG);
  const config = file ? project.read(file) : '';
  const main = /(?:^|[{,])\s*"?main"?\s*[=:]\s*["'](.+?)["']/m.exec(config)?.[1];
  if (project.has('@cloudflare/vite-plugin')) return false;
  const named = args.find(({ value }) => SCRIPT.test(value));
  const entry = named ? resolve(folder, named.value) : file && main && resolve(dirname(file), main);
  return entry === undefined ? config.trim() === '' : !isBuildOutput(project, entry);
}

/** For `npm --prefix client run build`, where `client` is not in the workspace. */
function reportOtherPackage({ project, command }: Use): void {
  const folder = command?.folder ?? project.folder;
  const { scripts = {} } = readManifest(join(folder, 'package.json'));
  const runsScript = command?.args.some(
    ({ value }) => value === 'run' || Object.hasOwn(scripts, value),
  );
  if (command && runsScript && existsSync(join(folder, 'package.json')) && !project.owns(folder))
    project.report(
      'by hand',
      project.describeScript(command.script),
      `It runs in ${displayPath(folder)}, which is another package. If that has calls, run \`fn-macro init\` there.`,
    );
}
