import js from '@eslint/js';
import react from '@eslint-react/eslint-plugin';
import { Linter } from 'eslint';
import { builtinRules } from 'eslint/use-at-your-own-risk';
import hooks from 'eslint-plugin-react-hooks';
import fn from 'fn.macro/eslint';
import { transform } from 'fn.macro/transform';
import { parseSync } from 'oxc-parser';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { createProject, tsconfig } from '../support.js';
import { publishedPairs } from './published-pairs.js';

const rulesOf = configs => Object.assign({}, ...configs.map(({ rules }) => rules));
const base = {
  files: ['**/*.*'],
  plugins: { '@typescript-eslint': ts.plugin, 'react-hooks': hooks, '@eslint-react': react },
  languageOptions: { parser: ts.parser },
};
// In the twin, nested arrows all have a `$`, which is no fault of the calls.
const CORE = { ...js.configs.all.rules, 'no-shadow': 'off' };

/**
 * The rules whose right answer is not the twin's, because they are about the characters that the
 * user typed. They are named here, and by ESLint's own metadata, and never by the product's list.
 */
const ABOUT_TEXT = [
  'camelcase',
  'id-length',
  'max-lines',
  'no-underscore-dangle',
  'sort-imports',
  ...[...builtinRules].filter(([, { meta }]) => meta.type === 'layout').map(([name]) => name),
];
const setAboutText = level => Object.fromEntries(ABOUT_TEXT.map(name => [name, level]));

/** A report on an arrow's `=>` stands where its call starts. */
function reports(messages, code) {
  const lines = code.split(/\r?\n/);
  return messages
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

/** The twin is linted without our plugin. */
function compare(pairs, config, lint) {
  const run = (method, name, ours, twin) => [
    lint(method, ours, fn.compose(config), name),
    lint(method, twin, config, name),
  ];
  const seen = { calls: 0, reports: 0, fixed: 0 };
  for (const { name, ours, twin, calls } of pairs) {
    const [found, wanted] = run('verify', name, ours, twin);
    expect.soft(reports(found, ours), name).toEqual(reports(wanted, twin));

    const [fixed, fixedTwin] = run('verifyAndFix', name, ours, twin).map(each => each.output);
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
  const config = [{ ...base, rules: { ...rules, ...setAboutText('off') } }];
  const seen = compare(withCalls(folder, files), config, (method, code, config, name) =>
    new Linter()[method](code, config, name),
  );
  expect(seen.calls).toBeGreaterThan(files);
  expect(seen.reports).toBeGreaterThan(100);
  expect(seen.fixed).toBeGreaterThan(files / 2);
});

test.for([
  ['compose', config => fn.compose(config)],
  ['configs.expanded', config => [config, fn.configs.expanded]],
])('under %s, rules about the text report what they do without our plugin', ([, setUp]) => {
  const config = { ...base, rules: setAboutText('error') };
  const seen = new Set();
  for (const { name, ours } of withCalls('rxjs/src', 10)) {
    const found = new Linter().verify(ours, setUp(config), name);
    expect(found, name).toEqual(new Linter().verify(ours, config, name));
    for (const { ruleId } of found) seen.add(ruleId);
  }
  expect(seen.size).toBeGreaterThan(10);
});

test('rxjs has the reports and the fixes of its twin under the type-aware rules', () => {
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
  ];
  const pairs = withCalls('rxjs/src', 12).filter(({ name }) => name.endsWith('.ts'));
  const seen = compare(pairs, config, (method, code, config, name) =>
    new Linter({ cwd: dir })[method](code, config, path(name)),
  );
  expect(seen.reports).toBeGreaterThan(20);
});
