import { analyze, type Plan } from '../../core/analyze.js';
import { MacroError } from '../../core/error.js';
import { locate } from '../../core/syntax/lines.js';
import { findTemplateCalls, joinScripts } from './components.js';
import { languageOf, MENTIONS_PACKAGE, withoutQuery, type Language } from './language.js';
import { readMarkup } from './markup.js';
import { parse } from './parse.js';
import type { TextProblem } from './text-problem.js';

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
  const filename = withoutQuery(id);

  const { syntax } = language;
  const isComponent = syntax === 'vue' || syntax === 'svelte';
  const markup = isComponent ? readMarkup(code, syntax) : { scripts: [], expressions: [] };
  const scripts = isComponent ? joinScripts(markup) : { code, syntax };
  if (isComponent && !MENTIONS_PACKAGE.test(scripts.code)) return undefined;

  const { tree, problems } = parse(scripts.code, scripts.syntax);
  if (!tree) return { filename, code, language, plan: undefined, problems };

  const plan = analyze(tree);
  for (const { node, ...problem } of plan.problems) {
    problems.push({ ...problem, start: node.start, end: node.end });
  }
  if (isComponent) {
    // The framework makes a component a module, and `<script setup>` forbids `export`.
    plan.needsEmptyExport = false;
    problems.push(...findTemplateCalls(markup, syntax, plan));
  }
  problems.sort((a, b) => a.start - b.start);
  return { filename, code, language, plan, problems };
}

export function throwFirstProblem({ filename, code, problems: [first] }: Source): void {
  if (first) throw new MacroError(first, filename, code, locate(code, first.start));
}
