import { analyze, type Plan } from '../../core/analyze.js';
import { MacroError } from '../../core/error.js';
import { locate } from '../../core/syntax/lines.js';
import { findNestedImports, findTemplateCalls, joinScripts } from './components.js';
import {
  languageOf,
  MENTIONS_PACKAGE,
  withoutQuery,
  type Language,
  type Syntax,
} from './language.js';
import { readMarkup, type Dialect } from './markup/markup.js';
import { parse } from './parse.js';
import { errorsToReport } from './syntax-errors.js';
import type { TextProblem } from './text-problem.js';
import { loadsPackage } from './tokens.js';

/** A file that has been read. `plan` is missing if the file could not be parsed. */
export interface Source {
  filename: string;
  code: string;
  language: Language;
  plan: Plan | undefined;
  /** In source order. */
  problems: TextProblem[];
}

/** Parses and analyses a file, unless its name or text shows that it cannot use the macro. */
export function readSource(code: string, id: string): Source | undefined {
  const language = MENTIONS_PACKAGE.test(code) ? languageOf(id, code) : undefined;
  if (!language) return undefined;
  const { syntax } = language;
  const read =
    syntax === 'vue' || syntax === 'svelte'
      ? readComponent(code, syntax)
      : readScript(code, syntax);
  read?.problems.sort((a, b) => a.start - b.start);
  return read && { filename: withoutQuery(id), code, language, ...read };
}

type Reading = Pick<Source, 'plan' | 'problems'>;

function readScript(code: string, syntax: Syntax): Reading | undefined {
  const { tree, problems: errors } = parse(code, syntax);
  // A file that only names the package is none of our business, whatever its dialect.
  if (!tree) return loadsPackage(code) ? { plan: undefined, problems: errors } : undefined;

  const plan = analyze(tree);
  const problems = plan.imports.length > 0 ? errorsToReport(errors, tree, plan) : [];
  for (const { node, ...problem } of plan.problems)
    problems.push({ ...problem, start: node.start, end: node.end });
  return { plan, problems };
}

function readComponent(code: string, dialect: Dialect): Reading | undefined {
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
