// Rules for code that compiles, but is unlikely to mean what its author wanted.
import type { Rule, SourceCode } from 'eslint';
import type * as TS from 'typescript';
import { findIgnoredItems } from '../core/callbacks.js';
import { DOLLAR, REST } from '../core/names.js';
import { problem } from '../core/problems.js';
import { findStrays } from '../core/strays.js';
import { findOtherGlobals } from '../virtual/strays.js';
import { asRuleNode, getPlan, getTree, isJavaScript } from './ast.js';

export const noStrayPlaceholder: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Report a placeholder whose fn(...) was forgotten' },
    schema: [],
    messages: { stray: '{{message}}' },
  },
  create: context => ({
    Program() {
      const { sourceCode, filename } = context;
      if (!isJavaScript(sourceCode)) return;
      for (const node of findStrays(getTree(sourceCode), getPlan(sourceCode))) {
        const { name } = node;
        if (isConfiguredGlobal(name, sourceCode) || isTypedGlobal(name, sourceCode)) continue;
        if (filename.endsWith('.svelte') && isStore(name, sourceCode)) continue;
        const { message } = problem(node, 'placeholder-outside-call', name);
        context.report({ node: asRuleNode(node), messageId: 'stray', data: { message } });
      }
    },
  }),
};

export const noIgnoredItem: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Report a callback whose placeholders all belong to an inner call' },
    schema: [],
    messages: { ignored: '{{message}}' },
  },
  create: context => ({
    Program() {
      const plan = getPlan(context.sourceCode);
      for (const { node, message } of plan ? findIgnoredItems(plan) : [])
        context.report({ node: asRuleNode(node), messageId: 'ignored', data: { message } });
    },
  }),
};

function isConfiguredGlobal(name: string, { scopeManager }: SourceCode): boolean {
  const has = (each: string): boolean => scopeManager.globalScope?.set.has(each) === true;
  // `init` lists every placeholder in an `.eslintrc`, and that says nothing about a library.
  const listsPlaceholders = has(REST) && has('$9');
  return (has(name) && !listsPlaceholders) || (name === DOLLAR && has('jQuery'));
}

/** Only typescript-eslint's type-aware set-up has a program. */
function isTypedGlobal(name: string, { parserServices }: SourceCode): boolean {
  const program: TS.Program | null | undefined = parserServices?.program;
  return findOtherGlobals(program?.getSourceFiles() ?? []).has(name);
}

/** In Svelte, `$rest` reads the store in a variable named `rest`. */
function isStore(name: string, { scopeManager }: SourceCode): boolean {
  return scopeManager.scopes.some(({ set }) => set.has(name.slice(1)));
}
