// How many errors plain tsc reports in correct code that uses the macro, where it reads `$` as `any`.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Linter } from 'eslint';
import ts from 'typescript-eslint';
import { heading } from './measure.js';
import { here, writeProject } from './scratch.js';

const CLI = here('node_modules/fn.macro/dist/cli/main.js');
const TSC = here('node_modules/typescript/bin/tsc');
const PACKAGES = ['rxjs', 'zod'];

/** Tests and benchmarks import packages that are not installed. */
const isLibraryCode = path => !/\b(?:tests|benchmarks)\b|\.(?:test\.ts|json|js)$/.test(path);

const compilerOptions = {
  strict: true,
  // rxjs needs this.
  strictFunctionTypes: false,
  module: 'preserve',
  target: 'esnext',
  types: [],
  skipLibCheck: true,
};
const dir = writeProject('false-errors', {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': JSON.stringify({ compilerOptions, include: ['*/src/**/*.ts'] }),
});

function countErrors(...args) {
  const { stdout, stderr, status } = spawnSync(process.execPath, args, {
    cwd: dir,
    encoding: 'utf8',
  });
  const count = stdout.match(/^\S.*: error TS\d+/gm)?.length ?? 0;
  if (status !== 0 && count === 0) throw new Error(`${args.join(' ')} failed:\n${stdout}${stderr}`);
  return count;
}

/** Whether a call can say the same: an expression body, no types, and no arrow inside to confuse `$`. */
function isConvertible({ expression, async, returnType, typeParameters, params, body }, code) {
  return (
    expression &&
    !(async || returnType || typeParameters) &&
    params.length > 0 &&
    params.every(param => param.type === 'Identifier' && !param.typeAnnotation) &&
    !code.slice(...body.range).includes('=>')
  );
}

/** ESLint's view of a file, which has scopes and parent links. */
function parse(code) {
  const linter = new Linter();
  linter.verify(code, { languageOptions: { parser: ts.parser } });
  return linter.getSourceCode();
}

/** Rewrites each convertible arrow in a file as a call, and returns how many there were. */
function convertArrows(file) {
  let code = readFileSync(file, 'utf8');
  const { scopes } = parse(code).scopeManager;
  const edits = [];
  let count = 0;
  for (const { block: arrow, set: variables } of scopes) {
    if (arrow.type !== 'ArrowFunctionExpression' || !isConvertible(arrow, code)) continue;
    const uses = arrow.params.map(({ name }) => variables.get(name).references);
    // Without its last parameter, the function would have another type.
    if (uses.at(-1).length === 0) continue;

    count++;
    edits.push([arrow.range[0], arrow.body.range[0], 'shorthand(']);
    edits.push([arrow.body.range[1], arrow.range[1], ')']);
    for (const [index, references] of uses.entries()) {
      const placeholder = uses.length > 1 ? `$${index + 1}` : '$';
      for (const { identifier } of references) {
        const key = identifier.parent.shorthand ? `${identifier.name}: ` : '';
        edits.push([...identifier.range, key + placeholder]);
      }
    }
  }
  for (const [start, end, text] of edits.sort((a, b) => b[0] - a[0]))
    code = code.slice(0, start) + text + code.slice(end);
  if (count > 0) writeFileSync(file, `import shorthand from 'fn.macro';\n${code}`);
  return count;
}

for (const name of PACKAGES) {
  const root = here(`node_modules/${name}/src`);
  const filter = path => isLibraryCode(relative(root, path));
  cpSync(root, join(dir, name, 'src'), { recursive: true, filter });
}
const withArrows = countErrors(TSC, '--noEmit');
const calls = readdirSync(dir, { recursive: true })
  .filter(file => file.endsWith('.ts'))
  .reduce((sum, file) => sum + convertArrows(join(dir, file)), 0);

heading(`Type errors in ${PACKAGES.join(' and ')}, with ${calls} arrows turned into calls`);
for (const [label, count] of [
  ['tsc, on the original arrows', withArrows],
  ['tsc, on the calls', countErrors(TSC, '--noEmit')],
  ['fn-macro check, on the calls', countErrors(CLI, 'check')],
]) {
  console.log(`  ${label.padEnd(50)}${String(count).padStart(7)}`);
}
