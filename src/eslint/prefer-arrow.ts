import type { Rule } from 'eslint';
import type { Call, Plan } from '../core/analyze.js';
import { readPrograms } from '../transform/read/pages.js';
import { isParsed, type Source } from '../transform/read/source.js';
import { convertCall } from '../transform/write/convert-call.js';
import { asRuleNode, contains, getPlan, getRange, isMultiline, toFix } from './ast.js';
import { unmask } from './processor/svelte-mask.js';

const MAX_PLACEHOLDERS = 2;

const MESSAGES = {
  nested: 'This call holds another call of the macro. Write it as an arrow function.',
  multiline: 'This call spans several lines. Write it as an arrow function.',
  placeholders: 'This call uses more than two placeholders. Write it as an arrow function.',
};

/** Rewrites calls that have outgrown the shorthand as arrows. */
export const preferArrow: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Write an arrow function where a call of fn.macro is hard to read' },
    fixable: 'code',
    schema: [],
    messages: MESSAGES,
  },
  create: context => ({
    Program() {
      const { sourceCode, filename } = context;
      const plan = getPlan(sourceCode);
      if (!plan) return;
      const reports = plan.calls.flatMap((call, index) => {
        const messageId = findComplexity(call, plan.calls[index + 1]);
        return messageId ? [{ node: asRuleNode(call.path.node), messageId }] : [];
      });
      const [first] = reports;
      if (!first) return;

      // The conversion needs the offsets and parentheses of our own parser's tree.
      const sources = readPrograms(unmask(sourceCode.text), filename);
      // The import goes with a file's last call. If one pass converted all calls, none would be
      // the last. So one fix overlaps the first, which makes ESLint put it off until the next pass.
      const deferred = reports.length > 1 && convertsAllCalls(plan) ? reports.at(-1) : undefined;
      for (const report of reports) {
        const fixes = writeArrow(getRange(report.node)[0], sources);
        const [start] = getRange(first.node);
        if (report === deferred && fixes.length > 0)
          fixes.unshift({ range: [start, start], text: '' });
        context.report({ ...report, fix: () => fixes });
      }
    },
  }),
};

/** Whether this rule would leave the file with no call. */
export function convertsAllCalls({ calls }: Plan): boolean {
  return calls.every((call, index) => findComplexity(call, calls[index + 1]));
}

/** Calls are in source order, so if `call` holds any other, it holds `next`. */
function findComplexity(call: Call, next: Call | undefined): keyof typeof MESSAGES | undefined {
  if (next && contains(call.path.node, next.path.node)) return 'nested';
  if (isMultiline(call.path.node)) return 'multiline';
  const placeholders = new Set(call.references.map(({ node }) => node.name));
  return placeholders.size > MAX_PLACEHOLDERS ? 'placeholders' : undefined;
}

/** There is no fix in a file that has errors, or that our parser cannot read. */
function writeArrow(offset: number, sources: Source[]): Rule.Fix[] {
  for (const source of sources.filter(isParsed)) {
    const call = source.plan.calls.find(({ path }) => path.node.start === offset);
    if (call && source.problems.length === 0) return convertCall(source, call).edits.map(toFix);
  }
  return [];
}
