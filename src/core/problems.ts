import type { Node } from './syntax/node.js';

const MESSAGES = {
  'mixed-placeholders': (name: string, other: string) =>
    `\`${name}\` cannot be mixed with \`${other}\` in one call. Use \`$\` alone, or number them all from \`$1\`.`,
  'duplicate-placeholder': (name: string, other: string) =>
    `\`${name}\` and \`${other}\` are two names for one placeholder. Use just one of them in a call.`,
  'placeholder-out-of-range': (name: string) =>
    `\`${name}\` is not a placeholder: they run from \`$1\` to \`$9\`. Use \`$rest\` for later arguments.`,
  'ambiguous-placeholder': (name: string, placeholder: string) =>
    `\`${name}\` is ambiguous: it is a placeholder, and this file also declares it outside the call. ` +
    `Rename the variable, write an arrow, or rename the placeholder: \`import { ${placeholder} as arg } from 'fn.macro'\`.`,
  'placeholder-outside-call': (name: string) =>
    `The placeholder \`${name}\` is outside every \`fn(...)\`. Move it into a call, or declare a variable of that name.`,
  'macro-as-value': (name: string) =>
    `\`${name}\` is a macro and does not exist at run time, so it can only be called directly: \`${name}($ + 1)\`.`,
  'macro-reexported': () =>
    `fn.macro cannot be re-exported, because nothing of it exists at run time. Import it in each file that uses it.`,
  'unknown-member': (name: string, member: string) =>
    `\`${name}.${member}\` is not a form of the macro. Use \`fn(...)\`, \`fn.call(...)\` or \`fn.async(...)\`, and import placeholders by name.`,
  'unknown-import': (name: string) =>
    `fn.macro has no export \`${name}\`. It has \`fn\` (also the default), \`$\`, \`$1\` to \`$9\` and \`$rest\`.`,
  'unsupported-import': () =>
    `fn.macro cannot be loaded this way. Write \`import fn from 'fn.macro'\` or \`const fn = require('fn.macro')\`.`,
  'spread-form': () =>
    `Forms cannot be spread, because the body must be known at build time. Write each form out, or spread inside one: \`fn(f(...args))\`.`,
  'await-in-sync': () =>
    `\`await\` would land in a function that is not async. Use \`fn.async(...)\`, or await the value before the call.`,
  'yield-in-body': () =>
    `\`yield\` would land in an arrow, which cannot yield. Yield before the call and use the result.`,
  'invalid-head': () =>
    `\`fn.call\` needs a function or an operator first: \`fn.call(Math.max, $, 0)\` or \`fn.call('+', $, 1)\`.`,
  'unknown-operator': (operator: string, known: string) =>
    `${JSON.stringify(operator)} is not an operator that \`fn.call\` knows. Use one of ${known}, or write the expression in \`fn(...)\`.`,
  'invalid-operands': (operator: string, wanted: string) =>
    `\`${operator}\` takes ${wanted}. Change the operands, or write the expression in \`fn(...)\`.`,
  'invalid-type-arguments': () =>
    `The macro takes one type argument, the result type: \`fn<string>($.name)\`.`,
};

type ProblemCode = keyof typeof MESSAGES;

export const PROBLEM_CODES = Object.keys(MESSAGES) as ProblemCode[];

export interface Problem {
  code: ProblemCode;
  message: string;
  /** The offending token. */
  node: Node;
}

export function problem<Code extends ProblemCode>(
  node: Node,
  code: Code,
  ...details: Parameters<(typeof MESSAGES)[Code]>
): Problem {
  const describe: (...details: string[]) => string = MESSAGES[code];
  return { code, message: describe(...details), node };
}

/** The same problem, in code that a compiler wrote from a valid import. */
export function asCompiled(found: Problem): Problem {
  const message =
    'A compiler has already turned this import of fn.macro into CommonJS, so its calls cannot be expanded. ' +
    'Put `fn-macro run` before the command that compiles it, or have the compiler keep ES modules.';
  return { ...found, message };
}
