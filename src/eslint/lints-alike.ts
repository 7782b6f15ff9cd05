// A linter that does not expand the macro reads a body as if it ran at once, where it stands.
import type { Node } from '../core/syntax/node.js';
import { lintNode, type LintNode, type SourceCode, type Variable } from './eslint-api.js';
import {
  ancestorsOf,
  bodyOf,
  calleeName,
  isCall,
  isWithin,
  lookUp,
  nodesIn,
  rootOf,
} from './tree.js';

const HOOK = /^use(?:[A-Z\d]|$)/;
const REF = /^(?:current|refs?)$|Ref$/;

/** Whether such a linter has no more to say about the call than about the arrow. */
export function lintsAlike(arrow: LintNode, sourceCode: SourceCode): boolean {
  const scope = sourceCode.getScope(arrow);
  const nodes = nodesIn(bodyOf(arrow), sourceCode);
  const captured = scope.through.flatMap(({ identifier }) => lookUp(identifier.name, scope) ?? []);

  const isPure = (call: LintNode): boolean => {
    if (HOOK.test(calleeName(call))) return false;
    const variable = lookUp(rootOf(call).name, scope);
    // A global that is given nothing, as in `Date.now()`, gets its result from elsewhere.
    if (!variable) return call.arguments.length > 0 || rootOf(call).type !== 'Identifier';
    // A component's own function may set its state.
    const isOwn =
      call.callee.type === 'Identifier' && variable.scope.variableScope.type === 'function';
    return !(isOwn && /\buse[A-Z]/.test(sourceCode.text));
  };
  const isRef = ({ name }: Node): boolean => REF.test(name) && !scope.set.has(name);

  return (
    captured.every(variable => isSettled(variable, arrow) && !holdsRef(variable)) &&
    nodes.filter(isCall).every(isPure) &&
    !nodes.some(isRef) &&
    (!nodes.some(({ type }) => type === 'ThisExpression') || isInMethod(arrow))
  );
}

/** Whether a variable has its one value by the time that the arrow is made. */
function isSettled({ defs, identifiers, references }: Variable, arrow: LintNode): boolean {
  const { type, parent } = defs[0]!;
  if (type === 'FunctionName' || type === 'ImportBinding') return true;
  const name = lintNode(identifiers[0]!);
  const declarator = ancestorsOf(name).find(each => each.type === 'VariableDeclarator');
  const isBeingMade = type === 'Variable' && isWithin(arrow, declarator ?? name);
  // A loop's `const` is written without being initialised.
  const isReassigned =
    parent?.kind !== 'const' && references.some(each => each.isWrite() && !each.init);
  return parent?.kind !== 'var' && name.range[0] < arrow.range[0] && !isBeingMade && !isReassigned;
}

function holdsRef({ identifiers }: Variable): boolean {
  const { init } = lintNode(identifiers[0]!).parent;
  return !!init && isCall(init) && REF.test(calleeName(init));
}

/** In a constructor or a field, `this` may not be ready. */
function isInMethod(arrow: LintNode): boolean {
  const owner = ancestorsOf(arrow).find(({ type }) =>
    /^(?:Function|(?:Property|Method)Definition)/.test(type),
  );
  return owner?.type === 'FunctionExpression' && owner.parent.kind !== 'constructor';
}
