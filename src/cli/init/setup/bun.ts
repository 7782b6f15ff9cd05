// Bun's runtime, test runner and dev server each take the plugin from their own key in bunfig.toml.
import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { checkVersion, isOlder } from '../../../support/versions.js';
import { addToTomlList, readTomlList } from '../config/toml.js';
import type { Use } from '../project.js';
import { operands } from '../shell.js';
import { setUpBuildScript } from './bundlers.js';
import { COPY_COST } from './run.js';
import { isBuildOutput, warnOfProductionUse } from './scripts.js';

const PRELOAD = 'fn-macro.preload.js';
const PRELOAD_TEXT = `import fn from 'fn.macro/bun';

await Bun.plugin(fn());

export default fn();
`;

/** The table and key of each list of modules that Bun loads plugins from. */
export const BUN_LISTS = {
  run: ['', 'preload'],
  test: ['test', 'preload'],
  serve: ['serve.static', 'plugins'],
} as const;

/** The file in `bun --hot src/index.ts` or `bun run src/index.ts`. */
export function findBunEntry({ command, project }: Omit<Use, 'tool'>): string | undefined {
  const words = operands(command?.args ?? [], [
    '--preload',
    '-r',
    '--env-file',
    '--cwd',
    '--filter',
  ]);
  const entry = words.find(({ value }) => value !== 'run')?.value ?? '';
  return command && /[./]/.test(entry) && !project.scripts.has(entry)
    ? resolve(command.folder, entry)
    : undefined;
}

export function setUpBun(use: Use): void {
  const { project, tool, command } = use;
  const isTest = command?.args[0]?.value === 'test';
  const entry = isTest ? undefined : findBunEntry(use);
  if (entry && (isBuildOutput(project, entry) || setUpBuildScript(use, entry))) return;

  const version =
    project.version('bun') ?? spawnSync('bun', ['--version']).stdout?.toString().trim();
  const refusesCommonJs = version && isOlder(version, '1.5') && project.manifest.type !== 'module';
  const obstacle =
    checkVersion('bunPreload', version || undefined) ??
    (refusesCommonJs && 'Before Bun 1.5, our preload cannot load CommonJS. Install 1.5 or later.');
  if (obstacle)
    return project.reportUse(
      'by hand',
      use,
      `${obstacle} Or put \`fn-macro run\` before the command. ${COPY_COST}`,
    );

  const folder = command?.folder ?? project.folder;
  const file = join(folder, 'bunfig.toml');
  const servesPages =
    project.read(file).includes('[serve.static]') ||
    (entry !== undefined && (entry.endsWith('.html') || /\.html['"]/.test(project.read(entry))));
  const lists = [
    ...(isTest ? [] : [BUN_LISTS.run]),
    ...(isTest || !command ? [BUN_LISTS.test] : []),
    ...(servesPages && !isTest ? [BUN_LISTS.serve] : []),
  ];

  for (const [table, key] of lists) {
    const isOurs = (name: string): boolean =>
      name === `./${PRELOAD}` || project.read(resolve(folder, name)).includes('fn.macro/bun');
    const isDone = readTomlList(project.read(file), table, key).some(isOurs);
    const byHand = `Add a module with the plugin of 'fn.macro/bun' to \`${table ? `${table}.` : ''}${key}\`.`;
    const isListed = project.editText({ tool, file, byHand, blank: '' }, text =>
      isDone ? text : addToTomlList(text, table, key, `./${PRELOAD}`),
    );
    if (isDone || !isListed) continue;
    project.editText(
      { tool, file: join(folder, PRELOAD), byHand, blank: PRELOAD_TEXT },
      text => text,
    );
  }
  warnOfProductionUse(use);
}
