import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../../support/usage-error.js';
import { isScript } from '../../transform/read/language.js';
import { configFileAt, nearestConfigFile } from '../../typescript/projects.js';
import { parseArguments } from '../arguments.js';

export interface CheckOptions {
  configFiles: string[];
  watch: boolean;
  pretty: boolean;
  /** Neither --noEmit nor --emitDeclarationOnly says what is wanted. */
  mayExpectOutput: boolean;
  /** Set if declarations are to be written. By default they go where each project says. */
  declarations: { folder: string | undefined } | undefined;
  /** Flags that are tsc's own to read. */
  compilerFlags: string[];
}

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
  // These belong to `tsc -b`. Every check is forced.
  force: { type: 'boolean', short: 'f' },
  verbose: { type: 'boolean' },
} as const;

/** These only make sense with JavaScript output, so they are refused and not passed on. */
const FOR_OUTPUT = /^(?:sourceMap|inlineSourceMap|inlineSources|outFile|clean|dry|init)$/i;

export function readFlags(args: string[]): CheckOptions {
  const { own, compilerFlags } = splitFlags(args);
  const { values, positionals } = parseArguments(own, FLAGS, 'To emit, use `fn-macro run tsc`. ');
  if (positionals.length > 0 && !values.build)
    throw new UsageError(
      `check takes projects, not files such as "${positionals[0]}". Use -p <tsconfig>.`,
    );

  const {
    project,
    noEmit,
    emitDeclarationOnly,
    declaration,
    outDir,
    declarationDir = outDir,
  } = values;
  if (!emitDeclarationOnly && (declaration || declarationDir !== undefined)) {
    throw new UsageError(
      'check never emits JavaScript: `fn-macro run tsc` does. To write only declarations, add --emitDeclarationOnly.',
    );
  }
  if (noEmit && emitDeclarationOnly)
    throw new UsageError('--noEmit and --emitDeclarationOnly contradict each other. Drop one.');

  const paths = project === undefined ? positionals : [project, ...positionals];
  return {
    configFiles: paths.length > 0 ? paths.map(configFileAt) : [defaultConfigFile()],
    watch: values.watch === true,
    pretty: values.pretty
      ? values.pretty === 'true'
      : process.stdout.isTTY === true && !process.env.NO_COLOR,
    mayExpectOutput: !noEmit && !emitDeclarationOnly,
    declarations: emitDeclarationOnly
      ? { folder: declarationDir && resolve(declarationDir) }
      : undefined,
    compilerFlags,
  };
}

function splitFlags(args: string[]): { own: string[]; compilerFlags: string[] } {
  const own: string[] = [];
  const compilerFlags: string[] = [];
  const isBuild = args.some(arg => /^(?:--build|-\w*b\w*)$/.test(arg));
  const isValue = (next = '-'): boolean =>
    !next.startsWith('-') && !isScript(next) && !(isBuild && existsSync(configFileAt(next)));

  for (let index = 0; index < args.length; index++) {
    const arg = args[index] ?? '';
    const [, name, value] = /^--(\w+)(?:=(.*))?$/s.exec(arg) ?? [];
    const next = args[index + 1];
    // As in tsc, `--pretty` may or may not have a value.
    if (arg === '--pretty' && next !== 'true' && next !== 'false') own.push('--pretty=true');
    else if (name === undefined || name in FLAGS || FOR_OUTPUT.test(name)) own.push(arg);
    else if (value !== undefined) compilerFlags.push(`--${name}`, value);
    else if (isValue(next)) compilerFlags.push(...args.slice(index, ++index + 1));
    else compilerFlags.push(arg);
  }
  return { own, compilerFlags };
}

function defaultConfigFile(): string {
  const nearest = nearestConfigFile(resolve());
  if (nearest) return nearest;
  throw new UsageError(
    'There is no tsconfig.json here or above. Name a project with -p <tsconfig>.',
  );
}
