import { isMacroExport } from './names.js';
import { problem, type Problem } from './problems.js';
import { memberAccessOf, withParentheses, type Path } from './syntax/node.js';

export type Form = 'plain' | 'call' | 'async';

/** Follows a reference to the macro, imported as `imported`, out to the call that it heads. */
export function readForm(reference: Path, imported: string): { form: Form; path: Path } | Problem {
  let { name } = reference.node;
  let callee = reference;
  let member = memberAccessOf(callee);

  const isModule = imported === '*' || imported === 'require';
  if (isModule && member && isMacroExport(member.node.property.name)) {
    name += `.${member.node.property.name}`;
    callee = member;
    member = memberAccessOf(callee);
  } else if (imported === '*' && !member) {
    return misuse(reference, `${name}.fn`);
  }

  let form: Form = 'plain';
  if (member) {
    const { property } = member.node;
    const isOnNamespace = imported === '*' && callee === reference;
    if (isOnNamespace || (property.name !== 'call' && property.name !== 'async')) {
      return problem(property, 'unknown-member', name, property.name);
    }
    form = property.name;
    name += `.${form}`;
    callee = member;
  }

  const { key, parent } = withParentheses(callee);
  const isCalled = key === 'callee' && parent?.node.type === 'CallExpression';
  return isCalled && !parent.node.optional ? { form, path: parent } : misuse(reference, name);
}

function misuse({ node, parent }: Path, name: string): Problem {
  const isExported = /^(TS)?Export/.test(parent!.node.type);
  return isExported ? problem(node, 'macro-reexported') : problem(node, 'macro-as-value', name);
}
