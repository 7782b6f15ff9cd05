// The commands of a package.json script, and how to read their arguments.
import type { Span } from '../../core/syntax/ast.js';

/** `value` is the word without its quotes. The span is in the script. */
export interface Word extends Span {
  value: string;
}

/** `fn-macro run `, with its options. */
interface Run extends Span {
  isInPlace: boolean;
  optionsStart: number;
}

/** Its span starts where `fn-macro run` belongs: at the program, or at the npx that finds it. */
export interface ShellCommand extends Span {
  /** The program, without its folder, extension or version. */
  name: string;
  program: Word;
  args: Word[];
  /** The whole command, with its variables and launchers. */
  line: Span;
  /** The absolute folder that it runs in. */
  folder: string;
  /** Set if a package manager moves it to packages of the workspace, as `pnpm -r exec` does. */
  runsInMembers?: boolean;
  /** The `fn-macro run ` before it, if there is one. */
  run?: Run;
  /** False inside a string with escapes, where the spans are not exact. */
  isEditable: boolean;
}

export const NODE_OPTIONS = [
  ...['-r', '--require', '--import', '--loader', '--experimental-loader', '-C', '--conditions'],
  ...['--env-file', '--watch-path', '--test-reporter', '--tsconfig', '-P', '--project'],
];

/** The words from the first that is neither an option nor an option's value. */
export function skipOptions(words: Word[], withValue: string[]): Word[] {
  const [first] = operands(words, withValue);
  return first ? words.slice(words.indexOf(first)) : [];
}

/** The words that are neither options nor their values. */
export function operands(words: Word[], withValue: string[]): Word[] {
  return words.filter(
    ({ value }, index) =>
      !value.startsWith('-') && !withValue.includes(words[index - 1]?.value ?? ''),
  );
}

/** The value in `--name value` or `--name=value`. */
export function findOption(words: Word[], ...names: string[]): Word | undefined {
  for (const [index, word] of words.entries()) {
    const [name = '', ...value] = word.value.split('=');
    if (!names.includes(name)) continue;
    if (value.length > 0)
      return { ...word, start: word.start + name.length + 1, value: value.join('=') };
    const next = words[index + 1];
    if (next && !next.value.startsWith('-')) return next;
  }
  return undefined;
}

/** What follows `--` is for the user's own program. */
export function ownArguments({ args }: ShellCommand): Word[] {
  const dashes = args.findIndex(({ value }) => value === '--');
  return dashes < 0 ? args : args.slice(0, dashes);
}

/** Whether the shell fills in part of this text, from a variable, a command or a pattern. */
export function isComputed(text: string): boolean {
  return /[$`*]|%\w+%/.test(text);
}

/** Whether the command is under plain `fn-macro run`. */
export function isMirrored(command: ShellCommand | undefined): boolean {
  return command?.run?.isInPlace === false;
}

export function hasFlag({ args }: Pick<ShellCommand, 'args'>, ...names: string[]): boolean {
  return args.some(({ value }) => names.includes(value.split('=')[0] ?? ''));
}
