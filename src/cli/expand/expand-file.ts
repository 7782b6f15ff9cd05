import { readFileSync, statSync } from 'node:fs';
import { formatMessageAt } from '../../core/error.js';
import { decode, LARGEST_TEXT } from '../../transform/read/encoding.js';
import {
  effectiveFilename,
  MENTIONS_PACKAGE,
  SUPPORTED_ID,
} from '../../transform/read/language.js';
import { describeUnsupportedImports, readPrograms } from '../../transform/read/pages.js';
import { readSource } from '../../transform/read/source.js';
import { applyEdits } from '../../transform/write/edit.js';
import { removeMacroEdits, type RemovalOptions } from '../../transform/write/file-edits.js';

export interface ExpandedFile {
  name: string;
  input: Buffer;
  /** Missing if the file does not change. */
  output?: Buffer;
  /** False for a file in no language that can be expanded. */
  isCode: boolean;
  calls: number;
  errors: string[];
  /** Messages that do not stop the command. */
  notes: string[];
}

export function expandPath(name: string, rename?: RemovalOptions['rename']): ExpandedFile {
  const isData = !SUPPORTED_ID.test(name) && statSync(name).size > LARGEST_TEXT;
  const input = isData ? Buffer.alloc(0) : readFileSync(name);
  const filename = effectiveFilename(name, input);
  if (filename) return expandCode(name, filename, input, rename);

  const text = decode(input).text.replaceAll('\0', '');
  // A notebook holds its code in JSON strings.
  const notes = describeUnsupportedImports(
    name,
    name.endsWith('.ipynb') ? text.replaceAll('\\"', '"') : text,
  );
  return { name, input: Buffer.alloc(0), isCode: false, calls: 0, errors: [], notes };
}

export function expandInput(input: Buffer): ExpandedFile {
  return expandCode('<stdin>', guessName(input), input);
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** With no name to go by, the input is in whichever language it parses as. */
function guessName(bytes: Buffer): string {
  const { text } = decode(bytes);
  const component = /^<template|<script[^>]*\ssetup/m.test(text) ? '.vue' : '.svelte';
  const names =
    /^\s*</.test(text) && text.includes('</script>') ? [component] : ['.tsx', '.ts', '.js'];
  const parses = (name: string): boolean => readSource(text, name)?.plan !== undefined;
  return names.find(parses) ?? names[0] ?? '.js';
}

/** `filename` tells the language, and `name` is for messages. */
function expandCode(
  name: string,
  filename: string,
  input: Buffer,
  rename?: RemovalOptions['rename'],
): ExpandedFile {
  const { text, encode, problem } = decode(input);
  const sources = readPrograms(text, filename);
  const onlyMentions =
    MENTIONS_PACKAGE.test(text) &&
    sources.every(({ plan, problems }) => plan?.imports.length === 0 && problems.length === 0);
  const problems = problem && !onlyMentions ? [problem] : sources.flatMap(each => each.problems);
  const errors = problems.map(({ start, message }) => formatMessageAt(name, text, start, message));
  if (problem || errors.length > 0)
    return { name, input, isCode: true, calls: 0, errors, notes: [] };

  const code = applyEdits(text, removeMacroEdits(sources, { keepLines: false, rename }));
  const notes = Array.from(code.matchAll(new RegExp(MENTIONS_PACKAGE, 'g')), ({ index }) =>
    formatMessageAt(
      name,
      code,
      index,
      'This still names fn.macro. Look at it before you uninstall the package.',
    ),
  );
  const calls = sources.reduce((sum, { plan }) => sum + (plan?.calls.length ?? 0), 0);
  const output = code === text ? undefined : encode(code);
  return { name, input, output, isCode: true, calls, errors, notes };
}

/** Prints the errors and sets the exit code. Tells whether there were any. */
export function reportErrors(errors: string[]): boolean {
  if (errors.length === 0) return false;
  console.error(`${errors.join('\n')}\n${count(errors.length, 'error')}. Nothing was written.`);
  process.exitCode = 1;
  return true;
}
