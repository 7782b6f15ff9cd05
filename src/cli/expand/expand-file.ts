import { locate } from '../../core/syntax/lines.js';
import { MENTIONS_PACKAGE, SUPPORTED_ID } from '../../transform/read/language.js';
import { readMarkup } from '../../transform/read/markup/markup.js';
import { readSource, type Source } from '../../transform/read/source.js';
import { applyEdits } from '../../transform/write/edit.js';
import { decode } from './encoding.js';
import { editsToLeave } from './leaving-edits.js';

export interface Expansion {
  name: string;
  output: Buffer;
  isChanged: boolean;
  calls: number;
  errors: string[];
  /** Remarks that do not stop the command. */
  notes: string[];
}

const PAGE = /\.html?$/;
/** The group holds the runtimes that take TypeScript. */
const HASHBANG = /^#!.*?\b(?:(tsx|ts-node|bun|deno)|node|zx)\b/;

/** The name that tells a file's language, if it is one that can be expanded. */
export function nameToReadBy(path: string, bytes: Buffer): string | undefined {
  if (SUPPORTED_ID.test(path) || PAGE.test(path)) return path;
  const hashbang = HASHBANG.exec(bytes.toString('latin1', 0, 200));
  return hashbang ? (hashbang[1] ? '.ts' : '.js') : undefined;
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
  const sources = sourcesIn(text, readBy);
  const onlyMentions =
    MENTIONS_PACKAGE.test(text) &&
    sources.every(({ plan, problems }) => plan?.imports.length === 0 && problems.length === 0);
  const problems = problem && !onlyMentions ? [problem] : sources.flatMap(each => each.problems);
  const errors = problems.map(({ start, message }) => remark(name, text, start, message));
  if (problem || errors.length > 0)
    return { name, output: bytes, isChanged: false, calls: 0, errors, notes: [] };

  const code = applyEdits(text, sources.flatMap(editsToLeave));
  const notes = Array.from(code.matchAll(new RegExp(MENTIONS_PACKAGE, 'g')), ({ index }) =>
    remark(
      name,
      code,
      index,
      'This still names fn.macro. Look at it before you uninstall the package.',
    ),
  );
  const calls = sources.reduce((sum, { plan }) => sum + (plan?.calls.length ?? 0), 0);
  return { name, output: encode(code), isChanged: code !== text, calls, errors, notes };
}

/** Each script of a page is a program of its own. They are read at their offsets in the page. */
function sourcesIn(text: string, readBy: string): Source[] {
  if (!PAGE.test(readBy)) return [readSource(text, readBy) ?? []].flat();
  if (!MENTIONS_PACKAGE.test(text)) return [];
  return readMarkup(text, 'html')
    .scripts.filter(({ tag }) => tag.attributes.get('type')?.text === 'module')
    .flatMap(script => readSource(' '.repeat(script.start) + script.text, '.mjs') ?? [])
    .map(source => ({ ...source, code: text }));
}

export function remark(name: string, text: string, offset: number, message: string): string {
  const { line, column } = locate(text, offset);
  return `${name}:${line}:${column + 1}: ${message}`;
}
