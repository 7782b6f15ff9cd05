import type { types as builders } from '@babel/core';
import type * as types from '@babel/types';
import type { Call } from '../core/analyze.js';
import type { Body } from '../core/forms.js';

type Builders = typeof builders;

const CALL_FIELDS = {
  callee: undefined,
  arguments: undefined,
  typeArguments: undefined,
  typeParameters: undefined,
};

/**
 * Changes the call's own node into the arrow. So the arrow keeps the call's location, which
 * Istanbul needs, and its comments, and nested calls can be rewritten in any order.
 */
export function turnIntoArrow(call: Call, t: Builders): void {
  const params: types.ArrowFunctionExpression['params'] = call.parameters.map(name =>
    t.identifier(name),
  );
  if (call.rest) params.push(t.restElement(t.identifier(call.rest)));

  const node = call.path.node as unknown as types.CallExpression;
  const body = buildBody(call.body, t);
  // Coverage tools and source maps place the arrow's body by this.
  body.loc ??= node.loc;

  const arrow = t.arrowFunctionExpression(params, body, call.form === 'async');
  arrow.expression = true;
  if (call.resultType) arrow.returnType = buildReturnType(call, t);

  // Deleting the call's fields would make the node slow for every later pass.
  Object.assign(node, CALL_FIELDS, arrow);
}

function buildBody(body: Body, t: Builders): types.Expression {
  const parts = body.parts as unknown as [types.Expression, ...types.Expression[]];
  switch (body.kind) {
    case 'constant':
      if (body.value === 'undefined') return t.identifier('undefined');
      if (body.value === 'void 0') return t.unaryExpression('void', t.numericLiteral(0));
      return t.numericLiteral(Number(body.value));
    case 'sequence':
      return parts.length === 1 ? parts[0] : t.sequenceExpression(parts);
    case 'negation':
      return t.unaryExpression('-', parts[0]);
    case 'operation': {
      const operator = body.operator as types.BinaryExpression['operator'];
      return parts.reduce((left, right) => t.binaryExpression(operator, left, right));
    }
    case 'application': {
      const [head, ...args] = parts;
      return isOptionalChain(head)
        ? t.optionalCallExpression(head, args, false)
        : t.callExpression(head, args);
    }
  }
}

/** `fn.call(a?.b, $)` means `a?.b($)`, where the call is part of the chain. */
function isOptionalChain(node: types.Expression): boolean {
  if (node.extra?.parenthesized) return false;
  if (node.type === 'TSNonNullExpression') return isOptionalChain(node.expression);
  return node.type === 'OptionalMemberExpression' || node.type === 'OptionalCallExpression';
}

function buildReturnType(call: Call, t: Builders): types.TSTypeAnnotation | types.TypeAnnotation {
  const type = call.resultType as unknown as types.TSType | types.FlowType;
  const promise = call.form === 'async' && t.identifier('Promise');
  if (t.isFlowType(type)) {
    return t.typeAnnotation(
      promise ? t.genericTypeAnnotation(promise, t.typeParameterInstantiation([type])) : type,
    );
  }
  return t.tsTypeAnnotation(
    promise ? t.tsTypeReference(promise, t.tsTypeParameterInstantiation([type])) : type,
  );
}
