import type { Call } from '../../core/analyze.js';
import type { Body } from '../../core/body.js';
import type { Node } from '../../core/syntax/node.js';
import type { EditContext } from './context.js';
import type { Edit } from './edit.js';
import {
  arrowNeedsParentheses,
  bodyNeedsParentheses,
  headNeedsParentheses,
  negatedNeedsParentheses,
  operandNeedsParentheses,
} from './parentheses.js';
import { wouldJoinLineAbove } from './statement-boundaries.js';
import { spaced, triviaIn } from './trivia.js';

/** Rewrites the text between a call's arguments, and leaves the arguments where they are. */
export function callEdits(call: Call, context: EditContext, edits: Edit[]): void {
  const { code } = context;
  const { path, body, resultType } = call;
  const { node } = path;
  const { parts } = body;
  const trivia = (start: number, end: number): string => triviaIn(code.slice(start, end));

  const wrapsArrow = arrowNeedsParentheses(call, context);
  const wrapped = parts.map((part, index) => partNeedsParentheses(body, part, index, context));
  const wrapsBody = needsWrapping(call, wrapped[0] === true, context);
  const open = (index: number): string => (wrapped[index] ? '(' : '');
  const close = (index: number): string => (wrapped[index] ? ')' : '');

  let opening = (wrapsArrow ? '(' : '') + parameterList(call);
  if (opening.startsWith('(')) {
    if (wouldJoinLineAbove(path, context)) opening = `;${opening}`;
  } else if (/[\w$]/.test(code[node.start - 1] ?? '')) {
    // As in `return(fn)($)`.
    opening = ` ${opening}`;
  }

  let start = node.start;
  if (resultType) {
    const isAsync = call.form === 'async';
    const text =
      spaced(`${opening}:${trivia(start, resultType.start)}`) + (isAsync ? 'Promise<' : '');
    edits.push({ start, end: resultType.start, text });
    opening = isAsync ? '>' : '';
    start = resultType.end;
  }

  // No line break may come before `=>`, so comments and line breaks go after it.
  const bodyStart = parts[0]?.start ?? node.end;
  let leading = trivia(start, bodyStart);
  if (!context.keepLines && leading.trim() === '') {
    // A head joins the arrow's line, and an operator's own line goes.
    const lastLine = /\r?\n[ \t]*$/.exec(leading)?.[0] ?? '';
    leading = body.kind === 'application' || body.kind === 'constant' ? '' : lastLine;
  }
  opening += wrapsBody ? ` => (${leading && spaced(leading)}` : spaced(` =>${leading}`);
  const closing = (wrapsBody ? ')' : '') + (wrapsArrow ? ')' : '');

  if (body.kind === 'constant') {
    edits.push({ start, end: node.end, text: opening + body.value + closing });
    return;
  }
  edits.push({
    start,
    end: bodyStart,
    text: opening + (body.kind === 'negation' ? '-' : '') + open(0),
  });

  for (let index = 1; index < parts.length; index++) {
    const gap = { start: parts[index - 1]!.end, end: parts[index]!.start };
    if (body.kind === 'operation') {
      const operator = spaced(` ${body.operator}${trivia(gap.start, gap.end)}`);
      edits.push({ ...gap, text: close(index - 1) + operator + open(index) });
    } else if (body.kind === 'application' && index === 1) {
      const between = trivia(gap.start, gap.end);
      edits.push({ ...gap, text: `${close(0)}(${between && spaced(between)}` });
    }
  }

  const last = parts.length - 1;
  // What follows an argument stays the user's own, so that an editor can help with the next one.
  const hasArguments = body.kind === 'application' && last > 0;
  const end = hasArguments ? node.end - 1 : parts[last]!.end;
  let trailing = trivia(end, node.end);
  if (body.kind === 'application') {
    trailing = hasArguments ? ')' : `(${trailing})`;
  } else if (!context.keepLines && !wrapsBody && trailing.trim() === '') {
    trailing = '';
  }
  edits.push({ start: end, end: node.end, text: close(last) + trailing + closing });
}

function parameterList({ form, parameters, rest, resultType }: Call): string {
  const names = rest ? [...parameters, `...${rest}`] : parameters;
  const isBare = parameters.length === 1 && !rest && !resultType;
  return (form === 'async' ? 'async ' : '') + (isBare ? names[0] : `(${names.join(', ')})`);
}

function partNeedsParentheses(
  body: Body,
  part: Node,
  index: number,
  context: EditContext,
): boolean {
  if (body.kind === 'operation')
    return operandNeedsParentheses(part, body.operator, index === 0, context);
  if (body.kind === 'negation') return negatedNeedsParentheses(part, context);
  return body.kind === 'application' && index === 0 && headNeedsParentheses(part, context);
}

function needsWrapping(call: Call, wrapsFirstPart: boolean, context: EditContext): boolean {
  const { kind, parts } = call.body;
  const [first, second] = parts;
  if (!first) return false;
  if (kind === 'sequence' && second) return true;
  const looksLikeBlock =
    context.code[first.start] === '{' && kind !== 'negation' && !wrapsFirstPart;
  // Otherwise what follows the call would be left alone on the line below the comment.
  const endsInComment =
    !context.keepLines &&
    kind !== 'application' &&
    context.code.slice(parts.at(-1)!.end, call.path.node.end).includes('//');
  return looksLikeBlock || endsInComment || bodyNeedsParentheses(call, context);
}
