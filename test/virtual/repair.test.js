import { expect, test } from 'vitest';
import { createVirtualFile } from '../../src/virtual/create.js';

const LINES = [
  "import { a, type B as C } from './lib.js';",
  "import * as all from './lib.js';",
  'for (const [key, value] of Object.entries(a)) { go(key); }',
  'switch (a) { case 1: break; default: go(); }',
  'interface Box<T> extends Base { a?: T; m(x: number): void }',
  'class A extends B<C> { private x = 1; get y() { return 1; } }',
  'const f = async <T,>(x: T): Promise<T> => await x;',
  'do { a(); } while (b);',
  'const A = () => <><p id={b}>a</p><br /></>;',
  'const B = <ul>{users.map(fn(<li key={id}>{$.name}</li>))}</ul>;',
  "const some = users.filter(fn.call('>', $.age, 1)).map(fn({ a: [$.name] }));",
];

test.for(LINES)('calls keep their arrows at each keystroke of: %s', line => {
  const above = "import fn from 'fn.macro';\nusers.map(fn($.above));\n";
  for (let length = 1; length <= line.length; length++) {
    const typed = line.slice(0, length);
    const code = `${above}${typed}\nexport const last = users.map(fn($.below));`;
    const { text, placeholders } = createVirtualFile(code, 'a.tsx', 'editor');
    expect(text, typed).toContain('$ => $.above');
    expect(text, typed).toContain('$ => $.below');
    if (typed.endsWith('$.'))
      expect(
        placeholders.map(({ end }) => end),
        typed,
      ).toContain(above.length + length - 1);
  }
});
