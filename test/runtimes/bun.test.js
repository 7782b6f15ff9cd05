// The plugin, called as Bun's runtime calls a preload. The host tests run Bun itself.
import Module from 'node:module';
import { join } from 'node:path';
import fn from 'fn.macro/bun';
import { expect, test, vi } from 'vitest';
import { evaluate } from '../support/evaluate.js';
import { createProject } from '../support/project.js';

vi.stubGlobal('Bun', { version: '1.5.0', resolveSync: (name, folder) => join(folder, name) });

// Bun can require a file's text, which has it watch the file.
const { _load: load } = Module;
const watched = [];
vi.spyOn(Module, '_load').mockImplementation((name, ...rest) =>
  name.endsWith('?raw') ? watched.push(name) : load.call(Module, name, ...rest),
);

const project = createProject({
  'calls.ts': "import fn from 'fn.macro'; export default [1].map(fn(($ as number) + 1));",
  'plain.js': 'export default 1;',
  'text.js': "import text from './calls.ts' with { type: 'text' };",
});

function loaded(name) {
  let hook;
  fn().setup({ onLoad: (_, listener) => (hook = listener) });
  return hook({ path: project.path(name) });
}

test('a file with calls is expanded and watched, and any other is left to Bun', async () => {
  const { contents, loader } = loaded('calls.ts');
  expect([await evaluate(contents, 'calls.ts'), loader]).toEqual([[2], 'ts']);
  expect(watched).toContain(`${project.path('calls.ts')}?raw`);
  expect(loaded('plain.js')).toBeUndefined();
});

test('a text import of such a file gets it as written', () => {
  expect(loaded('text.js').contents).toContain("'./calls.ts?raw'");
});
