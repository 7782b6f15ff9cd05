// Generates a call of the macro together with the arrow that a person would write for it.
// The twin is built from the rules alone, with parentheses everywhere, and shares no product code.
import fc from 'fast-check';

const same = (text, used = []) => ({ macro: text, twin: text, used, isAtom: true });
const atom = part => (part.isAtom ? part.macro : `(${part.macro})`);

function combine(parts, write, isAtom) {
  return {
    macro: write(...parts.map(atom)),
    twin: `(${write(...parts.map(part => part.twin))})`,
    used: parts.flatMap(part => part.used),
    isAtom,
  };
}

const gap = fc.constantFrom('', '', ' ', '\n', ' /* , */ ', ' // )\n');

function expression(names, depth) {
  const leaf = fc.oneof(
    fc.nat(9).map(n => same(String(n))),
    fc.constantFrom(same('_1'), same('_2'), same("'$2'.length")),
    { weight: 4, arbitrary: fc.constantFrom(...names.map(name => same(name, [name]))) },
  );
  if (depth === 0) return leaf;
  const inner = expression(names, depth - 1);
  const operator = fc.constantFrom('+', '-', '*', '%', '<', '===', '&&', '??', '**', '>>');
  const shape = (count, write, isAtom) =>
    fc
      .array(inner, { minLength: count, maxLength: count })
      .map(parts => combine(parts, write, isAtom));

  return fc.oneof(
    leaf,
    operator.chain(op => shape(2, (a, b) => `${a} ${op} ${b}`, false)),
    shape(1, a => `-${a}`, false),
    shape(3, (a, b, c) => `${a} ? ${b} : ${c}`, false),
    shape(1, a => `{ $3: ${a} }.$3`, true),
    shape(1, a => `log(${a})`, true),
    shape(2, (a, b) => `(x => [x, ${a}])(${b})`, true),
    shape(1, a => `($7 => $7 + 1)(${a})`, true),
    fc
      .tuple(calls(depth - 1), inner, inner)
      .map(([call, a, b]) =>
        combine([{ ...call, used: [], isAtom: true }, a, b], (f, x, y) => `${f}(${x}, ${y})`, true),
      ),
  );
}

function call(names, depth) {
  const parts = (minLength, maxLength) =>
    fc.array(expression(names, depth), { minLength, maxLength });
  const operation = (operators, min, max) =>
    fc.tuple(fc.constantFrom(...operators), parts(min, max)).map(([op, list]) => ({
      callee: 'fn.call',
      head: [`'${op}'`],
      list,
      body: twins => (twins.length === 1 ? `-${twins[0]}` : twins.join(` ${op} `)),
    }));
  const form = fc.oneof(
    parts(1, 3).map(list => ({ callee: 'fn', head: [], list, body: twins => twins.join(', ') })),
    parts(0, 2).map(list => ({
      callee: 'fn.call',
      head: ['log'],
      list,
      body: twins => `log(${twins})`,
    })),
    operation(['+', '-', '*', '/', '%'], 2, 3),
    operation(['<', '>=', '!=='], 2, 2),
    operation(['-'], 1, 1),
  );

  return fc
    .tuple(form, gap, gap, gap)
    .map(([{ callee, head, list, body }, before, between, after]) => {
      const used = list.flatMap(part => part.used);
      const arity = Math.max(0, ...used.map(name => (name === '$' ? 1 : Number(name[1]) || 0)));
      const parameters = Array.from({ length: arity }, (_, i) =>
        used.includes('$') ? '$' : `$${i + 1}`,
      );
      if (used.includes('$rest')) parameters.push('...$rest');
      const forms = [...head, ...list.map(part => part.macro)].join(`,${between}`);
      return {
        macro: `${callee}(${before}${forms}${after})`,
        twin: `((${parameters}) => (${body(list.map(part => part.twin))}))`,
      };
    });
}

const known = [];

export function calls(depth) {
  known[depth] ??= fc.oneof(call(['$', '$rest'], depth), call(['$1', '$2', '$4', '$rest'], depth));
  return known[depth];
}
