// The logic that both editor hosts share.
import { expect, test } from 'vitest';
import { findAutoImport } from '../../src/editors/features/auto-import.js';
import { renamePlaceholder, convertToArrow } from '../../src/editors/features/convert-to-arrow.js';
import { applyEdits } from '../../src/transform/write/edit.js';
import { createVirtualFile } from '../../src/virtual/create.js';
import { placeholderAt } from '../../src/virtual/mapping.js';

const IMPORT = "import fn from 'fn.macro';\n";

function at(marked, filename = 'a.tsx') {
  const code = `${IMPORT}export {};\n${marked}`;
  const file = createVirtualFile(code.replace('|', ''), filename, 'editor');
  const result = edits => applyEdits(file.source, edits).split('export {};\n')[1];
  return { file, offset: code.indexOf('|'), result };
}

test.for([
  ['fn(|$.age)', 'user', 'user => user.age'],
  ['fn($1 - |$2)', 'a', '(x, a) => x - a'],
  ['fn($1 - |$2)', 'b', '(a, b) => a - b'],
  ['fn(f(...|$rest))', 'all', '(...all) => f(...all)'],
  ['fn(<|$.A>{$ as typeof $}</$.A>)', 'ui', 'ui => <ui.A>{ui as typeof ui}</ui.A>'],
  ['fn(|$.map(fn($.x)))', 'row', 'row => row.map(fn($.x))'],
  ['fn([|$.x, a.x, { x: 1 }, x => x])', 'x', 'x => [x.x, a.x, { x: 1 }, x => x]'],
  ['fn.async(await |$)', 'é', 'async é => await é'],
  ['fn(|$ + x)', 'x', /already means/],
  ['fn(xs.map(x => x + |$))', 'x', /already means/],
  ['fn([|$, { x }])', 'x', /already means/],
  ['fn([|$, <X />])', 'X', /already means/],
  ['fn(|$ as typeof x)', 'x', /already means/],
  ['fn(|$1 + $2)', '$2', /already means/],
  ['fn(|$2)', '_1', /already means/],
  ['fn(|$.map(fn($1)))', '$1', /already means/],
  ['fn(|$.map(fn($1)))', 'fn', /already means/],
  ["import { h } from 'preact'; fn(<b>{|$}</b>)", 'h', /already means/],
  ['fn(<b>{|$}</b>)', 'React', /already means/],
  ['fn([|$, fn()])', 'undefined', /cannot be the name/],
  ['fn(<|$ />)', 'icon', /JSX tag/],
  ['fn(|$)', 'class', /cannot be the name/],
  ['fn(|$)', 'await', /cannot be the name/],
  ['fn(|$)', 'a = run()', /cannot be the name/],
  ['fn(|$ + $2)', 'a', /Fix the errors/],
])('renaming in %s to %s', ([marked, name, wanted]) => {
  const { file, offset, result } = at(marked);
  const edits = renamePlaceholder(file, placeholderAt(file, offset), name);
  if (wanted instanceof RegExp) expect(edits).toMatch(wanted);
  else expect(result(edits)).toBe(wanted);
});

test.for([
  ['fn(|$ + 1)(2)', '(value => value + 1)(2)'],
  ['fn(<|$>{fn($)}</$>)', 'Value => <Value>{fn($)}</Value>'],
  ['fn(|$1 + $2 + a + fn($1 + $2))', '(x, y) => x + y + a + fn($1 + $2)'],
  ['users.map(fn(|$.age))', 'users.map(user => user.age)'],
  ['fn(|$ as typeof $)', 'value => value as typeof value'],
  ['fn([|$, fn($ as typeof $)])', 'value => [value, fn($ as typeof $)]'],
  ['fn([|$, eval(s), fn($)])', 'value => [value, eval(s), fn($)]'],
  ['fn(|$ + 1)', 'value => value + 1', 'a.svelte.ts'],
])('converting %s', ([marked, wanted, filename]) => {
  const { file, offset, result } = at(marked, filename);
  expect(result(convertToArrow(file, { start: offset, end: offset }).edits)).toBe(wanted);
});

test.for([
  ['§f', "import fn from 'fn.macro';\n\n"],
  ["#!/usr/bin/env node\n'use client';\n§f", "import fn from 'fn.macro';\n\n"],
  ['// Licence\n// more\n\n§/** Of a. */\nconst a = f', "import fn from 'fn.macro';\n\n"],
  ['// @ts-check\n§f', "import fn from 'fn.macro';\n\n"],
  ['// About a.\r\nimport {\r\n a\r\n} from "a"\r\n§f', 'import fn from "fn.macro"\r\n'],
  ["'use strict';\nconst a = require('a');\n§f", "const fn = require('fn.macro');\n"],
  ['§exports.a = [...f', "const fn = require('fn.macro');\n\n"],
  ["import {\n a, // see 'x'\n} from 'a';\n§f", IMPORT],
  ["import a from 'a'\n  with { type: 'json' }; // why\n§f", IMPORT],
  ["§import.meta.url === 'x'\n ? a : b;\nf", `${IMPORT}\n`],
  ['// Copyright\n/// <reference lib="dom" />\n§f', `${IMPORT}\n`],
  ['/* Copyright */\n// @ts-nocheck\n§// Of a.\nconst a = f', `${IMPORT}\n`],
  ['/** @jsxImportSource preact */\n§export const a = f', `${IMPORT}\n`],
  ["'use client'; §f", `\n${IMPORT}\n`],
  ["§// import fn from 'fn.macro';\nf", `${IMPORT}\n`],
])('the import goes into %j', ([marked, text]) => {
  const code = marked.replace('§', '');
  const start = marked.indexOf('§');
  expect(findAutoImport(code, 'a.js', code.length)).toEqual({ start, end: start, text });
});
