#!/usr/bin/env node
import module from 'node:module';
import { UsageError } from '../support/usage-error.js';
import { packageVersion } from '../support/version.js';

const HELP = `Usage: fn-macro <command> [options]

  init                      Set up the tools of the package in this folder, or say what is set up
    -y, --yes               Do not ask before writing
    --dry-run               Only show the changes

  run <command> [args...]   Run any tool on a copy of the workspace in which the calls are arrows

  check                     Type-check as tsc --noEmit does, with each call read as its arrow
    -p, --project <path>    The tsconfig file, or its folder
    -b, --build [paths...]  The same for several projects. References are followed either way
    -w, --watch             Check again after each change
    --pretty [true|false]   Show colours and source lines
    --emitDeclarationOnly   Write declaration files too
    --outDir <path>         Where they go. --declarationDir works too
    --skipLibCheck, ...     Other compiler options go to tsc

  expand [paths...]         Print files, or standard input, with arrows in place of the calls
    --write                 Take the macro out of the files and folders for good

  lsp --stdio               Run the language server for TypeScript 7

  -h, --help                Show this text
  -v, --version             Show the version
`;

/** Each command loads only when it is used. */
const COMMANDS = new Map<string, () => Promise<{ run(args: string[]): void | Promise<void> }>>([
  ['init', () => import('./init/command.js')],
  ['run', () => import('./run/command.js')],
  ['check', () => import('./check/command.js')],
  ['expand', () => import('./expand/command.js')],
  ['lsp', () => import('./lsp/command.js')],
]);

async function main(args: string[]): Promise<void> {
  const [name = '', ...rest] = args;
  // What follows the tool's name is the tool's own.
  const own = name === 'run' ? args.slice(0, 2) : args;
  if (own.includes('--help') || own.includes('-h')) {
    process.stdout.write(HELP);
  } else if (own.includes('--version') || own.includes('-v')) {
    console.log(packageVersion());
  } else {
    const command = COMMANDS.get(name);
    if (!command)
      throw new UsageError(`${name ? `Unknown command "${name}"` : 'Name a command'}.\n\n${HELP}`);
    await (await command()).run(rest);
  }
}

// From Node 22.8 on, this spares compiling our own code at each start.
(module as { enableCompileCache?(): void }).enableCompileCache?.();

// A reader such as `head` may stop early. `run` still has its tool's files to bring back.
process.stdout.on('error', () => process.argv[2] === 'run' || process.exit());

try {
  await main(process.argv.slice(2));
} catch (error) {
  // The system's own errors, such as a denied permission, name their path and cause.
  const isForUser = error instanceof UsageError || (error instanceof Error && 'syscall' in error);
  if (!isForUser) throw error;
  console.error(`fn-macro: ${error.message}`);
  // A watcher or a language server may already be holding the process open.
  process.exit(error instanceof UsageError ? error.exitCode : 2);
}
