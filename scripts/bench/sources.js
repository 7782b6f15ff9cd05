/** The same lambdas, as calls of the macro, as arrows, and for param.macro. */
export const LAMBDAS = [
  { macro: 'map(fn($.id * 2))', arrow: 'map($ => $.id * 2)', param: 'map(it.id * 2)' },
  { macro: 'filter(fn($.id > 9))', arrow: 'filter($ => $.id > 9)', param: 'filter(it.id > 9)' },
  {
    macro: 'sort(fn($1.id - $2.id))',
    arrow: 'sort(($1, $2) => $1.id - $2.id)',
    param: 'sort(_.id - _.id)',
  },
];

export const IMPORTS = {
  macro: "import fn from 'fn.macro';\n",
  arrow: '',
  param: "import { _, it } from 'param.macro';\n",
};

const repeated = statement => (style, count) =>
  IMPORTS[style] +
  Array.from({ length: count }, (_, n) => statement(n, LAMBDAS[n % 3][style])).join('');

/** A module of `count` small functions with a lambda each. */
export const flat = repeated(
  (n, call) => `export function f${n}(rows) {\n  return rows.${call};\n}\n`,
);

/** A module that is little but its `count` lambdas. */
export const dense = repeated((n, call) => `export const v${n} = rows.${call};\n`);

/** A module with 30 expressions, each `depth` lambdas deep. */
export function nested(style, depth) {
  const [open, close] = style === 'macro' ? ['$.map(fn(', '))'] : ['$.map($ => ', ')'];
  return IMPORTS[style] + `rows${open.repeat(depth).slice(1)}$${close.repeat(depth)};\n`.repeat(30);
}

/** Two kinds of function around a lambda: one with the typed code of an app, and one with none. */
export const FUNCTIONS = {
  typical: (name, call) => `export function ${name}(rows: Row[], limit = 10) {
  const found = rows.${call};
  if (found.length > limit) {
    throw new RangeError(\`${name} found \${found.length} rows, and \${limit} are allowed\`);
  }
  return { found, total: new Set(rows).size, at: Date.now() };
}
`,
  dense: (name, call) => `export function ${name}(rows: Row[]) {\n  return rows.${call};\n}\n`,
};

/** TypeScript modules with 10 lambdas each, and a `main.ts` that uses them all. */
export function application(style, kind, modules = 1000) {
  const names = Array.from({ length: modules }, (_, n) => `m${n}`);
  const functions = name =>
    Array.from({ length: 10 }, (_, n) => FUNCTIONS[kind](`${name}f${n}`, LAMBDAS[n % 3][style]));
  const module = name =>
    `${IMPORTS[style]}import type { Row } from './row.js';\n\n${functions(name).join('\n')}`;
  return {
    'package.json': '{ "type": "module" }',
    'src/row.ts': 'export interface Row { id: number }',
    'src/main.ts': `${names.map(name => `import * as ${name} from './${name}.js';\n`).join('')}console.log(${names});`,
    ...Object.fromEntries(names.map(name => [`src/${name}.ts`, module(name)])),
  };
}
