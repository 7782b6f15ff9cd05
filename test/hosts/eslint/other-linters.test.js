// These linters read the text as written, so to them a body runs at once.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import js from '@eslint/js';
import { Linter } from 'eslint';
import reactHooks from 'eslint-plugin-react-hooks';
import fn from 'fn.macro/eslint';
import ts from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { createProject, installed } from '../support.js';
import { IMPORT } from './versions.js';

const BASE = [
  {
    files: ['**/*.*'],
    linterOptions: { noInlineConfig: true },
    languageOptions: { parser: ts.parser },
  },
  fn.configs.recommended,
];

const OXLINT = installed('oxlint/bin/oxlint');
const OXLINT_CONFIG = {
  plugins: ['eslint', 'typescript', 'unicorn', 'oxc', 'react'],
  categories: { correctness: 'error', suspicious: 'error', perf: 'error' },
  rules: { 'react/rules-of-hooks': 'error', 'react/react-in-jsx-scope': 'off' },
};

/** Each gives a file and a rule for every report. */
const LINTERS = {
  oxlint(files) {
    const project = createProject({ ...files, '.oxlintrc.json': OXLINT_CONFIG });
    const { stdout } = project.node(OXLINT, '--format=json', ...Object.keys(files));
    return JSON.parse(stdout).diagnostics.map(({ filename, code }) => `${filename} ${code}`);
  },
  Biome(files) {
    const project = createProject({ ...files, 'biome.json': { formatter: { enabled: false } } });
    const options = ['--reporter=json', '--max-diagnostics=none'];
    const { stdout } = project.node(
      installed('@biomejs/biome/bin/biome'),
      'check',
      ...options,
      'src',
    );
    return JSON.parse(stdout).diagnostics.map(
      ({ location, category }) => `${location.path} ${category}`,
    );
  },
  ESLint(files) {
    const config = [
      ...BASE,
      js.configs.recommended,
      reactHooks.configs.flat['recommended-latest'],
      { languageOptions: { globals: { window: false, setTimeout: false } } },
    ];
    return Object.entries(files).flatMap(([file, code]) =>
      new Linter().verify(code, config, file).map(({ ruleId }) => `${file} ${ruleId}`),
    );
  },
};

/** The files that `--fix` changes, before and after. */
function fix(files) {
  const config = [...BASE, { rules: { 'fn/prefer-fn': 'error' } }];
  const [before, after] = [{}, {}];
  for (const [file, code] of Object.entries(files)) {
    const result = code.includes('=>') && new Linter().verifyAndFix(code, config, file);
    if (result.fixed) [before[file], after[file]] = [code, result.output];
  }
  return { before, after };
}

function newReports(lint, { before, after }) {
  const known = lint(before);
  return lint(after).filter(report => {
    const index = known.indexOf(report);
    if (index >= 0) known.splice(index, 1);
    return index < 0;
  });
}

const COMPONENT = `import { useCallback, useEffect, useMemo, useRef, useState } from 'react';
import { Base, format, load, watch } from './lib.js';

export function List({ users, query, save }) {
  const [text, update] = useState('');
  const box = useRef(null);
  const choose = useCallback(user => save(user), [save]);
  const names = useMemo(() => users.map(u => u.name), [users]);
  const found = useMemo(() => users.filter(u => u.id === query.id), [users, query.id]);
  const total = users.reduce((sum, u) => sum + u.age, 0);
  const labels = names.map(name => format(name));
  const typed = watch(text).map(value => update(value));
  const sized = useCallback(() => users.map(u => u.size + box.current), [users]);
  const stamped = useCallback(() => users.map(u => u.age + Date.now()), [users]);
  useEffect(() => {
    load(text).then(r => r.json()).then(data => update(data));
    window.addEventListener('input', e => update(e.data));
    setTimeout(value => update(value), 1, '');
  }, [text]);
  return (
    <ul ref={box} data-all={[typed, sized, stamped, choose, found, total]}>
      <input value={text} onChange={e => update(e.target.value)} />
      {labels.map(label => <li key={label}>{label}</li>)}
    </ul>
  );
}

export const scaled = watch('size').map(value => value * scale);
const scale = 2;

export class Sorted extends Base {
  constructor(items) {
    super(item => item[this.key]);
    this.key = items.find(item => item.isKey);
  }
}
`;

function published(folder) {
  const names = readdirSync(installed(folder), { recursive: true }).filter(name =>
    /\.[jt]s$/.test(name),
  );
  return Object.fromEntries(
    names.map(name => [
      `src/${folder}/${name}`,
      readFileSync(join(installed(folder), name), 'utf8'),
    ]),
  );
}

const FOLDERS = [
  'next/dist/esm/client',
  'reka-ui/src',
  'svelte/src/compiler/phases',
  'zod/src/v4/core',
];
const real = fix(Object.assign({}, ...FOLDERS.map(published)));

describe.for(Object.entries(LINTERS))('%s', ([, lint]) => {
  const component = fix({ 'src/list.jsx': COMPONENT });

  test('passes a component before and after --fix', () => {
    expect(component.after['src/list.jsx'].match(/\bfn\(/g)).toHaveLength(6);
    expect([lint(component.before), lint(component.after)]).toEqual([[], []]);
  });

  test('would object if the rule took more', () => {
    const greedy = component.after['src/list.jsx']
      .replace('value => update(value)', 'fn(update($))')
      .replace('value => value * scale', 'fn($ * scale)');
    expect(lint({ 'src/list.jsx': greedy }).join()).toMatch(
      /set-state-in-render|noInvalidUseBeforeDeclaration/,
    );
  });

  test('has nothing new to say about published sources after --fix', () => {
    expect(Object.keys(real.after).length).toBeGreaterThan(50);
    expect(newReports(lint, real)).toEqual([]);
  });
});

test('oxlint runs both rules', () => {
  const project = createProject({
    '.oxlintrc.json': {
      jsPlugins: [{ name: 'fn', specifier: 'fn.macro/eslint' }],
      rules: { 'fn/valid': 'error', 'fn/prefer-fn': 'error' },
    },
    'src/bad.js': `${IMPORT}export default fn($ + $2);\n`,
    'src/list.jsx': COMPONENT,
  });
  const run = () => project.node(OXLINT, '--fix', '--format=json', 'src/bad.js', 'src/list.jsx');
  // The first run adds the import.
  run();
  const { stdout } = run();
  const ours = JSON.parse(stdout).diagnostics.filter(({ code }) => code?.startsWith('fn'));
  expect(ours.map(({ filename, code }) => `${filename} ${code}`)).toEqual(['src/bad.js fn(valid)']);
  expect(project.read('src/list.jsx')).toBe(fix({ 'a.jsx': COMPONENT }).after['a.jsx']);
});
