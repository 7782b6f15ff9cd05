// The imports of a config file: finding, adding and removing those of our entry points.
import type { Node } from 'oxc-parser';
import { PACKAGE_NAME } from '../../core/names.js';
import { addImport } from '../../transform/write/add-import.js';
import { applyEdits, removeWithLine } from '../../transform/write/edit.js';
import { ConfigFile, stringValue } from './read.js';
import { lineEnd } from './write.js';

export interface ConfigImport {
  specifier: string;
  statement: Node;
  /** The variables that it declares. */
  names: string[];
}

/** The top-level `import` statements, and the declarations of one variable by `require`. */
export function listImports(config: ConfigFile): ConfigImport[] {
  return config.statements.flatMap(statement => {
    if (statement.type === 'ImportDeclaration') {
      const names = statement.specifiers.map(({ local }) => local.name);
      return { specifier: statement.source.value, statement, names };
    }
    const [declarator, other] =
      statement.type === 'VariableDeclaration' ? statement.declarations : [];
    const specifier = requiredSpecifier(declarator?.init);
    if (!declarator || other || specifier === undefined) return [];
    const { id } = declarator;
    const targets = id.type === 'ObjectPattern' ? id.properties.map(each => each.value) : [id];
    const names = targets.flatMap(each => (each?.type === 'Identifier' ? each.name : []));
    return { specifier, statement, names };
  });
}

/** The module in `require('…')` or `require('…').default`. */
export function requiredSpecifier(node: Node | null | undefined): string | undefined {
  if (node?.type === 'MemberExpression' && Reflect.get(node.property, 'name') === 'default')
    return requiredSpecifier(node.object);
  const isRequire =
    node?.type === 'CallExpression' && Reflect.get(node.callee, 'name') === 'require';
  return isRequire ? stringValue(node.arguments[0]) : undefined;
}

/** The name under which the file imports an entry point of ours, such as `vite`. */
export function importedName(config: ConfigFile, entry: string): string | undefined {
  return listImports(config).find(each => each.specifier === `${PACKAGE_NAME}/${entry}`)?.names[0];
}

/** An import that is never used sets nothing up. */
export function usesEntry(config: ConfigFile, entry: string): boolean {
  const name = importedName(config, entry);
  if (name !== undefined) return config.identifiers(name).length > 1;
  return config.find('Literal').some(each => stringValue(each) === `${PACKAGE_NAME}/${entry}`);
}

/** Whether `node` is the default export of our entry point, or a variable that holds it. */
export function isEntry(config: ConfigFile, node: Node, entry: string): boolean {
  const loads = (value: Node | null): boolean =>
    !!value &&
    new RegExp(
      `^[(\\s]*(?:require|await import)\\(.${PACKAGE_NAME}/${entry}.\\)+(?:\\.default)?$`,
    ).test(config.source(value));
  if (node.type !== 'Identifier') return loads(node);
  return (
    node.name === importedName(config, entry) ||
    config
      .find('VariableDeclarator')
      .some(({ id, init }) => bindings(id).includes(node.name) && loads(init))
  );
}

/** The variables in `a` or `{ a, b }`. */
export function bindings(pattern: Node): string[] {
  if (pattern.type === 'Identifier') return [pattern.name];
  if (pattern.type !== 'ObjectPattern') return [];
  return pattern.properties.flatMap(each => (each.type === 'Property' ? bindings(each.value) : []));
}

/** Recognises `fn()`, where `fn` comes from our entry point. */
export function callsEntry(entry: string): (config: ConfigFile, node: Node) => boolean {
  return (config, node) => node.type === 'CallExpression' && isEntry(config, node.callee, entry);
}

/** The file with an entry point of ours imported, and the name that it has there. */
export function importEntry(config: ConfigFile, entry: string): [config: ConfigFile, name: string] {
  const known = importedName(config, entry);
  if (known) return [config, known];
  let name = 'fn';
  while (config.identifiers(name).length > 0)
    name += entry.charAt(0).toUpperCase() + entry.slice(1);

  const { file, text } = config;
  const edit = addImport(text, file, { binding: name, from: `${PACKAGE_NAME}/${entry}` });
  return [new ConfigFile(file, applyEdits(text, [edit])), name];
}

/** The inverse of `importEntry`, which adds a blank line where the import starts a group of its own. */
export function removeImport(config: ConfigFile, { statement }: ConfigImport): string {
  const { text } = config;
  const newline = lineEnd(text);
  const removal = removeWithLine(statement.start, statement.end, text);
  const above = text.slice(0, removal.start).replace('\uFEFF', '');
  const imports = listImports(config);
  const followsBlank = above === '' || above.endsWith(newline + newline);
  if (text[removal.end - 1] !== '\n') return applyEdits(text, [removal]);
  if (text.startsWith(newline, removal.end)) {
    if (followsBlank || imports.length === 1) removal.end += newline.length;
  } else if (followsBlank && imports.length > 1 && imports.at(-1)?.statement === statement)
    removal.start -= newline.length;
  return applyEdits(text, [removal]);
}
