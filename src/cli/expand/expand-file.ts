import { describePlace } from '../../core/error.js';
import { decode } from '../../transform/read/encoding.js';
import { MENTIONS_PACKAGE } from '../../transform/read/language.js';
import { readPrograms } from '../../transform/read/pages.js';
import { readSource } from '../../transform/read/source.js';
import { applyEdits } from '../../transform/write/edit.js';
import { editsToLeave } from '../../transform/write/leaving-edits.js';

export interface Expansion {
  name: string;
  output: Buffer;
  isChanged: boolean;
  calls: number;
  errors: string[];
  /** Remarks that do not stop the command. */
  notes: string[];
}

/** With no name to go by, the input is in whichever language it parses as. */
export function guessName(bytes: Buffer): string {
  const { text } = decode(bytes);
  const component = /^<template|<script[^>]*\ssetup/m.test(text) ? '.vue' : '.svelte';
  const names =
    /^\s*</.test(text) && text.includes('</script>') ? [component] : ['.tsx', '.ts', '.js'];
  const parses = (name: string): boolean => readSource(text, name)?.plan !== undefined;
  return names.find(parses) ?? names[0]!;
}

export function expandFile(name: string, readBy: string, bytes: Buffer): Expansion {
  const { text, encode, problem } = decode(bytes);
  const sources = readPrograms(text, readBy);
  const onlyMentions =
    MENTIONS_PACKAGE.test(text) &&
    sources.every(({ plan, problems }) => plan?.imports.length === 0 && problems.length === 0);
  const problems = problem && !onlyMentions ? [problem] : sources.flatMap(each => each.problems);
  const errors = problems.map(({ start, message }) => describePlace(name, text, start, message));
  if (problem || errors.length > 0)
    return { name, output: bytes, isChanged: false, calls: 0, errors, notes: [] };

  const code = applyEdits(text, editsToLeave(sources, { keepLines: false }));
  const notes = Array.from(code.matchAll(new RegExp(MENTIONS_PACKAGE, 'g')), ({ index }) =>
    describePlace(
      name,
      code,
      index,
      'This still names fn.macro. Look at it before you uninstall the package.',
    ),
  );
  const calls = sources.reduce((sum, { plan }) => sum + (plan?.calls.length ?? 0), 0);
  return { name, output: encode(code), isChanged: code !== text, calls, errors, notes };
}
