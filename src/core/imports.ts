// Finds the imports and `require` calls that load the package.
import { isCompiledRequire } from './commonjs-interop.js';
import { isMacroExport, PACKAGE_NAME, PLACEHOLDERS } from './names.js';
import { blameCompiler, problem, type Problem } from './problems.js';
import {
  findMemberAccess,
  hasType,
  isIdentifier,
  isTypeImport,
  isTypeWrapper,
  stringValue,
  type Identifier,
  type Node,
  type NodeOfType,
  type Path,
} from './syntax/ast.js';
import { findOffsets, walk, type Tree } from './syntax/walk.js';

export interface ImportedName {
  local: Identifier;
  /** `default`, `fn`, a placeholder, `*` for a namespace, or `require` for the result of `require`. */
  imported: string;
}

export interface Import {
  /** An import declaration, or the declarator that a `require` initialises. */
  path: Path<NodeOfType<'ImportDeclaration' | 'TSImportEqualsDeclaration' | 'VariableDeclarator'>>;
  names: ImportedName[];
}

const IMPORT_DECLARATION_KEYS = { Program: ['body'], ImportDeclaration: ['source'] };

/** Finds each import of the package, and reports the kinds that are not supported. */
export function findImports(tree: Tree, problems: Problem[]): Import[] {
  const imports: Import[] = [];
  const mentions = findOffsets([PACKAGE_NAME], tree.source);
  walk(pruneTree(tree, mentions.length), mentions, undefined, ({ node, parent }) => {
    if (stringValue(node) !== PACKAGE_NAME || !parent) return;
    const found = readImport(parent, tree.source, problems);
    if (found) imports.push(found);
  });
  return imports.reverse();
}

/** Limits the walk to import declarations, if those account for every mention of the package. */
function pruneTree(tree: Tree, mentions: number): Tree {
  if (tree.hasOffsets) return tree;
  const declarations = tree.program.body.filter(
    node => node.type === 'ImportDeclaration' && node.source.value === PACKAGE_NAME,
  );
  const coversAll = mentions > 0 && declarations.length === mentions;
  return coversAll ? { ...tree, visitorKeys: IMPORT_DECLARATION_KEYS } : tree;
}

/** `path` is the parent of a string that is the package's name. */
function readImport(path: Path, source: string, problems: Problem[]): Import | undefined {
  const { node, parent } = path;
  if (hasType(path, 'ImportDeclaration')) {
    const names = path.node.specifiers.flatMap(each => readSpecifier(each, node, problems));
    return { path, names };
  }
  if (node.type === 'TSExternalModuleReference' && hasType(parent, 'TSImportEqualsDeclaration')) {
    const { node: declaration, key } = parent;
    const isExported = key === 'declaration' || ('isExport' in declaration && declaration.isExport);
    if (isExported) problems.push(problem(declaration.id, 'macro-reexported'));
    return { path: parent, names: [{ local: declaration.id, imported: 'require' }] };
  }
  if (node.type === 'CallExpression' && isIdentifier(node.callee, 'require'))
    return readRequire(path, source, problems);

  if (isDynamicImport(node)) {
    problems.push(problem(node, 'unsupported-import'));
  } else if (node.type === 'ExportNamedDeclaration' || node.type === 'ExportAllDeclaration') {
    const specifier = 'specifiers' in node ? node.specifiers[0] : undefined;
    if (node.exportKind !== 'type') problems.push(problem(specifier ?? node, 'macro-reexported'));
  }
  return undefined;
}

function isDynamicImport(node: Node): boolean {
  // Babel 7 represents it as a call.
  if (node.type === 'CallExpression') return (node.callee as Node).type === 'Import';
  return node.type === 'ImportExpression';
}

function readSpecifier(
  specifier: NodeOfType<'ImportDeclaration'>['specifiers'][number],
  declaration: Node,
  problems: Problem[],
): ImportedName[] {
  const { local } = specifier;
  if (specifier.type === 'ImportDefaultSpecifier') return [{ local, imported: 'default' }];
  if (specifier.type === 'ImportNamespaceSpecifier') return [{ local, imported: '*' }];
  // The declarations export types too, so an unknown name in a type-only import is no error.
  const isType = isTypeImport(specifier) || isTypeImport(declaration);
  return readName(specifier.imported, local, isType ? [] : problems);
}

function readName(exported: Node, local: Identifier, problems: Problem[]): ImportedName[] {
  const imported = 'value' in exported ? String(exported.value) : identifierName(exported);
  if (isMacroExport(imported) || PLACEHOLDERS.has(imported)) return [{ local, imported }];
  problems.push(problem(exported, 'unknown-import', imported));
  return [];
}

function identifierName(node: Node): string {
  return node.type === 'Identifier' ? node.name : '';
}

function readRequire(call: Path, source: string, problems: Problem[]): Import | undefined {
  const member = findMemberAccess(call);
  let path = (member ?? call).parent;
  while (path && (isTypeWrapper(path.node) || path.node.type === 'ParenthesizedExpression'))
    path = path.parent;

  const container = path?.parent?.parent?.node.type;
  if (!hasType(path, 'VariableDeclarator') || container?.startsWith('For')) {
    const unsupported = problem(call.node, 'unsupported-import');
    problems.push(isCompiledRequire(call, source) ? blameCompiler(unsupported) : unsupported);
    return undefined;
  }
  const { id } = path.node;
  if (container === 'ExportNamedDeclaration') problems.push(problem(id, 'macro-reexported'));
  const names = readDeclaredNames(id, member?.node.property, problems);
  return names && { path, names };
}

/** The names in `const id = require(...)`, or in `const id = require(...).member`. */
function readDeclaredNames(
  id: Node,
  member: Node | undefined,
  problems: Problem[],
): Import['names'] | undefined {
  if (id.type === 'Identifier')
    return member ? readName(member, id, problems) : [{ local: id, imported: 'require' }];
  const properties = !member && id.type === 'ObjectPattern' && id.properties.map(readProperty);
  if (!properties || !properties.every(property => property !== undefined)) {
    problems.push(problem(id, 'unsupported-import'));
    return undefined;
  }
  return properties.flatMap(({ key, local }) => readName(key, local, problems));
}

/** Reads `key` or `key: local` in a pattern. Defaults, rests and nested patterns are not supported. */
function readProperty(node: Node): { key: Node; local: Identifier } | undefined {
  if (node.type !== 'Property' && node.type !== 'ObjectProperty') return undefined;
  const { computed, key, value } = node;
  return !computed && value.type === 'Identifier' ? { key, local: value } : undefined;
}
