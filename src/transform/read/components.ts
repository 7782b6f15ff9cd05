// Vue and Svelte components: joins their scripts, and finds calls where the macro cannot work.
import type { Plan } from '../../core/analyze.js';
import { PLACEHOLDERS } from '../../core/names.js';
import { syntaxForExtension, type Syntax } from './language.js';
import type { Dialect, Markup, ScriptBlock } from './markup/markup.js';
import type { TextProblem } from '../../core/problems.js';
import { loadsPackage, blankNonCode } from './tokens.js';

const PLACEHOLDER = /(?<![\w$])\$(?:\d|rest)?(?![\w${])/;

/**
 * Returns a component's scripts at their original offsets, with spaces in place of the markup. They
 * form one program, because an import in one block is visible in the other.
 */
export function joinScripts({ scripts }: Markup): { code: string; syntax: Syntax } {
  let code = '';
  let syntax: Syntax = 'jsx';
  for (const { tag, start, text } of scripts.filter(isComponentCode)) {
    // Both compilers ignore `type`, but older Svelte preprocessors accepted `text/typescript`.
    const lang = tag.attributes.get('lang') ?? tag.attributes.get('type');
    if (syntax === 'jsx') syntax = syntaxForExtension(lang?.text.split('/').at(-1) ?? 'js');
    // `{}` ends the previous block's last statement. A `;` would become part of that statement.
    code = (code && `${code}\n{}`).padEnd(start) + text;
  }
  return { code, syntax };
}

function isComponentCode({ isNested, tag, text }: ScriptBlock): boolean {
  const isData = /json|importmap/.test(tag.attributes.get('type')?.text ?? '');
  return !isNested && (!isData || loadsPackage(text));
}

/** A script nested in the markup is sent to the browser uncompiled, so it cannot use the macro. */
export function findNestedImports({ scripts }: Markup): TextProblem[] {
  return scripts
    .filter(({ isNested, text }) => isNested && loadsPackage(text))
    .map(({ tag: { start, end } }) => ({
      code: 'call-in-template',
      message:
        "The macro cannot be used in a `<script>` inside the markup. Move the code to the component's own `<script>` block, or write arrows here.",
      start,
      end,
    }));
}

/** Templates are compiled after the import has been removed, so they cannot use the macro. */
export function findTemplateCalls(
  { scripts, expressions }: Markup,
  dialect: Dialect,
  plan: Plan,
): TextProblem[] {
  const seesImports =
    dialect === 'svelte' || scripts.some(({ tag }) => tag.attributes.has('setup'));
  const code = expressions.map(({ start, text }) => ({ start, text: blankNonCode(text) }));

  return plan.imports
    .flatMap(({ names }) => names)
    .filter(({ imported }) => !PLACEHOLDERS.has(imported))
    .flatMap(({ local }) => {
      const name = String.raw`(?<![\w$]|[^.]\.)${local.name.replaceAll('$', '\\$')}(?![\w$])`;
      const call = new RegExp(String.raw`${name}(?:\s*\.\s*\w+){0,2}\s*(?:<[^()]*>)?\(`, 'g');
      // The template may declare the same name: `v-for="fn in list"`, `{#snippet row(fn: F)}`.
      const declaration = new RegExp(String.raw`#snippet\b[^]*${name}|${name}(?!\s*[(.<:])`);
      const mayBeShadowed = !seesImports || code.some(({ text }) => declaration.test(text));

      return code
        .filter(({ text }) => !mayBeShadowed || PLACEHOLDER.test(text))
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
