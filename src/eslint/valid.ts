import type { Rule, SourceCode } from 'eslint';
import type { Call, Plan } from '../core/analyze.js';
import { DOLLAR } from '../core/names.js';
import { PROBLEM_CODES, type Problem } from '../core/problems.js';
import { isShorthand, stringValue, type Node } from '../core/syntax/ast.js';
import { isMisplacedAwait, readSource } from '../transform/read/source.js';
import { asRuleNode, contains, getAncestors, getPlan, getRange } from './ast.js';
import { markAsReadFromDisk } from './processor/processor.js';
import { unmask } from './processor/svelte-mask.js';

const IN_TEMPLATE = 'call-in-template';

/** Reports what the compiler would, and tells ESLint's own rules that placeholders are declared. */
export const valid: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Report every use of fn.macro that would not compile' },
    hasSuggestions: true,
    schema: [],
    messages: {
      ...Object.fromEntries(
        [...PROBLEM_CODES, IN_TEMPLATE, 'syntax-error'].map(code => [code, '{{message}}']),
      ),
      replace: 'Write `{{text}}`.',
    },
  },
  create: context => ({
    // `no-undef` and `no-unused-vars` run on `Program:exit`, which is after this.
    Program() {
      const { filename, languageOptions, sourceCode } = context;
      const plan = getPlan(sourceCode);
      if (!plan) return;
      if (languageOptions.parserOptions?.programs) markAsReadFromDisk(filename);
      declarePlaceholders(plan, sourceCode);
      markDeferredReads(plan, sourceCode);
      for (const problem of plan.problems) {
        const { node, code, message } = problem;
        const suggest = createSuggestions(problem, plan, sourceCode);
        context.report({ node: asRuleNode(node), messageId: code, data: { message }, suggest });
      }
      if (/\.(?:vue|svelte)$/.test(filename) || plan.awaits.length > 0)
        reportFromReader(context, plan);
    },
  }),
};

/**
 * These errors come from the build's own reader. The core knows nothing of markup, and TypeScript's
 * parser accepts `await` anywhere.
 */
function reportFromReader(context: Rule.RuleContext, plan: Plan): void {
  const { sourceCode, filename } = context;
  const problems = readSource(unmask(sourceCode.text), filename)?.problems ?? [];
  const reported = new Set(plan.problems.map(({ node }) => getRange(node)[0]));
  const missing = problems.filter(
    each => each.code === IN_TEMPLATE || (isMisplacedAwait(each) && !reported.has(each.start)),
  );
  for (const { start, end, code, message } of missing) {
    const loc = { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) };
    context.report({ loc, messageId: code, data: { message } });
  }
}

function declarePlaceholders(plan: Plan, sourceCode: SourceCode): void {
  const placeholders = [...plan.calls.flatMap(call => call.references), ...plan.typeReferences].map(
    ({ node }) => node,
  );
  // Parsers differ on JSX: some see no reference in a tag, and some see one in the closing tag too.
  const tags = placeholders.filter(({ type }) => type === 'JSXIdentifier');
  for (const tag of tags) sourceCode.markVariableAsUsed(tag.name, asRuleNode(tag));
  const isClosingTag = (identifier: { type: string; name: string }): boolean =>
    tags.some(({ name }) => name === identifier.name) &&
    getAncestors(identifier).some(({ type }) => type.startsWith('JSXClosing'));

  const declared = new Set<object>([...placeholders, ...plan.problems.map(({ node }) => node)]);
  const { globalScope } = sourceCode.scopeManager;
  if (globalScope)
    globalScope.through = globalScope.through.filter(
      ({ identifier }) => !declared.has(identifier) && !isClosingTag(identifier),
    );
}

/** A body runs later, so `no-useless-assignment` must not reason about the variables that it reads. */
function markDeferredReads(plan: Plan, sourceCode: SourceCode): void {
  const scopes = new Set(plan.calls.map(({ path }) => sourceCode.getScope(asRuleNode(path.node))));
  for (const reference of [...scopes].flatMap(scope => scope.references)) {
    const { identifier } = reference;
    if (!reference.isWrite() && findEnclosingCall(identifier, plan))
      sourceCode.markVariableAsUsed(identifier.name, identifier);
  }
}

/** These are not automatic fixes, because each changes what the code means or returns. */
function createSuggestions(
  { node, code }: Problem,
  plan: Plan,
  sourceCode: SourceCode,
): Rule.SuggestionReportDescriptor[] {
  const replace = (target: Node, text: string): Rule.Fix => ({ range: getRange(target), text });
  const suggest = (text: string, fixes: Rule.Fix[]): Rule.SuggestionReportDescriptor[] => [
    { messageId: 'replace', data: { text }, fix: () => fixes },
  ];
  const call = findEnclosingCall(node, plan);

  if (code === 'mixed-placeholders' && call) {
    const uses = call.references.filter(path => path.node.name === DOLLAR);
    const importsPlaceholders = plan.imports.some(({ names }) =>
      names.some(({ imported }) => imported.startsWith(DOLLAR)),
    );
    if (importsPlaceholders || uses.some(path => path.node.type === 'JSXIdentifier')) return [];
    const fixes = uses.map(path => replace(path.node, isShorthand(path) ? '$: $1' : '$1'));
    return suggest('$1', fixes);
  }
  if (code === 'await-in-sync' && call?.form === 'plain') {
    const { callee } = call.path.node;
    const text = `${sourceCode.getText(asRuleNode(callee))}.async`;
    return suggest(text, [replace(callee, text)]);
  }
  if (code === 'unknown-operator' && /^[=!]=$/.test(stringValue(node) ?? '')) {
    const text = sourceCode.getText(asRuleNode(node)).replace('=', '==');
    return suggest(text, [replace(node, text)]);
  }
  return [];
}

function findEnclosingCall(node: { type: string }, { calls }: Plan): Call | undefined {
  return calls.findLast(({ path }) => contains(path.node, node));
}
