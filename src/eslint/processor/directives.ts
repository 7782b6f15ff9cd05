// Each pass runs every rule, so ESLint takes a disable comment for used, or unused, by reports that
// are then dropped. Here it is judged by those that count, and reported in ESLint's words.
import type { Comment } from 'oxc-parser';
import { SCRIPT, syntaxOf } from '../../transform/read/language.js';
import { commentsIn } from '../../transform/read/parse.js';
import type { Span } from '../../virtual/virtual-file.js';
import type { Fix } from '../eslint-api.js';
import { byPlace, withoutEdits, type Message } from './message.js';
import type { Expansion } from './placing.js';

const DIRECTIVE =
  /^\s*eslint-(disable(?:-next-line|-line)?|enable)(?=\s|$)(.*?)(?:\s-{2,}\s.*)?$/ds;

const COMMENT = /\/\/([ \t]*eslint-.*)|\/\*(\s*eslint-[^]*?)\*\//g;

interface Directive extends Span {
  kind: string;
  line: number;
  column: number;
  /** The one line that it applies to, if it is no block. */
  target: number | undefined;
  /** A bare comment has one, named ''. */
  rules: (Span & { name: string; isUsed: boolean })[];
}

export function isUnusedDirective({ ruleId, message }: Message): boolean {
  return ruleId === null && message.startsWith('Unused eslint-disable directive');
}

/** `counted` has the suppressed reports too. `written` and `expanded` are all that each pass gave. */
export function unusedDirectives(
  expansion: Expansion,
  counted: Message[],
  written: Message[],
  expanded: Message[],
): Message[] {
  const said = [...written, ...expanded].filter(isUnusedDirective);
  const model = said.at(-1);
  if (!model) return [];
  const { file, lines } = expansion;
  const ranEveryRule = said.some(({ line }) => line > lines.expanded.locate(file.text.length).line);

  const directives = readDirectives(expansion);
  for (const message of counted) if (message.suppressions) markUsed(message, directives);

  // ESLint reports a rule that it does not know, and leaves its name alone.
  const isKnown = (name: string): boolean =>
    !written.some(({ message }) => message === `Definition for rule '${name}' was not found.`);

  return directives.flatMap(directive => {
    const { kind, line, column, rules } = directive;
    const hasRun = (name: string): boolean =>
      isKnown(name) &&
      (ranEveryRule ||
        said.some(each => each.line === line && each.message.includes(name && `'${name}'`)));
    const unused = rules.filter(({ name, isUsed }) => kind !== 'enable' && !isUsed && hasRun(name));

    const report = (about: Directive['rules'], fix: Fix): Message => {
      const names = about.filter(({ name }) => name !== '').map(({ name }) => `'${name}'`);
      const list = new Intl.ListFormat('en', { type: 'disjunction' }).format(names);
      const message = `Unused eslint-disable directive (no problems were reported${list && ` from ${list}`}).`;
      return { ...withoutEdits(model), message, line, column, ...(model.fix && { fix }) };
    };
    if (unused.length === rules.length)
      return [report(rules, { range: [directive.start, directive.end], text: ' ' })];
    return unused.map(rule => {
      const [before, after] = [rules[rules.indexOf(rule) - 1], rules[rules.indexOf(rule) + 1]];
      const range: Fix['range'] = before ? [before.end, rule.end] : [rule.start, after!.start];
      return report([rule], { range, text: '' });
    });
  });
}

/** As in ESLint, a block comes before a comment for one line, and a later comment before an earlier. */
function markUsed(message: Message, directives: Directive[]): void {
  const covers = ({ name }: { name: string }): boolean => name === '' || name === message.ruleId;
  const about = directives.filter(({ rules }) => rules.some(covers));
  const block = about.findLast(each => each.target === undefined && byPlace(each, message) <= 0);
  const used =
    block?.kind === 'disable' ? block : about.findLast(({ target }) => target === message.line);
  for (const rule of used?.rules ?? []) rule.isUsed ||= covers(rule);
}

/** No one parser reads a whole component, so there a comment is known by its look. */
function readComments(source: string, filename: string): Comment[] {
  const extension = SCRIPT.exec(filename)?.[1];
  if (extension) return commentsIn(source, syntaxOf(extension));
  return Array.from(source.matchAll(COMMENT), ({ 0: text, 1: line, 2: block, index }) => ({
    type: line ? 'Line' : 'Block',
    value: line ?? block ?? '',
    start: index,
    end: index + text.length,
  }));
}

function readDirectives({ file: { source, filename }, lines }: Expansion): Directive[] {
  return readComments(source, filename).flatMap(({ type, value, start, end }) => {
    const found = DIRECTIVE.exec(value);
    if (!found) return [];
    const [, kind = '', list = ''] = found;
    const [from, to] = [lines.written.locate(start), lines.written.locate(end)];
    const target = { 'disable-line': from.line, 'disable-next-line': to.line + 1 }[kind];
    const isIgnored =
      target === undefined ? type === 'Line' : kind === 'disable-line' && to.line > from.line;
    if (isIgnored) return [];

    const listStart = start + '//'.length + found.indices![2]![0];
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
