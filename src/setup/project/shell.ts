// Splits a package.json script into the commands that it runs, looking through launchers like npx.
import { basename, resolve } from 'node:path';
import { forEachChild, parse, type SyntaxNode } from 'unbash';

export interface Span {
  start: number;
  end: number;
}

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

type Context = Pick<ShellCommand, 'line' | 'folder' | 'runsInMembers' | 'run' | 'isEditable'> & {
  start?: number;
};

/** A program with its arguments, which may be a command that it starts. */
interface ProgramCall extends Pick<ShellCommand, 'name' | 'program' | 'args'> {
  context: Context & { start: number };
}

/** Programs that run the command in their arguments, each with its options that take a value. */
const LAUNCHERS: Record<string, string[] | undefined> = {
  'cross-env': [],
  env: ['-u'],
  exec: [],
  dotenv: ['-e', '-v', '-c', '-p'],
  'env-cmd': ['-f', '--file', '-e', '--environments'],
  c8: ['-r', '--reporter', '-o', '-x', '--exclude', '-n', '--include', '-c', '--config'],
  nyc: ['-r', '--reporter', '-x', '--exclude', '-n', '--include', '-e', '-i', '--require'],
  'xvfb-run': [],
};
/** `fn-macro run` goes before these, since they find the program. */
const PACKAGE_RUNNERS = ['npx', 'pnpx', 'bunx', 'nlx'];
const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'];
const FOLDER_OPTIONS = ['-C', '--dir', '--cwd', '--prefix'];
const MANAGER_OPTIONS = [...FOLDER_OPTIONS, '-F', '--filter', '--workspace', '--package', '-p'];
const MEMBER_OPTIONS = ['-F', '--filter', '-r', '--recursive', '--workspace', '--workspaces'];
const MANAGER_COMMANDS = new Set(
  `add audit bin cache ci clean config create dedupe deploy env explain i info init install link
   list ls login npm outdated pack patch pm prune publish rebuild recursive remove run run-script
   start store t test uninstall unlink up update upgrade version view why workspace workspaces`.split(
    /\s+/,
  ),
);
export const NODE_OPTIONS = [
  ...['-r', '--require', '--import', '--loader', '--experimental-loader', '-C', '--conditions'],
  ...['--env-file', '--watch-path', '--test-reporter', '--tsconfig', '-P', '--project'],
];
const CONCURRENTLY_OPTIONS = [
  ...['-n', '--names', '-c', '--prefix-colors', '-p', '--prefix', '-s', '--success'],
  ...['-m', '--max-processes', '--restart-tries', '--restart-after', '--hide'],
];

