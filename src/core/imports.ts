import { isCompiledRequire } from './compiled.js';
import { isMacroExport, PACKAGE_NAME, PLACEHOLDERS } from './names.js';
import { asCompiled, problem, type Problem } from './problems.js';
import { memberAccessOf, stringValue, TYPE_WRAPPERS, type Node, type Path } from './syntax/node.js';
import { offsetsOf, walk, type Tree } from './syntax/walk.js';

export interface ImportedName {
  local: Node;
  /** `default`, `fn`, a placeholder, `*` for a namespace, or `require` for what that returns. */
  imported: string;
}

export interface Import {
  /** An import declaration, or the declarator that holds a `require`. */
  path: Path;
  names: ImportedName[];
}

const IMPORT_KEYS = { Program: ['body'], ImportDeclaration: ['source'] };

/** Finds every way in which the file loads the package, and reports those that cannot work. */
export function findImports(tree: Tree, problems: Problem[]): Import[] {
  const imports: Import[] = [];
  const mentions = offsetsOf([PACKAGE_NAME], tree.source);
  walk(onlyImportsIfEnough(tree, mentions.length), mentions, undefined, path => {
    if (stringValue(path.node) !== PACKAGE_NAME) return;
    const found = readImport(path, tree.source, problems);
    if (found) imports.push(found);
  });
  return imports.reverse();
}

/** In most files every mention is an import declaration, and then nothing else needs a visit. */
function onlyImportsIfEnough(tree: Tree, mentions: number): Tree {
  if (tree.hasOffsets) return tree;
  const declarations = tree.program.body.filter(
    node => node.type === 'ImportDeclaration' && node.source!.value === PACKAGE_NAME,
  );
  const isEnough = mentions > 0 && declarations.length === mentions;
  return isEnough ? { ...tree, visitorKeys: IMPORT_KEYS } : tree;
}

function readImport(specifier: Path, source: string, problems: Problem[]): Import | undefined {
  const path = specifier.parent!;
  const { node } = path;
  switch (node.type) {
    case 'ImportDeclaration':
      return { path, names: node.specifiers.flatMap(each => readSpecifier(each, node, problems)) };
    case 'TSExternalModuleReference': {
      const { node: declaration, key } = path.parent!;
      if (declaration.isExport || key === 'declaration')
        problems.push(problem(declaration.id, 'macro-reexported'));
      return { path: path.parent!, names: [{ local: declaration.id, imported: 'require' }] };
    }
    case 'ExportNamedDeclaration':
    case 'ExportAllDeclaration':
      if (node.exportKind !== 'type') {
        problems.push(problem(node.specifiers?.[0] ?? node, 'macro-reexported'));
      }
      break;
    case 'ImportExpression':
      problems.push(problem(node, 'unsupported-import'));
      break;
    case 'CallExpression':
      if (node.callee.name === 'require') return readRequire(path, source, problems);
      if (node.callee.type === 'Import') problems.push(problem(node, 'unsupported-import'));
  }
  return undefined;
}

function readSpecifier(specifier: Node, declaration: Node, problems: Problem[]): ImportedName[] {
  const { type, local } = specifier;
  if (type === 'ImportDefaultSpecifier') return [{ local, imported: 'default' }];
  if (type === 'ImportNamespaceSpecifier') return [{ local, imported: '*' }];
  const isType = specifier.importKind === 'type' || declaration.importKind === 'type';
  return readName(specifier.imported, local, isType ? [] : problems);
}

function readName(exported: Node, local: Node, problems: Problem[]): ImportedName[] {
  const imported = stringValue(exported) ?? exported.name;
  if (isMacroExport(imported) || PLACEHOLDERS.has(imported)) return [{ local, imported }];
  problems.push(problem(exported, 'unknown-import', imported));
  return [];
}

function readRequire(call: Path, source: string, problems: Problem[]): Import | undefined {
  const member = memberAccessOf(call);
  let path = (member ?? call).parent!;
  while (TYPE_WRAPPERS.has(path.node.type) || path.node.type === 'ParenthesizedExpression')
    path = path.parent!;

  const holder = path.parent?.parent?.node.type ?? '';
  if (path.node.type !== 'VariableDeclarator' || holder.startsWith('For')) {
    const found = problem(call.node, 'unsupported-import');
    problems.push(isCompiledRequire(call, source) ? asCompiled(found) : found);
    return undefined;
  }
  const { id } = path.node;
  if (holder === 'ExportNamedDeclaration') problems.push(problem(id, 'macro-reexported'));

  if (id.type === 'Identifier') {
    if (member) return { path, names: readName(member.node.property, id, problems) };
    return { path, names: [{ local: id, imported: 'require' }] };
  }
  if (member || id.type !== 'ObjectPattern' || !id.properties.every(isPlainProperty)) {
    problems.push(problem(id, 'unsupported-import'));
    return undefined;
  }
  const names = id.properties.flatMap(({ key, value }) => readName(key, value as Node, problems));
  return { path, names };
}

function isPlainProperty({ computed, value }: Node): boolean {
  return !computed && (value as Node | undefined)?.type === 'Identifier';
}
