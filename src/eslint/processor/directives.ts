// Finds unused disable comments. Each pass runs every rule, so ESLint's own answer depends on
// messages that we then drop. This uses only those that we keep, and copies ESLint's wording.
import type { Rule } from 'eslint';
import type { Comment } from 'oxc-parser';
import type { Span } from '../../core/syntax/ast.js';
import { SCRIPT, syntaxForExtension } from '../../transform/read/language.js';
import { parseComments } from '../../transform/read/parse.js';
import { compareLocations, withoutFixes, type LintedFile, type LintMessage } from './messages.js';

const DIRECTIVE =
  /^\s*eslint-(disable(?:-next-line|-line)?|enable)(?=\s|$)(.*?)(?:\s-{2,}\s.*)?$/ds;

const COMMENT = /\/\/([ \t]*eslint-.*)|\/\*(\s*eslint-[^]*?)\*\//g;

interface Directive extends Span {
  kind: string;
  line: number;
  column: number;
  /** The line that it applies to. A block comment such as `eslint-disable` has none. */
  target: number | undefined;
  /** A comment that names no rule has one entry, named ''. */
  rules: (Span & { name: string; isUsed: boolean })[];
}

export function isUnusedDirective({ ruleId, message }: LintMessage): boolean {
  return ruleId === null && message.startsWith('Unused eslint-disable directive');
}

/** `kept` includes suppressed messages. `written` and `expanded` are all the messages of each pass. */
export function findUnusedDirectives(
  expansion: LintedFile,
  kept: LintMessage[],
  written: LintMessage[],
  expanded: LintMessage[],
): LintMessage[] {
  const reported = [...written, ...expanded].filter(isUnusedDirective);
  const model = reported.at(-1);
  if (!model) return [];
  const { file, lines } = expansion;
  const lastLine = lines.expanded.locate(file.text.length).line;
  const ranEveryRule = reported.some(({ line }) => line > lastLine);

  const directives = readDirectives(expansion);
  for (const message of kept) if (message.suppressions) markUsed(message, directives);

  // ESLint reports an unknown rule as missing, not as unused.
  const isKnown = (name: string): boolean =>
    !written.some(({ message }) => message === `Definition for rule '${name}' was not found.`);

  return directives.flatMap(directive => {
    const { kind, line, column, rules } = directive;
    const hasRun = (name: string): boolean =>
      isKnown(name) &&
      (ranEveryRule ||
        reported.some(each => each.line === line && each.message.includes(name && `'${name}'`)));
    const unused = rules.filter(({ name, isUsed }) => kind !== 'enable' && !isUsed && hasRun(name));

    const report = (about: Directive['rules'], fix: Rule.Fix): LintMessage => {
      const names = about.filter(({ name }) => name !== '').map(({ name }) => `'${name}'`);
      const list = new Intl.ListFormat('en', { type: 'disjunction' }).format(names);
      const message = `Unused eslint-disable directive (no problems were reported${list && ` from ${list}`}).`;
      return { ...withoutFixes(model), message, line, column, ...(model.fix && { fix }) };
    };
    if (unused.length === rules.length)
      return [report(rules, { range: [directive.start, directive.end], text: ' ' })];
    return unused.map(rule => {
      const [before, after] = [rules[rules.indexOf(rule) - 1], rules[rules.indexOf(rule) + 1]];
      const range: Rule.Fix['range'] = before
        ? [before.end, rule.end]
        : [rule.start, after?.start ?? rule.end];
      return report([rule], { range, text: '' });
    });
  });
}

/** As in ESLint, a block comment wins over one for a line, and a later one over an earlier one. */
function markUsed(message: LintMessage, directives: Directive[]): void {
  const covers = ({ name }: { name: string }): boolean => name === '' || name === message.ruleId;
  const about = directives.filter(({ rules }) => rules.some(covers));
  const block = about.findLast(
    each => each.target === undefined && compareLocations(each, message) <= 0,
  );
  const used =
    block?.kind === 'disable' ? block : about.findLast(({ target }) => target === message.line);
  for (const rule of used?.rules ?? []) rule.isUsed ||= covers(rule);
}

/** None of our parsers reads a whole component, so there a pattern finds the comments. */
function readComments(source: string, filename: string): Comment[] {
  const extension = SCRIPT.exec(filename)?.[1];
  if (extension) return parseComments(source, syntaxForExtension(extension));
  return Array.from(source.matchAll(COMMENT), ({ 0: text, 1: line, 2: block, index }) => ({
    type: line ? 'Line' : 'Block',
    value: line ?? block ?? '',
    start: index,
    end: index + text.length,
  }));
}

function readDirectives({ file: { source, filename }, lines }: LintedFile): Directive[] {
  return readComments(source, filename).flatMap(({ type, value, start, end }) => {
    const found = DIRECTIVE.exec(value);
    if (!found) return [];
    const [, kind = '', list = ''] = found;
    const [from, to] = [lines.written.locate(start), lines.written.locate(end)];
    const target = { 'disable-line': from.line, 'disable-next-line': to.line + 1 }[kind];
    const isIgnored =
      target === undefined ? type === 'Line' : kind === 'disable-line' && to.line > from.line;
    if (isIgnored) return [];

    const listStart = start + '//'.length + (found.indices?.[2]?.[0] ?? 0);
    const rules = Array.from(list.matchAll(/[^\s,](?:[^,]*[^\s,])?/g), ({ 0: text, index }) => ({
      name: text.replace(/^(['"])(.*)\1$/, '$2'),
      start: listStart + index,
      end: listStart + index + text.length,
      isUsed: false,
    }));
    if (rules.length === 0) rules.push({ name: '', start, end, isUsed: false });
    return [{ kind, start, end, line: from.line, column: from.column + 1, target, rules }];
  });
}
