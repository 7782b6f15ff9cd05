// Turns a macro call into an arrow function.
import type { Call } from '../../core/analyze.js';
import type { Body } from '../../core/forms.js';
import type { Node } from '../../core/syntax/ast.js';
import { endWithSpace, extractTrivia, type Edit, type EditContext } from './edit.js';
import {
  arrowNeedsParentheses,
  bodyNeedsParentheses,
  headNeedsParentheses,
  negatedNeedsParentheses,
  operandNeedsParentheses,
} from './parentheses.js';
import { wouldJoinLineAbove } from './statement-boundaries.js';

/**
 * Adds the edits for one call. They replace only the text around and between its arguments, so nested
 * calls never overlap.
 */
export function addCallEdits(call: Call, context: EditContext, edits: Edit[]): void {
  const { code } = context;
  const { path, body, resultType } = call;
  const { node } = path;
  const { parts } = body;
  const trivia = (start: number, end: number): string => extractTrivia(code.slice(start, end));

  const wrapsArrow = arrowNeedsParentheses(call, context);
  const wrapped = parts.map((part, index) => partNeedsParentheses(body, part, index, context));
  const wrapsBody = shouldWrapBody(call, wrapped[0] === true, context);
  const open = (index: number): string => (wrapped[index] ? '(' : '');
  const close = (index: number): string => (wrapped[index] ? ')' : '');

  let opening = (wrapsArrow ? '(' : '') + printParameters(call);
  if (opening.startsWith('(')) {
    if (wouldJoinLineAbove(path, context)) opening = `;${opening}`;
  } else if (/[\w$]/.test(code[node.start - 1] ?? '')) {
    // Keep the parameter apart from a keyword before it, as in `return(fn)($)`.
    opening = ` ${opening}`;
  }

  let start = node.start;
  if (resultType) {
    const isAsync = call.form === 'async';
    const text =
      endWithSpace(`${opening}:${trivia(start, resultType.start)}`) + (isAsync ? 'Promise<' : '');
    edits.push({ start, end: resultType.start, text });
    opening = isAsync ? '>' : '';
    start = resultType.end;
  }

  // No line break may come before `=>`, so comments and line breaks go after it.
  const bodyStart = parts[0]?.start ?? node.end;
  let leading = trivia(start, bodyStart);
  if (!context.keepLines && leading.trim() === '') {
    // Put the head of `fn.call` on the arrow's line, and remove the line that held only an operator.
    const lastLine = /\r?\n[ \t]*$/.exec(leading)?.[0] ?? '';
    leading = body.kind === 'application' || body.kind === 'constant' ? '' : lastLine;
  }
  opening += wrapsBody ? ` => (${leading && endWithSpace(leading)}` : endWithSpace(` =>${leading}`);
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

  let previousEnd = bodyStart;
  for (const [index, part] of parts.entries()) {
    const gap = { start: previousEnd, end: part.start };
    previousEnd = part.end;
    if (index === 0) continue;
    if (body.kind === 'operation') {
      const operator = endWithSpace(` ${body.operator}${trivia(gap.start, gap.end)}`);
      edits.push({ ...gap, text: close(index - 1) + operator + open(index) });
    } else if (body.kind === 'application' && index === 1) {
      const between = trivia(gap.start, gap.end);
      edits.push({ ...gap, text: `${close(0)}(${between && endWithSpace(between)}` });
    }
  }

  const last = parts.length - 1;
  // Leave the text after the last argument unedited, so that an editor can complete the next one.
  const hasArguments = body.kind === 'application' && last > 0;
  const end = hasArguments ? node.end - 1 : previousEnd;
  let trailing = trivia(end, node.end);
  if (body.kind === 'application') {
    trailing = hasArguments ? ')' : `(${trailing})`;
  } else if (!context.keepLines && !wrapsBody && trailing.trim() === '') {
    trailing = '';
  }
  edits.push({ start: end, end: node.end, text: close(last) + trailing + closing });
}

function printParameters({ form, parameters, rest, resultType }: Call): string {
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

function shouldWrapBody(call: Call, wrapsFirstPart: boolean, context: EditContext): boolean {
  const { kind, parts } = call.body;
  const [first, second] = parts;
  if (!first) return false;
  const last = parts.at(-1) ?? first;
  if (kind === 'sequence' && second) return true;
  const looksLikeBlock =
    context.code[first.start] === '{' && kind !== 'negation' && !wrapsFirstPart;
  // Without parentheses, the code after the call would be stranded on the line below the comment.
  const endsInComment =
    !context.keepLines &&
    kind !== 'application' &&
    context.code.slice(last.end, call.path.node.end).includes('//');
  return looksLikeBlock || endsInComment || bodyNeedsParentheses(call, context);
}
