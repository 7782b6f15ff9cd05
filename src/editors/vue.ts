// A plugin for Vue's language tools. They build one script from a component, as a list of chunks that
// each record their source offset. We replace the chunks that contain calls with the expanded text.
import type { CodeInformation } from '@volar/language-core';
import type { TextProblem } from '../core/problems.js';
import { isWithin, type Span } from '../core/syntax/ast.js';
import { withDefault } from '../support/entry.js';
import { HOSTS } from '../support/versions.js';
import { joinScripts } from '../transform/read/components.js';
import { MENTIONS_PACKAGE } from '../transform/read/language.js';
import { readMarkup } from '../transform/read/markup/markup.js';
import { readSource } from '../transform/read/source.js';
import { createVirtualFile } from '../virtual/create.js';
import { inferSpan, labelMessage, mapDiagnostic } from '../virtual/diagnostics.js';
import { callSpans, parameterAt, toSourceSpan } from '../virtual/mapping.js';
import { isSynthetic, type Segment, type VirtualFile } from '../virtual/virtual-file.js';
import { FEATURES, PARAMETER_FEATURES } from './features/volar-mappings.js';

/** `offset` is relative to the named block or, if there is none, to the component. */
type Chunk =
  string | [text: string, block: string | undefined, offset: number, features: CodeInformation];

interface Component {
  content: string;
  script?: { startTagEnd: number; content: string };
  scriptSetup?: { startTagEnd: number; content: string };
}

const UNUSED_LEFT_OF_COMMA = 2695;

/**
 * Gives vue-tsc and Vue's editor support exact types in script blocks. Name it in tsconfig.json.
 *
 * @example
 * { "vueCompilerOptions": { "plugins": ["fn.macro/vue"] } }
 */
const plugin: () => { name: string; version: 2.1 } = withDefault(() => ({
  name: 'fn.macro',
  version: 2.1,
  resolveEmbeddedCode(name: string, component: Component, code: { id: string; content: Chunk[] }) {
    const isScript = name.endsWith('.vue') && /^script_[jt]sx?$/.test(code.id);
    if (!isScript) return;
    // Before 2.1, the tools do not give plugins the component's text.
    if (component.content === undefined) code.content.push(...reportOldVersion(component));
    else if (MENTIONS_PACKAGE.test(component.content))
      code.content = expandChunks(code.content, component, name);
  },
}));

function reportOldVersion({ script, scriptSetup }: Component): Chunk[] {
  const block = [script, scriptSetup].find(each => each && MENTIONS_PACKAGE.test(each.content));
  if (!block) return [];
  const start = block.startTagEnd + block.content.search(MENTIONS_PACKAGE);
  const message = `This version of vue-tsc is not supported. Install ${HOSTS.vueTsc.oldest} or later.`;
  return errorChunks({ code: 'unsupported-version', message, start, end: start + 1 });
}

function expandChunks(chunks: Chunk[], component: Component, name: string): Chunk[] {
  const scripts = joinScripts(readMarkup(component.content, 'vue'));
  const file = createVirtualFile(scripts.code, `${name}.${scripts.syntax}`, 'editor');
  const inTemplate = (readSource(component.content, name)?.problems ?? []).filter(
    ({ code }) => code === 'call-in-template',
  );
  const errors = [...(file ? visibleProblems(file) : []), ...inTemplate].flatMap(errorChunks);
  if (!file) return [...chunks, ...errors];

  const firstSynthetic = file.segments.findIndex(({ kind }) => isSynthetic(kind));
  const beforeSynthetic =
    firstSynthetic < 0 ? file.segments : file.segments.slice(0, firstSynthetic);
  const body = beforeSynthetic.slice(
    0,
    beforeSynthetic.findLastIndex(({ kind }) => kind === 'original') + 1,
  );

  const expanded = chunks.flatMap((chunk): Chunk[] => {
    if (typeof chunk === 'string') return [chunk];
    const [text, block, offset, features] = chunk;
    if (block !== 'script' && block !== 'scriptSetup') return [chunk];
    const start = (component[block]?.startTagEnd ?? 0) + offset;
    const span = { start, end: start + text.length };
    const segments = body.filter(segment => overlaps(span, segment));
    if (
      segments.every(({ kind }) => kind === 'original') &&
      !file.placeholders.some(use => isWithin(use, span))
    )
      return [chunk];
    return segments.flatMap(segment =>
      segment.kind === 'original'
        ? sourceChunks(file, segment, span, features)
        : generatedChunks(file, segment, features),
    );
  });
  const references = file.segments.slice(body.length).map(({ kind, start, end, source }): Chunk => {
    const text = file.text.slice(start, end);
    const features = isSynthetic(kind) && FEATURES[kind];
    return features ? [text, undefined, source.start, features] : text;
  });
  return [...expanded, ...references, ...errors];
}

