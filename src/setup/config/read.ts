// Finds values in a config file by its syntax alone. The file is never run.
import { basename } from 'node:path';
import {
  parseSync,
  visitorKeys,
  type ArrowFunctionExpression,
  type Function as FunctionNode,
  type Node,
} from 'oxc-parser';
import { SCRIPT, syntaxForExtension } from '../../transform/read/language.js';

/** The file may mean something that its syntax does not show, so it must not be edited. */
export class Uncertain extends Error {}

/** Calls whose result is their first argument with additions: `defineConfig`, `withMDX`. */
const CONFIG_WRAPPER =
  /(?:^|\.)(?:define\w*Config|defineProject|defineWorkspace|getViteConfig)$|^with[A-Z]/;

/** A parsed JavaScript, TypeScript or JSON file. */
export class ConfigFile {
  readonly file: string;
  readonly text: string;
  readonly isJson: boolean;
  readonly statements: Node[];
  /** Every node, in source order, with its parent. */
  readonly parents = new Map<Node, Node | undefined>();

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text;
    const extension = SCRIPT.exec(file)?.[1];
    this.isJson = extension === undefined;
    if (/\.(?:ya?ml|toml|coffee)$/.test(file))
      throw new Uncertain('it is neither JavaScript nor JSON');
    // In parentheses, JSON with comments is a JavaScript expression.
    const { program, errors } = parseSync('', this.isJson ? `(${text}\n)` : text, {
      lang: syntaxForExtension(extension ?? 'js'),
      sourceType: 'unambiguous',
    });
    if (errors.length > 0) throw new Uncertain('it does not parse');
    this.statements = program.body;
    this.#index(program, undefined);
  }

  /** The value that the file exports. */
  get root(): Node {
    const exported = this.statements.flatMap(statement => {
      if (statement.type === 'ExportDefaultDeclaration') return statement.declaration;
      if (statement.type !== 'ExpressionStatement') return [];
      const { expression } = statement;
      if (this.isJson) return unwrap(expression);
      const isExport =
        expression.type === 'AssignmentExpression' &&
        this.source(expression.left) === 'module.exports' &&
        this.find('MemberExpression').filter(each => this.source(each) === 'module.exports')
          .length === 1;
      return isExport ? expression.right : [];
    });
    if (!exported[0]) throw new Uncertain('its export is computed');
    return exported[0];
  }

  source({ start, end }: Node): string {
    return this.text.slice(start, end);
  }

  find<Type extends Node['type']>(type: Type): (Node & { type: Type })[] {
    return [...this.parents.keys()].filter(
      (node): node is Node & { type: Type } => node.type === type,
    );
  }

  /** The identifiers that declare or use a variable of this name, in any scope. */
  identifiers(name: string): Node[] {
    return this.find('Identifier').filter(node => {
      const parent = this.parents.get(node);
      if (node.name !== name) return false;
      if (parent?.type === 'Property') return parent.value === node || parent.computed;
      return parent?.type !== 'MemberExpression' || parent.object === node || parent.computed;
    });
  }

  /** Follows a value through constants, types, functions and helpers to the literal behind it. */
  resolve(value: Node): Node {
    const node = unwrap(value);
    if (node.type === 'Identifier') return this.resolve(this.#constant(node.name));
    if (isFunction(node)) return this.resolve(this.#result(node));
    const inner = node.type === 'CallExpression' && this.#passedThrough(node);
    return inner ? this.resolve(inner) : node;
  }

  /** The deepest value on `path` that exists, and the rest of the path. */
  descend(path: string[], from = this.root): { found: Node; missing: string[] } {
    const found = this.resolve(from);
    const [key, ...rest] = path;
    const property = key === undefined ? undefined : findProperty(found, key);
    return property ? this.descend(rest, property.value) : { found, missing: path };
  }

  /** The value at `path`, or nothing if there is surely none. */
  get(path: string[], from = this.root): Node | undefined {
    const { found, missing } = this.descend(path, from);
    return missing.length === 0 ? found : undefined;
  }

  /** The function's own `return` statements. */
  returns(func: Node): (Node & { type: 'ReturnStatement' })[] {
    return this.find('ReturnStatement').filter(each => this.#owner(each) === func);
  }

  #index(node: Node, parent: Node | undefined): void {
    this.parents.set(node, parent);
    if (this.isJson) Object.assign(node, { start: node.start - 1, end: node.end - 1 });
    for (const key of visitorKeys[node.type] ?? []) {
      const children = [Reflect.get(node, key) as Node | null | (Node | null)[]].flat();
      for (const child of children) if (child) this.#index(child, node);
    }
  }

  #constant(name: string): Node {
    // `config = withMDX(config)` keeps the settings that the variable started with.
    const rewraps = this.find('AssignmentExpression').filter(({ left, right }) => {
      const inner = right.type === 'CallExpression' && this.#passedThrough(right);
      return inner && [left, inner].every(each => this.source(each) === name);
    });
    const [id, ...uses] = this.identifiers(name).filter(
      ({ start }) => !rewraps.some(each => each.start <= start && start < each.end),
    );
    const declarator = id && this.parents.get(id);
    // A variable that is used twice may be changed in between, or shared.
    if (declarator?.type !== 'VariableDeclarator' || !declarator.init || uses.length > 1)
      throw new Uncertain(`\`${name}\` is defined or changed elsewhere`);
    return declarator.init;
  }

  #result(func: FunctionNode | ArrowFunctionExpression): Node {
    if (func.body && func.body.type !== 'BlockStatement') return func.body;
    const returns = this.returns(func);
    if (returns.length !== 1 || !returns[0]?.argument)
      throw new Uncertain('a function decides what it exports');
    return returns[0].argument;
  }

  #owner(node: Node): Node | undefined {
    const parent = this.parents.get(node);
    return !parent || isFunction(parent) ? parent : this.#owner(parent);
  }

  /** The part of a call whose settings and lists end up in its result. */
  #passedThrough(call: Node & { type: 'CallExpression' }): Node | undefined {
    const { callee, arguments: args } = call;
    if (callee.type === 'MemberExpression' && this.source(call).endsWith('.filter(Boolean)'))
      return callee.object;
    const name = this.source(callee);
    const merges =
      name === 'mergeConfig' || (name === 'merge' && this.text.includes('webpack-merge'));
    if (merges) return args.at(-1);
    // Every plugin for Next.js takes a config and returns one, whatever its name.
    if (basename(this.file).startsWith('next.config.'))
      return args[name.endsWith('.reduce') ? 1 : 0];
    return CONFIG_WRAPPER.test(name) ? args[0] : undefined;
  }
}

