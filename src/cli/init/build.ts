// Whether the build itself is served. A plugin that only the tests use, or a script beside it, does not count.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { stringValue } from '../../core/syntax/node.js';
import { readProjects } from '../../typescript/projects.js';
import { readConfig } from './config/read.js';
import { descend } from './config/write.js';
import type { Project } from './project.js';
import { BUILDS_BY_MIRROR } from './tools/scripts.js';

/** The first of these that names a script tells which ones make the product. */
const MAIN_SCRIPTS = [/^build$/, /^(?:build|compile|bundle)\b/, /^(?:start|dev)$/];

/** The commands that our plugins serve, each with the findings that speak for it. */
const TAKES_PLUGIN = [
  ['vite|react-router|remix', /^Vite$/],
  ['astro', /^Astro/],
  ['nux[ti]', /^Nuxt/],
  ['next', /^Next\.js/],
  ['rollup', /^Rollup/],
  ['rolldown', /^Rolldown/],
  ['webpack', /^webpack/],
  ['rspack', /^Rspack/],
  ['rsbuild', /^Rsbuild/],
  ['esbuild', /^esbuild/],
  ['bun(?! run)', /^Bun/],
  ['node(?= .*src/)', /^Node/],
  ['babel|vue-cli-service|expo|react-native', /^(?:Babel|Metro)/],
] as const;
const BUILDS_NOTHING = 'preview|check|typecheck|lint|typegen|prepare|sync';

const RUNS_SCRIPTS =
  /(?<![\w-])(?:npm|pnpm|yarn|bun run|node --run|run-[sp]|npm-run-all2?|concurrently)\s(.*)/;
const RUNS_PACKAGES =
  /\b(?:turbo|nx|lerna|workspaces?)\b|\b(?:p?npm|yarn|bun)\b.* (?:-r|-ws?|-F|-C|--recursive|--filter|--prefix|--cwd)\b/;
/** Such as `parcel build`, but not a command whose `build` is a folder or a script. */
const SAYS_BUILD =
  /^(?:npx )?(?!(?:rimraf|del|del-cli|rm|mkdirp?|cd|cp|mv|echo|node|pnpm|yarn|run-[sp]|npm-run-all2?) )[\w-]+ build(?!\S)/;

export function reportUnknownBuild(project: Project): void {
  const hasPackages = listsPackages(project);
  if (hasPackages)
    project.report(
      'note',
      'workspaces',
      'Only this package was read. Run `fn-macro init` in each one that will have calls.',
    );

  const scripts = plannedScripts(project);
  const names = [...scripts.keys()];
  const main = MAIN_SCRIPTS.map(is => names.filter(name => is.test(name))).find(each => each[0]);
  const commands = commandsOf(main ?? names, scripts);
  const isServed = (command: string): boolean =>
    (BUILDS_BY_MIRROR.test(command) && !onlyChecks(command)) ||
    command.includes('fn.macro/register') ||
    (hasPackages && RUNS_PACKAGES.test(command)) ||
    TAKES_PLUGIN.some(
      ([name, tool]) =>
        new RegExp(`(?<![^\\s"'/])(?:${name})(?![\\w.:/]| (?:${BUILDS_NOTHING}))`).test(command) &&
        hasFinding(project, tool),
    );
  const isBuilt =
    commands.some(isServed) ||
    (!main &&
      (hasPackages ||
        hasFinding(project, /^Vitest/) ||
        TAKES_PLUGIN.some(([, tool]) => hasFinding(project, tool))));

  const unknown = main && commands.find(each => SAYS_BUILD.test(each) && !isServed(each));
  if (!isBuilt)
    project.report(
      'by hand',
      'build',
      'No build tool that we know was found. Put `fn-macro run` before its command, or run Node with `--import fn.macro/register`.',
    );
  else if (unknown)
    project.report(
      'by hand',
      'build',
      `We do not know \`${unknown}\`. If it compiles files with calls, put \`fn-macro run\` before it.`,
    );
}

function hasFinding({ findings }: Project, tool: RegExp): boolean {
  return findings.some(each => tool.test(each.tool));
}

/** pnpm keeps its settings in the same file, with packages or without. */
function listsPackages({ manifest }: Project): boolean {
  const yaml = existsSync('pnpm-workspace.yaml') ? readFileSync('pnpm-workspace.yaml', 'utf8') : '';
  return (
    Object.keys(manifest.workspaces ?? {}).length > 0 ||
    /^['"]?packages['"]?:\s*(?:-|\[\s*[^\s\]])/m.test(yaml.replace(/#.*/g, ''))
  );
}

/** With `fn-macro run` where it is about to be put. */
function plannedScripts(project: Project): Map<string, string> {
  const after = project.changes.get('package.json')?.after;
  if (!after) return new Map(project.scripts());
  const config = readConfig('package.json', after);
  return new Map(
    project
      .scripts()
      .map(([name]) => [name, stringValue(descend(config, config.root, ['scripts', name]).found)!]),
  );
}

/** The commands of these scripts, and of those that they start. */
function commandsOf(names: string[], scripts: Map<string, string>): string[] {
  const commands: string[] = [];
  const reached = new Set(names);
  for (const name of reached) {
    for (const command of scripts.get(name)!.split(/[&|;]+/)) {
      commands.push(command.trim());
      for (const word of RUNS_SCRIPTS.exec(command)?.[1]!.match(/[\w:.*-]+/g) ?? []) {
        const pattern = new RegExp(
          `^${word.replace(/^(?:p?npm|yarn):/, '').replace(/\*+/g, '.*')}$`,
        );
        for (const other of scripts.keys()) if (pattern.test(other)) reached.add(other);
      }
    }
  }
  return commands;
}

/** A `tsc` whose tsconfig.json lets it write no JavaScript. */
function onlyChecks(command: string): boolean {
  if (!/\bts(?:c|go)(?: -b| --build)?$/.test(command)) return false;
  try {
    return readProjects([resolve('tsconfig.json')]).every(({ isSolution, config }) => {
      const options = config.compilerOptions;
      return isSolution || options?.noEmit || options?.emitDeclarationOnly;
    });
  } catch {
    return false;
  }
}
