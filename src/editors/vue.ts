// A plugin for Vue's language tools. They copy a component's scripts into one generated script, as
// segments that each know their source. Those that hold calls are replaced by the virtual file's pieces.
import type { CodeInformation } from '@volar/language-core';
import { withDefault } from '../bundlers/options.js';
import { joinScripts } from '../transform/read/components.js';
import { MENTIONS_PACKAGE } from '../transform/read/language.js';
import { readMarkup } from '../transform/read/markup/markup.js';
import { readSource } from '../transform/read/source.js';
import type { TextProblem } from '../core/problems.js';
import { isWithin } from '../core/syntax/ast.js';
import { createVirtualFile } from '../virtual/create.js';
import { ownMessage, placeDiagnostic, spanStartingAt } from '../virtual/diagnostics.js';
import { callsIn, parameterAt, toSourceSpan } from '../virtual/mapping.js';
import type { Piece, Span, VirtualFile } from '../virtual/virtual-file.js';
import { FEATURES, PARAMETER_FEATURES } from './tsserver/language.js';

/** An offset counts from the start of the named block, or else of the component. */
type Segment =
  string | [text: string, block: string | undefined, offset: number, features: CodeInformation];

interface Component {
  content: string;
  script?: { startTagEnd: number };
  scriptSetup?: { startTagEnd: number };
}

const UNUSED_LEFT_OF_COMMA = 2695;

const plugin: () => { name: string; version: 2.1 } = withDefault(() => ({
  name: 'fn.macro',
  version: 2.1,
  resolveEmbeddedCode(
    name: string,
    component: Component,
    code: { id: string; content: Segment[] },
  ) {
    const isScript = name.endsWith('.vue') && /^script_[jt]sx?$/.test(code.id);
    if (isScript && MENTIONS_PACKAGE.test(component.content))
      code.content = withArrows(code.content, component, name);
  },
}));

function withArrows(segments: Segment[], component: Component, name: string): Segment[] {
  const scripts = joinScripts(readMarkup(component.content, 'vue'));
  const file = createVirtualFile(scripts.code, `${name}.${scripts.syntax}`, 'editor');
  const inTemplate = (readSource(component.content, name)?.problems ?? []).filter(
    ({ code }) => code === 'call-in-template',
  );
  const errors = [...(file ? problemsToShow(file) : []), ...inTemplate].flatMap(errorFor);
  if (!file) return [...segments, ...errors];

  const firstEcho = file.pieces.findIndex(({ kind }) => kind.endsWith('echo'));
  const beforeEchoes = firstEcho < 0 ? file.pieces : file.pieces.slice(0, firstEcho);
  const body = beforeEchoes.slice(0, beforeEchoes.findLastIndex(({ kind }) => kind === 'kept') + 1);

  const expanded = segments.flatMap((segment): Segment[] => {
    if (typeof segment === 'string') return [segment];
    const [text, block, offset, features] = segment;
    if (block !== 'script' && block !== 'scriptSetup') return [segment];
    const start = component[block]!.startTagEnd + offset;
    const span = { start, end: start + text.length };
    const pieces = body.filter(piece => belongsTo(span, piece));
    if (
      pieces.every(({ kind }) => kind === 'kept') &&
      !file.placeholders.some(use => isWithin(use, span))
    )
      return [segment];
    return pieces.flatMap(piece =>
      piece.kind === 'kept' ? kept(file, piece, span, features) : made(file, piece, features),
    );
  });
  const echoes = file.pieces.slice(body.length).map(({ kind, start, end, source }): Segment => {
    const text = file.text.slice(start, end);
    return kind.endsWith('echo') ? [text, undefined, source.start, FEATURES[kind]!] : text;
  });
  return [...expanded, ...echoes, ...errors];
}

function belongsTo({ start, end }: Span, { kind, source }: Piece): boolean {
  if (source.start === source.end) return start < source.start && source.start <= end;
  return source.start < end && start < (kind === 'kept' ? source.end : source.start + 1);
}

/** The part of the user's own text that lies in `span`. */
function kept(file: VirtualFile, { source }: Piece, span: Span, given: CodeInformation): Segment[] {
  const part = { start: Math.max(source.start, span.start), end: Math.min(source.end, span.end) };
  const startsSequence =
    callsIn(file).some(call => isWithin(part, call)) &&
    [...file.usedAfterAll].some(at => part.start <= at && at < part.end);
  const features =
    startsSequence && given.verification
      ? { ...given, ...reporting(code => code !== UNUSED_LEFT_OF_COMMA) }
      : given;

  const segments: Segment[] = [];
  let done = part.start;
  const keepUpTo = (end: number, allowed: CodeInformation): void => {
    segments.push([file.source.slice(done, end), undefined, done, allowed]);
    done = end;
  };
  // Renaming a placeholder would leave a name that nothing declares.
  const navigation = features.navigation && { shouldRename: () => false };
  for (const use of file.placeholders
    .filter(each => isWithin(each, part))
    .sort((a, b) => a.start - b.start)) {
    keepUpTo(use.start, features);
    keepUpTo(use.end, { ...features, navigation });
  }
  keepUpTo(part.end, features);
  return segments;
}

/** Vue drops a diagnostic that starts or ends in text with no source, so each token gets a place. */
function made(file: VirtualFile, piece: Piece, given: CodeInformation): Segment[] {
  const text = file.text.slice(piece.start, piece.end);
  if (!given.verification) return [text];

  return [...text.matchAll(/[\w$]+|[^]/g)].flatMap(({ 0: token, index }): Segment[] => {
    const start = piece.start + index;
    const span = { start, end: start + token.length };
    const features = reporting(
      code => placeDiagnostic(file, spanStartingAt(file, start, code), code) !== undefined,
    );
    const place = index === 0 ? piece.source : toSourceSpan(file, span);
    const use = token === '.' ? undefined : parameterAt(file, span)?.source;
    return [
      ['', undefined, place.start, features],
      use ? [token, undefined, use.start, { ...PARAMETER_FEATURES, ...features }] : token,
    ];
  });
}

function reporting(accepts: (code: number) => boolean): CodeInformation {
  return { verification: { shouldReport: (_, code) => accepts(Number(code)) } };
}

/** TypeScript words syntax errors better, but misses those that the expansion cures. */
function problemsToShow({ problems, text, filename }: VirtualFile): TextProblem[] {
  const isSyntax = ({ code }: TextProblem): boolean => code === 'syntax-error';
  const staysBroken =
    problems.some(isSyntax) && readSource(text, filename)?.problems.some(isSyntax);
  return staysBroken ? problems.filter(problem => !isSyntax(problem)) : problems;
}

/** A plugin cannot report an error, so this is code for which TypeScript quotes the message. */
function errorFor(problem: TextProblem): Segment[] {
  const features = { verification: true };
  return [
    "\n;switch ('valid code') { case ",
    ['', undefined, problem.start, features],
    JSON.stringify(ownMessage(problem)),
    ['', undefined, problem.end, features],
    ': }\n',
  ];
}

export { plugin as default, plugin as 'module.exports' };
