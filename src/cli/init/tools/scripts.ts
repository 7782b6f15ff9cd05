// Puts `fn-macro run` before the commands in package.json that read files by themselves.
import { stringValue } from '../../../core/syntax/node.js';
import { readConfig } from '../config/read.js';
import { descend, replaceValue } from '../config/write.js';
import type { Project } from '../project.js';

const PREFIX = 'fn-macro run ';

const CHECKERS =
  'vue-tsc|svelte-check|astro check|nux[ti] typecheck|oxlint|biome lint|mocha(?![^&|;"]*fn\\.macro/register)|playwright test|ng test';
const READERS = `${CHECKERS}|tsc|tsgo|svelte-package|tsdown|tsup|tsx|ts-node|ng (?:build|serve)`;

export const WEBPACK = 'webpack(?:-cli|-dev-server)?';
/** Plugins whose TypeScript reads files from disk, past our plugin, and the commands that load them. */
const READING_PLUGINS = [
  ['@rollup/plugin-typescript', 'rollup|vite build'],
  ['rollup-plugin-typescript2', 'rollup|vite build'],
  ['rollup-plugin-dts', 'rollup'],
  ['vite-plugin-dts', 'vite build'],
  ['vite-plugin-checker', 'vite(?! preview)'],
  ['ts-loader', WEBPACK],
  ['fork-ts-checker-webpack-plugin', WEBPACK],
] as const;

/** `fn-macro run`, before a command that does more than check. */
export const BUILDS_BY_MIRROR = new RegExp(
  `${PREFIX}(?!(?:npx |pnpm (?:exec )?|yarn )?(?:${CHECKERS}|eslint|jest)|[^&|;"]*--(?:noEmit|emitDeclarationOnly)\\b)`,
);

/** A string, or a command with the variables that are set for it. */
const PIECE =
  /"(?:[^"\\]|\\.)*"|'[^']*'|((?:^|[&|;(])\s*(?:cross-env\s+)?(?:\w+=(?:"[^"]*"|'[^']*'|[^\s'"`(])*\s+)*)(?=[\w./])/g;

export function setUpScripts(project: Project): void {
  // In a component, the framework has ESLint's one processor. A configuration in the old format cannot take ours.
  const lintsComponents = [
    'eslint-plugin-vue',
    'eslint-plugin-svelte',
    'eslint-plugin-astro',
    '@nuxt/eslint',
  ].some(name => project.has(name));
  const plugins = READING_PLUGINS.filter(([name]) => project.has(name));
  const readers = [
    READERS,
    ...(lintsComponents || !project.configOf('eslint') ? ['eslint'] : []),
    ...plugins.map(([, commands]) => commands),
  ].join('|');
  const startsReader = new RegExp(`^(?:npx |pnpm (?:exec )?|yarn )?(?:${readers})(?![\\w:.-])`);
  const hasReader = new RegExp(`(?:^|[\\s'"&|;(])(?:${readers})(?=[\\s'"&|;)]|$)`);

  const prefixed = (command: string): string =>
    command.replace(PIECE, (piece: string, start: string | undefined, at: number) =>
      start !== undefined && startsReader.test(command.slice(at + piece.length))
        ? piece + PREFIX
        : piece,
    );

  for (const [name, command] of project.scripts()) {
    const after = prefixed(command);
    if (after.includes(PREFIX)) editScript(project, name, prefixed);

    const left = after.replace(
      /fn-macro run [^&|;'"]*|(?:npm|pnpm|yarn) run \S+|(?:--import|--loader|--require|-r) \S+/g,
      '',
    );
    const tool = `script ${JSON.stringify(name)}`;
    if (hasReader.test(left))
      project.report(
        'by hand',
        tool,
        `Put \`${PREFIX.trim()}\` before \`${hasReader.exec(left)![0].replace(/^\W/, '')}\`, which another command starts.`,
      );
    if (/\bbiome (?:check|ci)\b(?!.*--linter-enabled=false)/.test(left))
      project.report(
        'by hand',
        tool,
        'Split it into `fn-macro run biome lint` and `biome check --linter-enabled=false`, so that your own text is formatted.',
      );
  }

  for (const [name, commands] of plugins) {
    if (!project.runs(new RegExp(`(?<![^\\s'"&|;(])(?:${commands})(?![\\w:.-])`)))
      project.report(
        'note',
        name,
        'It reads files from disk, so the command that loads it needs `fn-macro run` before it.',
      );
  }
}

/** Tells whether the script then is as wanted. */
export function editScript(
  project: Project,
  name: string,
  change: (command: string) => string,
): boolean {
  return project.take({
    tool: `script ${JSON.stringify(name)}`,
    file: 'package.json',
    byHand: `Make it ${JSON.stringify(change(String(project.manifest.scripts![name])))}.`,
    edit(text) {
      const config = readConfig('package.json', text);
      const node = descend(config, config.root, ['scripts', name]).found;
      const command = stringValue(node)!;
      return change(command) === command ? text : replaceValue(config, node, change(command));
    },
  });
}
