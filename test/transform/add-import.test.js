import { expect, test } from 'vitest';
import { addImport } from '../../src/transform/write/add-import.ts';
import { applyEdits } from '../../src/transform/write/edit.ts';

const IMPORT = "import fn from 'fn.macro';\n";

/** What stands between « and » is added. */
function check([marked, options, filename = 'a.js']) {
  const code = marked.replace(/«[^]*»/, '');
  expect(applyEdits(code, [addImport(code, filename, options)])).toBe(marked.replace(/[«»]/g, ''));
}

const from = (...sources) =>
  sources
    .map(source => ({ '': '\n', '§': `«${IMPORT}»` })[source] ?? `import a from '${source}';\n`)
    .join('');

test.for([
  [`«${IMPORT}»`],
  [`// Only a comment.«\n${IMPORT}»`],
  [`import './a.js';«\n${IMPORT}»`],
  [`\uFEFF«${IMPORT}\n»f`],
  [`#!/usr/bin/env node\n«${IMPORT}\n»f`],
  [`'use client';\n'use strict'\n\n«${IMPORT}\n»f;`],
  [`«${IMPORT}\n»'text'\n  .trim();`],
  [`«${IMPORT}\n»\`text\`;`],
  [`// SPDX: MIT\n// more\n«${IMPORT}\n»/** Of a. */\nconst a = 1;`],
  [`/** @jsxImportSource preact */\n«${IMPORT}\n»export const a = 1;`],
  [`/* eslint-disable */\n«${IMPORT}\n»export const a = 1;`],
  [`/// <reference types="a" />\n«${IMPORT}»import z from 'z';`],
  [`// Header.\n«${IMPORT}»// eslint-disable-next-line\nimport z from 'z';`],
  [`import a from 'a'; // why\n«${IMPORT}»// About z.\nimport z from 'z';`],
  [`import a from 'a';«\n${IMPORT}» f();`],
])('stays below the header and pragmas: %j', check);

test.for([
  [from('@a/b', 'eslint', '§', 'react', './a.js')],
  [from('path', 'node:url', '', '§', 'react', '', './a.js')],
  [from('node:url', '', 'a', '§', '', './a.js')],
  [`${from('node:url')}«\n${IMPORT}»${from('', './a.js')}`],
  [`«${IMPORT}\n»${from('@/a', '', './a.js')}`],
  // simple-import-sort and Biome know a built-in only by its prefix, and Perfectionist not at all.
  [from('node:fs', 'a', '§', 'glob', 'path')],
  [from('a', '§', 'glob', 'node:path')],
  [from('assert', '§', 'os', 'rxjs', '', './a.js')],
  [from('@a/b', 'assert', '§', 'os', '', './a.js')],
  [`import type { Z } from 'z';\n${from('a', '§', 'glob')}`],
  [`${from('a', '§', 'glob')}import type { A } from 'a';\n`],
  [`import { a, b } from 'z';\nimport c from './c';\n«${IMPORT}»import g from 'a';\n`],
  [`import 'polyfill';\n${from('§', 'react')}import './a.css';\n`],
  [from('z', './a.js', 'b', '§', 'y').replace('import a', 'import z')],
])('keeps sorted imports sorted: %j', check);

test.for([
  ['import a from "a"\r\n«import fn from "fn.macro"\r\n»f();'],
  [`«${IMPORT}\n»export default <a b="c" d="e">{'f'}</a>;`],
  ["'use strict';\nconst { a } = require('a');\n«const fn = require('fn.macro');\n»f();"],
  ["«const fn = require('fn.macro');\n\n»const a = require('a')\n  .make();"],
  ["«const fn = require('fn.macro');\n\n»[1].map(f)", {}, 'a.cjs'],
  ["«const fn = require('fn.macro');\n\n»f();", { isCommonJs: true }],
  [`«${IMPORT}\n»const a = require('a');`, {}, 'a.mjs'],
  [`${from('a', 'm')}«import { b } from 'n/o';\n»${from('z')}`, { binding: '{ b }', from: 'n/o' }],
])("writes in the file's style: %j", check);
