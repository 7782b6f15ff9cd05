// Puts values into a configuration file, in the file's own style. Nothing else in it changes.
import type { Node } from '../../../core/syntax/node.js';
import { onlyCode } from '../../../transform/read/tokens.js';
import { applyEdits } from '../../../transform/write/edit.js';
import { itemsOf, propertyOf, Uncertain, valueOf, type Config } from './read.js';

/** Written as it is. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Value = string | boolean | Code | Value[] | { [key: string]: Value };

const LONGEST_LINE = 64;

/** Adds to the end of the list at `path`, and makes what is missing on the way. */
export function addToList(config: Config, path: string[], item: Value, from = config.root): string {
  const { found, missing } = descend(config, from, path);
  if (missing.length > 0) return addProperty(config, found, missing, [item]);
  if (found.type !== 'ArrayExpression')
    throw new Uncertain(`\`${path.at(-1)}\` is not a plain list`);
  return append(config, found, indent => spell(item, config, indent));
}

/** Sets what the file does not set yet. */
export function setValue(config: Config, path: string[], value: Value): string {
  const { found, missing } = descend(config, config.root, path);
  if (missing.length === 0) throw new Uncertain(`it already sets \`${path.at(-1)}\``);
  return addProperty(config, found, missing, value);
}

export function replaceValue(config: Config, { start, end }: Node, value: Value): string {
  return applyEdits(config.text, [
    { start, end, text: spell(value, config, indentAt(config.text, start)) },
  ]);
}

/** The deepest value on the path that exists, and the rest of the path. */
export function descend(
  config: Config,
  from: Node,
  path: string[],
): { found: Node; missing: string[] } {
  const found = config.follow(from);
  const property = path.length > 0 ? propertyOf(found, path[0]!) : undefined;
  return property ? descend(config, valueOf(property), path.slice(1)) : { found, missing: path };
}

function addProperty(
  config: Config,
  object: Node,
  [key, ...below]: string[],
  value: Value,
): string {
  const nested = below.reduceRight<Value>((inner, name) => ({ [name]: inner }), value);
  return append(config, object, indent => spellProperty(key!, nested, config, indent));
}

/** Adds an item to an array, an object or a call. */
export function append(config: Config, list: Node, spellAt: (indent: string) => string): string {
  const { text } = config;
  const [first, last] = [itemsOf(list)[0], itemsOf(list).at(-1)];
  const close = list.end - 1;
  const tail = onlyCode(text.slice(last?.end ?? list.start + 1, close));
  const hasComma = tail.includes(',');
  const outer = indentAt(text, list.start);
  const closesOwnLine = /\n[ \t]*$/.test(text.slice(list.start, close));

  if (closesOwnLine) {
    const startsOwnLine = first && /\n[ \t]*$/.test(text.slice(list.start, first.start));
    const indent = startsOwnLine ? indentAt(text, first.start) : outer + unitOf(text);
    const at = text.lastIndexOf('\n', close) + 1;
    const comma = hasComma || (!last && !config.isJson) ? ',' : '';
    const line = { start: at, end: at, text: indent + spellAt(indent) + comma + lineEndOf(text) };
    return applyEdits(
      text,
      last && !hasComma ? [{ start: last.end, end: last.end, text: ',' }, line] : [line],
    );
  }
  if (last)
    return applyEdits(text, [{ start: last.end, end: last.end, text: `, ${spellAt(outer)}` }]);

  const inner = outer + unitOf(text);
  const opened =
    lineEndOf(text) + inner + spellAt(inner) + (config.isJson ? '' : ',') + lineEndOf(text) + outer;
  return applyEdits(text, [
    { start: close, end: close, text: text[close] === '}' ? opened : spellAt(outer) },
  ]);
}

function spell(value: Value, config: Config, indent: string): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'string') return quoted(value, config);

  const inner = indent + unitOf(config.text);
  const isList = Array.isArray(value);
  const items = isList
    ? value.map(item => spell(item, config, inner))
    : Object.entries(value).map(([key, item]) => spellProperty(key, item, config, inner));
  const line = isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
  if (line.length <= LONGEST_LINE && !line.includes('\n')) return line;

  const lineEnd = lineEndOf(config.text);
  const lines = items.map(item => lineEnd + inner + item).join(',') + (config.isJson ? '' : ',');
  return line[0] + lines + lineEnd + indent + line.at(-1);
}

function spellProperty(key: string, value: Value, config: Config, indent: string): string {
  const isBare = !config.isJson && /^[a-z]\w*$/i.test(key);
  return `${isBare ? key : quoted(key, config)}: ${spell(value, config, indent)}`;
}

function quoted(value: string, { text, isJson }: Config): string {
  const json = JSON.stringify(value);
  const quote = /['"]/.exec(onlyCode(text, ({ type }) => type === 'StringLiteral'))?.[0];
  return isJson || quote === '"' || value.includes("'") ? json : `'${json.slice(1, -1)}'`;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))![0];
}

/** A line in a block comment starts with one space and a star. */
function unitOf(text: string): string {
  return /^(?:\t| +)(?=[^\s*])/m.exec(text)?.[0] ?? '  ';
}

function lineEndOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}
