// Decides whether a config holds a plugin whichever way its conditions go. Where the syntax does not show that, the answer is no.
import type { Node } from 'oxc-parser';
import { bindings, requiredSpecifier } from './imports.js';
import { ifCertain, isFunction, propertyName, unwrap, type ConfigFile } from './read.js';

/** Why a config that mentions the plugin is not set up. */
export const NOT_ALWAYS = 'it has our plugin, but behind a condition or where it may not apply';

export type IsPlugin = (config: ConfigFile, node: Node) => boolean;

interface PluginSearch {
  isPlugin: IsPlugin;
  /** The file that `config` imports by this specifier, if it is one of the user's. */
  load(config: ConfigFile, specifier: string): ConfigFile | undefined;
}

/** The keys that lead to the list of plugins. A function on the way stands for what it returns. */
type Path = string[];

export class PluginFinder {
  readonly #config: ConfigFile;
  readonly #search: PluginSearch;
  /** The nodes being followed, since functions and imports can form a cycle. */
  readonly #open: Set<string>;

  constructor(config: ConfigFile, search: PluginSearch, open = new Set<string>()) {
    this.#config = config;
    this.#search = search;
    this.#open = open;
  }

  /** Whether every value that the file may export under `name` has the plugin at `path`. */
  isExported(path: Path, name = 'default'): boolean {
    const { statements, isJson } = this.#config;
    if (isJson) return this.holds(this.#config.root, path);
    const exported = statements.find(each => each.type === 'ExportDefaultDeclaration');
    if (name === 'default' && exported) return this.holds(exported.declaration, path);
    const inExports = ['exports', ...(name === 'default' ? [] : [name]), ...path];
    return (
      this.#afterAll(statements, 'module', inExports) ??
      this.#afterAll(statements, name, path) ??
      false
    );
  }

  /** Whether every value that `value` may have has the plugin at `path`. */
  holds(value: Node | null | undefined, path: Path): boolean {
    if (!value) return false;
    const node = unwrap(value);
    if (path.length === 0 && this.#search.isPlugin(this.#config, node)) return true;
    const key = `${this.#config.file}:${node.start}:${node.end}`;
    if (this.#open.has(key)) return false;
    this.#open.add(key);
    const result = isFunction(node) ? this.#inResults(node, path) : this.#inExpression(node, path);
    this.#open.delete(key);
    return result;
  }

  #inExpression(node: Node, path: Path): boolean {
    const holds = (each: Node | null): boolean => this.holds(each, path);
    switch (node.type) {
      case 'AwaitExpression':
      case 'SpreadElement':
        return holds(node.argument);
      case 'ConditionalExpression':
        return holds(node.consequent) && holds(node.alternate);
      case 'LogicalExpression':
        return node.operator !== '&&' && holds(node.left);
      case 'ArrayExpression':
        // A list of plugins needs it once, and a list of configs in each.
        return path.length === 0
          ? node.elements.some(holds)
          : node.elements.length > 0 && node.elements.every(holds);
      case 'ObjectExpression':
        return this.#inObject(node.properties, path);
      case 'MemberExpression':
        return (
          !node.computed && this.holds(node.object, [this.#config.source(node.property), ...path])
        );
      case 'CallExpression':
        return this.#inCall(node, path);
      case 'Identifier':
        return this.#inVariable(node, node.name, path);
      default:
        return false;
    }
  }

  #inResults(func: Node & { body: Node | null }, path: Path): boolean {
    if (func.body?.type !== 'BlockStatement') return this.holds(func.body, path);
    const returns = this.#config.returns(func);
    return returns.length > 0 && returns.every(({ argument }) => this.holds(argument, path));
  }

  #inObject(properties: Node[], path: Path): boolean {
    const [key, ...rest] = path;
    if (key === undefined) return false;
    for (const property of properties.toReversed()) {
      if (property.type === 'Property' && propertyName(property) === key)
        return this.holds(property.value, rest);
      if (property.type !== 'SpreadElement') continue;
      if (this.holds(property, path)) return true;
      if (this.#maySet(property.argument, key)) return false;
    }
    return false;
  }

  /** Whether spreading `value` may replace the property `key`. */
  #maySet(value: Node, key: string): boolean {
    const node = ifCertain(() => this.#config.resolve(value));
    if (node?.type === 'LogicalExpression' && node.operator === '&&')
      return this.#maySet(node.right, key);
    if (node?.type === 'ConditionalExpression')
      return this.#maySet(node.consequent, key) || this.#maySet(node.alternate, key);
    if (node?.type !== 'ObjectExpression') return true;
    return node.properties.some(each => (propertyName(each) ?? key) === key);
  }

  #inCall(call: Node & { type: 'CallExpression' }, path: Path): boolean {
    const { callee, arguments: args } = call;
    const holds = (each: Node): boolean => this.holds(each, path);
    const specifier = requiredSpecifier(call);
    if (specifier !== undefined) return this.#inImport(specifier, 'default', path);
    if (callee.type === 'MemberExpression') {
      const method = this.#config.source(callee.property);
      if (method === 'flat' || method === 'filter') return holds(callee.object);
      if (method === 'concat' && path.length === 0) return [callee.object, ...args].some(holds);
    }
    // A helper that takes a config keeps its plugins. One that takes a plugin may be a condition.
    return holds(callee) || (path.length > 0 && args.some(holds));
  }

  /** Looks back from a use of a variable, through the blocks around it, for what last set it. */
  #inVariable(from: Node, name: string, path: Path): boolean {
    const parent = this.#config.parents.get(from);
    if (!parent) return false;
    if (isFunction(parent) && parent.params.some(each => this.#config.source(each) === name))
      return false;
    if (parent.type !== 'BlockStatement' && parent.type !== 'Program')
      return this.#inVariable(parent, name, path);

    const statements: Node[] = parent.body;
    const earlier = statements.filter(each => each.end <= from.start);
    const later = statements.filter(each => each.start >= from.start && declares(each, name));
    return (
      this.#afterAll([...later, ...earlier], name, path) ?? this.#inVariable(parent, name, path)
    );
  }

  /** Whether the variable has the plugin after these statements, or nothing if they do not decide it. */
  #afterAll(statements: Node[], name: string, path: Path): boolean | undefined {
    for (const statement of statements.toReversed()) {
      const result = this.#after(statement, name, path);
      if (result !== undefined) return result;
    }
    return undefined;
  }

  #after(statement: Node | null, name: string, path: Path): boolean | undefined {
    switch (statement?.type) {
      case 'BlockStatement':
        return statement.body.some(each => declares(each, name))
          ? undefined
          : this.#afterAll(statement.body, name, path);
      case 'IfStatement': {
        const results = [statement.consequent, statement.alternate].map(each =>
          this.#after(each, name, path),
        );
        if (results.includes(false)) return false;
        return results.includes(undefined) ? undefined : true;
      }
      case 'ExportNamedDeclaration':
        return this.#after(statement.declaration, name, path);
      case 'FunctionDeclaration':
        return declares(statement, name) ? this.holds(statement, path) : undefined;
      case 'ImportDeclaration':
      case 'VariableDeclaration':
        return declares(statement, name) ? this.#inDeclaration(statement, name, path) : undefined;
      case 'ExpressionStatement':
        return this.#afterChange(unwrap(statement.expression), [name, ...path]);
      default:
        return undefined;
    }
  }

  #inDeclaration(statement: Node, name: string, path: Path): boolean {
    if (statement.type === 'VariableDeclaration') {
      const declarator = statement.declarations.find(({ id }) => bindings(id).includes(name));
      return this.holds(
        declarator?.init,
        declarator?.id.type === 'Identifier' ? path : [name, ...path],
      );
    }
    if (statement.type !== 'ImportDeclaration') return false;
    const specifier = statement.specifiers.find(({ local }) => local.name === name);
    const imported =
      specifier?.type === 'ImportSpecifier' ? this.#config.source(specifier.imported) : 'default';
    return this.#inImport(statement.source.value, imported, path);
  }

