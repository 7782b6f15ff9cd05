// Every tool that `init` and `remove` know. CONTRIBUTING.md says how to add one.
import { basename } from 'node:path';
import type { SetupEdit } from '../edits/edit.js';
import type { ConfigSearch } from '../project/find-config.js';
import type { Project, ScriptCommand } from '../project/project.js';
import { operands } from '../project/shell.js';
import { astro } from './astro.js';
import { babel, expo, vueCli } from './babel.js';
import { bun } from './bun.js';
import { BUNDLERS } from './bundlers.js';
import { editor } from './editor.js';
import { eslint } from './eslint.js';
import { importRules } from './import-rules.js';
import { jest } from './jest.js';
import { knip } from './knip.js';
import { next } from './next.js';
import { NODE_TOOLS } from './node.js';
import { nuxt } from './nuxt.js';
import { OTHER_TOOLS } from './others.js';
import { storybook } from './storybook.js';
import { svelte } from './svelte.js';
import type { KnownTool } from './tool.js';
import { vite } from './vite.js';
import { vitest } from './vitest.js';

/** The order counts: `next lint` is ESLint's, and Vitest finds the config that was planned for Vite. */
export const TOOLS: KnownTool[] = [
  vite,
  vitest,
  astro,
  nuxt,
  eslint,
  next,
  ...BUNDLERS,
  storybook,
  expo,
  vueCli,
  babel,
  jest,
  ...NODE_TOOLS,
  bun,
  ...OTHER_TOOLS,
  svelte,
  editor,
  importRules,
  knip,
];

/** Each tool's cases and then the tool itself, in the order in which they are tried. */
export function listUsages(): KnownTool[] {
  return TOOLS.flatMap(tool => [
    ...(tool.cases ?? []).map(each => ({ name: tool.name, config: tool.config, ...each })),
    tool,
  ]);
}

export function compiles({ edits, setUp, onlyChecks }: KnownTool): boolean {
  return !onlyChecks && (edits.length > 0 || setUp !== undefined);
}

export function findTool(
  command: ScriptCommand,
  project: Project,
  usages = listUsages(),
): KnownTool | undefined {
  const words = operands(command.args, []).map(({ value }) => value);
  const line = `${[command.name, ...words].join(' ')} `;
  return usages.find(
    ({ commands, when }) =>
      commands.some(each => line.startsWith(`${each} `)) && (when?.(command, project) ?? true),
  );
}

export function listEdits(): SetupEdit[] {
  return listUsages().flatMap(({ edits }) => edits);
}

/** How the tools that read a config with this file's name find it. */
export function listConfigSearches(file: string): ConfigSearch[] {
  return TOOLS.flatMap(({ config }) =>
    config?.names.some(name => basename(name) === basename(file)) ? config : [],
  );
}
