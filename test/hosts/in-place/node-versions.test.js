import { beforeAll, describe, expect, test } from 'vitest';
import { succeeds } from '../../support/project.js';
import { installNode } from '../install-node.js';
import { CLI, createProject, installed } from '../support.js';

const prints = name => `console.log(['${name}'].map(fn($.toUpperCase()))[0]);\n`;
const IMPORT = "import fn from 'fn.macro';\n";
const FILES = {
  'main.js': `${IMPORT}import './common.cjs';\nimport { Worker } from 'node:worker_threads';
    ${prints('main')} new Worker('./worker.js');`,
  'common.cjs': `const fn = require('fn.macro');\nrequire('./required.js');\n${prints('common')}`,
  'required.js': `import './imported.js';`,
  'imported.js': IMPORT + prints('imported'),
  'worker.js': IMPORT + prints('worker'),
  'typed.ts': `${IMPORT}const size: number = 1;\n${prints('typed')}`,
};

describe.for(['20.19', '22.12', '22.22.3', '24'])('Node %s', version => {
  let node;
  beforeAll(() => void (node = installNode(version)));
  const run = (...args) =>
    succeeds(createProject(FILES).run(node, [CLI, 'run', '--in-place', node, ...args]));

  test('loads ES modules, CommonJS and workers', () => {
    expect(run('main.js')).toBe('IMPORTED\nCOMMON\nMAIN\nWORKER\n');
  });

  test('beside the Node hook', () => {
    expect(run('--import', 'fn.macro/register', 'main.js')).toBe(
      'IMPORTED\nCOMMON\nMAIN\nWORKER\n',
    );
  });

  test('with a loader in a thread of its own', () => {
    expect(run(installed('tsx/dist/cli.mjs'), 'typed.ts')).toBe('TYPED\n');
  });
});