  /** For `config.plugins.push(…)`, and for an assignment to `config` or `config.plugins`. */
  #afterChange(node: Node, target: Path): boolean | undefined {
    if (node.type === 'AssignmentExpression' && node.operator === '=') {
      const keys = this.#keys(node.left);
      const isOnPath = keys.every((key, index) => key === target[index]);
      return isOnPath ? this.holds(node.right, target.slice(keys.length)) : undefined;
    }
    if (node.type !== 'CallExpression') return undefined;
    const callee = this.#keys(node.callee).join('.');
    const adds = ['push', 'unshift'].some(method => callee === [...target, method].join('.'));
    return (adds && node.arguments.some(each => this.holds(each, []))) || undefined;
  }

  /** The names in `config.plugins?.push`. */
  #keys(value: Node): Path {
    const node = unwrap(value);
    return node.type === 'MemberExpression'
      ? [...this.#keys(node.object), this.#config.source(node.property)]
      : [this.#config.source(node)];
  }

  #inImport(specifier: string, name: string, path: Path): boolean {
    const config = this.#search.load(this.#config, specifier);
    return !!config && new PluginFinder(config, this.#search, this.#open).isExported(path, name);
  }
}

function declares(statement: Node, name: string): boolean {
  switch (statement.type) {
    case 'ExportNamedDeclaration':
      return !!statement.declaration && declares(statement.declaration, name);
    case 'FunctionDeclaration':
      return statement.id?.name === name;
    case 'ImportDeclaration':
      return statement.specifiers.some(({ local }) => local.name === name);
    case 'VariableDeclaration':
      return statement.declarations.some(({ id }) => bindings(id).includes(name));
    default:
      return false;
  }
}
