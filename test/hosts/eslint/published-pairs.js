// Published sources with calls put in, each beside a twin whose every other character has the same place.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync, Visitor } from 'oxc-parser';
import { applyEdits } from '../../../src/transform/write/edit.js';
import { installed } from '../support.js';

function pairOf(code, filename) {
  const [ours, twin] = [[], []];
  new Visitor({
    ArrowFunctionExpression({
      start,
      end,
      params,
      body,
      expression,
      async,
      returnType,
      typeParameters,
    }) {
      const [parameter] = params;
      const isPlain = params.every(each => each.type === 'Identifier' && !each.typeAnnotation);
      if (!expression || async || returnType || typeParameters || !isPlain || params.length > 1)
        return;
      const from = code.indexOf('=>', start) + 2;
      if (/=>|\$(?!\{)|\bfunction\b|\btypeof\b/.test(code.slice(from, end))) return;

      const uses = parameter ? usesOf(parameter.name, body, from) : [];
      if (parameter && uses.length === 0) return;
      const text = applyEdits(code.slice(from, end), uses);
      ours.push({ start, end, text: `λ(  ${text})` });
      twin.push({ start, end, text: `${parameter ? '$ ' : '()'}=>${text} ` });
    },
  }).visit(parseSync(filename, code).program);

  return {
    calls: ours.length,
    ours: `import λ from 'fn.macro';\n${applyEdits(code, ours)}`,
    twin: `\n${applyEdits(code, twin)}`,
  };
}

function usesOf(name, body, base) {
  const [uses, keys, shorthands] = [new Map(), new Set(), new Set()];
  new Visitor({
    MemberExpression: ({ computed, property }) => computed || keys.add(property.start),
    Property: ({ computed, shorthand, key }) =>
      computed || (shorthand ? shorthands : keys).add(key.start),
    Identifier({ start, end, ...node }) {
      const text = shorthands.has(start) ? `${name}: $` : '$';
      if (node.name === name && !keys.has(start))
        uses.set(start, { start: start - base, end: end - base, text });
    },
  }).visit({ type: 'Program', body: [{ type: 'ExpressionStatement', expression: body }] });
  return [...uses.values()];
}

/** Every source in a folder of an installed package, by its name there. */
export function publishedPairs(folder) {
  return readdirSync(installed(folder), { recursive: true })
    .filter(name => /(?<!\.d|\.test|\.spec)\.[jt]sx?$/.test(name) && !/tests|benchmarks/.test(name))
    .map(name => {
      const original = readFileSync(join(installed(folder), name), 'utf8');
      return { name, original, ...pairOf(original, name) };
    });
}
