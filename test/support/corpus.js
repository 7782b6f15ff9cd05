import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import edgeCases from '../fixtures/edge-cases.js';
import mistakes from '../fixtures/mistakes.js';
import { evaluate } from './evaluate.js';

const readJson = name => JSON.parse(readFileSync(new URL(`../fixtures/${name}`, import.meta.url)));
const language = readJson('language.json');
const answers = readJson('fn-el-answers.json');

/** Modules whose default export is `value`. */
export const PROGRAMS = [
  ...language.filter(each => !each.errorLine),
  ...edgeCases,
  {
    name: 'the answers that fn.el gives',
    file: 'case.js',
    // Lisp's integers have no -0, and JSON drops its sign.
    source: `import fn from 'fn.macro';
      export default JSON.parse(JSON.stringify([${answers.map(each => each.expression).join(',\n')}]));`,
    value: answers.map(each => each.value),
  },
];

/** Modules that must fail, with at least a line and at most a code and a column. */
export const MISTAKES = [
  ...language
    .filter(each => each.errorLine)
    .map(({ errorLine, ...each }) => ({ ...each, error: { loc: { line: errorLine } } })),
  ...mistakes,
];

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** Declares the tests that every host must pass. */
export function testCorpus(expand, { throughMacros = false, except = () => false } = {}) {
  const applies = each => !(throughMacros && each.notThroughMacros) && !except(each);

  test.for(PROGRAMS.filter(applies))('$name', async ({ source, file, value }) => {
    expect(await evaluate(expand(source, file), file)).toEqual(value);
  });

  test.for(MISTAKES.filter(applies))('refuses: $name', ({ source, file, error }) => {
    const thrown = thrownBy(() => expand(source, file));
    expect(thrown).toMatchObject({ name: 'MacroError', ...error });
    const { line, column } = thrown.loc;
    expect(thrown.message).toContain(`${file}:${line}:${column + 1}: `);
    expect(thrown.message).toContain(`> ${line} | ${source.split('\n')[line - 1]}`);
  });
}
