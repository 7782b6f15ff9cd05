import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Linter } from 'eslint';
import fn from 'fn.macro/eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { CLI, createProject, installed } from '../support.js';

/**
 * The program with each variable named by its scope and place there, so that two texts are equal
 * just if they differ only in their local names and their spelling.
 */
function canonical(code, file) {
  const { ast, scopeManager, visitorKeys } = ts.parser.parseForESLint(code, {
    filePath: file,
    range: true,
    sourceType: 'module',
  });
  const names = new Map();
  for (const [depth, scope] of scopeManager.scopes.entries()) {
    if (scope.block.type !== 'ArrowFunctionExpression') continue;
    for (const [index, { identifiers, references }] of scope.variables.entries()) {
      for (const node of [...identifiers, ...references.map(each => each.identifier)])
        names.set(node, `${depth}.${index}`);
    }
  }
  function describe(node, key) {
    if (Array.isArray(node)) return node.map(each => describe(each, key));
    if (!node) return null;
    const { range: _, loc: __, shorthand: ___, ...fields } = node;
    for (const child of visitorKeys[node.type])
      fields[child] = describe(node[child], child === 'key' && !node.computed);
    return key || !names.has(node) ? fields : { ...fields, name: names.get(node) };
  }
  return JSON.stringify(describe(ast.body), (_, value) =>
    typeof value === 'bigint' ? `${value}n` : value,
  );
}

test.for([
  ['rxjs/src', 1],
  ['reka-ui/src', 30],
  ['zod/src/v4', 150],
  ['svelte/src/compiler', 100],
  ['eslint/lib/rules', 90],
])('prefer-fn and then expand or remove give back %s', ([folder, leastCalls]) => {
  const config = [
    {
      files: ['**/*.*'],
      linterOptions: { noInlineConfig: true },
      languageOptions: { parser: ts.parser },
      rules: { 'fn/prefer-fn': 'error' },
    },
    fn.configs.recommended,
  ];
  const originals = new Map();
  const fixed = {};
  for (const file of readdirSync(installed(folder), { recursive: true }).filter(name =>
    /\.[jt]s$/.test(name),
  )) {
    const code = readFileSync(join(installed(folder), file), 'utf8');
    const result = code.includes('=>') && new Linter().verifyAndFix(code, config, file);
    if (!result?.fixed) continue;
    originals.set(file, code);
    fixed[`src/${file}`] = result.output;
  }

  const [expanded, removed] = [
    createProject(fixed),
    createProject({ ...fixed, 'package.json': '{}' }),
  ];
  const summary = succeeds(expanded.node(CLI, 'expand', '--write', 'src'));
  expect(Number(/\d+/.exec(summary))).toBeGreaterThan(leastCalls);
  succeeds(removed.node(CLI, 'remove', '--yes'));
  for (const [file, code] of originals) {
    const wanted = canonical(code, file);
    for (const project of [expanded, removed])
      expect(canonical(project.read(`src/${file}`), file) === wanted, file).toBe(true);
  }
});

test('the comparison tells programs apart by meaning, not by name', () => {
  const of = code => canonical(code, 'a.js');
  expect(of('f(a => ({ a }))')).toBe(of('f($ => ({ a: $ }))'));
  expect(of('f(a => b => a)')).not.toBe(of('f(a => b => b)'));
  expect(of('f(a => ({ a }))')).not.toBe(of('f($ => ({ $ }))'));
});
