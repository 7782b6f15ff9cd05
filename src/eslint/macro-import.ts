import type { Plan } from '../core/analyze.js';
import { isMacroExport, PACKAGE_NAME, PLACEHOLDERS, SOLE } from '../core/names.js';
import { isModuleSyntax, type Node } from '../core/syntax/node.js';
import { lintNode, type Fix, type LintNode, type SourceCode } from './eslint-api.js';

/** Comments that speak for the whole file, and must stay above its first statement. */
const FILE_PRAGMA =
  /^\/|^!|[Cc]opyright|SPDX|@(?:ts-(?:no)?check|jsx|flow|licen[cs]e|file|module|vitest|jest)|^\s*eslint(?:-disable|-env)?(?:\s|$)/;

/** Comments that apply to the next statement, even across a blank line. */
const FOR_NEXT_STATEMENT = /^\*|@ts-(?:ignore|expect-error)|-ignore\b|-next-line\b/;

export interface MacroImport {
  /** What the file calls the macro. */
  name: string;
  /** The identifiers that its imports of the package declare. */
  locals: Set<Node>;
  /** Adds the import, if the file has none. */
  fixes: Fix[];
  /** The placeholders that the file can use under their own names. */
  placeholders: ReadonlySet<string>;
}

/** How this file can get at the macro, if it can without any change of meaning. */
export function macroImportFor(
  plan: Plan | undefined,
  sourceCode: SourceCode,
  filename: string,
): MacroImport | undefined {
  if (plan && plan.problems.length > 0) return undefined;
  const names = plan?.imports.flatMap(each => each.names) ?? [];
  if (plan && plan.imports.length > 0) {
    const usable = plan.imports
      .filter(({ path }) => path.node.importKind !== 'type')
      .flatMap(each => each.names);
    const macro = usable.find(({ imported }) => isMacroExport(imported) || imported === 'require');
    // A file that imports placeholders may have no global ones.
    const imported = names.filter(name => PLACEHOLDERS.has(name.imported));
    if (!macro || imported.some(({ local, imported }) => local.name !== imported)) return undefined;
    const placeholders =
      imported.length > 0 ? new Set(imported.map(name => name.imported)) : PLACEHOLDERS;
    return {
      name: macro.local.name,
      locals: new Set(names.map(({ local }) => local)),
      fixes: [],
      placeholders,
    };
  }

  // The import would capture a global `fn`, and turn a global `$1` into an error.
  const { through, set } = sourceCode.scopeManager.globalScope;
  const globalUses = (name: string): LintNode[] =>
    [...through, ...(set.get(name)?.references ?? [])]
      .map(({ identifier }) => identifier)
      .filter(node => node.name === name);
  if (['fn', ...PLACEHOLDERS].some(name => name !== SOLE && globalUses(name).length > 0))
    return undefined;

  // Any other file may be a classic script, which can import nothing. So may one that tests for CommonJS.
  const isModule = /\.m[jt]s$/.test(filename) || sourceCode.ast.body.some(isModuleSyntax);
  const commonJs = ['require', 'module', 'exports'].flatMap(globalUses);
  const isCommonJs =
    commonJs.length > 0 && commonJs.every(({ parent }) => parent.operator !== 'typeof');
  if (!isModule && !isCommonJs) return undefined;
  return {
    name: 'fn',
    locals: new Set(),
    fixes: [addImport(sourceCode, isModule)],
    placeholders: PLACEHOLDERS,
  };
}

function addImport(sourceCode: SourceCode, isModule: boolean): Fix {
  const { ast, text } = sourceCode;
  const lineEnd = /\r\n|\n/.exec(text)?.[0] ?? '\n';
  const firstOther = ast.body.findIndex(
    node => node.type !== 'ImportDeclaration' && !node.directive,
  );
  const above = ast.body[firstOther - 1];

  const model = above ? sourceCode.getText(above) : "';";
  const specifier = /";?$/.test(model) ? `"${PACKAGE_NAME}"` : `'${PACKAGE_NAME}'`;
  const endsOpen = isModule && !/[^\s];$/.test(model);
  const statement =
    (isModule ? `import fn from ${specifier}` : `const fn = require(${specifier})`) +
    (endsOpen ? '' : ';');

  // Without semicolons, a statement can end in the `;` that guards the next line.
  const ownsItsLine =
    above && sourceCode.getTokenAfter(above)!.loc.start.line > lintNode(above).loc.end.line;
  if (ownsItsLine) {
    const { line } = lintNode(above).loc.end;
    const last =
      sourceCode.getCommentsAfter(above).findLast(({ loc }) => loc.start.line === line) ??
      lintNode(above);
    return { range: [last.range[1], last.range[1]], text: lineEnd + statement };
  }
  const first = lintNode(ast.body.find(node => !node.directive)!);
  const [start] = withOwnComments(first, sourceCode).range;
  return { range: [start, start], text: statement.replace(/;?$/, ';') + lineEnd };
}

/** The first of the comments that touch a statement from above, or the statement itself. */
function withOwnComments(statement: LintNode, sourceCode: SourceCode): LintNode {
  // A decorator before `export` lies outside the statement's range.
  const decorator = statement.declaration?.decorators?.[0];
  let first =
    decorator && lintNode(decorator).range[0] < statement.range[0]
      ? lintNode(decorator)
      : statement;
  for (const comment of sourceCode.getCommentsBefore(first).toReversed()) {
    const isOwn =
      /^(?:Line|Block)$/.test(comment.type) && !FILE_PRAGMA.test(comment.value as string);
    const touches = comment.loc.end.line >= first.loc.start.line - 1;
    if (!isOwn || !(touches || FOR_NEXT_STATEMENT.test(comment.value as string))) break;
    first = comment;
  }
  return first;
}
