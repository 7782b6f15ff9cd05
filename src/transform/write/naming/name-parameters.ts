// Names the parameters of arrows that people will read. Builds keep the placeholders' names.
import type { Call } from '../../../core/analyze.js';
import { isWithin } from '../../../core/syntax/ast.js';
import type { ParsedSource } from '../../read/source.js';
import type { NewNames, Renames } from '../rename-parameters.js';
import { LETTERS, suggestNames, type Suggestions } from './suggest.js';
import { addName, isInScope, readSurroundings, type NamesByScope } from './surroundings.js';

const RESERVED = new Set(
  [
    'break case catch class const continue debugger default delete do else enum export extends false',
    'finally for function if import in instanceof new null return super switch this throw true try',
    'typeof var void while with',
    // Reserved in strict mode, in modules, or in front of an arrow.
    'arguments async await eval implements interface let package private protected public static yield',
    // A compiler may write these into the body, for JSX, a spread or `import()`.
    'exports module require undefined h React Fragment Object Promise',
  ].flatMap(line => line.split(' ')),
);

const ALPHABETS = [[...'abcdefgij'], [...'xyz'], ['left', 'right'], ['first', 'second', 'third']];

type NameTest = (name: string) => boolean;

/**
 * Chooses the names for `calls`, which must be in source order. A name is one that the body does not
 * mention, and that shadows nothing in scope. `given` has any that the user chose.
 */
export function nameParameters(
  source: ParsedSource,
  calls: Call[] = source.plan.calls,
  given: NewNames = new Map(),
): Renames {
  const { scopes, declared, mentioned } = readSurroundings(source.plan);
  const chosen: NamesByScope = new Map();
  const renames: Renames = new Map();

  for (const call of calls) {
    const scope = scopes.get(call.path.node);
    if (!scope) throw new Error('The call is not in this file.');
    const inBody = mentioned.get(scope) ?? new Set();
    const isFree: NameTest = name =>
      !RESERVED.has(name) &&
      !inBody.has(name) &&
      // In Svelte, `$user` reads the store in the variable `user`.
      !(source.language.reservesDollar && inBody.has(`$${name}`)) &&
      !isInScope(declared, scope, name) &&
      !isInScope(chosen, scope, name);

    // These look names up at run time, so any new name could change what the body means.
    const isDynamic = inBody.has('eval') || inBody.has('with');
    const names =
      isDynamic && mayKeepPlaceholders(call, calls, source)
        ? given
        : chooseNames(call, isFree, given);
    for (const name of names.values()) addName(chosen, scope, name);
    renames.set(call, names);
  }
  return renames;
}

/** The placeholders of the calls inside `call`. Declaring one would make it ambiguous. */
export function innerPlaceholderNames(call: Call, calls: Call[]): string[] {
  return calls
    .filter(other => other !== call && isWithin(other.path.node, call.path.node))
    .flatMap(({ references }) => references.map(({ node }) => node.name));
}

/** Whether a placeholder is used as in `<$ />`, where a lower-case name would mean an element. */
export function isUsedAsJsxTag(name: string, { references }: Call): boolean {
  return references.some(
    ({ node, parent }) => node.name === name && parent?.node.type === 'JSXOpeningElement',
  );
}

function mayKeepPlaceholders(
  call: Call,
  converted: Call[],
  { language, plan }: ParsedSource,
): boolean {
  if (language.reservesDollar) return false;
  return (
    converted.length === plan.calls.length || innerPlaceholderNames(call, plan.calls).length === 0
  );
}

function chooseNames(call: Call, isFreeOutside: NameTest, given: NewNames): NewNames {
  const { parameters, rest, references } = call;
  const names = new Map(given);
  const isFree: NameTest = name => isFreeOutside(name) && ![...names.values()].includes(name);
  const unused = parameters.filter(name => !references.some(({ node }) => node.name === name));

  const wanted =
    suggestNames(call) ?? (parameters.length > 1 ? LETTERS : [['value', 'item', 'arg']]);
  const suggestions = wanted === LETTERS ? chooseLetters(parameters, names, isFree) : wanted;

  function choose(parameter: string, candidates: string[]): void {
    if (names.has(parameter)) return;
    let spelled = candidates;
    if (isUsedAsJsxTag(parameter, call)) spelled = candidates.map(capitalize);
    // Linters and `noUnusedParameters` allow an unused name that starts with an underscore.
    else if (unused.includes(parameter)) spelled = candidates.map(name => `_${name}`);
    if (unused.length === 1 && unused[0] === parameter) spelled = ['_', ...spelled];
    names.set(parameter, spelled.find(isFree) ?? addNumber(spelled, isFree));
  }

  for (const [index, parameter] of parameters.entries())
    choose(parameter, suggestions[index] ?? ['value', 'extra', 'arg']);
  if (rest) choose(rest, parameters.length > 0 ? ['rest', 'args'] : ['args', 'values']);
  return names;
}

/** Keeps a set together: if `a` is taken, `(x, y)` reads better than `(a2, b)`. */
function chooseLetters(parameters: string[], given: NewNames, isFree: NameTest): Suggestions {
  const fits = (names: string[]): boolean =>
    names.length >= parameters.length &&
    parameters.every((parameter, at) => given.has(parameter) || isFree(names[at] ?? ''));
  const alphabet = ALPHABETS.find(fits) ?? parameters.map((_, at) => `arg${at + 1}`);
  return alphabet.map(name => [name]);
}

function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

function addNumber(candidates: string[], isFree: NameTest): string {
  const stem = candidates.find(name => name !== '_');
  let count = 2;
  while (!isFree(`${stem}${count}`)) count++;
  return `${stem}${count}`;
}