/** Every command in `script`. It gives nothing if the script is not valid shell syntax. */
export function parseScript(
  original: string,
  packageFolder: string,
  scripts: Map<string, string>,
): ShellCommand[] | undefined {
  const script = withForwardSlashes(original);
  const commands: ShellCommand[] = [];

  function parseText(text: string, offset: number, outer: Context): boolean {
    const tree = parse(text);
    visit(tree, { ...outer, start: undefined });
    return !tree.errors?.length;

    function visit(node: SyntaxNode, context: Context): void {
      if (node.type === 'Command' && node.name) {
        const words = [node.name, ...node.args].map(word => ({
          value: word.type === 'Word' ? word.value : word.text,
          start: offset + word.pos,
          end: offset + word.end,
        }));
        // The folder comes last, after options such as the `/d` of cmd.exe.
        if (['cd', 'pushd'].includes(node.name.value))
          context.folder = resolve(context.folder, words.slice(1).at(-1)?.value ?? '');
        else if (node.name.value === 'popd') context.folder = outer.folder;
        else
          addCommand(words, {
            ...context,
            line: { start: offset + node.pos, end: offset + node.end },
          });
      }
      // A `cd` in a subshell ends with it. Escaped backticks have positions of their own.
      const isSubshell = node.type === 'Subshell' || node.type === 'Script';
      const inner = isSubshell ? { ...context } : context;
      if (node.type === 'Script' && node.source !== undefined) inner.isEditable = false;
      forEachChild(node, child => visit(child, inner));
    }
  }

  /** Parses a word that holds a script of its own. */
  function parseWord(word: Word | undefined, context: Context): void {
    if (!word) return;
    const isExact = script.slice(word.start + 1, word.end - 1) === word.value;
    parseText(word.value, word.start + 1, {
      ...context,
      isEditable: context.isEditable && isExact,
    });
  }

  function addCommand([program, ...args]: Word[], outer: Context): void {
    if (!program) return;
    const name = programName(program.value);
    const call: ProgramCall = {
      name,
      program,
      args,
      context: { ...outer, start: outer.start ?? program.start },
    };

    if (name === 'fn-macro' && args[0]?.value === 'run') readRun(call);
    else if (Object.hasOwn(LAUNCHERS, name)) readLauncher(call);
    else if (PACKAGE_RUNNERS.includes(name))
      launch(call, skipOptions(args, MANAGER_OPTIONS), { start: call.context.start });
    else if (PACKAGE_MANAGERS.includes(name)) readPackageManager(call);
    else if (name === 'concurrently' || name === 'conc') readConcurrently(call);
    else if (name === 'start-server-and-test' || name === 'start-test') readStartTest(call);
    else if (['sh', 'bash'].includes(name) && args[0]?.value === '-c') parseWord(args[1], outer);
    else if (name === 'nodemon') readNodemon(call);
    else if (name === 'node') readNode(call);
    else record(call);
  }

  /** Notes a program that starts no other. */
  function record({ name, program, args, context }: ProgramCall, folder = context.folder): void {
    commands.push({ ...context, folder, name, program, args, end: (args.at(-1) ?? program).end });
  }

  /** Goes on with the command that `call` starts. */
  function launch({ context }: ProgramCall, words: Word[], changed?: Partial<Context>): void {
    addCommand(words, { ...context, start: undefined, ...changed });
  }

  function readRun(call: ProgramCall): void {
    const words = skipOptions(call.args.slice(1), []);
    const [first] = words;
    if (!first) return;
    const options = call.args.slice(1, -words.length);
    const isInPlace = options.some(({ value }) => value === '--in-place');
    const optionsStart = (options[0] ?? first).start;
    launch(call, words, {
      run: { start: call.context.start, end: first.start, isInPlace, optionsStart },
    });
  }

  function readLauncher(call: ProgramCall): void {
    const { name, args } = call;
    const afterDashes = args.slice(args.findIndex(({ value }) => value === '--') + 1);
    const words = skipOptions(name === 'dotenv' ? afterDashes : args, LAUNCHERS[name] ?? []);
    const first = words.findIndex(({ value }) => !/^\w+=/.test(value));
    const isReport = ['report', 'check-coverage', 'merge'].includes(words[0]?.value ?? '');
    if (first >= 0 && !isReport) launch(call, words.slice(first));
  }

  function readConcurrently(call: ProgramCall): void {
    for (const word of operands(call.args, CONCURRENTLY_OPTIONS)) {
      const script = /^(?:p?npm|yarn|bun|node|deno):([^\s(]*)/.exec(word.value)?.[1];
      // `npm:lint:*` is short for `npm run`, on each script that matches.
      if (script !== undefined) {
        const words = ['npm', 'run', script].map(value => ({ ...word, value }));
        launch(call, words, { isEditable: false });
      } else if (word.end - word.start > word.value.length) parseWord(word, call.context);
      // Without quotes, a prefix would become a command of its own.
      else launch(call, [word], { isEditable: false });
    }
  }

  /** Its other arguments are ports, URLs and the names of scripts. */
  function readStartTest({ args, context }: ProgramCall): void {
    for (const word of args) if (word.value.includes(' ')) parseWord(word, context);
  }

  function readNodemon(call: ProgramCall): void {
    const exec = findOption(call.args, '-x', '--exec');
    if (!exec) record(call);
    else if (exec.value.includes(' ')) parseWord(exec, call.context);
    else
      launch(call, [exec, ...call.args.filter(word => word.start > exec.start)], {
        isEditable: false,
      });
  }

  function readNode(call: ProgramCall): void {
    const words = skipOptions(call.args, NODE_OPTIONS);
    if (words[0]?.value.includes('node_modules/'))
      launch(call, words, { start: call.context.start });
    else record(call);
  }

  function readPackageManager(call: ProgramCall): void {
    const { name, args, context } = call;
    const { start } = context;
    const [first, ...rest] = skipOptions(args, MANAGER_OPTIONS);
    const verb = first?.value ?? '';
    const options = first ? args.slice(0, args.indexOf(first)) : args;
    const [target, ...passed] =
      verb === 'run' ? skipOptions(rest, MANAGER_OPTIONS) : args.slice(options.length);
    const called = scripts.get(target?.value ?? '');
    const moved = findOption(verb === 'exec' ? options : args, ...FOLDER_OPTIONS)?.value;
    const folder = resolve(context.folder, moved ?? '');
    const runsHere = options.every(({ value }) => ['--bun', '-s', '--silent'].includes(value));
    // Only Yarn and Bun also look for a program after `run`.
    const findsBins = name !== 'npm' && !(name === 'pnpm' && verb === 'run');
    const isBin =
      findsBins && runsHere && folder === packageFolder && !isManagerCommand(name, target?.value);

    if (['exec', 'dlx', 'x'].includes(verb))
      launch(call, skipOptions(rest, MANAGER_OPTIONS), {
        folder,
        runsInMembers: hasFlag({ args: options }, ...MEMBER_OPTIONS),
        start: runsHere ? start : undefined,
      });
    // With the script `"with-env": "dotenv --"`, `pnpm with-env next build` runs its arguments.
    else if (called?.endsWith(' --')) launch(call, skipOptions(passed, []));
    else if (target && isBin && called === undefined) launch(call, [target, ...passed], { start });
    else record(call, folder);
  }

  const line = { start: 0, end: script.length };
  return parseText(script, 0, { folder: packageFolder, isEditable: true, line })
    ? commands
    : undefined;
}

/** npm runs scripts with cmd.exe on Windows, where a backslash separates folders. The length stays the same. */
function withForwardSlashes(script: string): string {
  return script.replace(/\\+(?=[\w.@]| &|$)/g, marks => '/'.repeat(marks.length));
}

function isManagerCommand(manager: string, word = ''): boolean {
  const isBuns = ['build', 'check'].includes(word) || /[./]/.test(word);
  return MANAGER_COMMANDS.has(word) || (manager === 'bun' && isBuns);
}

function programName(path: string): string {
  if (path === '$npm_execpath') return 'npm';
  if (path.startsWith('@')) return path.replace(/(?<=.)@.*/, '');
  const name = basename(path).replace(/@.*|\.(?:cmd|exe)$/, '');
  return path.includes('node_modules/') ? name.replace(/\.[cm]?js$/, '') : name;
}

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
