// eslint-plugin-import and its fork resolve our package, and parse what they find.
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../../support/pack.js';
import { createProject, ENTRIES, IMPORT, old } from './support.js';

const WITH_DEFAULT = ENTRIES.filter(name => !['transform', 'register'].includes(name));

const SOURCES = {
  'package.json': { dependencies: { 'fn.macro': '*' } },
  'src/main.js': `${IMPORT}\n\nexport default [fn($), fn.async($), fn.call($)];`,
  'src/named.js': "import { fn, $1 } from 'fn.macro';\n\nexport default fn($1);",
  'src/namespace.js': "import * as macro from 'fn.macro';\n\nexport default macro.fn;",
  'src/config.js': `${WITH_DEFAULT.map(name => `import ${name} from 'fn.macro/${name}';`).join('\n')}
    import { transform } from 'fn.macro/transform';
    import 'fn.macro/register';

    export default eslint.compose(transform);`,
  // This shows that the rules are on.
  'src/wrong.js': "import 'fn.macro/missing';",
};

const eslintrc = config => ({ '.eslintrc.json': { root: true, ...config } });
const flat = (name, configs) => ({
  'eslint.config.js': `const fn = require('fn.macro/eslint');
    const { recommended, typescript } = require('${name}').flatConfigs;
    const parser = { languageOptions: { parser: require('@typescript-eslint/parser') } };
    module.exports = ${configs};`,
});
const TYPESCRIPT = {
  parser: '@typescript-eslint/parser',
  extends: ['plugin:import/recommended', 'plugin:import/typescript'],
  rules: { 'import/named': 'error' },
};

const CONFIGS = {
  '.eslintrc': eslintrc({ extends: 'plugin:import/recommended' }),
  'airbnb-base': eslintrc({ extends: 'airbnb-base' }),
  'the TypeScript settings': eslintrc(TYPESCRIPT),
  'the TypeScript resolver': eslintrc({
    ...TYPESCRIPT,
    settings: { 'import/resolver': 'typescript' },
  }),
  'a flat config': flat('eslint-plugin-import', '[recommended]'),
  'fn.compose': flat('eslint-plugin-import', 'fn.compose([recommended])'),
  'import-x': flat('eslint-plugin-import-x', '[recommended]'),
  'import-x and fn.compose': flat('eslint-plugin-import-x', 'fn.compose([recommended])'),
  "import-x's TypeScript settings": flat(
    'eslint-plugin-import-x',
    "[recommended, typescript, parser, { rules: { 'import-x/named': 'error' } }]",
  ),
};

test.for(Object.keys(CONFIGS))('our imports pass with %s', name => {
  const project = createProject({ ...SOURCES, ...CONFIGS[name] });
  const { stdout, output } = project.node(old('eslint/bin/eslint.js'), '--format=json', 'src');
  expect(stdout, output).not.toBe('');
  const reports = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages
      .filter(({ ruleId, fatal }) => fatal || ruleId.startsWith('import'))
      .map(({ message }) => `${basename(filePath)}: ${message}`),
  );
  expect(reports).toEqual(["wrong.js: Unable to resolve path to module 'fn.macro/missing'."]);
});

const OBJECTS = 'no-extraneous-dependencies';
const strict = (name, prefix) => settings => ({
  'eslint.config.js': `const plugin = require('${name}');
module.exports = [plugin.flatConfigs.recommended, {
  ignores: ['eslint.config.js'],
  settings: ${JSON.stringify(settings)},
  rules: { '${prefix}/${OBJECTS}': ['error', { devDependencies: false }] },
}];`,
});

test.for([
  ['airbnb-base', settings => eslintrc({ extends: 'airbnb-base', settings })],
  ['a flat config', strict('eslint-plugin-import', 'import')],
  ['import-x', strict('eslint-plugin-import-x', 'import-x')],
])(`the setting that \`init\` names satisfies ${OBJECTS} with %s`, ([, config]) => {
  const project = createProject({
    'package.json': { scripts: { build: 'vite build' }, devDependencies: { 'fn.macro': '*' } },
    'vite.config.js': 'export default {};',
    'src/main.js': SOURCES['src/main.js'],
    ...config({}),
  });
  const init = () => project.node(CLI, 'init', '--yes').output;
  const lint = () => project.node(old('eslint/bin/eslint.js'), 'src', 'vite.config.js').output;

  const [, settings] = /add (.*) to `settings`/.exec(init());
  expect(lint()).toContain(OBJECTS);
  for (const [name, text] of Object.entries(config(JSON.parse(settings))))
    project.write(name, text);
  expect(init()).not.toContain('may report');
  expect(lint()).not.toMatch(/Oops|import(?:-x)?\/no-/);
});
