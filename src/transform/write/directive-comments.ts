// Comments that tell a tool about one line. Left behind by an import, they would apply to the next.
import type { Path } from '../../core/syntax/node.js';
import type { EditContext } from './context.js';
import { removalWithLine, type Edit } from './edit.js';

const FOR_NEXT_LINE =
  /^\/[/*]+\s*(?:@ts-(?:expect-error|ignore)|\$Flow(?:FixMe|ExpectedError)|[\w-]+[-:]disable-next-line|(?:prettier|oxfmt|biome|dprint|deno-lint|deno-fmt|svelte)-ignore(?!-)|(?:istanbul|c8|v8) ignore next|noinspection)\b/;
const FOR_THIS_LINE =
  /^[ \t]*(?:\/\/\s*[\w-]+[-:]disable-line\b.*|\/\*\s*[\w-]+[-:]disable-line\b.*?\*\/)/;
const COMMENT_LINE = /^(?:\/\/.*|\/\*(?:(?!\*\/).)*\*\/)$/;

/** The edit that removes a statement, and those for the comments that speak of it alone. */
export function withDirectiveComments(
  removal: Edit,
  { node, parent, key, index }: Path,
  { code, keepLines }: EditContext,
): Edit[] {
  // In code without semicolons, a statement ends in the `;` that guards a later line.
  const last = node.start + code.slice(node.start, node.end).replace(/[\n\r]\s*;$/, '').length;
  const after = /.*/.exec(code.slice(last))![0];
  if (!/^\s*(?:$|\/[/*])/.test(after)) return [removal];

  const edits = [removal];
  const trailing = FOR_THIS_LINE.exec(after)?.[0];
  if (trailing) {
    const end = last + trailing.length;
    const takesLine = !keepLines && removal.text === '';
    edits[0] = takesLine ? removalWithLine(node.start, end, code) : { ...removal, end };
  }

  const previous = index ? parent!.node[key as 'body'][index - 1]!.end : 0;
  const lines = code.slice(previous, node.start).split('\n');
  let end = node.start - lines.pop()!.length - 1;
  if (code.slice(end + 1, node.start).trim() !== '') return edits;
  // The first line is the rest of the one that the statement before ends on.
  for (const line of lines.slice(previous > 0 ? 1 : 0).reverse()) {
    const text = line.trim();
    const start = end - line.trimStart().length;
    if (text !== '' && !COMMENT_LINE.test(text)) break;
    if (FOR_NEXT_LINE.test(text)) {
      const comment = { start, end: start + text.length, text: '' };
      edits.push(keepLines ? comment : removalWithLine(comment.start, comment.end, code));
    }
    end -= line.length + 1;
  }
  return edits;
}
