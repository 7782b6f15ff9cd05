import type { Plan } from '../../core/analyze.js';
import { PLACEHOLDERS } from '../../core/names.js';
import { syntaxOf, type Syntax } from './language.js';
import type { Dialect, Markup, Script } from './markup/markup.js';
import type { TextProblem } from './text-problem.js';
import { loadsPackage, onlyCode } from './tokens.js';

const PLACEHOLDER = /(?<![\w$])\$(?:\d|rest)?(?![\w${])/;

/**
 * A component's scripts, at their own offsets, with spaces for the rest. They make one program,
 * because an import in one block serves the other.
 */
export function joinScripts({ scripts }: Markup): { code: string; syntax: Syntax } {
  let code = '';
  let syntax: Syntax = 'jsx';
  for (const { tag, start, text } of scripts.filter(isComponentCode)) {
    // Both compilers ignore `type`. Svelte's preprocessor once took `text/typescript`.
    const lang = tag.attributes.get('lang') ?? tag.attributes.get('type');
    if (syntax === 'jsx') syntax = syntaxOf(lang?.text.split('/').at(-1) ?? 'js');
    // The braces end the last block's statement, without becoming its semicolon.
    code = (code && `${code}\n{}`).padEnd(start) + text;
  }
  return { code, syntax };
}

function isComponentCode({ isNested, tag, text }: Script): boolean {
  const isData = /json|importmap/.test(tag.attributes.get('type')?.text ?? '');
  return !isNested && (!isData || loadsPackage(text));
}

/** A script inside the markup goes to the browser as it is. */
export function findNestedImports({ scripts }: Markup): TextProblem[] {
  return scripts
    .filter(({ isNested, text }) => isNested && loadsPackage(text))
    .map(({ tag: { start, end } }) => ({
      code: 'call-in-template',
      message:
        "The macro works in a component's own `<script>` blocks, not in one inside its markup. Move the code there, or write arrows here.",
      start,
      end,
    }));
}

/** Templates are compiled after the import is gone, so the macro cannot work in them. */
export function findTemplateCalls(
  { scripts, expressions }: Markup,
  dialect: Dialect,
  plan: Plan,
): TextProblem[] {
  const seesImports =
    dialect === 'svelte' || scripts.some(({ tag }) => tag.attributes.has('setup'));
  const code = expressions.map(({ start, text }) => ({ start, text: onlyCode(text) }));

  return plan.imports
    .flatMap(({ names }) => names)
    .filter(({ imported }) => !PLACEHOLDERS.has(imported))
    .flatMap(({ local }) => {
      const name = String.raw`(?<![\w$]|[^.]\.)${local.name.replaceAll('$', '\\$')}(?![\w$])`;
      const call = new RegExp(String.raw`${name}(?:\s*\.\s*\w+){0,2}\s*(?:<[^()]*>)?\(`, 'g');
      // As in `v-for="fn in list"`, `{#snippet fn()}` or `{#snippet row(fn: F)}`.
      const declaration = new RegExp(String.raw`#snippet\b[^]*${name}|${name}(?!\s*[(.<:])`);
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
