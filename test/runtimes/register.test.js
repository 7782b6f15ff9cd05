import { expect, test } from 'vitest';
import { createProject, MISTAKE, succeeds } from '../support/project.js';

const HOOK = ['--import', 'fn.macro/register'];

test('runs an ES module and a CommonJS file, with an exact stack trace', () => {
  const line = 'console.log(a.map(fn($ * 10))); a.map(fn(null[$]));';
  const { stdout, stderr } = createProject({
    'main.js': `import fn from 'fn.macro'; import a from './a.cjs';\n${line}`,
    'a.cjs': "const fn = require('fn.macro'); module.exports = [1].map(fn($ + 1));",
  }).node(...HOOK, 'main.js');
  expect(stdout).toBe('[ 20 ]\n');
  expect(/^ +at .*/m.exec(stderr)[0]).toContain(`main.js:2:${line.indexOf('[$]') + 1}`);
});

test('shows a mistake at its place', () => {
  const { stderr } = createProject({ 'bad.js': MISTAKE }).node(...HOOK, 'bad.js');
  expect(stderr).toContain('bad.js:3:27: `$2` cannot be mixed');
});

test("Node's test runner gives the twin's coverage", () => {
  const module = (head, lambda) =>
    `${head}\nexport const a = [1].map(${lambda});\nexport function never() {\n  return 1;\n}\n`;
  const project = createProject({
    'calls.js': module("import fn from 'fn.macro';", 'fn($ + 1)'),
    'twin.js': module('', '$ => $ + 1'),
    'a.test.js': "import './calls.js'; import './twin.js'; (await import('node:test')).test('a');",
  });
  const report = succeeds(project.node(...HOOK, '--test', '--experimental-test-coverage'));
  const row = name => new RegExp(`${name}\\.js +\\|(.*)`).exec(report)?.[1].trim();
  expect(row('twin'), report).toMatch(/\| [34]-5$/);
  expect(row('calls'), report).toBe(row('twin'));
});
