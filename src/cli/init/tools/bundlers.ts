import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { PACKAGE_NAME } from '../../../core/names.js';
import { usesEntry, withEntry, withoutComments } from '../config/imports.js';
import { readConfig, Uncertain } from '../config/read.js';
import { addToList, Code } from '../config/write.js';
import { foldersOf } from '../folders.js';
import type { Project, Step } from '../project.js';
import { WEBPACK } from './scripts.js';

/** The tool, the stem of its configuration file, our entry for it, and where its plugins are listed. */
const BUNDLERS = [
  ['Vite', 'vite', 'vite', 'plugins'],
  ['Vitest', 'vitest', 'vite', 'plugins'],
  ['Astro', 'astro', 'vite', 'vite.plugins'],
  ['Nuxt', 'nuxt', 'vite', 'vite.plugins'],
  ["Nuxt's server", 'nuxt', 'rollup', 'nitro.rollupConfig.plugins'],
  ['Rollup', 'rollup', 'rollup', 'plugins'],
  ['Rolldown', 'rolldown', 'rolldown', 'plugins'],
  ['webpack', 'webpack', 'webpack', 'plugins'],
  ['Rspack', 'rspack', 'rspack', 'plugins'],
  ['Rsbuild', 'rsbuild', 'rspack', 'tools.rspack.plugins'],
] as const;

const STARTS_WEBPACK = new RegExp(`(?<![^\\s'"&|;(])${WEBPACK}(?![\\w:.-])`);

/** These are driven by scripts or files that we do not edit. */
const OTHERS = [
  [
    'esbuild',
    /\besbuild\b/,
    "Build by a script that has the plugin of 'fn.macro/esbuild', or put `fn-macro run` before the command.",
  ],
  [
    'Bun',
    /\bbun (?:build|test|\S+\.[jt]sx?\b)/,
    "Add the plugin of 'fn.macro/bun' to Bun.build or to a preload.",
  ],
  [
    'Node',
    /\bnode (?!.*fn\.macro\/register)(?:(?:--import |--loader |--require |-r )\S+ |--\S+ )*(?:--test\b|(?:\.\/)?src\/)/,
    'Add `--import fn.macro/register` to the command.',
  ],
] as const;

export function setUpBundlers(project: Project): void {
  const hasViteConfig = ['vite', 'vitest', 'astro', 'nuxt'].some(stem => project.configOf(stem));
  const newViteConfig = `vite.config.${project.manifest.type === 'module' ? 'js' : 'mjs'}`;

  for (const [tool, stem, entry, path] of BUNDLERS) {
    // `fn-macro run` serves these scripts, and with our loader ahead of it ts-loader fails to rebuild.
    if (stem === 'webpack' && project.has('ts-loader') && project.runs(STARTS_WEBPACK)) continue;
    const file = project.configOf(stem);
    const step = pluginStep(tool, file ?? '', entry, path);
    const hasOther = project.reportOtherConfig(stem, step);
    const folders = foldersOf(project, stem);
    for (const folder of new Set(folders.filter(Boolean))) {
      const theirs = project.configOf(`${folder}/${stem}`);
      // Another package may not have us installed.
      const isOurs = !folder.startsWith('..') && !existsSync(`${folder}/package.json`);
      if (theirs && isOurs) project.take(pluginStep(tool, theirs, entry, path));
      else project.report('by hand', tool, `${step.byHand} A script runs it in ${folder}.`);
    }
    const runsElsewhere = folders.length > 0 && !folders.includes('');
    // Without a file of its own, Vitest reads Vite's.
    const readsVite =
      stem === 'vitest' && (project.configOf('vite') || project.changes.has(newViteConfig));
    if (file) project.take(step);
    else if (hasOther || runsElsewhere || readsVite) continue;
    else if (stem === 'vite' && !hasViteConfig && (project.has('vite') || project.has('vitest')))
      project.take(pluginStep(tool, newViteConfig, entry, path));
    else if (project.runs(new RegExp(`(?:^|[\\s&])${stem}(?: |$)`)))
      project.report('by hand', tool, `Make a ${stem}.config.js. ${step.byHand}`);
  }

  const tests = project.configOf('vitest') ?? project.configOf('vite');
  if (
    tests &&
    /\b(?:projects|workspace)['"]?\s*[:,}]/.test(withoutComments(readFileSync(tests, 'utf8')))
  )
    project.report(
      'note',
      'Vitest',
      `Each of \`test.projects\` needs the plugin too, unless it extends ${tests}.`,
    );
  const workspace = readdirSync('.').find(name =>
    /^vitest\.(?:workspace|projects)\.\w+$/.test(name),
  );
  if (workspace || project.runs(/\bvitest [^&|;]*--workspace/))
    project.report(
      'note',
      'Vitest',
      `Each project in ${workspace ?? 'its workspace'} needs the plugin too, unless it extends a file that has it.`,
    );

  for (const [tool, command, advice] of OTHERS) {
    const needsIt = project
      .scripts()
      .some(([, script]) => command.test(script) && !script.includes('fn-macro run'));
    if (needsIt || (tool === 'esbuild' && project.has(tool) && project.findings.length === 0))
      project.report('by hand', tool, advice);
  }
}

function pluginStep(tool: string, file: string, entry: string, path: string): Step {
  return {
    tool,
    file,
    byHand: `Import fn from '${PACKAGE_NAME}/${entry}', and add fn() to \`${path}\`.`,
    blank: 'export default {};\n',
    isDone: text => usesEntry(entry, text),
    edit(text) {
      const [imported, name] = withEntry(entry, text, file);
      const config = readConfig(file, imported);
      if (config.isJson) throw new Uncertain('JSON cannot hold a plugin');
      return addToList(config, path.split('.'), new Code(`${name}()`));
    },
  };
}
