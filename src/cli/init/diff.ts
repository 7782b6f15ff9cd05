import diff from 'fast-diff';

const CONTEXT = 2;

/** The changed lines of a file, with a few around them. */
export function describeChange(file: string, before: string | undefined, after: string): string {
  // Each distinct line becomes one character, so that the library compares lines.
  const lines: string[] = [];
  const encode = (text: string): string =>
    (text.match(/.+|(?<=\n)(?=\r?\n)/g) ?? [])
      .map(line =>
        String.fromCharCode(lines.includes(line) ? lines.indexOf(line) : lines.push(line) - 1),
      )
      .join('');
  const rows = diff(encode(before ?? ''), encode(after)).flatMap(([kind, text]) =>
    Array.from(
      text,
      each =>
        ({ [diff.DELETE]: '-', [diff.EQUAL]: ' ', [diff.INSERT]: '+' })[kind] +
        lines[each.charCodeAt(0)]!,
    ),
  );

  const isShown = (at: number): boolean =>
    rows.slice(Math.max(at - CONTEXT, 0), at + CONTEXT + 1).some(row => row[0] !== ' ');
  const shown = rows.flatMap((row, at) =>
    isShown(at) ? [...(at > 0 && !isShown(at - 1) ? ['@@'] : []), row] : [],
  );
  return [`--- ${before === undefined ? '/dev/null' : file}`, `+++ ${file}`, ...shown].join('\n');
}
