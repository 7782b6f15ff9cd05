import js from '@eslint/js';
import react from '@eslint-react/eslint-plugin';
import { Linter } from 'eslint';
import hooks from 'eslint-plugin-react-hooks';
import fn from 'fn.macro/eslint';
import { transform } from 'fn.macro/transform';
import { parseSync } from 'oxc-parser';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { judgesText } from '../../../src/eslint/processor/text-rules.js';
import { createProject, tsconfig } from '../support.js';
import { publishedPairs } from './published-pairs.js';

const aboutMeaning = rules =>
  Object.fromEntries(Object.entries(rules).filter(([name]) => !judgesText(name)));
const rulesOf = configs => Object.assign({}, ...configs.map(({ rules }) => rules));
const base = {
  files: ['**/*.*'],
  plugins: { '@typescript-eslint': ts.plugin, 'react-hooks': hooks, '@eslint-react': react },
  languageOptions: { parser: ts.parser },
};
// In the twin, nested arrows all have a `$`, which is no fault of the calls.
const CORE = { ...aboutMeaning(js.configs.all.rules), 'no-shadow': 'off' };

/** A report on an arrow's `=>` stands where its call starts. */
function reports(messages, code) {
  const lines = code.split(/\r?\n/);
  return messages
    .filter(({ ruleId }) => !judgesText(ruleId ?? ''))
    .map(({ ruleId, line, column, endLine, message }) => {
      const isOnHead = /^(?:\$ |\(\))=>/.test(lines[line - 1].slice(Math.max(column - 3, 0)));
      const said = message.split('\n')[0].replace(/ column \d+|\s/g, '');
      return `${line}:${isOnHead ? column - 2 : column}-${endLine} ${ruleId} ${said}`;
    })
    .sort();
}

function program(code, name) {
  const { program, errors } = parseSync(name, code, { preserveParens: false });
  const body = program.body.filter(
    node =>
      node.type !== 'ExportNamedDeclaration' || node.declaration || node.specifiers.length > 0,
  );
  const text = JSON.stringify([body, errors.length], (key, value) =>
    key === 'start' || key === 'end' ? undefined : typeof value === 'bigint' ? `${value}n` : value,
  );
  return text;
}

function compare(pairs, lint) {
  const seen = { calls: 0, reports: 0, fixed: 0 };
  for (const { name, ours, twin, calls } of pairs) {
    const [found, wanted] = [ours, twin].map(code => lint('verify', code, name));
    expect.soft(reports(found, ours), name).toEqual(reports(wanted, twin));

    const [fixed, fixedTwin] = [ours, twin].map(code => lint('verifyAndFix', code, name).output);
    const expanded = transform(fixed, { filename: name }).code;
    expect
      .soft(
        program(expanded, name) === program(fixedTwin, name),
        `${name}\n${expanded}\n${fixedTwin}`,
      )
      .toBe(true);
    seen.calls += calls;
    seen.reports += found.length;
    seen.fixed += Number(fixed !== ours);
  }
  return seen;
}

const withCalls = (folder, most) =>
  publishedPairs(folder)
    .filter(({ calls, ours }) => calls > 0 && ours.length < 20_000)
    .slice(0, most);

test.for([
  ['rxjs/src', 30, { ...CORE, ...rulesOf(ts.configs.strict), ...rulesOf(ts.configs.stylistic) }],
  ['svelte/src/compiler', 20, CORE],
  [
    'ra-core/src',
    30,
    { ...CORE, ...hooks.configs.recommended.rules, ...react.configs.recommended.rules },
  ],
])('%s has the reports and the fixes of its twin', ([folder, files, rules]) => {
  const config = [{ ...base, rules }, fn.configs.recommended, fn.configs.expanded];
  const seen = compare(withCalls(folder, files), (method, code, name) =>
    new Linter()[method](code, config, name),
  );
  expect(seen.calls).toBeGreaterThan(files);
  expect(seen.reports).toBeGreaterThan(100);
  expect(seen.fixed).toBeGreaterThan(files / 2);
});

test('so has rxjs under the type-aware rules', () => {
  const sources = publishedPairs('rxjs/src').map(({ name, original }) => [name, original]);
  const { dir, path } = createProject({
    ...Object.fromEntries(sources),
    'tsconfig.json': tsconfig({ module: 'preserve' }),
  });
  const rules = {
    ...rulesOf([...ts.configs.strictTypeChecked, ...ts.configs.stylisticTypeChecked]),
    // Its fix puts braces around a body, which a call cannot have.
    '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreVoidOperator: true }],
  };
  const config = [
    { ...base, rules },
    { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: dir } } },
    fn.configs.recommended,
    fn.configs.expanded,
  ];
  const pairs = withCalls('rxjs/src', 12).filter(({ name }) => name.endsWith('.ts'));
  const seen = compare(pairs, (method, code, name) =>
    new Linter({ cwd: dir })[method](code, config, path(name)),
  );
  expect(seen.reports).toBeGreaterThan(20);
});
