import { SourceMap } from 'node:module';
import { transform } from 'fn.macro/transform';
import { expect, test } from 'vitest';

const IMPORT = "import fn from 'fn.macro';";

test('the map is exact to the column, also after text outside ASCII', () => {
  const source = `${IMPORT} const é = 'é😀'\nfirst('😀', fn.call('+', second($), third), fourth)\n  fn($2.fifth)(sixth)`;
  const { code, map } = transform(source, { filename: '/src/a.js?v=1' });
  expect(map).toMatchObject({ sources: ['/src/a.js'], sourcesContent: [source] });

  const placeOf = (text, word) => {
    const lines = text.slice(0, text.indexOf(word)).split('\n');
    return [lines.length - 1, lines.at(-1).length];
  };
  for (const word of ['const', 'first', 'second', '$)', 'third', 'fourth', 'fifth', 'sixth']) {
    const { originalLine, originalColumn } = new SourceMap(map).findEntry(...placeOf(code, word));
    expect([originalLine, originalColumn], word).toEqual(placeOf(source, word));
  }
});
