import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../../support/usage-error.js';
import { check, type Outcome } from '../../typescript/check/check.js';
import { ERROR, type Options } from '../../typescript/check/compiler.js';
import { countErrors, formatDiagnostics, summary } from '../../typescript/check/format.js';
import { nearestConfigFile } from '../../typescript/check/projects.js';
import { runOnChanges } from '../../typescript/check/watch.js';
import { OWN_CODE } from '../../virtual/diagnostics.js';
import { parseArguments } from '../arguments.js';

const FLAGS = {
  project: { type: 'string', short: 'p' },
  build: { type: 'boolean', short: 'b' },
  watch: { type: 'boolean', short: 'w' },
  pretty: { type: 'string' },
  noEmit: { type: 'boolean' },
  emitDeclarationOnly: { type: 'boolean' },
  declaration: { type: 'boolean', short: 'd' },
  outDir: { type: 'string' },
  declarationDir: { type: 'string' },
} as const;

export async function run(args: string[]): Promise<void> {
  // As in tsc, `--pretty` may or may not have a value.
  const spelledOut = args.map((arg, index) =>
    arg === '--pretty' && !/^(true|false)$/.test(args[index + 1] ?? '') ? '--pretty=true' : arg,
  );
  const { values, positionals } = parseArguments(
    spelledOut,
    FLAGS,
    'Set compiler options in tsconfig.json. ',
  );
  if (positionals.length > 0 && !values.build) {
    throw new UsageError(
      `check takes projects, not files such as "${positionals[0]}". Use -p <tsconfig>.`,
    );
  }

  const paths = values.project === undefined ? positionals : [values.project, ...positionals];
  const configFiles = paths.length > 0 ? paths.map(configFileAt) : [defaultConfigFile()];
  const emit = emitOptions(values);
  const pretty = values.pretty
    ? values.pretty === 'true'
    : process.stdout.isTTY && !process.env.NO_COLOR;

  if (values.watch) return watch(configFiles, emit, pretty);
  const outcome = await check(configFiles, emit);
  const { diagnostics } = outcome;
  const hasFailed = countErrors(diagnostics) > 0;
  const ending = hasFailed && pretty ? `${summary(diagnostics)}\n` : '';
  process.exitCode = hasFailed ? 1 : 0;
  // Node would wait for the compiler's process to free its memory.
  process.stdout.write(formatDiagnostics(outcome, pretty) + ending, () => process.exit());
}

function emitOptions({
  noEmit,
  emitDeclarationOnly,
  declaration,
  outDir,
  declarationDir,
}: Options): Options | undefined {
  if (!emitDeclarationOnly) {
    if (!declaration && outDir === undefined && declarationDir === undefined) return undefined;
    throw new UsageError(
      'check never emits JavaScript. To write declarations, add --emitDeclarationOnly.',
    );
  }
  if (noEmit)
    throw new UsageError('--noEmit and --emitDeclarationOnly contradict each other. Drop one.');
  const folder = declarationDir ?? outDir;
  return folder === undefined ? {} : { declarationDir: resolve(folder) };
}

function watch(configFiles: string[], emit: Options | undefined, pretty: boolean): Promise<void> {
  // Editors' problem matchers know tsc's wording of these lines.
  const say = (text: string): void => console.log(`${new Date().toLocaleTimeString()} - ${text}\n`);
  let isFirst = true;

  async function checkAgain(): Promise<Outcome> {
    say(
      isFirst
        ? 'Starting compilation in watch mode...'
        : 'File change detected. Starting incremental compilation...',
    );
    try {
      return await check(configFiles, emit);
    } catch (error) {
      if (isFirst || !(error instanceof UsageError)) throw error;
      const failure = {
        file: undefined,
        start: 0,
        end: 0,
        code: OWN_CODE,
        category: ERROR,
        related: [],
      };
      return {
        diagnostics: [{ ...failure, message: error.message }],
        inputs: [],
        unwritten: new Map(),
      };
    } finally {
      isFirst = false;
    }
  }

  return runOnChanges(configFiles, checkAgain, outcome => {
    process.stdout.write(formatDiagnostics(outcome, pretty));
    say(`${summary(outcome.diagnostics)} Watching for file changes.`);
  });
}

function configFileAt(path: string): string {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  return resolve(path, isFolder ? 'tsconfig.json' : '');
}

function defaultConfigFile(): string {
  const nearest = nearestConfigFile(resolve());
  if (nearest) return nearest;
  throw new UsageError(
    'There is no tsconfig.json here or above. Name a project with -p <tsconfig>.',
  );
}
