// Finds stray placeholders, and the globals that excuse them, in text that need not import the macro.
import { analyze } from '../../core/analyze.js';
import { problem, type TextProblem } from '../../core/problems.js';
import {
  findDeclaredGlobals,
  findStrays,
  MAY_DECLARE_GLOBAL,
  MAY_HAVE_STRAY,
} from '../../core/strays.js';
import { joinScripts } from './components.js';
import { detectLanguage, type Syntax } from './language.js';
import { readMarkup } from './markup/markup.js';
import { parse } from './parse.js';

export interface Stray extends TextProblem {
  name: string;
}

export interface Scripts {
  code: string;
  syntax: Syntax;
}

/** A script as it is, or a component's scripts at their offsets. */
export function readScripts(code: string, filename: string): Scripts | undefined {
  const syntax = detectLanguage(filename, code)?.syntax;
  if (syntax === 'vue' || syntax === 'svelte') return joinScripts(readMarkup(code, syntax));
  return syntax && { code, syntax };
}

/** Code that does not parse has none. */
export function readStrays({ code, syntax }: Scripts): Stray[] {
  const tree = MAY_HAVE_STRAY.test(code) ? parse(code, syntax).tree : undefined;
  if (!tree) return [];
  return findStrays(tree, analyze(tree)).map(node => {
    const { name, start, end } = node;
    const { code, message } = problem(node, 'placeholder-outside-call', name);
    return { name, start, end, code, message };
  });
}

export function readDeclaredGlobals(code: string, filename: string): string[] {
  const scripts = MAY_DECLARE_GLOBAL.test(code) ? readScripts(code, filename) : undefined;
  const tree = scripts && parse(scripts.code, scripts.syntax).tree;
  return tree ? findDeclaredGlobals(tree) : [];
}
