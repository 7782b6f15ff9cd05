// Adds values to a config file in the file's own style, and takes them out again.
// `removeItem` is the inverse of `addItem`, so that `remove` restores the bytes from before `init`.
import { basename } from 'node:path';
import type { Node } from 'oxc-parser';
import { blankNonCode } from '../../transform/read/tokens.js';
import { applyEdits, removeWithLine, type Edit } from '../../transform/write/edit.js';
import { Uncertain, listItems, stringValue, type ConfigFile } from './read.js';

/** An expression that is written as it is. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A method that takes `config`, runs one statement, and returns `config`. */
export class ConfigHook extends Code {}

export type Value = string | boolean | Code | Value[] | { [key: string]: Value };

/** Prettier's default. */
const LINE_WIDTH = 80;

/** Adds to the list at `path`, and creates what is missing on the way. */
export function addToList(
  config: ConfigFile,
  path: string[],
  item: Value,
  from = config.root,
): string {
  const { found, missing } = config.descend(path, from);
  if (missing.length > 0) return addProperty(config, found, missing, [item]);
  if (found.type !== 'ArrayExpression')
    throw new Uncertain(`\`${path.at(-1)}\` is not a plain list`);
  return addItem(config, found, indent => print(item, config, indent));
}

/** Sets what the file does not set yet. */
export function setValue(config: ConfigFile, path: string[], value: Value): string {
  const { found, missing } = config.descend(path);
  if (missing.length === 0) throw new Uncertain(`it already sets \`${path.at(-1)}\``);
  return addProperty(config, found, missing, value);
}

export function replaceText(
  { text }: ConfigFile,
  { start, end }: Node,
  replacement: string,
): string {
  return applyEdits(text, [{ start, end, text: replacement }]);
}

export function replaceValue(config: ConfigFile, node: Node, value: Value): string {
  // Only a value whose property has its own line is broken to fit.
  const { start } = config.parents.get(node) ?? node;
  const column = startsLine(config.text, start) ? node.start - lineStart(config.text, start) : 0;
  return replaceText(config, node, print(value, config, indentAt(config.text, node.start), column));
}

/** Runs `statement` on the bundler's config in the function at `key`, which it creates if need be. */
export function addToHook(config: ConfigFile, key: string, statement: string): string {
  const hook = config.find('Property').find(property => config.source(property.key) === key)?.value;
  if (!hook) return setValue(config, [key], new ConfigHook(statement));
  const isPlain = hook.type === 'FunctionExpression' || hook.type === 'ArrowFunctionExpression';
  const [parameter] = isPlain ? hook.params : [];
  const [first] = isPlain && hook.body?.type === 'BlockStatement' ? hook.body.body : [];
  if (parameter?.type !== 'Identifier' || !first)
    throw new Uncertain(`\`${key}\` is not a plain function`);
  const { text } = config;
  const gap = startsLine(text, first.start) ? lineEnd(text) + indentAt(text, first.start) : ' ';
  const end = gap === ' ' ? ';' : semicolon(config);
  // Above any comment on the first statement.
  const at = (config.parents.get(first) ?? first).start + 1;
  const lines = statement.replace('config', parameter.name).split('\n');
  const added = gap + lines.map(line => (gap === ' ' ? line.trim() : line)).join(gap) + end;
  return applyEdits(text, [{ start: at, end: at, text: added }]);
}

function addProperty(config: ConfigFile, object: Node, path: string[], value: Value): string {
  const [key = '', ...below] = path;
  const nested = below.reduceRight<Value>((inner, name) => ({ [name]: inner }), value);
  return addItem(config, object, indent => printProperty(key, nested, config, indent));
}

function addItem(config: ConfigFile, list: Node, printAt: (indent: string) => string): string {
  const { text } = config;
  const insert = (at: number, added: string): Edit => ({ start: at, end: at, text: added });
  const [first, last] = [listItems(list)[0], listItems(list).at(-1)];
  const close = list.end - 1;
  const outer = indentAt(text, list.start);
  const isOnOwnLine = first !== undefined && startsLine(text, first.start);
  const inner = isOnOwnLine ? indentAt(text, first.start) : outer + indentUnit(text);
  const newline = lineEnd(text);

  const hasComma = blankNonCode(text.slice(last?.end ?? list.start + 1, close)).includes(',');
  const ownComma = hasComma ? ',' : '';
  const comma = last || hasComma ? ownComma : trailingComma(config);
  if (startsLine(text, close)) {
    const line = insert(lineStart(text, close), inner + printAt(inner) + comma + newline);
    return applyEdits(text, last && !hasComma ? [insert(last.end, ','), line] : [line]);
  }
  if (last) return applyEdits(text, [insert(last.end, `, ${printAt(outer)}`)]);
  const opened = newline + inner + printAt(inner) + comma + newline + outer;
  return applyEdits(text, [insert(close, text[close] === '}' ? opened : printAt(outer))]);
}

