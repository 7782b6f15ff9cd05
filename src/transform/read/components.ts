import type { Plan } from '../../core/analyze.js';
import { PLACEHOLDERS } from '../../core/names.js';
import { syntaxOf, type Syntax } from './language.js';
import { attribute, type Framework, type Markup } from './markup.js';
import type { TextProblem } from './text-problem.js';

/** Templates are matched so that a quote in one starts no string. */
const STRING = /`[^`]*`|'[^'\n]*'|"[^"\n]*"/g;
const PLACEHOLDER = /(?<![\w$])\$(?:\d|rest)?(?![\w${])/;

/**
 * A component's scripts, at their own offsets, with spaces for the rest. They make one program,
 * because an import in one block serves the other.
 */
export function joinScripts({ scripts }: Markup): { code: string; syntax: Syntax } {
  let code = '';
  let syntax: Syntax = 'jsx';
  for (const { tag, start, text } of scripts) {
    const isData = !/^module$|script$/.test(attribute(tag, 'type') ?? 'module');
    if (isData) continue;
    if (syntax === 'jsx') syntax = syntaxOf(attribute(tag, 'lang') ?? 'js');
    // The braces end the last block's statement, without becoming its semicolon.
    code = (code && `${code}\n{}`).padEnd(start) + text;
  }
  return { code, syntax };
}

/** Templates are compiled after the import is gone, so the macro cannot work in them. */
export function findTemplateCalls(
  { scripts, expressions }: Markup,
  framework: Framework,
  plan: Plan,
): TextProblem[] {
  const seesImports = framework === 'svelte' || scripts.some(({ tag }) => /\ssetup\b/.test(tag));
  const code = expressions.map(({ start, text }) => ({
    start,
    text: text.replace(STRING, string =>
      string.startsWith('`') ? string : ' '.repeat(string.length),
    ),
  }));

  return plan.imports
    .flatMap(({ names }) => names)
    .filter(({ imported }) => !PLACEHOLDERS.has(imported))
    .flatMap(({ local }) => {
      const name = String.raw`(?<![\w$]|[^.]\.)${local.name.replaceAll('$', '\\$')}(?![\w$])`;
      const call = new RegExp(String.raw`${name}(?:\s*\.\s*\w+){0,2}\s*(?:<[^()]*>)?\(`, 'g');
      // As in `v-for="fn in list"` or `{#snippet fn()}`.
      const declaration = new RegExp(String.raw`#snippet\s+${name}|${name}(?!\s*[(.<:])`);
      const mayBeOwnName = !seesImports || code.some(({ text }) => declaration.test(text));

      return code
        .filter(({ text }) => !mayBeOwnName || PLACEHOLDER.test(text))
        .flatMap(({ start, text }) => Array.from(text.matchAll(call), ({ index }) => start + index))
        .map(start => ({
          code: 'call-in-template',
          message:
            'The macro works in `<script>` blocks, not in templates. Move the call into the script, or write an arrow here.',
          start,
          end: start + local.name.length,
        }));
    });
}