function overlaps({ start, end }: Span, { kind, source }: Segment): boolean {
  if (source.start === source.end) return start < source.start && source.start <= end;
  return source.start < end && start < (kind === 'original' ? source.end : source.start + 1);
}

/** The chunks for the part of an unchanged segment that lies within `span`. */
function sourceChunks(
  file: VirtualFile,
  { source }: Segment,
  span: Span,
  inherited: CodeInformation,
): Chunk[] {
  const part = { start: Math.max(source.start, span.start), end: Math.min(source.end, span.end) };
  const startsSequence =
    callSpans(file).some(call => isWithin(part, call)) &&
    [...file.falselyUnused].some(at => part.start <= at && at < part.end);
  const features =
    startsSequence && inherited.verification
      ? { ...inherited, ...filterDiagnostics(code => code !== UNUSED_LEFT_OF_COMMA) }
      : inherited;

  const chunks: Chunk[] = [];
  let done = part.start;
  const keepUpTo = (end: number, allowed: CodeInformation): void => {
    chunks.push([file.source.slice(done, end), undefined, done, allowed]);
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
  return chunks;
}

/** Vue drops a diagnostic that starts or ends in unmapped text, so map every generated token. */
function generatedChunks(file: VirtualFile, segment: Segment, inherited: CodeInformation): Chunk[] {
  const text = file.text.slice(segment.start, segment.end);
  if (!inherited.verification) return [text];

  return [...text.matchAll(/[\w$]+|[^]/g)].flatMap(({ 0: token, index }): Chunk[] => {
    const start = segment.start + index;
    const span = { start, end: start + token.length };
    const features = filterDiagnostics(
      code => mapDiagnostic(file, inferSpan(file, start, code), code) !== undefined,
    );
    const mapped = index === 0 ? segment.source : toSourceSpan(file, span);
    const use = token === '.' ? undefined : parameterAt(file, span)?.source;
    return [
      ['', undefined, mapped.start, features],
      use ? [token, undefined, use.start, { ...PARAMETER_FEATURES, ...features }] : token,
    ];
  });
}

function filterDiagnostics(accepts: (code: number) => boolean): CodeInformation {
  return { verification: { shouldReport: (_, code) => accepts(Number(code)) } };
}

/** Leaves syntax errors to TypeScript, which words them better, unless the expansion hides them. */
function visibleProblems({ problems, text, filename }: VirtualFile): TextProblem[] {
  const isSyntax = ({ code }: TextProblem): boolean => code === 'syntax-error';
  const staysBroken =
    problems.some(isSyntax) && readSource(text, filename)?.problems.some(isSyntax);
  return staysBroken ? problems.filter(problem => !isSyntax(problem)) : problems;
}

/** A Vue plugin cannot report errors, so emit code that makes TypeScript quote our message. */
function errorChunks(problem: TextProblem): Chunk[] {
  const features = { verification: true };
  return [
    "\n;switch ('valid code') { case ",
    ['', undefined, problem.start, features],
    JSON.stringify(labelMessage(problem)),
    ['', undefined, problem.end, features],
    ': }\n',
  ];
}

export { plugin as default, plugin as 'module.exports' };
