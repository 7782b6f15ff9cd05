// Removes the imports of the package.
import type { Plan } from '../../core/analyze.js';
import {
  isTypeImport,
  looksLikeDirective,
  siblings,
  type Node,
  type Path,
} from '../../core/syntax/ast.js';
import { withDirectiveComments } from './directive-comments.js';
import { extractTrivia, removeWithLine, type Edit, type EditContext } from './edit.js';
import { adjacentStatement, isUnterminated } from './statement-boundaries.js';

/** Also records the removed statements in `context`. */
export function importEdits(plan: Plan, context: EditContext): Edit[] {
  // Leave `import type` for TypeScript to erase.
  const paths = plan.imports.map(({ path }) => path).filter(({ node }) => !isTypeImport(node));
  const removed = new Set<Node>(paths.map(({ node }) => node));
  const edits: Edit[] = [];
  const statements = new Set<Path>();

  for (const path of paths) {
    if (path.node.type !== 'VariableDeclarator') statements.add(path);
    else if (path.parent && siblings(path).every(node => removed.has(node)))
      statements.add(path.parent);
    else edits.push(removeDeclarator(path, removed, context.code));
  }
  for (const { node } of statements) context.removedStatements.add(node.start);

  const keepsTypeImport = paths.length < plan.imports.length;
  let needsExport = plan.needsEmptyExport && !keepsTypeImport;
  for (const statement of statements) {
    const becomesExport: boolean = needsExport && statement.node.type === 'ImportDeclaration';
    const removal = removeStatement(statement, becomesExport, context);
    edits.push(...withDirectiveComments(removal, statement, context));
    needsExport &&= !becomesExport;
  }
  return edits;
}

/** Removes one declarator and its comma from a declaration that keeps others. */
function removeDeclarator(path: Path, removed: Set<Node>, code: string): Edit {
  const { node, index = 0 } = path;
  const declarators = siblings(path);
  const followsKept = declarators.slice(0, index).some(other => !removed.has(other));
  const start = (followsKept ? declarators[index - 1]?.end : undefined) ?? node.start;
  const end = (followsKept ? undefined : declarators[index + 1]?.start) ?? node.end;
  return { start, end, text: extractTrivia(code.slice(start, end)) };
}

function removeStatement(statement: Path, becomesExport: boolean, context: EditContext): Edit {
  const { code, keepLines } = context;
  const { start } = statement.node;
  let { end } = statement.node;

  // In code without semicolons, a `;` at the start of a later line protects that line, so keep it.
  const written = code.slice(start, end);
  const guard = /[\n\r]\s*;$/.exec(written);
  if (guard && !/\/[/*]/.test(written))
    end = start + written.slice(0, guard.index).trimEnd().length;
  const keepsSemicolon = end < statement.node.end;

  let text = '';
  if (becomesExport) text = keepsSemicolon || !written.endsWith(';') ? 'export {}' : 'export {};';
  else if (!keepsSemicolon && (guard || needsEmptyStatement(statement, context))) text = ';';

  const trivia = extractTrivia(code.slice(start, end));
  if (keepLines || trivia.trim() !== '') {
    return { start, end, text: guard ? trivia + text : text + trivia };
  }
  return text === '' ? removeWithLine(start, end, code) : { start, end, text };
}

/** Whether removing a statement outright would change how the code around it parses. */
function needsEmptyStatement(statement: Path, context: EditContext): boolean {
  if (statement.index === undefined) return true;
  const next = adjacentStatement(statement, 1, context);
  if (!next) return false;
  const previous = adjacentStatement(statement, -1, context);

  const wouldBecomeDirective =
    looksLikeDirective(next) &&
    (!previous || ('directive' in previous && previous.directive !== undefined));
  const wouldJoin =
    /[([`+\-/<{]/.test(context.code.charAt(next.start)) && isUnterminated(previous, context.code);
  return wouldBecomeDirective || wouldJoin;
}
