import type { Plan } from '../../core/analyze.js';
import { looksLikeDirective, type Node, type Path } from '../../core/syntax/node.js';
import type { EditContext } from './context.js';
import { withDirectiveComments } from './directive-comments.js';
import { removalWithLine, type Edit } from './edit.js';
import { isUnterminated, neighbour } from './statement-boundaries.js';
import { triviaIn } from './trivia.js';

/** Removes the imports, and notes in `context` which statements go. */
export function importEdits(plan: Plan, context: EditContext): Edit[] {
  // `import type` is TypeScript's to erase.
  const paths = plan.imports
    .map(({ path }) => path)
    .filter(({ node }) => node.importKind !== 'type');
  const removed = new Set(paths.map(({ node }) => node));
  const edits: Edit[] = [];
  const statements = new Set<Path>();

  for (const path of paths) {
    if (path.node.type !== 'VariableDeclarator') statements.add(path);
    else if (path.parent!.node.declarations.every(node => removed.has(node)))
      statements.add(path.parent!);
    else edits.push(removeDeclarator(path, removed, context.code));
  }
  for (const { node } of statements) context.removedStatements.add(node.start);

  const keepsTypeImport = paths.length < plan.imports.length;
  let needsExport = plan.needsEmptyExport && !keepsTypeImport;
  for (const statement of statements) {
    const takesExport: boolean = needsExport && statement.node.type === 'ImportDeclaration';
    const removal = removeStatement(statement, takesExport, context);
    edits.push(...withDirectiveComments(removal, statement, context));
    needsExport &&= !takesExport;
  }
  return edits;
}

function removeDeclarator({ node, parent, index }: Path, removed: Set<Node>, code: string): Edit {
  const { declarations } = parent!.node;
  const followsKept = declarations.slice(0, index).some(other => !removed.has(other));
  const start = followsKept ? declarations[index! - 1]!.end : node.start;
  const end = followsKept ? node.end : declarations[index! + 1]!.start;
  return { start, end, text: triviaIn(code.slice(start, end)) };
}

function removeStatement(statement: Path, takesExport: boolean, context: EditContext): Edit {
  const { code, keepLines } = context;
  const { start } = statement.node;
  let { end } = statement.node;

  // In code without semicolons, a `;` that starts a later line guards that line.
  const written = code.slice(start, end);
  const guard = /[\n\r]\s*;$/.exec(written);
  if (guard && !/\/[/*]/.test(written))
    end = start + written.slice(0, guard.index).trimEnd().length;
  const keepsSemicolon = end < statement.node.end;

  let text = '';
  if (takesExport) text = keepsSemicolon || !written.endsWith(';') ? 'export {}' : 'export {};';
  else if (!keepsSemicolon && (guard || needsEmptyStatement(statement, context))) text = ';';

  const trivia = triviaIn(code.slice(start, end));
  if (keepLines || trivia.trim() !== '') {
    return { start, end, text: guard ? trivia + text : text + trivia };
  }
  return text === '' ? removalWithLine(start, end, code) : { start, end, text };
}

function needsEmptyStatement(statement: Path, context: EditContext): boolean {
  if (statement.index === undefined) return true;
  const next = neighbour(statement, 1, context);
  if (!next) return false;
  const previous = neighbour(statement, -1, context);

  const wouldBecomeDirective =
    looksLikeDirective(next) && (!previous || previous.directive !== undefined);
  const wouldJoin =
    /[([`+\-/<{]/.test(context.code[next.start]!) && isUnterminated(previous, context.code);
  return wouldBecomeDirective || wouldJoin;
}
