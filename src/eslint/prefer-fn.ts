import type { Rule } from './eslint-api.js';
import { lintsAlike } from './lints-alike.js';
import { macroImportFor } from './macro-import.js';
import { isJavaScript, planOf } from './plan.js';
import { readsWell } from './reads-well.js';
import { callFor } from './same-meaning.js';
import { isWithin } from './tree.js';

/** Rewrites short callbacks as calls. */
export const preferFn: Rule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Write short callbacks with fn.macro' },
    fixable: 'code',
    schema: [],
    messages: { prefer: 'This arrow can be written `{{call}}`.' },
  },
  create({ sourceCode, filename, report }): ReturnType<Rule['create']> {
    // A component's template is linted too, and the macro does not work there. A processor names
    // its blocks as if the component were their folder.
    if (/\.(?:vue|svelte|astro)(?:[\\/]\d+_[^\\/]*)?$/.test(filename)) return {};
    if (!isJavaScript(sourceCode)) return {};
    const plan = planOf(sourceCode);
    const macro = macroImportFor(plan, sourceCode, filename);
    if (!macro) return {};

    return {
      ArrowFunctionExpression(arrow) {
        // One `$` inside another is hard to read.
        if (plan?.calls.some(({ path }) => isWithin(arrow, path.node as never))) return;
        if (!readsWell(arrow, sourceCode) || !lintsAlike(arrow, sourceCode)) return;
        const call = callFor(arrow, macro, sourceCode);
        if (!call) return;
        const fixes = [...macro.fixes, { range: arrow.range, text: call }];
        report({ node: arrow, messageId: 'prefer', data: { call }, fix: () => fixes });
      },
    };
  },
};
