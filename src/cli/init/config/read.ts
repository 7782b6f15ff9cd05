// Finds values in a configuration file by its syntax alone. It is never run.
import { stringValue, TYPE_WRAPPERS, type Node } from '../../../core/syntax/node.js';
import { languageOf, type Syntax } from '../../../transform/read/language.js';
import { parse } from '../../../transform/read/parse.js';
import { onlyCode } from '../../../transform/read/tokens.js';

/** The file may mean something that its syntax does not show. */
export class Uncertain extends Error {}

export interface Config {
  text: string;
  isJson: boolean;
  /** What the file exports. */
  root: Node;
  /** Follows a value through names, types and helpers that give back what they are given. */
  follow(node: Node): Node;
}

const GIVES_ITS_ARGUMENT = /^define(?:Config|NuxtConfig|Project)$/;

export function readConfig(name: string, text: string): Config {
  const syntax = languageOf(name, text)?.syntax as Syntax | undefined;
  const { tree, problems } = parse(syntax ? text : `(${text}\n)`, syntax ?? 'jsx');
  if (!tree || problems.length > 0) throw new Uncertain('it does not parse');
  const { body } = tree.program as unknown as Node;
  if (!syntax)
    return {
      text,
      isJson: true,
      root: shifted(body[0]!.expression.expression),
      follow: node => node,
    };

  const code = onlyCode(text);
  function follow(node: Node): Node {
    if (node.type === 'ParenthesizedExpression' || TYPE_WRAPPERS.has(node.type))
      return follow(node.expression);
    if (node.type === 'Identifier') return follow(constantNamed(node.name, body, code));
    if (/Function/.test(node.type)) return follow(resultOf(node, code));
    const isHelper = node.type === 'CallExpression' && GIVES_ITS_ARGUMENT.test(node.callee.name);
    return isHelper && node.arguments.length === 1 ? follow(node.arguments[0]!) : node;
  }
  return { text, isJson: false, root: exportOf(body, text, code), follow };
}

/** The property with this name, or nothing if there is surely none. */
export function propertyOf(object: Node, name: string): Node | undefined {
  if (object.type !== 'ObjectExpression') throw new Uncertain('its settings are computed');
  const mayBeIt = ({ type, computed, key }: Node): boolean =>
    type !== 'Property' || computed || (key.name ?? stringValue(key)) === name;
  const found = object.properties.findLast(mayBeIt);
  if (found && (found.type !== 'Property' || found.computed))
    throw new Uncertain(`\`${name}\` may come from elsewhere`);
  return found;
}

export function valueOf(property: Node): Node {
  return property.value as Node;
}

export function itemsOf(list: Node): Node[] {
  return (list as { elements?: Node[] }).elements ?? list.properties ?? list.arguments;
}

/** How often code has a name, but for keys and members. */
export function countUses(name: string, code: string): number {
  const use = new RegExp(`(?<![\\w$]|[^.]\\.)${name.replaceAll('$', '\\$')}(?![\\w$])`, 'g');
  return Array.from(code.matchAll(use)).filter(({ index }) => {
    const isKey =
      /[{,]\s*$/.test(code.slice(0, index)) && /^\s*:/.test(code.slice(index + name.length));
    return !isKey;
  }).length;
}

function exportOf(body: Node[], text: string, code: string): Node {
  const exported = body.find(({ type }) => type === 'ExportDefaultDeclaration')?.declaration;
  if (exported) return exported;
  const assignment = body.find(({ start }) => /^module\.exports\s*=/.test(text.slice(start)));
  const isAlone = code.match(/\bexports\b(?!\s*:)/g)?.length === 1;
  if (assignment?.expression.type !== 'AssignmentExpression' || !isAlone)
    throw new Uncertain('its export is computed');
  return (assignment.expression as Node & { right: Node }).right;
}

/** A constant that is used twice may be changed in between, or shared. */
function constantNamed(name: string, body: Node[], code: string): Node {
  const init = body
    .filter(({ kind }) => kind === 'const')
    .flatMap(({ declarations }) => declarations)
    .find(({ id }) => id.name === name)?.init;
  if (!init || countUses(name, code) > 2) throw new Uncertain(`\`${name}\` is made elsewhere`);
  return init;
}

function resultOf(func: Node, code: string): Node {
  const body = func.body as unknown as Node;
  if (body.type !== 'BlockStatement') return body;
  const last = body.body.at(-1) as (Node & { argument?: Node }) | undefined;
  const returnsEarly = /\breturn\b/.test(code.slice(body.start, last?.start));
  if (last?.type !== 'ReturnStatement' || !last.argument || returnsEarly)
    throw new Uncertain('a function decides what it exports');
  return last.argument;
}

/** Takes back the parenthesis that made JSON an expression. */
function shifted(node: Node): Node {
  return JSON.parse(JSON.stringify(node), (key, value: unknown) =>
    (key === 'start' || key === 'end') && typeof value === 'number' ? value - 1 : value,
  ) as Node;
}
