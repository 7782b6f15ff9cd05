import { transformSync } from '@babel/core';
import { transform } from 'fn.macro/transform';
import { parseSync } from 'oxc-parser';
import { heading, race, ratio } from './measure.js';
import { publishedSources, sourcesWithPlainArrows } from './published.js';
import { dense, IMPORTS, nested } from './sources.js';

const babel = {
  configFile: false,
  babelrc: false,
  sourceMaps: true,
  parserOpts: { plugins: ['typescript'] },
};

for (const files of [publishedSources(), sourcesWithPlainArrows()]) {
  const total = count => files.reduce((sum, file) => sum + count(file), 0);
  const each = task => () => files.forEach(task);
  const kilobytes = Math.round(total(file => file.code.length) / 1000);
  heading(
    `transform, ${files.length} files of rxjs and zod (${kilobytes} kB, ${total(file => file.calls)} calls)`,
  );
  // The engine copies a string's pieces into one only when it is first read, which a host pays for.
  const ours = each(({ code, filename }) => {
    const result = transform(code, { filename });
    return /^/.test(result.code) && /^/.test(result.map.mappings);
  });
  const unread = each(({ code, filename }) => transform(code, { filename }).map.mappings);
  const parse = each(
    ({ code, filename }) => parseSync(filename, code, { rawTransfer: true }).program,
  );
  const near = await race({ ours, parse }, { rounds: 100, warmUps: 20 });
  ratio("transform / oxc's raw parse", near.ours, near.parse, { atMost: 2 });
  const alone = await race({ unread, parse }, { rounds: 30 });
  ratio('the same, if the result is never read', alone.unread, alone.parse);
  const far = await race({
    ours,
    babel: each(({ code, filename }) => transformSync(code, { ...babel, filename })),
  });
  ratio('Babel with no plugins / transform', far.babel, far.ours, { atLeast: 15 });
}

heading('transform, growth when the input is four times as large (linear is 4)');
const sums = (style, terms) => IMPORTS[style] + `fn($${' + $'.repeat(terms - 1)});\n`.repeat(20);
for (const [unit, shape, size] of [
  ['calls', dense, 50_000],
  ['levels', nested, 100],
  ['terms', sums, 2000],
]) {
  const expand = code => () => transform(code, { filename: 'input.js' });
  const tasks = { one: expand(shape('macro', size / 4)), four: expand(shape('macro', size)) };
  const { one, four } = await race(tasks, { rounds: 6, warmUps: 1 });
  ratio(`${unit} ${size} / ${size / 4}`, four, one);
}
