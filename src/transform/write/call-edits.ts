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

/** Which pieces of the arrow get parentheses. */
interface Wrapping {
  arrow: boolean;
  body: boolean;
  parts: boolean[];
}

/**
 * Adds the edits for one call. They replace only the text around and between its arguments, so nested
 * calls never overlap.
 */
export function addCallEdits(call: Call, context: EditContext, edits: Edit[]): void {
  const { path, body, resultType } = call;
  const wraps = chooseWrapping(call, context);
  const start = resultType?.end ?? path.node.start;

  let opening = printHead(call, wraps, context);
  if (resultType) {
    edits.push(openResultType(call, resultType, opening, context));
    opening = call.form === 'async' ? '>' : '';
  }
  opening += printArrowToken(call, start, wraps, context);

  if (body.kind === 'constant') {
    edits.push({ start, end: path.node.end, text: opening + body.value + printClosing(wraps) });
    return;
  }
  const sign = body.kind === 'negation' ? '-' : '';
  edits.push({ start, end: bodyStart(call), text: opening + sign + open(wraps, 0) });
  addSeparatorEdits(body, wraps, context, edits);
  edits.push(closeCall(call, wraps, context));
}

function chooseWrapping(call: Call, context: EditContext): Wrapping {
  const { body } = call;
  const parts = body.parts.map((part, index) => partNeedsParentheses(body, part, index, context));
  return {
    arrow: arrowNeedsParentheses(call, context),
    body: shouldWrapBody(call, parts[0] === true, context),
    parts,
  };
}

/** The parameters, kept apart from the code before them. */
function printHead(call: Call, wraps: Wrapping, context: EditContext): string {
  const { path } = call;
  const head = (wraps.arrow ? '(' : '') + printParameters(call);
  if (head.startsWith('(')) return wouldJoinLineAbove(path, context) ? `;${head}` : head;
  // A keyword may come right before the call, as in `return(fn)($)`.
  return /[\w$]/.test(context.code[path.node.start - 1] ?? '') ? ` ${head}` : head;
}

/** Replaces the `fn<` of `fn<R>(...)`, so that `R` stays in place as the return type. */
function openResultType(
  { path, form }: Call,
  type: Node,
  head: string,
  context: EditContext,
): Edit {
  const { start } = path.node;
  const text = endWithSpace(`${head}:${triviaBetween(start, type.start, context)}`);
  return { start, end: type.start, text: form === 'async' ? `${text}Promise<` : text };
}

/** No line break may come before `=>`, so comments and line breaks go after it. */
function printArrowToken(call: Call, start: number, wraps: Wrapping, context: EditContext): string {
  const { kind } = call.body;
  let leading = triviaBetween(start, bodyStart(call), context);
  if (!context.keepLines && leading.trim() === '') {
    // Put the head of `fn.call` on the arrow's line, and remove the line that held only an operator.
    const lastLine = /\r?\n[ \t]*$/.exec(leading)?.[0] ?? '';
    leading = kind === 'application' || kind === 'constant' ? '' : lastLine;
  }
  return wraps.body ? ` => (${leading && endWithSpace(leading)}` : endWithSpace(` =>${leading}`);
}

/** Replaces the commas that become an operator, or the `(` after the head of `fn.call`. */
function addSeparatorEdits(body: Body, wraps: Wrapping, context: EditContext, edits: Edit[]): void {
  let previousEnd = 0;
  for (const [index, part] of body.parts.entries()) {
    const gap = { start: previousEnd, end: part.start };
    previousEnd = part.end;
    if (index === 0) continue;
    if (body.kind === 'operation') {
      const operator = endWithSpace(
        ` ${body.operator}${triviaBetween(gap.start, gap.end, context)}`,
      );
      edits.push({ ...gap, text: close(wraps, index - 1) + operator + open(wraps, index) });
    } else if (body.kind === 'application' && index === 1) {
      const between = triviaBetween(gap.start, gap.end, context);
      edits.push({ ...gap, text: `${close(wraps, 0)}(${between && endWithSpace(between)}` });
    }
  }
}

/** Replaces the text after the last argument. */
function closeCall({ path, body }: Call, wraps: Wrapping, context: EditContext): Edit {
  const { end } = path.node;
  const last = body.parts.length - 1;
  // Leave the text after the last argument unedited, so that an editor can complete the next one.
  if (body.kind === 'application' && last > 0)
    return { start: end - 1, end, text: `)${printClosing(wraps)}` };

  const start = body.parts[last]?.end ?? end;
  let trailing = triviaBetween(start, end, context);
  if (body.kind === 'application') trailing = `(${trailing})`;
  else if (!context.keepLines && !wraps.body && trailing.trim() === '') trailing = '';
  return { start, end, text: close(wraps, last) + trailing + printClosing(wraps) };
}

function printClosing(wraps: Wrapping): string {
  return (wraps.body ? ')' : '') + (wraps.arrow ? ')' : '');
}

function open({ parts }: Wrapping, index: number): string {
  return parts[index] ? '(' : '';
}

function close({ parts }: Wrapping, index: number): string {
  return parts[index] ? ')' : '';
}

function bodyStart({ path, body }: Call): number {
  return body.parts[0]?.start ?? path.node.end;
}

function triviaBetween(start: number, end: number, { code }: EditContext): string {
  return extractTrivia(code.slice(start, end));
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
