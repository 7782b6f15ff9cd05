// Splits a package.json script into the commands that it runs, looking through launchers like npx.
import { basename, resolve } from 'node:path';
import { forEachChild, parse, type SyntaxNode } from 'unbash';
import {
  findOption,
  hasFlag,
  NODE_OPTIONS,
  operands,
  skipOptions,
  type ShellCommand,
  type Word,
} from './shell.js';

/** The script that is being parsed, and its package. */
interface ScriptSource {
  text: string;
  packageFolder: string;
  scripts: Map<string, string>;
}

/** What a command takes over from the shell and the launchers around it. */
interface Surroundings extends Pick<
  ShellCommand,
  'line' | 'folder' | 'runsInMembers' | 'run' | 'isEditable'
> {
  source: ScriptSource;
  start?: number;
}

/** A program with its arguments, which may be a command that it starts. */
interface ProgramCall extends Pick<ShellCommand, 'name' | 'program' | 'args'> {
  context: Surroundings & { start: number };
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
const CONCURRENTLY_OPTIONS = [
  ...['-n', '--names', '-c', '--prefix-colors', '-p', '--prefix', '-s', '--success'],
  ...['-m', '--max-processes', '--restart-tries', '--restart-after', '--hide'],
];

/** Every command in `script`. It gives nothing if the script is not valid shell syntax. */
export function parseScript(
  script: string,
  packageFolder: string,
  scripts: Map<string, string>,
): ShellCommand[] | undefined {
  const text = withForwardSlashes(script);
  const { commands, isValid } = parseText(text, 0, {
    source: { text, packageFolder, scripts },
    folder: packageFolder,
    isEditable: true,
    line: { start: 0, end: text.length },
  });
  return isValid ? commands : undefined;
}

/** `offset` is where `text` starts in the script. */
function parseText(
  text: string,
  offset: number,
  outer: Surroundings,
): { commands: ShellCommand[]; isValid: boolean } {
  const commands: ShellCommand[] = [];

  function visit(node: SyntaxNode, context: Surroundings): void {
    if (node.type === 'Command' && node.name) {
      const words = [node.name, ...node.args].map(word => ({
        value: word.type === 'Word' ? word.value : word.text,
        start: offset + word.pos,
        end: offset + word.end,
      }));
      const line = { start: offset + node.pos, end: offset + node.end };
      // The folder comes last, after options such as the `/d` of cmd.exe.
      if (['cd', 'pushd'].includes(node.name.value))
        context.folder = resolve(context.folder, words.slice(1).at(-1)?.value ?? '');
      else if (node.name.value === 'popd') context.folder = outer.folder;
      else commands.push(...readCommand(words, { ...context, line }));
    }
    // A `cd` in a subshell ends with it. Escaped backticks have positions of their own.
    const isSubshell = node.type === 'Subshell' || node.type === 'Script';
    const inner = isSubshell ? { ...context } : context;
    if (node.type === 'Script' && node.source !== undefined) inner.isEditable = false;
    forEachChild(node, child => visit(child, inner));
  }

  const tree = parse(text);
  visit(tree, { ...outer, start: undefined });
  return { commands, isValid: !tree.errors?.length };
}

/** Parses a word that holds a script of its own. */
function parseWord(word: Word | undefined, context: Surroundings): ShellCommand[] {
  if (!word) return [];
  const isExact = context.source.text.slice(word.start + 1, word.end - 1) === word.value;
  const isEditable = context.isEditable && isExact;
  return parseText(word.value, word.start + 1, { ...context, isEditable }).commands;
}

/** The programs that start other commands, each with the function that finds those. */
const READERS = new Map<string, (call: ProgramCall) => ShellCommand[]>([
  ...Object.keys(LAUNCHERS).map(name => [name, readLauncher] as const),
  ...PACKAGE_RUNNERS.map(name => [name, readPackageRunner] as const),
  ...PACKAGE_MANAGERS.map(name => [name, readPackageManager] as const),
  ['fn-macro', readRun],
  ['concurrently', readConcurrently],
  ['conc', readConcurrently],
  ['start-server-and-test', readStartTest],
  ['start-test', readStartTest],
  ['sh', readShell],
  ['bash', readShell],
  ['nodemon', readNodemon],
  ['node', readNode],
]);

function readCommand([program, ...args]: Word[], outer: Surroundings): ShellCommand[] {
  if (!program) return [];
  const name = programName(program.value);
  const read = READERS.get(name) ?? readProgram;
  return read({ name, program, args, context: { ...outer, start: outer.start ?? program.start } });
}

/** A program that starts no other. */
function readProgram({ name, program, args, context }: ProgramCall): ShellCommand[] {
  const { source: _source, ...place } = context;
  return [{ ...place, name, program, args, end: (args.at(-1) ?? program).end }];
}

/** Goes on with the command that a call starts. */
function launch(
  { context }: ProgramCall,
  words: Word[],
  changed?: Partial<Surroundings>,
): ShellCommand[] {
  return readCommand(words, { ...context, start: undefined, ...changed });
}

function readRun(call: ProgramCall): ShellCommand[] {
  if (call.args[0]?.value !== 'run') return readProgram(call);
  const words = skipOptions(call.args.slice(1), []);
  const [first] = words;
  if (!first) return [];
  const options = call.args.slice(1, -words.length);
  const isInPlace = options.some(({ value }) => value === '--in-place');
  const optionsStart = (options[0] ?? first).start;
  return launch(call, words, {
    run: { start: call.context.start, end: first.start, isInPlace, optionsStart },
  });
}

function readLauncher(call: ProgramCall): ShellCommand[] {
  const { name, args } = call;
  const afterDashes = args.slice(args.findIndex(({ value }) => value === '--') + 1);
  const words = skipOptions(name === 'dotenv' ? afterDashes : args, LAUNCHERS[name] ?? []);
  const first = words.findIndex(({ value }) => !/^\w+=/.test(value));
  const isReport = ['report', 'check-coverage', 'merge'].includes(words[0]?.value ?? '');
  return first >= 0 && !isReport ? launch(call, words.slice(first)) : [];
}

function readPackageRunner(call: ProgramCall): ShellCommand[] {
  return launch(call, skipOptions(call.args, MANAGER_OPTIONS), { start: call.context.start });
}

function readShell(call: ProgramCall): ShellCommand[] {
  const [flag, script] = call.args;
  return flag?.value === '-c' ? parseWord(script, call.context) : readProgram(call);
}

function readConcurrently(call: ProgramCall): ShellCommand[] {
  return operands(call.args, CONCURRENTLY_OPTIONS).flatMap(word => {
    // `npm:lint:*` is short for `npm run`, on each script that matches.
    const script = /^(?:p?npm|yarn|bun|node|deno):([^\s(]*)/.exec(word.value)?.[1];
    if (script !== undefined) {
      const words = ['npm', 'run', script].map(value => ({ ...word, value }));
      return launch(call, words, { isEditable: false });
    }
    const isQuoted = word.end - word.start > word.value.length;
    // Without quotes, a prefix would become a command of its own.
    return isQuoted ? parseWord(word, call.context) : launch(call, [word], { isEditable: false });
  });
}

/** Its other arguments are ports, URLs and the names of scripts. */
function readStartTest({ args, context }: ProgramCall): ShellCommand[] {
  return args.filter(word => word.value.includes(' ')).flatMap(word => parseWord(word, context));
}

function readNodemon(call: ProgramCall): ShellCommand[] {
  const exec = findOption(call.args, '-x', '--exec');
  if (!exec) return readProgram(call);
  if (exec.value.includes(' ')) return parseWord(exec, call.context);
  const passed = call.args.filter(word => word.start > exec.start);
  return launch(call, [exec, ...passed], { isEditable: false });
}

function readNode(call: ProgramCall): ShellCommand[] {
  const words = skipOptions(call.args, NODE_OPTIONS);
  const startsTool = words[0]?.value.includes('node_modules/');
  return startsTool ? launch(call, words, { start: call.context.start }) : readProgram(call);
}

/** The arguments of a package manager, as in `pnpm <options> <verb> <rest>`. */
interface ManagerCall extends ProgramCall {
  options: Word[];
  verb: string;
  rest: Word[];
  /** Where its options send it. */
  folder: string;
  /** None of its options could choose another package. */
  runsHere: boolean;
}

function readPackageManager(call: ProgramCall): ShellCommand[] {
  const { args, context } = call;
  const [first, ...rest] = skipOptions(args, MANAGER_OPTIONS);
  const verb = first?.value ?? '';
  const options = first ? args.slice(0, args.indexOf(first)) : args;
  const moved = findOption(verb === 'exec' ? options : args, ...FOLDER_OPTIONS)?.value;
  const folder = resolve(context.folder, moved ?? '');
  const runsHere = options.every(({ value }) => ['--bun', '-s', '--silent'].includes(value));
  const read = ['exec', 'dlx', 'x'].includes(verb) ? readExec : readScriptOrBin;
  return read({ ...call, options, verb, rest, folder, runsHere });
}

function readExec(call: ManagerCall): ShellCommand[] {
  return launch(call, skipOptions(call.rest, MANAGER_OPTIONS), {
    folder: call.folder,
    runsInMembers: hasFlag({ args: call.options }, ...MEMBER_OPTIONS),
    start: call.runsHere ? call.context.start : undefined,
  });
}

function readScriptOrBin(call: ManagerCall): ShellCommand[] {
  const { args, options, verb, rest, folder, context } = call;
  const [target, ...passed] =
    verb === 'run' ? skipOptions(rest, MANAGER_OPTIONS) : args.slice(options.length);
  const script = context.source.scripts.get(target?.value ?? '');
  // With the script `"with-env": "dotenv --"`, `pnpm with-env next build` runs its arguments.
  if (script?.endsWith(' --')) return launch(call, skipOptions(passed, []));
  if (target && script === undefined && findsBin(call, target.value))
    return launch(call, [target, ...passed], { start: context.start });
  return readProgram({ ...call, context: { ...context, folder } });
}

/** Whether the package manager takes `word` for a program that this package has installed. */
function findsBin({ name, verb, folder, runsHere, context }: ManagerCall, word: string): boolean {
  // Only Yarn and Bun also look for a program after `run`.
  if (name === 'npm' || (name === 'pnpm' && verb === 'run')) return false;
  return runsHere && folder === context.source.packageFolder && !isManagerCommand(name, word);
}

/** npm runs scripts with cmd.exe on Windows, where a backslash separates folders. The length stays the same. */
function withForwardSlashes(script: string): string {
  return script.replace(/\\+(?=[\w.@]| &|$)/g, marks => '/'.repeat(marks.length));
}

function isManagerCommand(manager: string, word: string): boolean {
  const isBuns = ['build', 'check'].includes(word) || /[./]/.test(word);
  return MANAGER_COMMANDS.has(word) || (manager === 'bun' && isBuns);
}

function programName(path: string): string {
  if (path === '$npm_execpath') return 'npm';
  if (path.startsWith('@')) return path.replace(/(?<=.)@.*/, '');
  const name = basename(path).replace(/@.*|\.(?:cmd|exe)$/, '');
  return path.includes('node_modules/') ? name.replace(/\.[cm]?js$/, '') : name;
}
