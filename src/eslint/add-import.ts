// Writes the macro's import where, and as, the file's author would.
import { PACKAGE_NAME } from '../core/names.js';
import { stringValue, type Node } from '../core/syntax/node.js';
import { lintNode, type Fix, type LintNode, type SourceCode } from './eslint-api.js';

/** Comments that speak for the whole file, and must stay above its first statement. */
const HEADER =
  /^[/!]|copyright|\(c\)|SPDX|@licen[cs]e|\blicen[cs](?:ed|e:)|\b(?:MIT|ISC|BSD|Apache|L?GPL|Public)\b.*\blicen[cs]e|\bthis (?:file|module)\b|-ignore-all|@(?:ts-(?:no)?check|jsx|flow|file|overview|module|packageDoc|author|vitest|jest)|^\s*(?:(?:es|ox)lint(?:-disable|-env)?|globals?)(?:\s|$)/i;

/** Comments that apply to the next statement, even across a blank line. */
const FOR_NEXT_STATEMENT =
  /@(?:ts-expect-error|param|returns?|type|template|satisfies|deprecated)\b|-ignore(?![\w-])|-next-line\b/;

export function addImport(sourceCode: SourceCode, isModule: boolean): Fix {
  const { ast, text } = sourceCode;
  const lineEnd = /\r\n|\n/.exec(text)?.[0] ?? '\n';
  const statements = ast.body.filter(node => !node.directive).map(lintNode);
  const end = statements.findIndex(node => !sourceOf(node, isModule));
  const imports = statements.slice(0, end);
  const statement = importText(sourceCode, isModule, imports[0]);

  // An import that is there for its effect stays first.
  const firstWithNames = imports.find(node => node.specifiers?.length !== 0);
  const above = imports.findLast(node => !firstWithNames || sortsFirst(node, isModule));
  // Without semicolons, a statement can end in the `;` that guards the next line.
  if (above && sourceCode.getTokenAfter(above)!.loc.start.line > above.loc.end.line) {
    const { line } = above.loc.end;
    const last = sourceCode.getCommentsAfter(above).findLast(({ loc }) => loc.start.line === line);
    const [, offset] = (last ?? above).range;
    return { range: [offset, offset], text: lineEnd + statement };
  }

  const below = firstWithNames ?? statements[end]!;
  const isImport = imports.includes(below);
  const [offset] = withOwnComments(below, isImport, sourceCode).range;
  const guard =
    !isModule && /^[([`+\-/]/.test(sourceCode.getText(below)) && !statement.endsWith(';');
  return {
    range: [offset, offset],
    text: statement + (guard ? ';' : '') + lineEnd.repeat(isImport ? 1 : 2),
  };
}

/** The specifier of an `import`, or in CommonJS of a `const a = require('a')`. */
function sourceOf(statement: Node, isModule: boolean): Node | undefined {
  if (isModule) return statement.type === 'ImportDeclaration' ? statement.source! : undefined;
  const init = statement.declarations?.[0]?.init;
  return init?.callee?.name === 'require' ? init.arguments[0] : undefined;
}

/** Sorters put `node:` first, then packages by name, then aliases and paths. */
function sortsFirst(statement: Node, isModule: boolean): boolean {
  const source = stringValue(sourceOf(statement, isModule)!) ?? '';
  const isPackage = /^@?\w/.test(source) && statement.specifiers?.length !== 0;
  return isPackage && (source.includes(':') || source.toLowerCase() < PACKAGE_NAME);
}

function importText(sourceCode: SourceCode, isModule: boolean, model: Node | undefined): string {
  const tokens = sourceCode.getTokens(model ?? sourceCode.ast);
  const quotes = tokens
    .filter(({ type }) => type === 'String')
    .map(({ value }) => (value as string)[0]);
  const quote = quotes.filter(each => each === '"').length > quotes.length / 2 ? '"' : "'";
  const hasSemicolons = tokens.some(
    ({ value, loc }, index) =>
      value === ';' &&
      tokens[index - 1]?.loc.end.line === loc.start.line &&
      (tokens[index + 1]?.loc.start.line !== loc.start.line || tokens[index + 1]!.value === '}'),
  );
  const specifier = quote + PACKAGE_NAME + quote;
  const statement = isModule ? `import fn from ${specifier}` : `const fn = require(${specifier})`;
  return hasSemicolons ? `${statement};` : statement;
}

/** The first of the comments that belong to a statement, or the statement itself. */
function withOwnComments(statement: LintNode, isImport: boolean, sourceCode: SourceCode): LintNode {
  // A decorator before `export` lies outside the statement's range.
  const decorator = statement.declaration?.decorators?.[0];
  let first =
    decorator && lintNode(decorator).range[0] < statement.range[0]
      ? lintNode(decorator)
      : statement;
  const lineAbove = sourceCode.getTokenBefore(first)?.loc.end.line ?? 0;
  const comments = sourceCode
    .getCommentsBefore(first)
    .filter(({ type, loc }) => /^(?:Line|Block)$/.test(type) && loc.start.line > lineAbove);

  // A header's later lines carry no mark of their own.
  let headerEnd: LintNode | undefined;
  for (const comment of comments) {
    const continues =
      comment.type === 'Line' && headerEnd?.type === 'Line' && touches(headerEnd, comment);
    if (continues || isImport || HEADER.test(comment.value as string)) headerEnd = comment;
  }
  for (const comment of comments.toReversed()) {
    const isHeader = headerEnd && comment.range[0] <= headerEnd.range[0];
    const isOwn =
      FOR_NEXT_STATEMENT.test(comment.value as string) || (!isHeader && touches(comment, first));
    if (!isOwn) break;
    first = comment;
  }
  return first;
}

function touches(above: LintNode, below: LintNode): boolean {
  return above.loc.end.line >= below.loc.start.line - 1;
}
