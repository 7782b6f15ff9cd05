import type { Call, Plan } from '../core/analyze.js';
import { SOLE } from '../core/names.js';
import { PROBLEM_CODES, type Problem } from '../core/problems.js';
import { isShorthand, stringValue } from '../core/syntax/ast.js';
import { lintNode, type Fix, type LintNode, type Rule, type SourceCode } from './eslint-api.js';
import { planOf } from './plan.js';
import { noteExpansionIsIgnored } from './processor/processor.js';

/** Reports what the compiler would, and tells ESLint's own rules that placeholders are declared. */
export const valid: Rule = {
  meta: {
    type: 'problem',
    docs: { description: 'Report every use of fn.macro that would not compile' },
    hasSuggestions: true,
    schema: [],
    messages: {
      ...Object.fromEntries(PROBLEM_CODES.map(code => [code, '{{message}}'])),
      replace: 'Write `{{text}}`.',
    },
  },
  create: ({ filename, languageOptions, sourceCode, report }) => ({
    // `no-undef` and `no-unused-vars` run when the program is left, which is after this.
    Program() {
      if (languageOptions?.parserOptions?.programs) noteExpansionIsIgnored(filename);
      const plan = planOf(sourceCode);
      if (!plan) return;
      declarePlaceholders(plan, sourceCode);
      markLaterReads(plan, sourceCode);
      for (const problem of plan.problems) {
        const { node, code, message } = problem;
        const remedy = remedyFor(problem, plan, sourceCode);
        const suggest = remedy
          ? [{ messageId: 'replace', data: { text: remedy.text }, fix: () => remedy.fixes }]
          : [];
        report({ node: lintNode(node), messageId: code, data: { message }, suggest });
      }
    },
  }),
};

function declarePlaceholders(plan: Plan, sourceCode: SourceCode): void {
  const inCalls = [...plan.calls.flatMap(call => call.references), ...plan.typeReferences].map(
    ({ node }) => node,
  );
  // Parsers differ on JSX: some see no reference in a tag, and some see one in the closing tag too.
  const tags = inCalls.filter(({ type }) => type === 'JSXIdentifier');
  for (const tag of tags) sourceCode.markVariableAsUsed(tag.name, lintNode(tag));
  const closesTag = ({ name, parent }: LintNode): boolean => {
    while (parent.type === 'JSXMemberExpression') parent = parent.parent;
    return parent.type === 'JSXClosingElement' && tags.some(tag => tag.name === name);
  };

  const explained = new Set<object>([...inCalls, ...plan.problems.map(({ node }) => node)]);
  const { globalScope } = sourceCode.scopeManager;
  globalScope.through = globalScope.through.filter(
    ({ identifier }) => !explained.has(identifier) && !closesTag(identifier),
  );
}

/** A body runs later than it stands, so `no-useless-assignment` must not judge what it reads. */
function markLaterReads(plan: Plan, sourceCode: SourceCode): void {
  for (const scope of new Set(
    plan.calls.map(({ path }) => sourceCode.getScope(lintNode(path.node))),
  )) {
    for (const reference of scope.references) {
      const { identifier } = reference;
      if (!reference.isWrite() && callAround(identifier, plan))
        sourceCode.markVariableAsUsed(identifier.name, identifier);
    }
  }
}

/** These are suggestions, not fixes: each changes what the code means, or what it returns. */
function remedyFor(
  { node, code }: Problem,
  plan: Plan,
  sourceCode: SourceCode,
): { text: string; fixes: Fix[] } | undefined {
  const replace = (target: { type: string }, text: string): Fix => ({
    range: lintNode(target).range,
    text,
  });
  const call = callAround(node, plan);

  if (code === 'mixed-placeholders' && call) {
    const uses = call.references.filter(path => path.node.name === SOLE);
    const importsPlaceholders = plan.imports.some(({ names }) =>
      names.some(({ imported }) => imported.startsWith(SOLE)),
    );
    if (importsPlaceholders || uses.some(path => path.node.type === 'JSXIdentifier'))
      return undefined;
    return {
      text: '$1',
      fixes: uses.map(path => replace(path.node, isShorthand(path) ? '$: $1' : '$1')),
    };
  }
  if (code === 'await-in-sync' && call?.form === 'plain') {
    const { callee } = call.path.node;
    const text = `${sourceCode.getText(lintNode(callee))}.async`;
    return { text, fixes: [replace(callee, text)] };
  }
  if (code === 'unknown-operator' && /^[=!]=$/.test(stringValue(node) ?? '')) {
    const text = sourceCode.getText(lintNode(node)).replace('=', '==');
    return { text, fixes: [replace(node, text)] };
  }
  return undefined;
}

/** The innermost call that holds `node`. */
function callAround(node: { type: string }, { calls }: Plan): Call | undefined {
  const [offset] = lintNode(node).range;
  return calls.findLast(({ path }) => {
    const [start, end] = lintNode(path.node).range;
    return start <= offset && offset < end;
  });
}
