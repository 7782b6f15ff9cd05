// Where the scripts make a tool look for its configuration.
import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { withSlashes } from '../../support/paths.js';
import type { Project } from './project.js';

/** These take their folder as a plain argument. */
const TAKES_FOLDER = ['vite', 'next', 'nuxt'];
const SUBCOMMAND = /^ +(?:build|dev|serve|generate|start)(?!\S)/;
const NAMES_FOLDER = /^(?:--root|-r|--cwd)$/;
/** Any other option is taken to own the word after it. */
const SWITCH = /^(?:-w|--(?:watch|force|emptyOutDir|strictPort|cors|turbo\w*|webpack|no-.*))$/;
const CHANGES_FOLDER =
  /(?<![\w-])(?:cd|(?:pnpm|yarn|npm) (?:-C|--dir|--cwd|--prefix))[ =]([^\s&|;]+)/g;

/** One for each command that starts the tool. The package's own folder is ''. */
export function foldersOf(project: Project, stem: string): string[] {
  const name = stem === 'nuxt' ? 'nux[ti]' : stem;
  const command = new RegExp(
    `(?<![^\\s&|;("'])${name}(?![^\\s&|;)"'])(?! preview)([^&|;<>)]*)`,
    'g',
  );
  return project.scripts().flatMap(([, script]) =>
    Array.from(script.matchAll(command), ({ 1: args, index }) => {
      // A `cd` in parentheses ends with them.
      const before = script.slice(0, index).replace(/\([^()]*\)/g, '');
      const steps = Array.from(before.matchAll(CHANGES_FOLDER), ([, to]) => unquoted(to!));
      const from = resolve(...steps);
      return withSlashes(relative('', resolve(from, folderIn(args!, stem, from))));
    }),
  );
}

function folderIn(args: string, stem: string, from: string): string {
  // After a closing quote, the words are another command's.
  if (/^["']/.test(args)) return '';
  const words = args.replace(SUBCOMMAND, '').match(/"[^"]*"|'[^']*'|[^\s="']+/g) ?? [];
  if (words.some(word => word === '-c' || word === '--config')) return '';
  const folder = words.map(unquoted).find((word, i) => {
    const previous = words[i - 1] ?? '';
    if (NAMES_FOLDER.test(previous)) return true;
    const isPlain = !word.startsWith('-') && (!previous.startsWith('-') || SWITCH.test(previous));
    return TAKES_FOLDER.includes(stem) && isPlain && existsSync(resolve(from, word));
  });
  return folder ?? '';
}

function unquoted(word: string): string {
  return word.replace(/["']/g, '');
}