/** Takes an item out of its array, object or call, with its comma and line. Comments stay. */
export function removeItem(config: ConfigFile, item: Node): string {
  const { text } = config;
  const list = config.parents.get(item) ?? item;
  const items = listItems(list);
  const index = items.indexOf(item);
  const [previous, next] = [items[index - 1], items[index + 1]];
  const cut = (start: number, end: number): Edit => ({ start, end, text: '' });
  const commaBetween = (start: number, end: number): Edit[] => {
    const at = blankNonCode(text.slice(start, end)).indexOf(',');
    return at < 0 ? [] : [cut(start + at, start + at + 1)];
  };

  if (items.length === 1 && list.type !== 'CallExpression' && !hasComments(config, list, item))
    return applyEdits(text, [cut(list.start + 1, list.end - 1)]);
  const isInline = previous && /^, *$/.test(text.slice(previous.end, item.start));
  if (isInline) return applyEdits(text, [cut(previous.end, item.end)]);

  const [comma] = commaBetween(item.end, next?.start ?? list.end);
  if (comma?.start === item.end)
    return applyEdits(text, [removeWithLine(item.start, comma.end, text)]);
  const removal = removeWithLine(item.start, item.end, text);
  if (comma) return applyEdits(text, [cut(item.start, item.end), comma]);
  return applyEdits(text, [...(previous ? commaBetween(previous.end, item.start) : []), removal]);
}

/** Whether `outer` holds a comment outside `inner`. */
export function hasComments({ text }: ConfigFile, outer: Node, inner: Node): boolean {
  const rest = text.slice(outer.start, inner.start) + text.slice(inner.end, outer.end);
  return blankComments(rest) !== rest;
}

export function blankComments(text: string): string {
  return blankNonCode(text, ({ type }) => !type.includes('Comment'));
}

/** The source of `node`, moved right or left by some levels of indentation. */
export function reindent(config: ConfigFile, node: Node, from: string, to: string): string {
  const source = config.source(node);
  // The spaces in a template are part of its value.
  return source.includes('`') ? source : source.replaceAll(`\n${from}`, `\n${to}`);
}

function print(value: Value, config: ConfigFile, indent: string, column = indent.length): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'string') return quote(value, config);

  const inner = indent + indentUnit(config.text);
  const isList = Array.isArray(value);
  const items = isList
    ? value.map(item => print(item, config, inner))
    : Object.entries(value).map(([key, item]) => printProperty(key, item, config, inner));
  const line = isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
  if (items.length === 0) return line.replaceAll(' ', '');
  // Package managers and Prettier give each value in package.json a line of its own.
  const isManifest = basename(config.file) === 'package.json' && config.text.trim().includes('\n');
  if (column + line.length < LINE_WIDTH && !line.includes('\n') && !isManifest) return line;

  const newline = lineEnd(config.text);
  const lines = items.map(item => newline + inner + item).join(',') + trailingComma(config);
  return line[0] + lines + newline + indent + line.at(-1);
}

function printProperty(key: string, value: Value, config: ConfigFile, indent: string): string {
  if (value instanceof ConfigHook) {
    const newline = lineEnd(config.text) + indent;
    const body = [value.text, 'return config']
      .flatMap(statement => (statement + semicolon(config)).split('\n'))
      .map(line => newline + indentUnit(config.text) + line);
    return `${key}(config) {${body.join('')}${newline}}`;
  }
  const start = `${!config.isJson && /^[a-z$]\w*$/i.test(key) ? key : quote(key, config)}: `;
  return start + print(value, config, indent, indent.length + start.length);
}

export function quote(value: string, config: ConfigFile): string {
  const json = JSON.stringify(value);
  const sample = config.find('Literal').find(each => stringValue(each) !== undefined);
  const isDouble = config.isJson || (sample && config.text[sample.start] === '"');
  return isDouble || value.includes("'") ? json : `'${json.slice(1, -1)}'`;
}

export function semicolon(config: ConfigFile): string {
  return config.statements.some(each => config.source(each).endsWith(';')) ? ';' : '';
}

/** What follows the last item of a list that spans lines. A file with no such list gets a comma. */
export function trailingComma(config: ConfigFile): string {
  if (config.isJson) return '';
  const { text } = config;
  const tails = [...config.find('ObjectExpression'), ...config.find('ArrayExpression')]
    .filter(list => startsLine(text, list.end - 1))
    .flatMap(list => {
      const last = listItems(list).at(-1);
      return last ? blankNonCode(text.slice(last.end, list.end)) : [];
    });
  return tails.length === 0 || tails.some(tail => tail.includes(',')) ? ',' : '';
}

function lineStart(text: string, offset: number): number {
  return text.lastIndexOf('\n', offset - 1) + 1;
}

function startsLine(text: string, offset: number): boolean {
  const start = lineStart(text, offset);
  return start > 0 && text.slice(start, offset).trim() === '';
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset)))?.[0] ?? '';
}

export function indentUnit(text: string): string {
  // Skip the lines of block comments, which start with one space and a star.
  return /^(?:\t| +)(?=[^\s*])/m.exec(text)?.[0] ?? '  ';
}

export function lineEnd(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}
