import type { Plan } from '../core/analyze.js';
import { PLACEHOLDERS } from '../core/names.js';
import { syntaxOf, type Syntax } from './language.js';
import type { TextProblem } from './source.js';

const ATTRIBUTES = String.raw`(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?`;
/** Comments are matched too, so that a block inside one is passed over. */
const BLOCK = new RegExp(
  String.raw`<!--[^]*?-->|(<(script|style)${ATTRIBUTES}(?<!/)>)([^]*?)</\2\s*>`,
  'g',
);

const VUE_EXPRESSION = /\{\{[^]*?\}\}|\s(?:v-|[:@#])[^\s=>]*\s*=\s*(?:"[^"]*"|'[^']*')/g;
const STRING = /'[^'\n]*'|"[^"\n]*"/g;

/**
 * Splits a Vue or Svelte component into two texts with the offsets of the whole: its scripts, and
 * its template. The scripts make one program, because an import in one block serves the other.
 */
export function extractScripts(component: string): {
  code: string;
  syntax: Syntax;
  template: string;
} {
  let code = '';
  let syntax: Syntax = 'jsx';
  const template = component.replace(
    BLOCK,
    (block: string, tag: string, name: string, content: string, offset: number) => {
      if (name === 'script' && isCode(tag, component, offset)) {
        const lang = /\slang\s*=\s*["']?(\w+)/.exec(tag)?.[1];
        if (lang && syntaxOf(lang) !== 'jsx') syntax = syntaxOf(lang);
        // The braces end the last block's statement, without becoming its semicolon.
        code = `${(code && `${code}\n{}`).padEnd(offset + tag.length)}${content}`;
      }
      return blank(block);
    },
  );
  return { code, syntax, template };
}

/** Templates are compiled after the import is gone, so the macro cannot work in them. */
export function findTemplateUses(
  template: string,
  framework: 'vue' | 'svelte',
  plan: Plan,
): TextProblem[] {
  const macros = plan.imports
    .flatMap(({ names }) => names)
    .filter(({ imported }) => !PLACEHOLDERS.has(imported))
    .map(({ local }) => local.name.replaceAll('$', '\\$'));
  if (macros.length === 0) return [];
  const call = new RegExp(
    String.raw`(?<![\w$]|[^.]\.)(?:${macros.join('|')})(?:\s*\.\s*\w+){0,2}\s*(?:<[^()]*>)?\(`,
    'g',
  );

  const expressions = framework === 'vue' ? vueExpressions(template) : svelteExpressions(template);
  return expressions.flatMap(({ start, text }) =>
    Array.from(text.replace(STRING, blank).matchAll(call), match => ({
      code: 'call-in-template',
      message:
        'The macro works in `<script>` blocks, not in templates. Move the call into the script, or write an arrow here.',
      start: start + match.index,
      end: start + match.index + match[0].length,
    })),
  );
}

function vueExpressions(template: string): { start: number; text: string }[] {
  return Array.from(template.matchAll(VUE_EXPRESSION), ({ index, 0: text }) => {
    // An attribute's own quotes do not make a string.
    const skipped = text.startsWith('{{') ? 0 : text.search(/["']/) + 1;
    return { start: index + skipped, text: text.slice(skipped, -1) };
  });
}

function svelteExpressions(template: string): { start: number; text: string }[] {
  const expressions = [];
  let depth = 0;
  let start = 0;
  for (const { index, 0: brace } of template.matchAll(/[{}]/g)) {
    if (brace === '{') {
      if (depth++ === 0) start = index;
    } else if (depth > 0 && --depth === 0) {
      expressions.push({ start, text: template.slice(start, index) });
    }
  }
  return expressions;
}

/** Data blocks, and scripts that the component renders into the page, are not its code. */
function isCode(tag: string, component: string, offset: number): boolean {
  const type = /\stype\s*=\s*["']?([^"'\s>]+)/.exec(tag)?.[1];
  if (type !== undefined && !/^module$|script$/.test(type)) return false;
  const before = component.slice(0, offset);
  return before.lastIndexOf('<svelte:head') <= before.lastIndexOf('</svelte:head');
}

function blank(text: string): string {
  return ' '.repeat(text.length);
}
