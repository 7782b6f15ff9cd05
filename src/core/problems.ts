// Every error in the use of the macro, by its code. docs/errors.md has an example of each.
import type { Node, Span } from './syntax/ast.js';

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
    `fn.macro has no export \`${name}\`. Import \`fn\` (also the default), \`$\`, \`$1\` to \`$9\` or \`$rest\`.`,
  'unsupported-import': () =>
    `fn.macro cannot be loaded this way. Write \`import fn from 'fn.macro'\` or \`const fn = require('fn.macro')\`.`,
  'spread-form': () =>
    `The arguments of the macro cannot be spread, because the body must be known at build time. Write each one out, or spread inside one: \`fn(f(...args))\`.`,
  'await-in-sync': () =>
    `\`await\` is not allowed here, because this call becomes a function that is not async. Use \`fn.async(...)\`, or await the value before the call.`,
  'yield-in-body': () =>
    `\`yield\` is not allowed here, because this call becomes an arrow function. Yield before the call and use the result.`,
  'invalid-head': () =>
    `\`fn.call\` needs a function or an operator first: \`fn.call(Math.max, $, 0)\` or \`fn.call('+', $, 1)\`.`,
  'unknown-operator': (operator: string, known: string) =>
    `${JSON.stringify(operator)} is not an operator that \`fn.call\` knows. Use one of ${known}, or write the expression in \`fn(...)\`.`,
  'invalid-operands': (operator: string, expected: string) =>
    `\`${operator}\` takes ${expected}. Change the operands, or write the expression in \`fn(...)\`.`,
  'invalid-type-arguments': () =>
    `The macro takes only one type argument. Pass just the result type: \`fn<string>($.name)\`.`,
};

/** Replaces a parser's message, which would advise making the function around the call async. */
export const MISPLACED_AWAIT =
  'JavaScript does not allow `await` here, even in `fn.async(...)`, because the code around the call is not async. ' +
  'Write an async arrow: `async value => await save(value)`.';

type ProblemCode = keyof typeof MESSAGES;

export const PROBLEM_CODES = Object.keys(MESSAGES) as ProblemCode[];

export interface Problem {
  code: ProblemCode;
  message: string;
  /** The offending token. */
  node: Node;
}

/** A problem located by offsets. It may also be a syntax error, or concern the file as a whole. */
export interface TextProblem extends Span {
  code: string;
  message: string;
}

export function problem<Code extends ProblemCode>(
  node: Node,
  code: Code,
  ...details: Parameters<(typeof MESSAGES)[Code]>
): Problem {
  const describe: (...details: string[]) => string = MESSAGES[code];
  return { code, message: describe(...details), node };
}

/** Rewords a problem that exists only because a compiler turned a valid import into CommonJS. */
export function blameCompiler(original: Problem): Problem {
  const message =
    'A compiler has already turned this import of fn.macro into CommonJS, so its calls cannot be expanded. ' +
    'Put `fn-macro run` before the command that compiles it, or have the compiler keep ES modules.';
  return { ...original, message };
}
