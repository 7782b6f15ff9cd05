import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { locate } from '../../core/syntax/lines.js';
import { UsageError } from '../../support/usage-error.js';
import { MENTIONS_PACKAGE } from '../../transform/read/language.js';
import { readSource } from '../../transform/read/source.js';
import { parseArguments } from '../arguments.js';
import { decode } from './encoding.js';
import { findFiles } from './find-files.js';
import { replaceFiles } from './replace-files.js';
import { withoutMacro } from './without-macro.js';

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
  } else if (readsInput || (paths.length === 1 && results[0]?.name === paths[0])) {
    process.stdout.write(results[0]!.output);
  } else {
    for (const { name, output } of changed) console.log(`==> ${name} <==\n${decode(output).text}`);
  }
}

/** With no name to go by, the input is in whichever language it parses as. */
function expandInput(bytes: Buffer): Result {
  const { text } = decode(bytes);
  const component = /^<template|<script[^>]*\ssetup/m.test(text) ? '.vue' : '.svelte';
  const names =
    /^\s*</.test(text) && text.includes('</script>') ? [component] : ['.tsx', '.ts', '.js'];
  const parses = (name: string): boolean =>
    !readSource(text, name)?.problems.some(({ code }) => code === 'syntax-error');
  return expand('<stdin>', names.find(parses) ?? names[0]!, bytes);
}

function expand(name: string, filename: string, bytes: Buffer): Result {
  const { text, encode, problem } = decode(bytes);
  const say = (code: string, offset: number, message: string): string => {
    const { line, column } = locate(code, offset);
    return `${name}:${line}:${column + 1}: ${message}`;
  };

  const source = readSource(text, filename);
  const onlyMentions = source?.plan?.imports.length === 0 && source.problems.length === 0;
  const problems = problem && !onlyMentions ? [problem] : (source?.problems ?? []);
  const errors = problems.map(({ start, message }) => say(text, start, message));
  if (problem || !source || errors.length > 0)
    return { name, output: bytes, isChanged: false, calls: 0, errors, notes: [] };

  const code = withoutMacro(source);
  const notes = Array.from(code.matchAll(new RegExp(MENTIONS_PACKAGE, 'g')), ({ index }) =>
    say(code, index, 'This still names fn.macro. Look at it before you uninstall the package.'),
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
