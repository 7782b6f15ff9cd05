// Parses and analyses a script or a component.
import { analyze, type Plan } from '../../core/analyze.js';
import { MacroError } from '../../core/error.js';
import { DOLLAR } from '../../core/names.js';
import { MISPLACED_AWAIT, type TextProblem } from '../../core/problems.js';
import type { Span } from '../../core/syntax/ast.js';
import { locate } from '../../core/syntax/lines.js';
import { findOffsets, walk, type Tree } from '../../core/syntax/walk.js';
import { findNestedImports, findTemplateCalls, joinScripts } from './components.js';
import {
  detectLanguage,
  MENTIONS_PACKAGE,
  withoutQuery,
  type Language,
  type Syntax,
} from './language.js';
import { readMarkup, type Dialect } from './markup/markup.js';
import { parse } from './parse.js';
import { blankNonCode, loadsPackage } from './tokens.js';

/** An analysed file. `plan` is `undefined` if it could not be parsed. */
export interface Source {
  filename: string;
  code: string;
  language: Language;
  plan: Plan | undefined;
  /** In source order. */
  problems: TextProblem[];
}

export type ParsedSource = Source & { plan: Plan };

export function isParsed(source: Source | undefined): source is ParsedSource {
  return source?.plan !== undefined;
}

/** Parses and analyses a file, unless its name or text shows that it cannot use the macro. */
export function readSource(code: string, id: string): Source | undefined {
  const language = MENTIONS_PACKAGE.test(code) ? detectLanguage(id, code) : undefined;
  if (!language) return undefined;
  const { syntax } = language;
  const read =
    syntax === 'vue' || syntax === 'svelte'
      ? readComponent(code, syntax)
      : readScript(code, syntax);
  read?.problems.sort((a, b) => a.start - b.start);
  // Avoid a spread, which is slower: V8 would give each source its own hidden class.
  return (
    read && { filename: withoutQuery(id), code, language, plan: read.plan, problems: read.problems }
  );
}

type Analysis = Pick<Source, 'plan' | 'problems'>;

function readScript(code: string, syntax: Syntax): Analysis | undefined {
  const { tree, problems: errors } = parse(code, syntax);
  // Ignore a file that mentions the package without loading it, even if it does not parse.
  if (!tree) return loadsPackage(code) ? { plan: undefined, problems: errors } : undefined;

  const plan = analyze(tree);
  const problems = plan.imports.length > 0 ? errorsToReport(errors, tree, plan) : [];
  for (const { node, ...problem } of plan.problems)
    problems.push({ ...problem, start: node.start, end: node.end });
  return { plan, problems };
}

/**
 * Selects which recoverable syntax errors to report. Most are left to the user's compiler, which may
 * be more lenient, or have been told to expect them.
 */
function errorsToReport(errors: TextProblem[], tree: Tree, plan: Plan): TextProblem[] {
  if (errors.length === 0 || hasDroppedCode(tree, plan)) return errors;
  // Expansion would hide a misplaced `await`, and then only some hosts would accept the file.
  const hidden = errors.filter(
    ({ start }) =>
      tree.source.startsWith('await', start) &&
      plan.calls.some(({ path: { node } }) => node.start < start && start < node.end),
  );
  return hidden.map(error =>
    plan.awaits.some(({ start }) => start === error.start)
      ? { ...error, message: MISPLACED_AWAIT }
      : error,
  );
}

export function isMisplacedAwait({ message }: TextProblem): boolean {
  return message === MISPLACED_AWAIT;
}

/** To recover, the parser may drop code from the tree, as in `class A extends B, fn($) {}`. */
function hasDroppedCode(tree: Tree, { imports }: Plan): boolean {
  const names = [DOLLAR, ...imports.flatMap(each => each.names.map(({ local }) => local.name))];
  const offsets = findOffsets(names, blankNonCode(tree.source));
  const leaves: Span[] = [];
  walk(tree, offsets, undefined, ({ node }) => {
    if (/Identifier$|^JSXText$|^Literal$/.test(node.type)) leaves.push(node);
  });
  return offsets.some(at => !leaves.some(({ start, end }) => start <= at && at < end));
}

function readComponent(code: string, dialect: Dialect): Analysis | undefined {
  const markup = readMarkup(code, dialect);
  const scripts = joinScripts(markup);
  const read = MENTIONS_PACKAGE.test(scripts.code)
    ? readScript(scripts.code, scripts.syntax)
    : undefined;
  const problems = [...(read?.problems ?? []), ...findNestedImports(markup)];
  if (!read?.plan) return problems.length > 0 ? { plan: undefined, problems } : undefined;

  // The framework makes a component a module, and `<script setup>` forbids `export`.
  const plan = { ...read.plan, needsEmptyExport: false };
  return { plan, problems: [...problems, ...findTemplateCalls(markup, dialect, plan)] };
}

export function throwFirstProblem({ filename, code, problems: [first] }: Source): void {
  if (first) throw new MacroError(first, filename, code, locate(code, first.start));
}
