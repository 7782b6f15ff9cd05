// A config may `require` any entry, whatever its host has done to `require`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE } from '../../support/pack.js';
import { succeeds } from '../../support/project.js';
import { installNode } from '../install-node.js';
import { installed } from '../support.js';
import { createProject, MAIN } from './support.js';

const { exports } = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
const ENTRIES = Object.keys(exports)
  .slice(1)
  .map(subpath => `fn.macro${subpath.slice(1)}`);

const FILES = {
  'config.js': `const { transform } = require('fn.macro/transform');
    const { code } = transform(require('fs').readFileSync('main.txt', 'utf8'), { filename: 'main.js' });
    for (const entry of ${JSON.stringify(ENTRIES)}) require(entry);
    eval(code.replace('export {};', ''));`,
  'main.txt': MAIN,
  'babel-all.js': `require('@babel/register')({
    only: [/node_modules.fn\\.macro/], cache: false, plugins: ['@babel/plugin-transform-modules-commonjs'] });`,
};

const HOOKS = {
  'v8-compile-cache': ['-r', 'v8-compile-cache'],
  'v8-compile-cache, after our own hook': ['-r', 'fn.macro/register', '-r', 'v8-compile-cache'],
  '@babel/register, when it compiles our package too': ['-r', './babel-all.js'],
  'ts-node': ['-r', 'ts-node/register/transpile-only'],
  tsx: ['-r', 'tsx/cjs'],
  jiti: [installed('jiti/lib/jiti-cli.mjs')],
};

test.for(Object.keys(HOOKS))('every entry loads under %s', name => {
  const project = createProject(FILES);
  for (const node of [installNode('20.19'), process.execPath])
    expect(succeeds(project.run(node, [...HOOKS[name], './config.js']))).toBe('2,4\n');
});
