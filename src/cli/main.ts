#!/usr/bin/env node
import { createRequire } from 'node:module';
import { UsageError } from './usage-error.js';

const HELP = `Usage: fn-macro <command> [options]

  check                     Type-check as tsc --noEmit does, with each call read as its arrow
    -p, --project <path>    The tsconfig file, or its folder
    -b, --build [paths...]  The same for several projects. References are followed either way
    -w, --watch             Check again after each change
    --pretty [true|false]   Show colours and source lines
    --emitDeclarationOnly   Write declaration files too
    --outDir <path>         Where they go. --declarationDir works too

  lsp --stdio               Run the language server for TypeScript 7

  -h, --help                Show this text
  -v, --version             Show the version
`;

/** Each command loads only when it is used. */
const COMMANDS = new Map<string, () => Promise<{ run(args: string[]): void | Promise<void> }>>([
  ['check', () => import('./check.js')],
  ['lsp', () => import('./lsp.js')],
]);

async function main(args: string[]): Promise<void> {
  const [name = '', ...rest] = args;
  if (args.includes('--help') || args.includes('-h')) {
    process.stdout.write(HELP);
  } else if (args.includes('--version') || args.includes('-v')) {
    console.log(
      (createRequire(import.meta.url)('../../package.json') as { version: string }).version,
    );
  } else {
    const command = COMMANDS.get(name);
    if (!command)
      throw new UsageError(`${name ? `Unknown command "${name}"` : 'Name a command'}.\n\n${HELP}`);
    await (await command()).run(rest);
  }
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(`fn-macro: ${error.message}`);
  // A watcher or a language server may already be holding the process open.
  process.exit(2);
}
