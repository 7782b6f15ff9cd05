import type { Plan } from '../core/analyze.js';
import { looksLikePlaceholder, REST, SOLE } from '../core/names.js';
import type { Node } from '../core/syntax/node.js';
import { applyEdits, type Edit } from '../transform/write/edit.js';
import {
  lintNode,
  type LintNode,
  type Rule,
  type Scope,
  type SourceCode,
  type Variable,
} from './eslint-api.js';
import { macroImportFor, type MacroImport } from './macro-import.js';
import { planOf } from './plan.js';

/** Past this, a parameter's name is worth its space. */
const LONGEST_BODY = 60;

/** Rewrites short arrows as calls, where the call expands to the same function. */
export const preferFn: Rule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Write short arrow functions with fn.macro' },
    fixable: 'code',
    schema: [],
    messages: { prefer: 'This arrow can be written `{{call}}`.' },
  },
  create({ sourceCode, filename, report }): ReturnType<Rule['create']> {
    // A component's template is linted too, and the macro does not work there.
    if (/\.(?:vue|svelte|astro)$/.test(filename)) return {};
    const plan = planOf(sourceCode);
    const macro = macroImportFor(plan, sourceCode, filename);
    if (!macro) return {};

    return {
      ArrowFunctionExpression(arrow) {
        const body =
          isShortAndPlain(arrow, sourceCode) &&
          bodyWithPlaceholders(arrow, macro, plan, sourceCode);
        if (!body) return;
        const call = `${macro.name}(${body})`;
        // As in `return(x) => x`.
        const space = /[\w$]/.test(sourceCode.text[arrow.range[0] - 1] ?? '') ? ' ' : '';
        const fixes = [...macro.fixes, { range: arrow.range, text: space + call }];
        report({ node: arrow, messageId: 'prefer', data: { call }, fix: () => fixes });
      },
    };
  },
};

function isShortAndPlain(arrow: LintNode, sourceCode: SourceCode): boolean {
  const body = arrow.body as unknown as LintNode;
  const isPlain = (parameter: Node): boolean =>
    !parameter.typeAnnotation &&
    !parameter.optional &&
    (parameter.type === 'RestElement' ? lintNode(parameter).argument : parameter).type ===
      'Identifier';
  // A next line that could not continue the arrow's body could continue a call.
  const mayBeContinued = /^[([`+\-*/<]/.test(
    (sourceCode.getTokenAfter(arrow)?.value as string | undefined) ?? '',
  );

  return (
    body.type !== 'BlockStatement' &&
    body.range[1] - body.range[0] <= LONGEST_BODY &&
    arrow.loc.start.line === arrow.loc.end.line &&
    !(arrow.async || arrow.returnType || arrow.typeParameters || mayBeContinued) &&
    arrow.params.length > 0 &&
    arrow.params.every(isPlain) &&
    sourceCode.getCommentsInside(arrow).length === sourceCode.getCommentsInside(body).length
  );
}

/** The body's text with a placeholder for each parameter, if every name keeps its meaning. */
function bodyWithPlaceholders(
  arrow: LintNode,
  macro: MacroImport,
  plan: Plan | undefined,
  sourceCode: SourceCode,
): string | undefined {
  const scope = sourceCode.getScope(arrow);
  const body = arrow.body as unknown as LintNode;
  const innerCalls =
    plan?.calls.map(({ path }) => lintNode(path.node)).filter(call => isWithin(call, body)) ?? [];
  const isInInnerCall = (node: LintNode): boolean => innerCalls.some(call => isWithin(node, call));

  const named = lookUp(macro.name, scope.upper);
  const reachesMacro = named ? macro.locals.has(named.identifiers[0]!) : macro.fixes.length > 0;
  if (!reachesMacro) return undefined;

  const takesOver = ({ identifier }: { identifier: LintNode }): boolean =>
    /^(?:eval|await)$/.test(identifier.name) ||
    (looksLikePlaceholder(identifier.name) && !isInInnerCall(identifier));
  if (scope.through.some(takesOver)) return undefined;

  const names = arrow.params.map(
    each => (each.type === 'RestElement' ? lintNode(each).argument : each).name,
  );
  // Not every parser counts a JSX tag as a reference.
  const hasTag = (token: LintNode): boolean =>
    token.type === 'JSXIdentifier' &&
    (names.includes(token.value as string) || looksLikePlaceholder(token.value as string)) &&
    /[</]\s*$/.test(sourceCode.text.slice(body.range[0], token.range[0]));
  if (sourceCode.getTokens(body).some(hasTag)) return undefined;

  // `{ __proto__: $ }` would set the prototype, which the shorthand does not.
  if (names.includes('__proto__')) return undefined;

  const count = arrow.params.filter(({ type }) => type !== 'RestElement').length;
  const edits: Edit[] = [];
  for (const [index, name] of names.entries()) {
    const placeholder = index === count ? REST : count === 1 ? SOLE : `$${index + 1}`;
    const { references } = scope.set.get(name)!;
    // The last placeholder sets the arity.
    if (references.length === 0 && index >= count - 1) return undefined;

    for (const reference of references) {
      const { identifier, from } = reference;
      const isType = /^TS(?:TypeQuery|QualifiedName)$/.test(identifier.parent.type);
      const isCaptured = declaresOwn(placeholder, from, scope, macro) || isInInnerCall(identifier);
      if (!macro.placeholders.has(placeholder) || isType || isCaptured || reference.isWrite())
        return undefined;

      const [start, end] = identifier.range.map(offset => offset - body.range[0]) as [
        number,
        number,
      ];
      const keepsKey = identifier.parent.shorthand && name !== placeholder;
      edits.push({ start, end, text: keepsKey ? `${name}: ${placeholder}` : placeholder });
    }
  }

  const text = applyEdits(
    sourceCode.getText(body),
    edits.sort((a, b) => a.start - b.start),
  );
  return body.type === 'SequenceExpression' ? `(${text})` : text;
}

/** Whether a variable of the file, other than the arrow's own parameters, has a placeholder's name there. */
function declaresOwn(name: string, from: Scope, arrow: Scope, macro: MacroImport): boolean {
  let variable = lookUp(name, from);
  if (variable?.scope === arrow) variable = lookUp(name, arrow.upper);
  return variable !== undefined && !macro.locals.has(variable.identifiers[0]!);
}

/** Globals that only the configuration names are no declarations. */
function lookUp(name: string, from: Scope | null): Variable | undefined {
  for (let scope = from; scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable?.identifiers.length) return variable;
  }
  return undefined;
}

function isWithin(inner: LintNode, outer: LintNode): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}
