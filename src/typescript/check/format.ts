// tsc's two formats. Its own formatters differ by version, and would show the virtual text.
import { relative } from 'node:path';
import { linesOf, locate } from '../../core/syntax/lines.js';
import { withSlashes } from '../../support/slashes.js';
import { readAsTypeScriptDoes } from '../read-file.js';
import type { Outcome } from './check.js';
import { ERROR, type Diagnostic } from './compiler.js';

const CATEGORIES = ['warning', 'error', 'suggestion', 'message'];
const [GREY, RED, YELLOW, CYAN, INVERSE] = [90, 91, 93, 96, 7];
const MOST_FRAME_LINES = 4;

const paint = (style: number, text: string | number): string => `\x1b[${style}m${text}\x1b[0m`;

export function formatDiagnostics({ diagnostics, unwritten }: Outcome, pretty: boolean): string {
  const texts = new Map(unwritten);
  const textOf = (file: string): string => {
    if (!texts.has(file)) texts.set(file, readAsTypeScriptDoes(file) ?? '');
    return texts.get(file)!;
  };
  return diagnostics
    .map(each => (pretty ? formatPretty(each, textOf) : formatPlain(each, textOf)))
    .join('');
}

export function countErrors(diagnostics: Diagnostic[]): number {
  return diagnostics.filter(({ category }) => category === ERROR).length;
}

export function summary(diagnostics: Diagnostic[]): string {
  const count = countErrors(diagnostics);
  return `Found ${count} ${count === 1 ? 'error' : 'errors'}.`;
}

type TextOf = (file: string) => string;

function placeOf(file: string, start: number, textOf: TextOf): [string, number, number] {
  const { line, column } = locate(textOf(file), start);
  return [withSlashes(relative('.', file)), line, column + 1];
}

function formatPlain({ file, start, category, code, message }: Diagnostic, textOf: TextOf): string {
  const what = `${CATEGORIES[category]} TS${code}: ${message}\n`;
  if (file === undefined) return what;
  const [path, line, column] = placeOf(file, start, textOf);
  return `${path}(${line},${column}): ${what}`;
}

function formatPretty(diagnostic: Diagnostic, textOf: TextOf): string {
  const { file, category, code, message, related } = diagnostic;
  const colour = category === ERROR ? RED : YELLOW;
  const what = `${paint(colour, CATEGORIES[category]!)}${paint(GREY, ` TS${code}: `)}${message}\n`;
  if (file === undefined) return `${what}\n`;

  const where = ({ file, start }: Diagnostic): string => {
    const [path, line, column] = placeOf(file!, start, textOf);
    return `${paint(CYAN, path)}:${paint(YELLOW, line)}:${paint(YELLOW, column)}`;
  };
  const notes = related
    .filter(each => each.file !== undefined)
    .map(each => `  ${where(each)}\n${frame(each, '    ', CYAN, textOf)}    ${each.message}\n`);
  return `${where(diagnostic)} - ${what}\n${frame(diagnostic, '', colour, textOf)}\n${notes.join('')}${notes.length > 0 ? '\n' : ''}`;
}

function frame(
  { file, start, end }: Diagnostic,
  indent: string,
  colour: number,
  textOf: TextOf,
): string {
  const text = textOf(file!);
  const [from, to] = [locate(text, start), locate(text, end)];
  const digits = String(to.line).length;
  const gutter = (label: string | number): string =>
    `${indent}${paint(INVERSE, String(label).padStart(digits))} `;

  const lines = linesOf(text).slice(
    from.line - 1,
    Math.min(to.line, from.line - 1 + MOST_FRAME_LINES),
  );
  return lines
    .map((content, index) => {
      const line = from.line + index;
      const shown = content.trimEnd().replaceAll('\t', ' ');
      const left = line === from.line ? from.column : 0;
      const squiggle = '~'.repeat(
        Math.max(0, (line === to.line ? to.column : shown.length) - left),
      );
      return `${gutter(line)}${shown}\n${gutter('')}${paint(colour, ' '.repeat(left) + squiggle)}\n`;
    })
    .join('');
}
