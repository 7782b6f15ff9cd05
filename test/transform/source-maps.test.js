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

test.for(['\n', '\r\n', '\r'])(
  'each character that stays maps to its place, with %j for a line break',
  eol => {
    // Each of these characters is used once, and outside ASCII so that no edit writes it.
    let next = 0x4e00;
    const word = length => String.fromCharCode(...Array.from({ length }, () => next++));
    const source = [
      `${word(2)};`,
      'import',
      "  fn from 'fn.macro'; " + word(3),
      ...[1, 17, 0, 0, 199, 200, 201, 1200, 0, 2].map(word),
      `${word(40)}(fn.call( // note`,
      "  '+',",
      '',
      `  ${word(2)}, $2.${word(1)},`,
      `), fn(fn(${word(2)})), fn())[${word(1)}]`,
      word(5),
      word(4),
    ].join(eol);
    const { code, map } = transform(source, { filename: 'a.js' });
    const decoded = new SourceMap(map);

    const placesIn = text =>
      text
        .split(eol)
        .flatMap((line, row) =>
          Array.from(line.matchAll(/[\u4e00-\u9fff]/g), ({ index }) => [row, index]),
        );
    const mapped = placesIn(code).map(place => decoded.findEntry(...place));
    expect(mapped).toHaveLength(next - 0x4e00);
    expect(mapped.map(entry => [entry.originalLine, entry.originalColumn])).toEqual(
      placesIn(source),
    );
  },
);

test("an arrow's parameters map to the start of its call", () => {
  const { code, map } = transform(`${IMPORT}\nuse(fn($), fn($2));`, { filename: 'a.js' });
  const column = code.split('\n')[1].indexOf('(_1');
  expect(new SourceMap(map).findEntry(1, column)).toMatchObject({
    originalLine: 1,
    originalColumn: 11,
  });
});
