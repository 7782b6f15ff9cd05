import { expect, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds } from '../../support/project.js';
import { createProject, installed } from '../support.js';

const MACRO = `import fn from 'fn.macro';
  export const total = orders => orders.filter(fn($.paid)).reduce(fn($1 + $2.price), 0);
  console.log(total(globalThis.orders ?? [{ paid: true, price: 2 }, { price: 3 }]));`;
const TWIN = MACRO.replace(/import.*/, '')
  .replace('fn($.paid)', '$ => $.paid')
  .replace('fn($1 + $2.price)', '($1, $2) => $1 + $2.price');
const SET_UP = /fn\.macro was imported at run time.*'fn\.macro\/babel'/s;

function runJest(babelConfig) {
  const project = createProject({
    'package.json': {},
    ...babelConfig,
    'total.js': MACRO,
    'total.test.js': `import { total } from './total';
      test('adds up', () => expect(total([{ paid: true, price: 4 }])).toBe(4));`,
  });
  const args = ['--no-cache', '--coverage', '--coverageReporters=json-summary'];
  return { project, ...project.node(installed('jest/bin/jest.js'), ...args) };
}

test.for(['Babel', 'babel-plugin-macros'])('Jest with the recipe for %s', heading => {
  const { project, ...run } = runJest(recipe(heading));
  succeeds(run);
  const { functions } = JSON.parse(project.read('coverage/coverage-summary.json')).total;
  expect(functions).toMatchObject({ total: 3, covered: 3 });
});

test('Jest with no set-up says what to configure', () => {
  const { output } = runJest({ 'babel.config.json': { presets: ['@babel/preset-env'] } });
  expect(output).toMatch(SET_UP);
});

function bundle(source, plugins) {
  const project = createProject({
    'main.js': source,
    'build.js': `import webpack from 'webpack';
      const options = { plugins: ${JSON.stringify(plugins)}, configFile: false };
      webpack({
        mode: 'production',
        entry: './main.js',
        output: { filename: 'main.cjs' },
        module: { rules: [{ test: /main/, loader: 'babel-loader', options }] },
      }, (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString()); });`,
  });
  succeeds(project.node('build.js'));
  return { code: project.read('dist/main.cjs'), run: project.node('dist/main.cjs') };
}

test.for(['macros', 'fn.macro/babel'])('webpack and babel-loader with %s leave no trace', ours => {
  const { code, run } = bundle(MACRO, [ours]);
  expect(succeeds(run)).toBe('2\n');
  expect(code).not.toContain('macro');
  expect(code.length).toBeLessThanOrEqual(bundle(TWIN, []).code.length);
});

// react-native-worklets. Under its own name, Expo's preset would add it to the builds of other tests.
const WORKLETS = 'module:worklets/plugin';

test.for([
  [WORKLETS, 'fn.macro/babel'],
  ['fn.macro/babel', WORKLETS],
  ['macros', WORKLETS, 'fn.macro/babel'],
])('a gesture callback becomes the worklet of its twin, with the plugins %s, %s', plugins => {
  const project = createProject({
    'package.json': {},
    'babel.config.json': { plugins },
    'build.js': `const { code } = require('@babel/core').transformFileSync('app.js');
      // The map holds the source, which differs.
      console.log(code.replace(/sourceMap: .*/, ''));`,
  });
  const build = (head, callback) => {
    project.write('app.js', `${head}\nexport default x => Gesture.Pan().onUpdate(${callback});`);
    return succeeds(project.node('build.js'));
  };
  const twin = build('', '$ => x.value = $.translationX');
  expect(twin).toContain('__workletHash');
  expect(build("import fn from 'fn.macro';", 'fn(x.value = $.translationX)')).toBe(twin);
});
