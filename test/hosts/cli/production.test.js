// With no calls, `init` changes no result: of Knip, or of an install and a start without fn.macro.
import { delimiter, dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { snapshot } from '../../cli/set-up.js';
import { succeeds } from '../../support/project.js';
import { BUN, installed } from '../support.js';
import { createLinkedProject } from './linked-project.js';

const CALL = "import fn from 'fn.macro';\nconsole.log([1].map(fn($ + 1)).join());\n";

describe('Knip', () => {
  // Each project also has an unused file and package, which Knip must go on finding.
  const PROJECTS = {
    'commands, the hook and a transformer': [
      ['oxlint', 'esbuild', 'typescript', 'tsx', 'jest', '@swc/jest', 'mocha'],
      {
        lint: 'oxlint',
        build: 'tsc && esbuild src/index.js --bundle',
        seed: 'tsx seed.ts',
        serve: 'node server.js',
        test: 'jest',
        spec: 'mocha',
      },
      {
        'jest.config.json': { transform: { '\\.ts$': '@swc/jest' } },
        'tsconfig.json': { include: ['seed.ts'] },
        'src/index.js': '',
        'seed.ts': '',
        'server.js': '',
      },
    ],
    'Next.js with webpack': [['next'], { build: 'next build --webpack' }, {}],
    "Bun's flag": [
      [],
      { dev: 'bun --hot server.ts', again: 'bun run other.ts', start: 'bun dist/server.js' },
      { 'server.ts': '', 'other.ts': '', '.gitignore': 'dist\n' },
    ],
    "Bun's lists": [[], { dev: 'bun server.ts', test: 'bun test' }, { 'server.ts': '' }],
  };

  test.for(Object.keys(PROJECTS))('reports and deletes what it did before: %s', name => {
    const [packages, scripts, files] = PROJECTS[name];
    const project = createLinkedProject(
      [...packages, 'knip', 'zod'],
      { scripts: { ...scripts, knip: 'knip' } },
      { ...files, 'unused.js': '' },
    );
    const knip = (...args) => project.node(installed('knip/bin/knip.js'), ...args).output;
    const report = () => knip('--reporter=compact');
    const readManifest = () => JSON.parse(project.read('package.json'));

    // Until `init`, fn.macro itself is unused.
    const before = report().replace(/fn\.macro, |, fn\.macro/, '');
    expect(before).toMatch(/unused\.js[^]*zod/);
    expect(project.cli('init', '--yes')).not.toContain('by hand');
    expect(report()).toBe(before);

    const expected = readManifest();
    delete expected.devDependencies.zod;
    const kept = Object.keys(snapshot(project)).filter(file => file !== 'unused.js');
    knip('--fix', '--allow-remove-files');
    expect(readManifest()).toEqual(expected);
    expect(Object.keys(snapshot(project))).toEqual(kept);
  });
});

test('Bun expands sources, and runs built output and an install without fn.macro', () => {
  const scripts = {
    dev: 'bun src/main.ts',
    again: 'bun run src/main.ts',
    inner: 'bun --cwd src main.ts',
    test: 'bun test',
    start: 'bun dist/main.js',
    postinstall: 'bun run hooks.ts',
  };
  const project = createLinkedProject(
    [],
    { scripts },
    {
      'src/main.ts': CALL,
      'main.test.ts': CALL,
      'dist/main.js': 'console.log(2);',
      'hooks.ts': 'console.log(2);',
    },
  );
  const env = { PATH: dirname(BUN) + delimiter + process.env.PATH };
  const run = script => succeeds(project.run(BUN, ['run', '--silent', script], { env }));

  project.cli('init', '--yes');
  for (const script of ['dev', 'again', 'inner', 'test']) expect(run(script)).toMatch(/^2$/m);
  project.uninstall();
  for (const script of ['start', 'postinstall']) expect(run(script)).toBe('2\n');
});

test('npm runs what an install calls, and a start, without fn.macro', () => {
  const scripts = {
    prepare: 'npm run hooks',
    prehooks: 'node hooks.js',
    hooks: 'node hooks.js',
    start: 'npm run serve',
    serve: 'node dist/main.js',
    'start:prod': 'node hooks.js',
    dev: 'node hooks.js',
  };
  const project = createLinkedProject(
    [],
    { scripts },
    { 'hooks.js': "console.log('hooks');", 'dist/main.js': "console.log('served');" },
  );
  const run = script => project.run('npm', ['run', '--silent', script], {});

  project.cli('init', '--yes');
  project.uninstall();
  expect(succeeds(run('prepare'))).toBe('hooks\nhooks\n');
  expect(succeeds(run('start'))).toBe('served\n');
  expect(succeeds(run('start:prod'))).toBe('hooks\n');
  expect(run('dev').output).toContain("Cannot find package 'fn.macro'");
});