/** Runs a reader, and gives nothing where the file leaves the answer open. */
export function ifCertain<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Uncertain) return undefined;
    throw error;
  }
}

/** Drops parentheses and type annotations. */
export function unwrap(node: Node): Node {
  const isWrapper =
    node.type === 'ParenthesizedExpression' ||
    node.type === 'TSAsExpression' ||
    node.type === 'TSSatisfiesExpression' ||
    node.type === 'TSNonNullExpression' ||
    node.type === 'ChainExpression';
  return isWrapper ? unwrap(node.expression) : node;
}

export function isFunction(node: Node): node is FunctionNode | ArrowFunctionExpression {
  return ['ArrowFunctionExpression', 'FunctionExpression', 'FunctionDeclaration'].includes(
    node.type,
  );
}

export function stringValue(node: Node | null | undefined): string | undefined {
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function propertyName(node: Node | undefined): string | undefined {
  if (node?.type !== 'Property' || node.computed) return undefined;
  return node.key.type === 'Identifier' ? node.key.name : stringValue(node.key);
}

/** The property with this name, or nothing if there is surely none. */
export function findProperty(object: Node, name: string): { value: Node } | undefined {
  if (object.type !== 'ObjectExpression') throw new Uncertain('its settings are computed');
  const found = object.properties.findLast(each => (propertyName(each) ?? name) === name);
  if (found && (found.type !== 'Property' || found.computed))
    throw new Uncertain(`\`${name}\` may come from elsewhere`);
  return found;
}

/** The elements of an array, the properties of an object or the arguments of a call. */
export function listItems(list: Node | undefined): Node[] {
  if (list?.type === 'ArrayExpression') return list.elements.filter(each => each !== null);
  if (list?.type === 'ObjectExpression') return list.properties;
  return list?.type === 'CallExpression' ? list.arguments : [];
}
