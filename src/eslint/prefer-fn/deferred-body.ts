// A linter that does not expand the macro reads a call's body as if it ran at once. An arrow stays
// an arrow if such a linter would then report it.
import type { Scope, SourceCode } from 'eslint';
import type { CallExpression, Node } from 'estree';
import {
  asRuleNode,
  collectNodes,
  contains,
  findVariable,
  getAncestors,
  getCalleeName,
  getName,
  getRange,
  getRootObject,
  isCall,
  type Arrow,
} from '../ast.js';

const HOOK = /^use(?:[A-Z\d]|$)/;
const REF = /^(?:current|refs?)$|Ref$/;

export function dependsOnRunningLater(arrow: Arrow, sourceCode: SourceCode): boolean {
  const scope = sourceCode.getScope(arrow);
  const nodes = collectNodes(arrow.body, sourceCode);
  const captured = scope.through.flatMap(
    ({ identifier }) => findVariable(identifier.name, scope) ?? [],
  );

  const isImpure = (call: CallExpression): boolean => {
    if (HOOK.test(getCalleeName(call))) return true;
    const root = getRootObject(call);
    const variable = findVariable(getName(root), scope);
    // A global function with no arguments, such as `Date.now()`, reads outside state.
    if (!variable) return call.arguments.length === 0 && root.type === 'Identifier';
    // A function that a component declares may set its state.
    const isLocal =
      call.callee.type === 'Identifier' && variable.scope.variableScope.type === 'function';
    return isLocal && /\buse[A-Z]/.test(sourceCode.text);
  };
  const isRef = (node: Node): boolean => REF.test(getName(node)) && !scope.set.has(getName(node));

  return (
    captured.some(variable => mayChangeLater(variable, arrow) || holdsRef(variable)) ||
    nodes.filter(isCall).some(isImpure) ||
    nodes.some(isRef) ||
    (nodes.some(({ type }) => type === 'ThisExpression') && !isInMethod(arrow))
  );
}

/** Whether a variable may get its value, or another one, after the arrow is created. */
function mayChangeLater({ defs: [definition], references }: Scope.Variable, arrow: Arrow): boolean {
  if (!definition || definition.type === 'FunctionName' || definition.type === 'ImportBinding')
    return false;
  const kind = definition.type === 'Variable' ? definition.parent.kind : undefined;
  const isBeingInitialized = definition.type === 'Variable' && contains(definition.node, arrow);
  const isDeclaredBelow = getRange(definition.name)[0] >= getRange(arrow)[0];
  // The `const` of a loop is written without being initialized.
  const isReassigned = kind !== 'const' && references.some(each => each.isWrite() && !each.init);
  return kind === 'var' || isDeclaredBelow || isBeingInitialized || isReassigned;
}

function holdsRef({ identifiers }: Scope.Variable): boolean {
  return identifiers.map(asRuleNode).some(({ parent }) => {
    const init = parent.type === 'VariableDeclarator' ? parent.init : undefined;
    return init && isCall(init) && REF.test(getCalleeName(init));
  });
}

/** In a constructor or a field, `this` may not be ready. */
function isInMethod(arrow: Arrow): boolean {
  const owner = getAncestors(arrow).find(({ type }) =>
    /^(?:Function|(?:Property|Method)Definition)/.test(type),
  );
  if (owner?.type !== 'FunctionExpression') return false;
  return owner.parent.type !== 'MethodDefinition' || owner.parent.kind !== 'constructor';
}
