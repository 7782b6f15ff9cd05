import { expect, test } from 'vitest';
import { MISTAKES, PROGRAMS } from '../support/corpus.js';

const IMPORT = "import fn from 'fn.macro';\n";

/** Declares the tests of `fn/valid`. `config` gives the recommended configuration with more rules. */
export function testValid(Linter, parser, config) {
  const lint = (code, rules = {}, file = 'a.js') => new Linter().verify(code, config(rules), file);
  const canParse = ({ file }) => parser !== 'espree' || !file.endsWith('.ts');

  test.for(MISTAKES.filter(canParse))(
    'reports $name where the compiler does',
    ({ source, file, error: { code, loc } }) => {
      const [first] = lint(source, {}, file);
      expect(first).toMatchObject({
        ruleId: 'fn/valid',
        line: loc.line,
        ...(code && { messageId: code, column: loc.column + 1 }),
      });
    },
  );

  test('reports nothing on the programs that compile', () => {
    const placeholders = { 'no-undef': ['error'] };
    for (const { name, source, file } of PROGRAMS.filter(canParse)) {
      // Its types really are undefined.
      if (name.includes('heritage')) continue;
      const messages = lint(source, placeholders, file).filter(
        ({ ruleId, message }) => ruleId !== 'no-undef' || message.includes('$'),
      );
      expect(messages, name).toEqual([]);
    }
  });

  test('reports every problem at once', () => {
    const found = lint(`${IMPORT}fn($ + $2, $0);\nxs(fn, $1);`, { 'no-undef': 'error' });
    expect(found.map(({ messageId, line, column }) => [messageId, line, column])).toEqual([
      ['mixed-placeholders', 2, 8],
      ['placeholder-out-of-range', 2, 12],
      ['undef', 3, 1],
      ['macro-as-value', 3, 4],
      ['placeholder-outside-call', 3, 8],
    ]);
  });

  test('no-undef and no-unused-vars are right about placeholders', () => {
    const rules = { 'no-undef': 'error', 'no-unused-vars': 'error' };
    const messages = code => lint(code, rules).map(({ message }) => message);
    expect(
      messages(
        "import fn, { $3, $4 } from 'fn.macro';\nexport default fn([$1, $rest, $3, <$4.A />, { $2 }]);",
      ),
    ).toEqual([]);
    expect(messages(`${IMPORT}fn($);\n$('a');`)).toEqual(["'$' is not defined."]);
    expect(messages('const fn = x => x;\nfn($);')).toEqual(["'$' is not defined."]);
  });

  test('no-useless-assignment knows that a body runs later', () => {
    const code = `${IMPORT}let n = 0;\nexport const read = fn(n);\nn = 1;`;
    expect(lint(code, { 'no-useless-assignment': 'error' })).toEqual([]);
  });

  test.for([
    ['fn({ $, a: $ + $2, b: fn($) })', 'fn({ $: $1, a: $1 + $2, b: fn($) })'],
    ['fn(1, await $)', 'fn.async(1, await $)'],
    ['fn.call("!=", $, 1)', 'fn.call("!==", $, 1)'],
  ])('suggests a remedy for %s', ([wrong, right]) => {
    const code = IMPORT + wrong;
    const [{ fix, suggestions }] = lint(code);
    const { range, text } = suggestions[0].fix;
    expect(fix).toBeUndefined();
    expect(code.slice(0, range[0]) + text + code.slice(range[1])).toBe(IMPORT + right);
  });
}
