import type { Rule } from 'eslint';
import { contains, getPlan, getRange } from '../ast.js';
import { dependsOnRunningLater } from './deferred-body.js';
import { findMacroImport, type MacroImport } from './macro-import.js';
import { readsWellAsCall } from './readability.js';
import { writeCall } from './write-call.js';

/** A component, or a block of one, which a processor names as if the component were its folder. */
const COMPONENT = /\.(?:vue|svelte|astro)(?:[\\/]\d+_[^\\/]*)?$/;

/** Rewrites short callbacks as calls. */
export const preferFn: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Write short callbacks with fn.macro' },
    fixable: 'code',
    schema: [],
    messages: { prefer: 'This arrow can be written `{{call}}`.' },
  },
  create(context): Rule.RuleListener {
    const { sourceCode, filename } = context;
    // A component's template is linted too, and the macro does not work there.
    if (COMPONENT.test(filename)) return {};
    let macro: MacroImport | false | undefined;

    return {
      ArrowFunctionExpression(arrow) {
        if (!readsWellAsCall(arrow, sourceCode) || dependsOnRunningLater(arrow, sourceCode)) return;
        const plan = getPlan(sourceCode);
        // One `$` inside another is hard to read.
        if (plan?.calls.some(({ path }) => contains(path.node, arrow))) return;
        macro ??= findMacroImport(plan, sourceCode, filename) ?? false;
        if (!macro) return;
        const call = writeCall(arrow, macro, sourceCode);
        if (!call) return;
        const fixes = [...macro.fixes, { range: getRange(arrow), text: call }];
        context.report({ node: arrow, messageId: 'prefer', data: { call }, fix: () => fixes });
      },
    };
  },
};
