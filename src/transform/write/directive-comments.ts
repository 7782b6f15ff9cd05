// Comments such as `// @ts-expect-error` apply to one line. They must be removed together with an
// import, or they would apply to the code that follows it.
import { siblings, type Path } from '../../core/syntax/ast.js';
import { removeWithLine, type Edit, type EditContext } from './edit.js';

const FOR_NEXT_LINE =
  /^\/[/*]+\s*(?:@ts-(?:expect-error|ignore)|\$Flow(?:FixMe|ExpectedError)|[\w-]+[-:]disable-next-line|(?:prettier|oxfmt|biome|dprint|deno-lint|deno-fmt|svelte)-ignore(?!-)|(?:istanbul|c8|v8) ignore next|noinspection)\b/;
const FOR_THIS_LINE =
  /^[ \t]*(?:\/\/\s*[\w-]+[-:]disable-line\b.*|\/\*\s*[\w-]+[-:]disable-line\b.*?\*\/)/;
const COMMENT_LINE = /^(?:\/\/.*|\/\*(?:(?!\*\/).)*\*\/)$/;

/** Returns a statement's `removal`, plus edits that remove the directive comments that apply to it. */
export function withDirectiveComments(
  removal: Edit,
  statement: Path,
  context: EditContext,
): Edit[] {
  const { code, keepLines } = context;
  const { node } = statement;
  // In code without semicolons, a statement includes the `;` that starts a later line.
  const last = node.start + code.slice(node.start, node.end).replace(/[\n\r]\s*;$/, '').length;
  const after = /.*/.exec(code.slice(last))?.[0] ?? '';
  if (!/^\s*(?:$|\/[/*])/.test(after)) return [removal];

  const above = removeDirectivesAbove(statement, context);
  const trailing = FOR_THIS_LINE.exec(after)?.[0];
  if (!trailing) return [removal, ...above];
  const end = last + trailing.length;
  const removesLine = !keepLines && removal.text === '';
  return [removesLine ? removeWithLine(node.start, end, code) : { ...removal, end }, ...above];
}

function removeDirectivesAbove(statement: Path, { code, keepLines }: EditContext): Edit[] {
  const { node, index = 0 } = statement;
  const edits: Edit[] = [];
  const previous = siblings(statement)[index - 1]?.end ?? 0;
  const lines = code.slice(previous, node.start).split('\n');
  let end = node.start - (lines.pop() ?? '').length - 1;
  if (code.slice(end + 1, node.start).trim() !== '') return edits;
  // Skip the first line, which is the remainder of the previous statement's last line.
  for (const line of lines.slice(previous > 0 ? 1 : 0).reverse()) {
    const text = line.trim();
    const start = end - line.trimStart().length;
    if (text !== '' && !COMMENT_LINE.test(text)) break;
    if (FOR_NEXT_LINE.test(text)) {
      const comment = { start, end: start + text.length, text: '' };
      edits.push(keepLines ? comment : removeWithLine(comment.start, comment.end, code));
    }
    end -= line.length + 1;
  }
  return edits;
}
