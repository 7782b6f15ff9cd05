import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { locate } from '../core/error.js';
import { decode } from '../expand/encoding.js';
import { findFiles } from '../expand/files.js';
import { withoutMacro } from '../expand/text.js';
import { replaceFiles } from '../expand/write.js';
import { readSource } from '../transform/source.js';
import { parseArguments } from './arguments.js';
import { UsageError } from './usage-error.js';

interface Result {
  name: string;
  output: Buffer;
  isChanged: boolean;
  calls: number;
  errors: string[];
  /** Remarks that do not stop the command. */
  notes: string[];
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals: paths } = parseArguments(args, { write: { type: 'boolean' } });
  const readsInput = paths.length === 0 || paths.join() === '-';
  if (readsInput && (values.write || process.stdin.isTTY)) {
    throw new UsageError(
      'Name the files or folders to expand, as in `fn-macro expand --write src`.',
    );
  }

  const results = readsInput
    ? [expandInput(await buffer(process.stdin))]
    : findFiles(paths).map(path => expand(path, path, readFileSync(path)));
  const errors = results.flatMap(result => result.errors);
  if (errors.length > 0) {
    console.error(`${errors.join('\n')}\n${count(errors.length, 'error')}. Nothing was written.`);
    process.exitCode = 1;
    return;
  }

  for (const note of results.flatMap(result => result.notes)) console.error(note);
  const changed = results.filter(result => result.isChanged);
  if (values.write) {
    replaceFiles(new Map(changed.map(({ name, output }) => [name, output])));
    const calls = changed.reduce((sum, result) => sum + result.calls, 0);
    console.log(
      `Expanded ${count(calls, 'call')} in ${count(changed.length, 'file')}, of ${results.length} read.`,
    );
  } else if (results.length === 1) {
    process.stdout.write(results[0]!.output);
  } else {
    for (const { name, output } of changed) console.log(`==> ${name} <==\n${decode(output).text}`);
  }
}

/** With no name to go by, the input is in whichever language it parses as. */
function expandInput(bytes: Buffer): Result {
  const isComponent = /^\s*<(?:script|template|!--)/.test(decode(bytes).text);
  const names = isComponent
    ? [bytes.includes('<template') ? '.vue' : '.svelte']
    : ['.tsx', '.ts', '.js'];
  const attempts = names.map(filename => expand('<stdin>', filename, bytes));
  return attempts.find(({ errors }) => errors.length === 0) ?? attempts[0]!;
}

function expand(name: string, filename: string, bytes: Buffer): Result {
  const { text, encode, problem } = decode(bytes);
  const say = (code: string, offset: number, message: string): string => {
    const { line, column } = locate(code, offset);
    return `${name}:${line}:${column + 1}: ${message}`;
  };

  const source = problem ? undefined : readSource(text, filename);
  const errors = (problem ? [problem] : (source?.problems ?? [])).map(({ start, message }) =>
    say(text, start, message),
  );
  if (!source || errors.length > 0)
    return { name, output: bytes, isChanged: false, calls: 0, errors, notes: [] };

  const code = withoutMacro(source);
  const notes = (readSource(code, filename)?.plan?.imports ?? []).map(({ path }) =>
    say(
      code,
      path.node.start,
      'A type still names fn.macro. Remove it before you uninstall the package.',
    ),
  );
  return {
    name,
    output: encode(code),
    isChanged: code !== text,
    calls: source.plan?.calls.length ?? 0,
    errors,
    notes,
  };
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
