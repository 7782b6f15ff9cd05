#!/usr/bin/env node
import module from 'node:module';
import { SESSION_VARIABLE } from '../in-place/session.js';
import { isSystemError } from '../support/errors.js';
import { switchPatchesOff } from '../support/patch-fs.js';
import { enterRealFolder } from '../support/paths.js';
import { UsageError } from '../support/usage-error.js';
import { packageVersion } from '../support/package-version.js';

interface Command {
  usage: string;
  summary: string;
  /** The rest of its `--help`. */
  help: string;
  /** Each command loads only when it is used. */
  load(args: string[]): Promise<{ run(args: string[]): void | Promise<void> }>;
}

const CONFIRM_OPTIONS = `Options:
  -y, --yes                Do not ask before writing
  --dry-run                Only show the changes`;

const COMMANDS: Record<string, Command> = {
  init: {
    usage: '[options]',
    summary: 'Set up the tools of this package or workspace',
    help: `Run it in the folder that has your package.json. It shows a diff, asks, and writes all of
its changes or none. Then it lists what is left to do by hand.

${CONFIRM_OPTIONS}`,
    load: () => import('./init/command.js'),
  },
  remove: {
    usage: '[options]',
    summary: 'Turn every call into its arrow, and take the set-up out',
    help: `Run it in the folder that has your package.json. It shows a diff, asks, and writes all of
its changes or none. Then it lists what it could not undo, and the command to uninstall.

${CONFIRM_OPTIONS}`,
    load: () => import('./remove/command.js'),
  },
  run: {
    usage: '[--in-place] <command> [args...]',
    summary: 'Run a tool that takes no plugin, and give it arrows in place of the calls',
    help: `A checker or compiler runs on a copy of your workspace, as in \`fn-macro run tsc -b\`.
Everything after the command's name goes to that command.

Options:
  --in-place               Run a Node tool in your own folder. Use it for a tool that
                           serves or starts your code, as in \`nest start\``,
    load: ([first]) =>
      first === '--in-place' ? import('./run/in-place.js') : import('./run/command.js'),
  },
  check: {
    usage: '[options]',
    summary: 'Type-check as tsc --noEmit does, with each call read as its arrow',
    help: `Options:
  -p, --project <path>     The tsconfig file, or its folder
  -b, --build [paths...]   The same for several projects. References are followed either way
  -w, --watch              Check again after each change
  --pretty [true|false]    Show colours and source lines
  --emitDeclarationOnly    Write declaration files too
  --outDir <path>          Where they go. --declarationDir works too
  --skipLibCheck, ...      Other compiler options go to tsc`,
    load: () => import('./check/command.js'),
  },
  expand: {
    usage: '[options] [paths...]',
    summary: 'Print files, or standard input, with arrows in place of the calls',
    help: `Options:
  --write                  Rewrite the files and folders in place`,
    load: () => import('./expand/command.js'),
  },
  lsp: {
    usage: '--stdio',
    summary: 'Run the language server for TypeScript 7',
    help: `Options:
  --stdio                  Talk to the editor over standard input and output. Required`,
    load: () => import('./lsp/command.js'),
  },
};

const HELP = `Usage: fn-macro <command> [options]

Commands:
${Object.entries(COMMANDS)
  .map(([name, { summary }]) => `  ${name.padEnd(8)} ${summary}`)
  .join('\n')}

Options:
  -h, --help      Show this text. After a command, show that command's options
  -v, --version   Show the version`;

async function main(args: string[]): Promise<void> {
  const [name = '', ...rest] = args;
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  // What follows the tool's name is the tool's own.
  const own = name === 'run' ? args.slice(0, rest[0] === '--in-place' ? 3 : 2) : args;
  if (own.includes('--help') || own.includes('-h')) {
    console.log(
      command
        ? `Usage: fn-macro ${name} ${command.usage}\n\n${command.summary}.\n\n${command.help}`
        : HELP,
    );
  } else if (own.includes('--version') || own.includes('-v')) {
    console.log(packageVersion());
  } else if (command) {
    // A tool that runs in place keeps its spelling: cmd.exe cannot work in a mapped drive's real path.
    if (rest[0] !== '--in-place') enterRealFolder();
    await (await command.load(rest)).run(rest);
  } else {
    throw new UsageError(`${name ? `Unknown command "${name}"` : 'Name a command'}.\n\n${HELP}`);
  }
}

// Below `run --in-place`, our commands still work on the user's own text, and so do their children.
switchPatchesOff();
if (process.argv[3] !== '--in-place') delete process.env[SESSION_VARIABLE];

// From Node 22.8 on, this caches our compiled code between runs.
(module as { enableCompileCache?(): void }).enableCompileCache?.();

// A reader such as `head` may stop early. `run` still has its tool's files to bring back.
process.stdout.on('error', () => process.argv[2] === 'run' || process.exit());

try {
  await main(process.argv.slice(2));
} catch (error) {
  // The system's own errors, such as a denied permission, name their path and cause.
  const isForUser = error instanceof UsageError || isSystemError(error);
  if (!isForUser) throw error;
  console.error(`fn-macro: ${error.message}`);
  // A watcher or a language server may already be holding the process open.
  process.exit(error instanceof UsageError ? error.exitCode : 2);
}
