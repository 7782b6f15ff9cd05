import fc from 'fast-check';
import { expect, test } from 'vitest';
import { importEntry } from '../../src/setup/config/imports.ts';
import { ConfigFile } from '../../src/setup/config/read.ts';
import { addToList, Code } from '../../src/setup/config/write.ts';
import { removeSetUp } from '../../src/setup/remove-from-config.ts';
import { sampleSize } from '../support/sample.js';

const pick = fc.constantFrom;

/** An array or object in any of the layouts that people write. */
const list = (open, close, indent, items) =>
  fc
    .record({
      items,
      isBroken: fc.boolean(),
      comma: pick('', ','),
      pad: pick('', ' '),
      note: pick('', ' /* a, ] */', ' // b, }'),
    })
    .map(({ items, isBroken, comma, pad, note }) => {
      if (items.length === 0) return open + close;
      if (!isBroken) return open + pad + items.join(', ') + comma + pad + close;
      return `${open}\n${items.map(each => `${indent}\t${each}`).join(',\n')}${comma}${note}\n${indent}${close}`;
    });

const plugins = list(
  '[',
  ']',
  '\t',
  fc.array(pick('a()', '...b', '(c)', "d({ e: ']' })"), { minLength: 1, maxLength: 3 }),
);
const properties = fc
  .tuple(fc.subarray(["base: '/'", 'f']), fc.option(plugins), fc.subarray(['g() {}']))
  .map(([before, list, after]) => [...before, ...(list ? [`plugins: ${list}`] : []), ...after]);

const file = fc
  .tuple(
    pick(
      '',
      '\uFEFF',
      '#!/usr/bin/env node\n',
      '// @ts-check\n',
      '// Copyright.\n\n',
      "'use strict';\n",
    ),
    pick(
      '',
      "import a from 'a';\n",
      'import z from "z"\n\n',
      "import './a.js';\n\nimport b from './b.js';\n\n",
      "import 'node:fs';\n\nimport a from 'node:os';\n",
    ),
    pick(
      'export default @;',
      '/** Ours. */\nexport default defineConfig(() => (@))',
      'const config = @\nexport default config',
    ),
    list('{', '}', '', properties),
    pick('', '\n'),
    pick('\t', '  ', '    '),
    pick('\n', '\r\n'),
  )
  .map(([header, imports, shape, object, end, unit, newline]) =>
    (header + imports + shape.replace('@', object) + end)
      .replaceAll('\t', unit)
      .replaceAll('\n', newline),
  );

test('`remove` restores a config in any layout after `init` has added a plugin', () => {
  const name = 'vite.config.js';
  const roundTrip = text => {
    const [config] = importEntry(new ConfigFile(name, text), 'vite');
    const added = new ConfigFile(name, addToList(config, ['plugins'], new Code('fn()')));
    expect(added.source(added.get(['plugins']).elements.at(-1))).toBe('fn()');
    expect(removeSetUp(name, added.text)).toBe(text);
  };
  fc.assert(fc.property(file, roundTrip), { seed: 20, numRuns: sampleSize(1000) });
});
