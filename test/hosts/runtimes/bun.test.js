import { spawn } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { recipe } from '../../support/docs.js';
import { succeeds, userEnv } from '../../support/project.js';
import { BUN, CLI, createProject, installed, MISTAKE } from '../support.js';
import { CALL, createAwkward, IMPORT, twinOf } from './awkward.js';

const OLD_BUN = installed('bun-1.4/bin/bun');
const { 'package.json': _manifest, ...PRELOAD } = recipe('Bun without a build');
const MODULE = `${IMPORT}\nexport default ${CALL};`;
const withPlugins = (...options) => ({
  ...PRELOAD,
  'fn-macro.preload.js': PRELOAD['fn-macro.preload.js'].replace(
    /await.*/,
    options.map(each => `await Bun.plugin(fn(${each}));`).join('\n'),
  ),
});

const LANGUAGES = {
  'jsx.js': `${IMPORT}\nexport default <b>{${CALL}}</b>;`,
  'typed.ts': `${IMPORT}\nenum E { a }\nexport default <number[]>${CALL};`,
  'typed.tsx': `${IMPORT}\nexport default <b>{${CALL} as number[]}</b>;`,
  'languages.js': `import a from './jsx.js'; import b from './typed'; import c from './typed.ts';
    console.log(JSON.stringify([a.props, b.props, c]));`,
};

test.for([
  ['once', PRELOAD],
  ['twice', withPlugins('', '')],
])('with the plugin added %s, a project runs as its twin does', ([, preload]) => {
  const files = {
    ...LANGUAGES,
    'query.js': "import a from './typed.ts?v=1'; console.log(a);",
    'all.js': "import './languages.js'; import './query.js'; import './main.js';",
  };
  const twin = succeeds(createAwkward(files, twinOf).run(BUN, ['all.js']));
  expect(twin).toContain('"posted":[2]');
  expect(succeeds(createAwkward({ ...files, ...preload }).run(BUN, ['all.js']))).toBe(twin);
});

test('a text import gives the file as it was written', () => {
  const project = createProject({
    ...PRELOAD,
    'a.js': MODULE,
    'main.ts': `import text from './a.js' with { type: 'text' };
      import value from './a.js';
      import raw from './a.js?raw';
      const later = await import('./a', { with: { type: 'text' } });
      console.log(JSON.stringify([value, text, raw, later.default, "'./a.js' with { type: 'text' }"]));`,
  });
  expect(JSON.parse(succeeds(project.run(BUN, ['main.ts'])))).toEqual([
    [2],
    MODULE,
    MODULE,
    MODULE,
    "'./a.js' with { type: 'text' }",
  ]);
});

test.for([
  [["{ include: 'a/**' }"], 'ok no no'],
  [["{ exclude: ['a/**'] }"], 'no ok ok'],
  [['{}'], 'ok ok no'],
  [["{ include: 'a/**' }", "{ include: 'b/**' }"], 'ok ok no'],
])('%s picks the files', ([options, expected]) => {
  const project = createProject({
    ...withPlugins(...options),
    'a/a.js': MODULE,
    'b/b.js': MODULE,
    'node_modules/c/index.js': MODULE,
    'main.js': `const tried = ['./a/a.js', './b/b.js', 'c'].map(id => import(id).then(() => 'ok', () => 'no'));
      console.log(...(await Promise.all(tried)));`,
  });
  expect(succeeds(project.run(BUN, ['main.js'])).trim()).toBe(expected);
});

test('a file import gives the path', () => {
  const main = "import path from './a.js' with { type: 'file' }; console.log(path);";
  const project = createProject({ ...PRELOAD, 'a.js': MODULE, 'main.js': main });
  expect(succeeds(project.run(BUN, ['main.js']))).toBe(`${project.path('a.js')}\n`);
});

test('a command with no extension runs, and reads a file with none', () => {
  const project = createProject({
    ...PRELOAD,
    NOTES: `See ${IMPORT}`,
    command: `${IMPORT} import notes from './NOTES' with { type: 'text' };
      console.log(${CALL} as number[], notes);`,
  });
  expect(succeeds(project.run(BUN, ['./command']))).toBe(`[ 2 ] See ${IMPORT}\n`);
});

test('a mistake is shown at its place', () => {
  const { status, stderr } = createProject({ ...PRELOAD, 'bad.js': MISTAKE }).run(BUN, ['bad.js']);
  expect(status).toBe(1);
  expect(stderr).toContain('bad.js:3:27: `$2` cannot be mixed');
});

test('a worker without the preload gets a message, and the way that it names works', () => {
  const files = {
    'main.js': "import { Worker } from 'node:worker_threads'; new Worker('./worker.js');",
    'worker.js': `${IMPORT}\nconsole.log(${CALL});`,
  };
  const { stderr } = createProject({ ...files, ...PRELOAD }).run(BUN, ['main.js']);
  expect(stderr).toContain('`fn-macro run`');
  expect(succeeds(createProject(files).node(CLI, 'run', BUN, 'main.js'))).toBe('[ 2 ]\n');
});

test('bun test runs calls', () => {
  const project = createProject({
    ...PRELOAD,
    'a.test.js': `${IMPORT}\ntest('a', () => expect(${CALL}).toEqual([2]));`,
  });
  expect(project.run(BUN, ['test']).output).toMatch(/1 pass\n 0 fail/);
});

test.for([
  ['--watch', BUN],
  ['--hot', BUN],
  ['--watch', OLD_BUN],
])('%s reloads every file, also after a mistake (%#)', async ([flag, bun]) => {
  const project = createProject({
    ...PRELOAD,
    'calls.js': MODULE,
    'plain.js': "export default 'a';",
    'main.js': `${IMPORT} import a from './calls.js'; import b from './plain.js'; console.log(a + b + ${CALL});`,
  });
  const child = spawn(bun, [flag, 'main.js'], { cwd: project.dir, env: userEnv() });
  onTestFinished(() => void child.kill());
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', text => (printed += text));
  const prints = text => expect.poll(() => printed, { timeout: 10_000 }).toContain(text);

  await prints('2a2');
  for (const [name, code, expected] of [
    ['plain.js', "export default 'b';", '2b2'],
    ['calls.js', MODULE.replace('+ 1', '+ 2'), '3b2'],
    ['calls.js', MISTAKE, 'cannot be mixed'],
    ['calls.js', MODULE.replace('+ 1', '+ 3'), '4b2'],
    ['main.js', project.read('main.js').replace('+ 1', '+ 4'), '4b5'],
  ]) {
    project.write(name, code);
    await prints(expected);
  }
});

describe('before Bun 1.5', () => {
  test('ES modules run', () => {
    const twin = succeeds(createAwkward(LANGUAGES, twinOf).run(OLD_BUN, ['languages.js']));
    const project = createProject({ ...LANGUAGES, ...PRELOAD });
    expect(succeeds(project.run(OLD_BUN, ['languages.js']))).toBe(twin);
  });

  test('CommonJS is refused, and the way that the message names works', () => {
    const files = {
      'package.json': {},
      'two.js': 'module.exports = 2;',
      'main.js': `${IMPORT} console.log(${CALL}, require('./two.js'));`,
    };
    expect(createProject({ ...files, ...PRELOAD }).run(OLD_BUN, ['main.js']).stderr).toMatch(
      /two\.js is CommonJS.*fn-macro run/,
    );
    expect(succeeds(createProject(files).node(CLI, 'run', OLD_BUN, 'main.js'))).toBe('[ 2 ] 2\n');
  });
});
