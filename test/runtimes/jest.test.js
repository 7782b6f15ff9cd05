// The transformer, called as Jest calls it. The host tests run Jest itself.
import { SourceMap } from 'node:module';
import jest from 'fn.macro/jest';
import { expect, test } from 'vitest';
import { createProject, MISTAKE } from '../support/project.js';

const LINE = 'module.exports = [1].map(fn($ + 1)).concat(3);';
const SOURCE = `const fn = require('fn.macro');\n${LINE}`;

const project = createProject({
  'a.js': SOURCE,
  'babel.cjs': `exports.process = (code, filename) =>
    require('@babel/core').transformSync(code, { filename, configFile: false, sourceMaps: 'both' });`,
  // ts-jest's checker reads other files in this way.
  'reader.cjs': 'exports.process = (_, path, { cacheFS }) => ({ code: cacheFS.get(path) });',
});
const path = project.path('a.js');
const context = { config: { rootDir: project.dir }, configString: '', cacheFS: new Map() };
const before = name => jest.createTransformer({ transformer: `<rootDir>/${name}` });

test.for(['process', 'processAsync'])('%s gives code that runs, and an exact map', async method => {
  const { code, map } = await before('babel.cjs')[method](SOURCE, path, context);
  const module = {};
  new Function('module', code)(module);
  expect(module.exports).toEqual([2, 3]);

  const lines = code.slice(0, code.indexOf('concat')).split('\n');
  expect(
    new SourceMap(JSON.parse(map)).findEntry(lines.length - 1, lines.at(-1).length),
  ).toMatchObject({ originalLine: 1, originalColumn: LINE.indexOf('concat') });
});

test("the next transformer finds arrows in Jest's cache of files", () => {
  expect(before('reader.cjs').process('', path, context).code).toContain('map($ => $ + 1)');
});

test('the cache key follows the text', async () => {
  const { getCacheKey, getCacheKeyAsync } = before('babel.cjs');
  const key = getCacheKey(SOURCE, path, context);
  expect(await getCacheKeyAsync(SOURCE, path, context)).toBe(key);
  expect(getCacheKey(SOURCE.replace('+', '-'), path, context)).not.toBe(key);
});

test('a mistake is shown at its place', () => {
  expect(() => before('babel.cjs').process(MISTAKE, path, context)).toThrow('a.js:3:27');
});
